"""From a DWSIM document to a Plant. Saved files and the running simulator share this one way."""

import math
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from pathlib import Path
from xml.etree.ElementTree import Element

from capepinch.files import read_bytes
from capepinch.model.errors import listing
from capepinch.model.plant import Notice, Plant
from capepinch.model.settings.study import Study

from ..archive import LARGEST, parse
from ..curves.line import line
from ..duty import CurveMaker
from ..flowsheet.assembly import assemble
from ..flowsheet.equipment import UNSOLVED, Equipment, Function, Passage
from . import balance, columns, exchangers, others, reactors, stand_ins, sub_flowsheets
from .document import ROOT_TAG, Document, Unit

Reader = Callable[[Unit, Document], Equipment]

WITH_DUTIES: dict[str, tuple[Reader, Function]] = {
    "Heater": (exchangers.heater, "conveys"),
    "Cooler": (exchangers.heater, "conveys"),
    "AirCooler": (exchangers.heater, "conveys"),
    "AirCooler2": (exchangers.heater, "conveys"),
    "HeatExchanger": (exchangers.exchanger, "conveys"),
    "Vessel": (exchangers.separator, "processes"),
    **dict.fromkeys(
        (*reactors.CLASSIC, "Reactor_BioReactor", "Reactor_AnaerobicDigester"),
        (reactors.reactor, "processes"),
    ),
    "DistillationColumn": (columns.rigorous, "processes"),
    "AbsorptionColumn": (columns.rigorous, "processes"),
    "ReboiledAbsorber": (columns.rigorous, "processes"),
    "RefluxedAbsorber": (columns.rigorous, "processes"),
    "ShortcutColumn": (columns.shortcut, "processes"),
    "ChemSep": (columns.chemsep_unit, "processes"),
    "Flowsheet": (sub_flowsheets.sub_flowsheet, "processes"),
}
WITHOUT_DUTIES: dict[str, tuple[Reader, Function]] = {
    **dict.fromkeys(
        ("Mixer", "Splitter", "Valve", "ReliefValve", "OrificePlate", "Pump", "Tank", "Recycle"),
        (others.adiabatic, "conveys"),
    ),
    "ReportUnit": (others.adiabatic, "conveys"),
    "Compressor": (others.adiabatic, "compresses"),
    "Expander": (others.adiabatic, "expands"),
    "Filter": (others.adiabatic, "processes"),
    "SolidsSeparator": (others.adiabatic, "processes"),
    "Pipe": (others.pipe, "conveys"),
    "ComponentSeparator": (others.component_separator, "processes"),
    "WaterElectrolyzer": (others.electrolyser, "processes"),
}
UNKNOWN: tuple[Reader, Function] = (others.opaque, "processes")
COCO_UNITS = {
    "HeaterCooler": "Heater",
    "HeatExchanger": "HeatExchanger",
    "Flash": "Vessel",
    "Mixer": "Mixer",
    "Splitter": "Splitter",
    "Valve": "Valve",
}
"""What COCO's units are like. They leave no record in DWSIM's file, but nothing reacts or works in them."""
DUTY_PROPERTIES = {"PROP_HT_3", "PROP_CL_3", "PROP_ES_0"}
"""DWSIM's names for the duty of a heater, of a cooler and of an energy stream."""


def read_file(path: Path, study: Study) -> Plant:
    """The plant in a .dwxmz or .dwxml file, with the curves that the study asks for."""
    content = read_bytes(path, LARGEST)
    root = parse(content, ROOT_TAG)
    sub_flowsheets.join_embedded(root, content)
    if study.curves == "linear":
        return extract(root, line)
    from .fluids import estimator

    return extract(root, estimator(root))


def extract(root: Element, curves: CurveMaker) -> Plant:
    """The plant in a parsed document, each duty with the curve that `curves` makes for it."""
    document = Document(root)
    units = list(document.units())
    equipment, uses = stand_ins.set_aside([_equipment(unit, document) for unit in units])
    origin = " ".join(filter(None, ["DWSIM", document.version, "flowsheet"]))
    return stand_ins.matched(assemble(equipment, curves, origin, _dynamic(units)), uses)


def _equipment(unit: Unit, document: Document) -> Equipment:
    if not unit.inlets and not unit.outlets:  # gauges, controllers, energy mixers and our report unit
        return Equipment(unit.id, unit.tag, joins=unit.energy_streams or _copied_duty(unit))
    kind = _kind(unit)
    reader, function = WITH_DUTIES.get(kind) or WITHOUT_DUTIES.get(kind, UNKNOWN)
    if kind not in WITH_DUTIES and not (unit.inlets and unit.outlets):  # a script that only reads or feeds
        equipment = Equipment(unit.id, unit.tag)
    elif obstacle := _obstacle(unit, kind):
        equipment = Equipment(unit.id, unit.tag, notices=() if kind in WITHOUT_DUTIES else (obstacle,))
    else:
        equipment = reader(unit, document)
        if equipment.passages:  # a sub-flowsheet knows its own
            return equipment
        if equipment.transfers:
            equipment = replace(equipment, notices=(*equipment.notices, *_unchecked(unit, equipment)))
    return replace(equipment, function=function, passages=_passages(unit, kind))


def _copied_duty(unit: Unit) -> tuple[str, ...]:
    """The two ends of a specification block that sets one duty to another, as an energy stream would."""
    ends = [*unit.data.findall("SourceObjectData"), *unit.data.findall("TargetObjectData")]
    copies = unit.kind == "Spec" and all(end.get("Property") in DUTY_PROPERTIES for end in ends)
    return tuple(end.get("ID", "") for end in ends) if copies else ()


def _kind(unit: Unit) -> str:
    if unit.kind != "CapeOpenUO":
        return unit.kind
    library, name, *_ = f"{unit.text('CAPEOPEN_Object_Info/TypeName')}.".split(".")
    if "chemsep" in library.lower():
        return "ChemSep"
    if library == "capepinch":  # our CAPE-OPEN unit, which passes each stream on unchanged
        return "ReportUnit"
    return COCO_UNITS.get(name, unit.kind) if library == "COCO_COUS" else unit.kind


def _obstacle(unit: Unit, kind: str) -> Notice | None:
    """Why none of the unit's figures can be used, if that is so."""
    if not unit.active:
        message = "It is switched off, so any duty is missing. Activate it and solve again."
        return Notice("unsolved", message, doubt="missing")
    ports = 2 if kind == "HeatExchanger" else 0
    if not (unit.inlets and unit.outlets) or (ports and not len(unit.inlets) == len(unit.outlets) == ports):
        message = "It is not fully connected, so any duty is missing. Connect it and solve again."
        return Notice("unsolved", message, doubt="missing")
    if not unit.solved:
        return UNSOLVED
    # A solver's rounding may leave a stream without flow a little below zero.
    least = -balance.TRACE * abs(balance.flow(unit.inlets))
    for state in (
        unit.inlets if kind == "ChemSep" else (*unit.inlets, *unit.outlets)
    ):  # it has its own results
        flow = state.mass_flow or 0.0
        if not flow >= least or (flow and math.isnan(state.temperature)):
            fault = "a negative flow" if flow < 0 else "no finite flow or temperature"
            message = f"Stream {state.label} has {fault}, so any duty is missing. Mend it and solve again."
            return Notice("bad-value", message, doubt="missing")
    return None


def _unchecked(unit: Unit, equipment: Equipment) -> Iterator[Notice]:
    """Name the streams whose enthalpy was never computed, unless a warning on the duty has done so."""
    trace = balance.TRACE * balance.flow(unit.inlets)
    bare = [
        s.label or ""
        for s in (*unit.inlets, *unit.outlets)
        if s.enthalpy is None and (s.mass_flow or 0) > trace
    ]
    if bare and not any(notice.doubt == "duty" for each in equipment.transfers for notice in each.notices):
        message = f"No enthalpy was computed for {listing(bare)}, so its recorded duty is used unchecked."
        yield Notice("no-enthalpy", f"{message} Solve the flowsheet again and save it.")


def _passages(unit: Unit, kind: str) -> tuple[Passage, ...]:
    if kind in ("HeatExchanger", "ReportUnit"):
        return tuple(Passage((i,), (o,)) for i, o in zip(unit.inlets, unit.outlets, strict=False))
    return (unit.passage,)


def _dynamic(units: Iterable[Unit]) -> Iterator[Notice]:
    """Only a dynamic run leaves a hold-up in a unit."""
    holdups = ("AccumulationStream", "AccumulationStreamHot", "AccumulationStreams")
    if any(len(holdup) for unit in units for tag in holdups for holdup in unit.data.findall(tag)):
        message = (
            "The flowsheet has been run in dynamic mode, so its figures may be one moment of that run. "
            "Solve it in steady state and save it again."
        )
        yield Notice("dynamic-run", message, doubt="duty")
