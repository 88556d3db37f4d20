"""The XML of new objects. DWSIM fills in a default for whatever is left out."""

from collections.abc import Iterable, Mapping
from xml.etree.ElementTree import Element, SubElement

GRAPHICS = "DWSIM.Drawing.SkiaSharp.GraphicObjects"
PHASES = ("Mixture", "OverallLiquid", "Vapor", "Liquid1", "Liquid2", "Liquid3", "Aqueous", "Solid")
"""In the order of their ids."""


def element(tag: str, /, **children: object) -> Element:
    made = Element(tag)
    put(made, **children)
    return made


def put(parent: Element, /, **children: object) -> None:
    """Set the text of children, adding those that are missing."""
    for name, value in children.items():
        child = parent.find(name)
        text = repr(float(value)) if isinstance(value, float) else str(value)
        (SubElement(parent, name) if child is None else child).text = text


def graphic(fields: Mapping[str, object], ports: int) -> Element:
    """A symbol with as many inlets as outlets, all free."""
    made = element("GraphicObject", **fields, Active="true", IsConnector="false")
    sides = {
        "InputConnectors": ports,
        "OutputConnectors": ports,
        "EnergyConnector": 1,
        "SpecialConnectors": 0,
    }
    for side, count in sides.items():
        SubElement(made, side).extend([Element("Connector", IsAttached="false") for _ in range(count)])
    return made


def block_text(lines: Iterable[str]) -> str:
    """DWSIM draws with a font that has no Greek letters, and fills in watch items where a text has braces."""
    return "\n".join(lines).replace("Δ", "d").replace("{", "(").replace("}", ")")


def phases(moles: Mapping[str, float], compounds: Iterable[str], **properties: float) -> Element:
    """The phases of a stream that has not been flashed: only the mixture's composition and `properties`."""
    names = list(compounds)
    made = Element("Phases")
    for index, title in enumerate(PHASES):
        phase = element("Phase", ID=index, Name=title)
        fractions = {} if index else moles
        SubElement(phase, "Compounds").extend(amount(name, fractions.get(name, 0.0)) for name in names)
        phase.append(element("Properties", **({} if index else properties)))
        made.append(phase)
    return made


def amount(compound: str, mole_fraction: float = 0.0) -> Element:
    """A compound's entry in a phase."""
    zeros = dict.fromkeys(("MassFraction", "MassFlow", "MolarFlow"), 0.0)
    return element("Compound", Name=compound, ComponentName=compound, MoleFraction=mole_fraction, **zeros)


def properties_of(stream: Element, phase: str) -> Element:
    """The values of a phase. A saved one has a second child of this name, which holds only a type's name."""
    return max(stream.iterfind(f"Phases/Phase[ID='{phase}']/Properties"), key=len)
