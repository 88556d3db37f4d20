"""From an export's material streams to hot and cold streams, by the study's pairs or the export's wiring."""

import json
import math
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace

from capepinch.model.errors import CapePinchError, listing, located
from capepinch.model.plant import Exchanger, Notice, Plant, Side
from capepinch.model.settings.table import Pair
from capepinch.model.stream import Kind, Role, Stream
from capepinch.model.units import power

from ....curves.line import line, rise
from ....duty import Duty, State
from ...problems import Problems, quoted
from ..stream_table.segments import direction
from .connections import NOTABLE, Connections, UnitSide
from .drawn_utilities import DrawnUtility, drawn_utilities
from .material_streams import Export, Material


def plant_of(export: Export, pairs: Sequence[Pair]) -> Plant:
    problems, connections = Problems("pair"), Connections(export)
    problems.notices += export.notices
    duties: list[tuple[UnitSide, Duty]] = []
    for place, pair in enumerate(pairs, 1):
        try:
            side = connections.paired(pair)
            duty = _duty(side, pair, problems.notices)
            duties.append((side._replace(stated=duty.heat if duty.kind == "cold" else -duty.heat), duty))
        except CapePinchError as error:
            problems.fault(place, pair.name or "", error)
    with located("in the study"):
        problems.refuse_faults()
    if export.is_wired:
        duties += [
            (each, _duty(each, None, problems.notices)) for each in connections.found(problems.notices)
        ]
    if not duties:
        raise CapePinchError(_how_to_pair(export))
    if not export.is_wired and (idle := connections.idle()):
        names = listing(map(quoted, idle))
        message = f"These are in no pair, so any heat that they give or take is not counted: {names}."
        problems.notices.append(Notice("unpaired-streams", message))
    utilities = drawn_utilities([side for side, _ in duties], connections.without_duty)
    streams, exchangers = _streams(duties, utilities, problems.notices)
    known = exchangers if exchangers or export.is_wired else None
    notices = [
        replace(n, streams=tuple(s.name for s in streams if s.unit == n.unit))
        if n.doubt == "duty" and not n.streams
        else n
        for n in problems.notices
    ]
    return Plant(streams, known, tuple(notices), origin="simulator's stream table")


def _duty(side: UnitSide, pair: Pair | None, notices: list[Notice]) -> Duty:
    inlet, outlet = _state(side.inlets), _state(side.outlets)
    kind: Kind | None = "cold" if side.gain > 0 else "hot"
    heat = abs(side.gain)
    if pair and pair.duty:
        if side.has_enthalpies and abs(heat - pair.duty) > NOTABLE * pair.duty + side.rounding:
            message = f"Its duty_kW of {power(pair.duty)} is used, but its enthalpy changes by {power(heat)}."
            notices.append(Notice("duty-mismatch", message, side.unit, doubt="duty"))
        heat, kind = pair.duty, pair.kind or direction(inlet.temperature, outlet.temperature)
    elif pair and pair.kind not in (None, kind):
        raise CapePinchError(f"its enthalpies show that it is {kind}. Are inlet and outlet swapped?")
    elif side.rounding > NOTABLE * heat and not side.doubt:
        message = f"Rounding leaves its {power(heat)} open by {power(side.rounding)}. Export more digits."
        notices.append(Notice("rounded-duty", message, side.unit, doubt="duty"))
    if kind is None:
        raise CapePinchError(f'it stays at {inlet.temperature:g} °C, so add kind = "hot" or kind = "cold".')
    role: Role = "heater" if kind == "cold" else "cooler"
    return Duty(side.unit, side.unit, side.unit, role, kind, heat, inlet, outlet)


def _state(materials: Sequence[Material]) -> State:
    temperatures = [material.values.get("temperature") for material in materials]
    names = listing(quoted(material.name) for material in materials)
    if None in temperatures:
        raise CapePinchError(
            f"the temperature of {names} is missing. Solve the flowsheet and export it again."
        )
    known = [t for t in temperatures if t is not None]
    if max(known) - min(known) > 0.5:
        raise CapePinchError(f"{names} differ in temperature. Pair the streams on one side of the mixer.")
    flows = [material.values.get("molar_flow", 1.0) for material in materials]
    vapour = sum(
        flow * m.values.get("vapour_fraction", math.nan) for flow, m in zip(flows, materials, strict=True)
    )
    return State(
        known[0], vapour_fraction=None if math.isnan(vapour) or not sum(flows) else vapour / sum(flows)
    )


def _streams(
    duties: Sequence[tuple[UnitSide, Duty]], utilities: Mapping[int, DrawnUtility], notices: list[Notice]
) -> tuple[tuple[Stream, ...], tuple[Exchanger, ...]]:
    units = defaultdict(list)
    for index, (side, duty) in enumerate(duties):
        units[duty.unit].append((side, duty, utilities.get(index)))
    streams: list[Stream] = []
    exchangers = []
    for unit, sides in units.items():
        if len(sides) > 1 and sorted(duty.kind for _, duty, _ in sides) != ["cold", "hot"]:
            raise CapePinchError(
                f"several pairs are called {quoted(unit)}. Only an exchanger's two sides may be."
            )
        own = {
            duty.kind: _stream(side, duty, service, len(sides) > 1, notices) for side, duty, service in sides
        }
        streams += own.values()
        if len(own) > 1:
            exchangers.append(Exchanger(unit, *(Side(s.name, 0, s.duty) for s in (own["hot"], own["cold"]))))  # type: ignore[arg-type]
    if twice := [quoted(name) for name, count in Counter(s.name for s in streams).items() if count > 1]:
        raise CapePinchError(f"several streams would be called {listing(twice)}. Give the pairs other names.")
    return tuple(streams), tuple(exchangers)


def _stream(
    side: UnitSide, duty: Duty, service: DrawnUtility | None, in_exchanger: bool, notices: list[Notice]
) -> Stream:
    if in_exchanger:
        role: Role = "exchanger_hot" if duty.kind == "hot" else "exchanger_cold"
        duty = replace(duty, name=f"{duty.unit} {duty.kind}", role=role)
    shape, names = line(duty), (duty.name,)
    if side.doubt:
        message = f"Its {power(duty.heat)} is left out, since {side.doubt}. If it is heat, use --include."
        notices.append(Notice("maybe-not-heat", message, duty.unit, names))
    elif service and service.is_shown:
        message = (
            f"{duty.name} ({power(duty.heat)}) is taken for {service.what}: a utility, which counts today "
            f'but is not targeted. If it is a process stream, add --include "{duty.name}".'
        )
        notices.append(Notice("drawn-utility", message, duty.unit, names))
    else:
        notices += shape.notices
    if service and not service.is_shown:
        message = (
            f"{duty.name} ({power(duty.heat)}) looks like {service.what}, but the table doesn't prove it. "
            f'If it is a utility, the targets are right only with --exclude "{duty.name}".'
        )
        notices.append(Notice("maybe-utility", message, duty.unit, names, "duty"))
    if rise(duty) < -0.5:
        message = (
            f"Its temperature moves against its heat, which is all placed at {shape.curve[0][0]:.1f} °C."
        )
        notices.append(Notice("against-heat", message, duty.unit, names, "curve"))
    return Stream(
        duty.name,
        curve=shape.curve,
        kind=duty.kind,
        included=not (side.doubt or (service and service.is_shown)),
        unit=duty.unit,
        unit_id=duty.unit_id,
        role=duty.role,
        curve_source=shape.source,
    )


def _how_to_pair(export: Export) -> str:
    """An example with the user's own names: two streams of one flow, if there are such."""
    first, second, *_ = materials = list(export.materials.values())
    seen: dict[float | None, Material] = {}
    for material in materials:
        flow = material.values.get("mass_flow") or material.values.get("molar_flow")
        other = seen.setdefault(flow, material)
        if flow and other.values.get("temperature") != material.values.get("temperature"):
            first, second = other, material
            break
    inlet, outlet = (json.dumps(material.name, ensure_ascii=False) for material in (first, second))
    duty = (
        "" if first.heat is not None else "\n  duty_kW = 1200    # needed, since the table has no enthalpies"
    )
    return (
        "this is a simulator's stream table, and it doesn't show which streams enter and leave each heater, "
        "cooler or side of an exchanger. Pair them in a study file, and pass that with --study:\n\n"
        f'  [[table.pair]]\n  name = "E-101"\n  inlet = {inlet}\n  outlet = {outlet}{duty}\n\n'
        f"Its streams are {listing(map(quoted, export.materials), 40)}."
    )
