"""The objects of a DWSIM document with their tags and wiring, each read only when it is asked for.

Values in the XML are SI (K, Pa, kg/s, mol/s, kJ/kg, kW), whatever the display units. Only direct
children are followed, because stored solutions hold old copies of every object further down.
"""

import math
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from xml.etree.ElementTree import Element

from ..duty import State
from ..flowsheet.equipment import KELVIN, Passage

ROOT_TAG = "DWSIM_Simulation_Data"
NOTHING = Element("nothing")
MIXTURE, VAPOUR = "0", "2"
ABSURD = 1e30
REFERENCE = 298.15
"""K. An ideal gas has an enthalpy of exactly 0 here, and nothing else has."""
NO_FLOW = 1e-12  # kg/s
ELEMENT = re.compile(r"[A-Z][a-z]?\d*")


def number(element: Element, path: str) -> float | None:
    """A finite number, or None for one that is absent, NaN or beyond all reason."""
    value = _float(element.findtext(path))
    return value if abs(value) < ABSURD else None


def numbers(text: str | None) -> list[float]:
    """The values of an array written as `{1; 2}`. What can't be read is NaN."""
    inside = (text or "").strip().strip("{}")
    return [_float(word) for word in inside.split(";")] if inside.strip() else []


def _float(text: str | None) -> float:
    try:
        return float((text or "nan").replace(",", "."))  # .NET writes no thousands separator unasked
    except ValueError:
        return math.nan


def _name(element: Element) -> str:
    return element.findtext("Name") or element.findtext("Nome") or ""


def _class(element: Element) -> str:
    return (element.findtext("Type") or "").strip().rpartition(".")[2]


def _child(element: Element, tag: str) -> Element:
    found = element.find(tag)
    return NOTHING if found is None else found


@dataclass(frozen=True)
class Unit:
    """A unit operation: its data, joined with the tag and the connections of its drawing."""

    id: str
    tag: str
    kind: str
    """The name of its class in DWSIM: 'Heater', 'Reactor_PFR'."""
    data: Element
    solved: bool
    active: bool
    inlets: tuple[State, ...]
    outlets: tuple[State, ...]
    """Material streams, in the order of the ports."""
    energy_in: tuple[str, ...]
    energy_out: tuple[str, ...]

    @property
    def passage(self) -> Passage:
        return Passage(self.inlets, self.outlets)

    @property
    def energy_streams(self) -> tuple[str, ...]:
        return self.energy_in + self.energy_out

    @property
    def package(self) -> str | None:
        return self.data.findtext("PropertyPackage") or None

    def number(self, path: str) -> float | None:
        return number(self.data, path)

    def text(self, path: str) -> str:
        return (self.data.findtext(path) or "").strip()


class Document:
    def __init__(self, root: Element) -> None:
        self._root = root
        self._objects = {_name(each): each for each in _child(root, "SimulationObjects")}
        self._classes = {name: _class(each) for name, each in self._objects.items()}
        self._drawn = {_name(each): each for each in _child(root, "GraphicObjects")}
        self._states: dict[str, State] = {}

    @property
    def version(self) -> str:
        """Such as '8.8.2'; empty if the file doesn't say."""
        stamps = (each.findtext("ProductVersion") for each in self._objects.values())
        stamp = self._root.findtext("GeneralInfo/BuildVersion") or next(filter(None, stamps), "")
        parts = stamp.strip().split(".")
        return ".".join(parts[:3] if len(parts) > 2 and len(parts[2]) < 3 else parts[:2])

    def units(self) -> Iterator[Unit]:
        for name, data in self._objects.items():
            if self._classes[name] not in ("MaterialStream", "EnergyStream"):
                yield self._unit(name, data, self._drawn.get(name, NOTHING))

    def has_stream(self, name: str) -> bool:
        return self._classes.get(name) == "MaterialStream"

    def energy_flow(self, stream_id: str) -> float | None:
        """kW."""
        return number(self._objects.get(stream_id, NOTHING), "EnergyFlow")

    def models(self, packages: Iterable[str | None]) -> list[str]:
        """The different models of property packages. Packages of one model share their zero of enthalpy."""
        return list(dict.fromkeys(self._models[each] for each in packages if each in self._models))

    def formation(self, state: State) -> float:
        """The heat of formation that a stream carries, in kW, which its enthalpy leaves out."""
        molar = (x * self._formation.get(name, math.nan) for name, x in state.composition.items())
        return (state.molar_flow or math.nan) * sum(molar)

    def knows_formation(self, compound: str) -> bool:
        """Whether the file has its heat of formation. Zero stands for unknown, except for an element."""
        return abs(self._formation.get(compound, 0.0)) > 0 or compound in self._elements

    def split_names(self, joined: str) -> list[str]:
        """The compounds in a list that is joined with commas, which names hold too (1,4-dioxane)."""
        known = sorted(filter(None, self._formation), key=len, reverse=True)
        return re.findall(f"(?:^|,)({'|'.join(map(re.escape, known))})(?=,|$)", joined)

    @cached_property
    def names_by_cas(self) -> dict[str, str]:
        return {each.findtext("CAS_Number") or "": _name(each) for each in _child(self._root, "Compounds")}

    @cached_property
    def _formation(self) -> dict[str, float]:
        """kJ/kmol."""
        return {
            _name(each): _float(each.findtext("IG_Enthalpy_of_Formation_25C"))
            * _float(each.findtext("Molar_Weight"))
            for each in _child(self._root, "Compounds")
        }

    @cached_property
    def _elements(self) -> set[str]:
        compounds = _child(self._root, "Compounds")
        return {_name(each) for each in compounds if ELEMENT.fullmatch(each.findtext("Formula", "").strip())}

    @cached_property
    def _models(self) -> dict[str, str]:
        """A package's class tells its model. Its title may be blank, or that of another language."""
        packages = _child(self._root, "PropertyPackages")
        titles = {_class(each): title for each in packages if (title := each.findtext("ComponentName"))}
        return {
            each.findtext("ID") or "?": titles.get(_class(each), _class(each).removesuffix("PropertyPackage"))
            for each in packages
        }

    def tag(self, name: str) -> str:
        return " ".join((self._drawn.get(name, NOTHING).findtext("Tag") or "").split()) or name

    def _unit(self, name: str, data: Element, drawing: Element) -> Unit:
        entering = [port.get("AttachedFromObjID", "") for port in _child(drawing, "InputConnectors")]
        ports = (*_child(drawing, "OutputConnectors"), *_child(drawing, "EnergyConnector"))
        leaving = [port.get("AttachedToObjID", "") for port in ports]
        flag, status = data.findtext("Calculated", "").lower(), drawing.findtext("Status")
        return Unit(
            id=name,
            tag=self.tag(name),
            kind=self._classes[name],
            data=data,
            # The two flags can disagree. Either will do, because the enthalpy balance is checked anyway.
            solved=(flag == "true" or status == "Calculated") and status != "ErrorCalculating",
            active=drawing.findtext("Active", "").lower() != "false",
            inlets=tuple(map(self.state, self._of_class(entering, "MaterialStream"))),
            outlets=tuple(map(self.state, self._of_class(leaving, "MaterialStream"))),
            energy_in=self._of_class(entering, "EnergyStream"),
            energy_out=self._of_class(leaving, "EnergyStream"),
        )

    def _of_class(self, names: list[str], kind: str) -> tuple[str, ...]:
        return tuple(name for name in names if name and self._classes.get(name) == kind)

    def state(self, name: str) -> State:
        if name not in self._states:
            self._states[name] = _read_state(self._objects[name], name, self.tag(name))
        return self._states[name]


def _read_state(stream: Element, name: str, tag: str) -> State:
    """A stream's state. A temperature or a mass flow that is not a finite number is NaN."""
    phases = {phase.findtext("ID"): phase for phase in _child(stream, "Phases")}
    mixture = phases.get(MIXTURE, NOTHING)
    values = _properties(mixture)
    temperature, mass_flow = number(values, "temperature"), number(values, "massflow")
    pressure, molar_flow = number(values, "pressure"), number(values, "molarflow")
    fractions = (
        (_name(compound), number(compound, "MoleFraction") or number(compound, "FracaoMolar"))
        for compounds in mixture.findall("Compounds")
        for compound in compounds
    )
    vapour = number(_properties(phases.get(VAPOUR, NOTHING)), "molarfraction")
    enthalpy = number(values, "enthalpy")
    is_reference_gas = abs((temperature or 0.0) - REFERENCE) < 0.01 and (vapour or 0.0) > 0.999
    if enthalpy == 0 and not is_reference_gas and (mass_flow or 0.0) > NO_FLOW:
        enthalpy = None  # never computed
    return State(
        temperature=math.nan if temperature is None else temperature - KELVIN,
        pressure=None if pressure is None else pressure / 1e5,
        vapour_fraction=min(max(vapour or 0.0, 0.0), 1.0),
        enthalpy=enthalpy,
        mass_flow=math.nan if mass_flow is None else mass_flow,
        composition={compound: x for compound, x in fractions if x and x > 0},
        stream_id=name,
        package=stream.findtext("PropertyPackage") or None,
        molar_flow=None if molar_flow is None else molar_flow / 1000,
        label=tag,
        heat_capacity=number(values, "heatCapacityCp"),
    )


def _properties(phase: Element) -> Element:
    """A phase has two children of this name, and one holds only the name of a type."""
    candidates = (*phase.findall("Properties"), *phase.findall("SPMProperties"))
    return next((each for each in candidates if len(each)), NOTHING)
