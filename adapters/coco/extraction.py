"""From a COFE document to a Plant. Its streams hold no enthalpy, so each duty is the unit's own result."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from xml.etree.ElementTree import Element

from capepinch.files import read_bytes
from capepinch.model.errors import CapePinchError
from capepinch.model.plant import Notice, Plant
from capepinch.model.settings.study import Study

from .. import archive
from ..curves.line import line
from ..duty import CurveMaker, State
from ..flowsheet import chemsep_column, transfers
from ..flowsheet.assembly import assemble
from ..flowsheet.equipment import NO_DUTY, NO_VALUE, UNSOLVED, Equipment, Function, Passage, Transfer, blend
from .document import ROOT_TAG, Document, Unit

OLD_FORMAT = b"FSD1"
ROUNDING = 1e-3
"""kJ/kg. Less heat than this is a flash's rounding."""
LEVEL, BOILED = 1.0, 0.01
"""K and vapour fraction. A foreign unit that changes neither by more is taken to exchange no heat."""
WITHOUT_DUTIES: dict[str, Function] = {
    **dict.fromkeys(
        ("Mixer", "MakeUpMixer", "Splitter", "Valve", "Pump", "MeasureUnit", "NoOperation", "ReportUnit"),
        "conveys",
    ),
    "Compressor": "compresses",
    "Expander": "expands",
    "Turbine": "expands",
}


def read_file(path: Path, study: Study) -> Plant:
    """The plant in an .fsd file, with the curves that the study asks for."""
    content = read_bytes(path, archive.LARGEST)
    if content.startswith(OLD_FORMAT):
        raise CapePinchError(
            "this is the binary format of an old COCO, which can't be read. "
            "Open it in a current COFE, solve it and save it again."
        )
    root = archive.parse(content, ROOT_TAG)
    if study.curves == "linear":
        return extract(root, line)
    from .fluids import estimator

    return extract(root, estimator(root))


def extract(root: Element, curves: CurveMaker) -> Plant:
    """The plant in a parsed document, each duty with the curve that `curves` makes for it."""
    document = Document(root)
    return assemble([_equipment(unit, document) for unit in document.units()], curves, "COCO flowsheet")


def _equipment(unit: Unit, document: Document) -> Equipment:
    if not unit.inlets and not unit.outlets:
        return Equipment(unit.name, unit.name, joins=tuple(unit.energy_streams.values()))
    plain = Equipment(unit.name, unit.name, passages=_passages(unit))
    if unit.kind in WITHOUT_DUTIES:
        work = (unit.kilowatts("Energy demand") or 0.0) - (unit.kilowatts("Energy generation") or 0.0)
        return replace(plain, function=WITHOUT_DUTIES[unit.kind], work=work if unit.solved else 0.0)
    if not (unit.solved and all(inlets and outlets for inlets, outlets in plain.passages)):
        return replace(plain, notices=(UNSOLVED,))
    return READERS.get(unit.kind, _other)(unit, plain, document)


def _passages(unit: Unit) -> tuple[Passage, ...]:
    if unit.kind not in ("HeatExchanger", "ReportUnit"):
        return (unit.passage,)

    def on(side: str, ports: dict[str, State]) -> tuple[State, ...]:
        return tuple(state for port, state in ports.items() if port.endswith(side))

    sides = "12" if unit.kind == "HeatExchanger" else [port.removeprefix("Inlet") for port in unit.inlets]
    return tuple(Passage(on(side, unit.inlets), on(side, unit.outlets)) for side in sides)


def _heater(unit: Unit, plain: Equipment, document: Document) -> Equipment:
    def transfer(heat: float) -> Transfer:
        inlets, outlets = unit.passage
        return Transfer("heater" if heat > 0 else "cooler", heat, inlets[0], outlets[0])

    equipment = _with_duty(unit, replace(plain, function="conveys"), transfer)
    if equipment.transfers or equipment.notices:
        return equipment
    return replace(equipment, notices=(NO_DUTY,))


def _flash(unit: Unit, plain: Equipment, document: Document) -> Equipment:
    return _with_duty(unit, plain, lambda heat: transfers.separator(heat, unit.passage))


def _reactor(unit: Unit, plain: Equipment, document: Document) -> Equipment:
    if any(value.lower() == "adiabatic" for value in unit.parameters.values()):
        return plain
    plug_flow = unit.kind == "PFR"
    return _with_duty(unit, plain, lambda heat: transfers.reactor(heat, unit.passage, plug_flow=plug_flow))


def _with_duty(unit: Unit, plain: Equipment, transfer: Callable[[float], Transfer]) -> Equipment:
    heat = unit.kilowatts("Heat duty") if _flow(unit) else 0.0
    if heat is None:
        return replace(plain, notices=(NO_VALUE,))
    if not _is_duty(heat, unit):
        return plain
    links = tuple(unit.energy_streams.values())
    found = replace(transfer(heat), energy_stream=next(iter(links), None))
    return replace(plain, transfers=(found,), joins=links)


def _exchanger(unit: Unit, plain: Equipment, document: Document) -> Equipment:
    """The warmer inlet is the hot side: the sign of the duty only tells which side is which port."""
    plain = replace(plain, function="conveys")
    heat = unit.kilowatts("Heat exchange") if _flow(unit) else 0.0
    if heat is None:
        return replace(plain, notices=(NO_VALUE,))
    if not _is_duty(heat, unit):
        return replace(plain, notices=(NO_DUTY,))
    cold, hot = sorted(plain.passages, key=lambda side: side.inlets[0].temperature)
    sides = (
        Transfer("exchanger_hot", -abs(heat), hot.inlets[0], hot.outlets[0]),
        Transfer("exchanger_cold", abs(heat), cold.inlets[0], cold.outlets[0]),
    )
    mode = unit.parameters.get("Mode", "").lower()
    return replace(plain, transfers=sides, cocurrent=mode.startswith(("co-", "coc", "parallel")))


def _chemsep(unit: Unit, plain: Equipment, document: Document) -> Equipment:
    package = unit.passage.inlets[0].package
    reading = chemsep_column.read(
        unit.parameters.get("sepFile", ""), unit.passage, document.names_by_cas, package
    )
    found = tuple(replace(each, energy_stream=_carrier(each, unit)) for each in reading.transfers)
    handled = sum(abs(each.heat) for each in found)
    return replace(
        plain, transfers=found, notices=reading.notices, residual=reading.residual, throughput=handled
    )


def _carrier(transfer: Transfer, unit: Unit) -> str | None:
    """The energy stream on the port that is named after this part: 'Pump around 1 heat duty spec'."""
    part = (transfer.part or transfer.role).replace(" ", "")
    for port, stream in unit.energy_streams.items():
        _, found, after = port.lower().replace(" ", "").partition(part)
        if found and not after[:1].isdigit():
            return stream
    return None


def _other(unit: Unit, plain: Equipment, document: Document) -> Equipment:
    """COCO's other reactors hold a duty like its CSTR. Of foreign units nothing is known."""
    if unit.kind.endswith("Reactor") and "." not in unit.kind:
        return _reactor(unit, plain, document)
    temperatures = [state.temperature for states in unit.passage for state in states if state.mass_flow]
    span = max(temperatures, default=0.0) - min(temperatures, default=0.0)
    before, after = (blend(states).vapour_fraction or 0.0 for states in unit.passage)
    is_level = span <= LEVEL and abs(after - before) <= BOILED
    if is_level and not unit.energy_streams and not unit.kilowatts("Heat duty"):
        return plain
    message = (
        f"This kind of unit ({unit.kind}) stores no duty that can be read, so any heat in it is missing. "
        "Draw its heating or cooling as heaters and coolers."
    )
    return replace(plain, notices=(Notice("opaque-unit", message, doubt="missing"),))


def _is_duty(heat: float, unit: Unit) -> bool:
    return abs(heat) > ROUNDING * _flow(unit)


def _flow(unit: Unit) -> float:
    """kg/s fed."""
    return sum(state.mass_flow or 0.0 for state in unit.inlets.values())


READERS: dict[str, Callable[[Unit, Equipment, Document], Equipment]] = {
    "HeaterCooler": _heater,
    "Flash": _flash,
    "CSTR": _reactor,
    "PFR": _reactor,
    "HeatExchanger": _exchanger,
    "ChemSep": _chemsep,
}
