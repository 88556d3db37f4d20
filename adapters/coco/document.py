"""The units and streams of a COFE document. Values in the XML are SI: K, Pa, mol/s, kg/s and W."""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass
from xml.etree.ElementTree import Element

from ..duty import State
from ..flowsheet.equipment import KELVIN, Passage

ROOT_TAG = "Flowsheet"
DUTY_PORT = re.compile(r"\bduty\b", re.IGNORECASE)


def _number(text: str | None, scale: float = 1.0) -> float | None:
    """A finite number, or None for one that is absent or `N/A`."""
    try:
        value = float(text or "") * scale
    except ValueError:
        return None
    return value if abs(value) < 1e30 else None


@dataclass(frozen=True)
class Unit:
    name: str
    kind: str
    """From its ProgID: 'HeaterCooler' for COCO's own units, 'ReportUnit', 'ChemSep', or else all of it."""
    solved: bool
    parameters: dict[str, str]
    inlets: dict[str, State]
    outlets: dict[str, State]
    energy_streams: dict[str, str]
    """Like the inlets and outlets, by the name of the port. Information streams that carry a duty count."""

    @property
    def passage(self) -> Passage:
        return Passage(tuple(self.inlets.values()), tuple(self.outlets.values()))

    def kilowatts(self, parameter: str) -> float | None:
        return _number(self.parameters.get(parameter), 1e-3)


class Document:
    def __init__(self, root: Element) -> None:
        self._root = root
        self.names_by_cas = {c.findtext("CAS") or "": c.get("name", "") for c in root.findall("compound")}
        materials = {each.get("name"): each for each in root.findall("materialType")}
        streams = root.findall("stream")
        self._states = {
            stream.get("name", ""): _state(stream, materials.get(stream.findtext("materialType"), stream))
            for stream in streams
            if stream.findtext("type") == "material"
        }
        self._unsolved = {stream.get("name") for stream in streams if stream.find("solved") is None}

    def units(self) -> Iterator[Unit]:
        return map(self._unit, self._root.findall("unitOperation"))

    def _unit(self, element: Element) -> Unit:
        inlets: dict[str, State] = {}
        outlets: dict[str, State] = {}
        energy: dict[str, str] = {}
        kind = _kind(element.get("CLSID", ""))
        for connection in element.findall("connection"):
            port, stream = connection.get("port", ""), connection.text or ""
            carries = connection.get("type")
            passes_duty = kind == "InformationCalculator" or DUTY_PORT.search(port)
            if carries == "energy" or (carries == "information" and passes_duty):
                energy[port] = stream
            elif carries == "material" and stream in self._states:
                (inlets if connection.get("feed") == "true" else outlets)[port] = self._states[stream]
        attached = {state.stream_id for state in (*inlets.values(), *outlets.values())}
        return Unit(
            name=element.get("name", ""),
            kind=kind,
            solved=element.find("solved") is not None and attached.isdisjoint(self._unsolved),
            parameters={
                each.get("name", ""): each.text or "" for each in element.findall("properties/value")
            },
            inlets=inlets,
            outlets=outlets,
            energy_streams=energy,
        )


def _kind(prog_id: str) -> str:
    library, _, rest = prog_id.partition(".")
    if library.lower() == "chemsepuo":
        return "ChemSep"
    return rest.partition(".")[0] if library in ("COCO_COUS", "capepinch") else prog_id


def _state(stream: Element, material: Element) -> State:
    phases = {phase.get("name", ""): phase for phase in stream.findall("phase")}
    shares = {name: _number(phase.findtext("molarPhaseFraction")) for name, phase in phases.items()}
    vapour = sum(share or 0.0 for name, share in shares.items() if name.lower().startswith(("vap", "gas")))
    fractions = (phases["Overall"].findtext("moleFraction", "") if "Overall" in phases else "").split(";")
    compounds = (each.text or "" for each in material.findall("compounds/el"))
    temperature = _number(stream.findtext("temperature"))
    return State(
        temperature=math.nan if temperature is None else temperature - KELVIN,
        pressure=_number(stream.findtext("pressure"), 1e-5),
        vapour_fraction=vapour if any(shares.values()) else None,
        mass_flow=_number(stream.findtext("massFlow")),
        composition={name: x for name, x in zip(compounds, map(_number, fractions), strict=False) if x},
        stream_id=stream.get("name"),
        package=material.findtext("propertyPackage"),
        molar_flow=_number(stream.findtext("molarFlow"), 1e-3),
        label=stream.get("name"),
    )
