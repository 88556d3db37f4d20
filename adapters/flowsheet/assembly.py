"""From a flowsheet's equipment to a Plant: names, curves, today's matches and what to doubt."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from operator import itemgetter

from capepinch.model import water
from capepinch.model.errors import CapePinchError
from capepinch.model.flowsheet import Column, Flowsheet, Service, Vapour
from capepinch.model.plant import Balance, ColdBox, Exchanger, Notice, Plant
from capepinch.model.stream import LARGEST_DUTY, Curve, Stream
from capepinch.model.units import ATMOSPHERE, power

from ..curves.line import line, rise
from ..duty import CurveMaker, Duty, Shape, State
from . import cold_boxes, cycles, drawn_utilities, matching, remarks, wiring
from .equipment import Equipment, Transfer
from .piping import Piping

PARTS = {
    "exchanger_hot": "hot",
    "exchanger_cold": "cold",
    "condenser": "condenser",
    "reboiler": "reboiler",
    "pumparound": "pumparound",
}
NOTABLE_DRIFT = 1.0
"""K that a temperature may move against its heat without a notice."""
NOTABLE_OUTLET, MOST_OUTLETS = 0.005, 20
"""An outlet is listed if it holds this share of the sum of all duties."""

Streams = dict[Transfer, Stream]
"""The stream that each transfer became."""


def assemble(
    equipment: Sequence[Equipment], curves: CurveMaker, origin: str, notices: Iterable[Notice] = ()
) -> Plant:
    """The plant that the equipment makes up. Refuses one without any duty.

    `notices` concern the whole flowsheet; one that doubts duties or curves is made to name every stream.
    """
    circuits, labels, names = wiring.circuits(equipment), _labels(equipment), _Names()
    utilities, found_cycles = drawn_utilities.utilities(equipment, circuits), list(cycles.cycles(circuits))
    vapours: dict[str, Vapour] = {}

    def curve(duty: Duty) -> Shape:
        if (shape := curves(duty)).vapour:
            vapours[duty.name] = shape.vapour
        return shape

    streams, found = _streams(equipment, labels, names, curve, utilities)
    if not streams:
        raise remarks.without_duties(found)
    evaporators = [t for cycle in found_cycles for t in cycle.evaporators if t in streams]
    exchangers, boxes, crosses = _matches(equipment, labels, streams, {streams[t].name for t in evaporators})
    matched = _matched(exchangers)
    streams |= {t: replace(streams[t], included=False) for t in evaporators if streams[t].name not in matched}
    loose = {t: s for t, s in streams.items() if s.included and s.name not in matched}
    services = utilities | {t: service for cycle in found_cycles for t, service in cycle.services}
    everywhere = [_placed(n, n.unit, streams.values()) if n.doubt and not n.streams else n for n in notices]
    general = (
        *remarks.unbalanced(equipment, streams),
        *matching.twins(list(loose.values())),
        *remarks.shared_tags(equipment, labels),
        *(remarks.cycle(cycle, streams) for cycle in found_cycles),
        *remarks.loops(circuits, found_cycles, streams),
        *remarks.apart(equipment),
    )
    piping = Piping(equipment)
    in_service = [c for c in circuits if not services.keys().isdisjoint(c.transfers)]
    spared = {state.stream_id for circuit in in_service for state in circuit.states}
    return Plant(
        streams=(*streams.values(), *_outlets(piping.outlets(spared), streams, names)),
        exchangers=tuple(exchangers),
        notices=(*everywhere, *found, *crosses, *general),
        balances=tuple(
            Balance(u.tag, u.id, u.residual, u.throughput) for u in equipment if u.residual is not None
        ),
        origin=origin,
        flowsheet=Flowsheet(
            power=sum((unit.work for unit in equipment if unit.work > 0), 0.0),
            power_made=sum((-unit.work for unit in equipment if unit.work < 0), 0.0),
            services={streams[t].name: service for t, service in services.items() if t in streams},
            steam_raised={
                streams[t].name: _boiling_point(t) for t in streams if services.get(t) == "steam being raised"
            },
            lines=tuple(piping.lines({transfer: stream.name for transfer, stream in loose.items()})),
            trains=tuple(piping.trains({t: s.name for t, s in streams.items() if s.included})),
            columns=tuple(_columns(equipment, streams)),
            vapours=vapours,
            mixers=tuple(piping.mixers()),
        ),
        cold_boxes=tuple(boxes),
    )


def _streams(
    equipment: Sequence[Equipment],
    labels: list[str],
    names: "_Names",
    curves: CurveMaker,
    services: dict[Transfer, Service],
) -> tuple[Streams, list[Notice]]:
    """The streams in the flowsheet's order. The notices start with the largest unit's, to be shown first."""
    streams: Streams = {}
    by_size: list[tuple[float, list[Notice]]] = []
    for unit, label in zip(equipment, labels, strict=True):
        notices: list[Notice] = []
        for transfer in unit.transfers:
            duty = _duty(unit, transfer, names.unique(_name(label, transfer)))
            stream, said = _stream(duty, transfer, curves, services.get(transfer))
            streams |= {transfer: stream} if stream else {}
            notices += said
        notices += [_placed(n, unit.tag, _streams_of(unit.transfers, streams)) for n in unit.notices]
        by_size.append((max([unit.throughput, *(abs(each.heat) for each in unit.transfers)]), notices))
    by_size.sort(key=itemgetter(0), reverse=True)
    return streams, [notice for _, notices in by_size for notice in notices]


def _matches(
    equipment: Sequence[Equipment], labels: list[str], streams: Streams, evaporators: set[str]
) -> tuple[list[Exchanger], list[ColdBox], list[Notice]]:
    exchangers: list[Exchanger] = []
    notices: list[Notice] = []
    for unit, label in zip(equipment, labels, strict=True):
        if pair := _exchanger_sides(_streams_of(unit.transfers, streams)):
            exchangers.append(matching.exchanger(label, *pair, cocurrent=unit.cocurrent, area=unit.area))
            notices += matching.crossed_ends(exchangers[-1:], pair, unit.tag)
    groups = (_streams_of(link, streams) for link in wiring.energy_links(equipment))
    links = [group for group in groups if len({stream.kind for stream in group}) == 2]
    taken = _matched(exchangers) | {stream.name for link in links for stream in link}
    loose = [stream for stream in streams.values() if stream.included and stream.name not in taken]
    boxes = []
    for drawn, added in list(cold_boxes.completed(links, loose, evaporators)):
        boxes.append(ColdBox(frozenset(s.name for s in (*drawn, *added)), tuple(matching.linked(drawn)[0])))
        notices.append(remarks.cold_box(drawn, added))
        links = [*(link for link in links if link is not drawn), [*drawn, *added]]
    for matches, said in map(matching.linked, links):
        exchangers += matches
        notices += said
    return exchangers, boxes, notices


def _matched(exchangers: Iterable[Exchanger]) -> set[str]:
    return {side.stream for match in exchangers for side in (match.hot, match.cold) if side}


def _columns(equipment: Sequence[Equipment], streams: Streams) -> Iterator[Column]:
    for unit in equipment:
        ends = {stream.role: stream for stream in _streams_of(unit.transfers, streams)}
        top, bottom = ends.get("condenser"), ends.get("reboiler")
        if top and bottom and (top.kind, bottom.kind) == ("hot", "cold"):
            yield Column(top.name, bottom.name)


def _boiling_point(raised: Transfer) -> float:
    pressure = raised.outlet.pressure or ATMOSPHERE
    return water.saturation_temperature(min(max(pressure, 0.1), 0.99 * water.CRITICAL_PRESSURE))


def _outlets(found: Iterable[tuple[State, Curve]], streams: Streams, names: "_Names") -> Iterator[Stream]:
    """The largest. A hot one needs no cooling, so it is soft if it is ever included."""
    least, tags = NOTABLE_OUTLET * sum(s.duty for s in streams.values()), {s.unit for s in streams.values()}
    for state, curve in sorted(found, key=lambda each: -each[1][-1][1])[:MOST_OUTLETS]:
        if least <= curve[-1][1] < LARGEST_DUTY:
            yield Stream(
                names.unique(f"{state.label or state.stream_id} outlet".replace("utlet outlet", "utlet")),
                curve=curve,
                soft=curve[0][0] > curve[-1][0],
                included=False,
                unit=None if state.label in tags else state.label,  # or an old study's tag would name it too
                unit_id=state.stream_id,
                role="outlet",
                curve_source="estimated",
            )


class _Names:
    """Hands out each name once: 'E-1', then 'E-1 (2)'."""

    def __init__(self) -> None:
        self._uses: Counter[str] = Counter()

    def unique(self, wish: str) -> str:
        self._uses[wish] += 1
        return wish if self._uses[wish] == 1 else self.unique(f"{wish} ({self._uses[wish]})")


def _labels(equipment: Sequence[Equipment]) -> list[str]:
    """Units that share a tag are numbered by their ids, since a simulator may reorder them when it saves."""
    tags, by_id = _Names(), sorted(range(len(equipment)), key=lambda index: equipment[index].id)
    labels = {index: tags.unique(equipment[index].tag) for index in by_id if equipment[index].transfers}
    return [labels.get(index, unit.tag) for index, unit in enumerate(equipment)]


def _name(label: str, transfer: Transfer) -> str:
    part = transfer.part or PARTS.get(transfer.role)
    return f"{label} {part}" if part else label


def _duty(unit: Equipment, transfer: Transfer, name: str) -> Duty:
    return Duty(
        name=name,
        unit=unit.tag,
        unit_id=unit.id,
        role=transfer.role,
        kind="cold" if transfer.heat > 0 else "hot",
        heat=abs(transfer.heat),
        inlet=transfer.inlet,
        outlet=transfer.outlet,
        inlet_known=transfer.inlet_known,
    )


def _stream(
    duty: Duty, transfer: Transfer, curves: CurveMaker, service: str | None
) -> tuple[Stream | None, list[Notice]]:
    """The duty's stream and all notices about it. There is no stream for figures that can't be true."""
    try:
        shape = line(duty)
        Stream(duty.name, curve=shape.curve, kind=duty.kind)
    except CapePinchError:
        message = (
            f"Its figures can't be true ({duty.heat:.4g} kW from {duty.inlet.temperature:.4g} to "
            f"{duty.outlet.temperature:.4g} °C), so the duty is missing. Solve the flowsheet again."
        )
        return None, [Notice("bad-value", message, duty.unit, doubt="missing")]
    if duty.role != "reactor":  # no flash describes a reacting fluid
        shape = curves(duty)
    stream = Stream(
        duty.name,
        curve=shape.curve,
        kind=duty.kind,
        included=transfer.included and not service,
        unit=duty.unit,
        unit_id=duty.unit_id,
        role=duty.role,
        curve_source=shape.source,
    )
    said = [*transfer.notices, *_drift(duty, stream), *_utility(duty, service)]
    return stream, [*(_placed(remark, duty.unit, [stream]) for remark in said), *shape.notices]


def _drift(duty: Duty, stream: Stream) -> Iterator[Notice]:
    if rise(duty) >= -NOTABLE_DRIFT:
        return
    before, after = duty.inlet, duty.outlet
    fact = (
        f"{duty.name} {'takes' if duty.kind == 'cold' else 'gives'} heat, yet goes from "
        f"{before.temperature:.1f} to {after.temperature:.1f} °C"
    )
    placed = f"All its heat is placed at {stream.t_supply:.1f} °C."
    if duty.kind == "cold" and before.pressure and after.pressure and after.pressure < 0.99 * before.pressure:
        advice = "Draw the let-down as a valve ahead of it to place it lower."
        yield Notice("against-heat", f"{fact} as its pressure falls. {placed} {advice}", doubt="curve")
    else:
        yield Notice("against-heat", f"{fact}. {placed} Check the unit and solve again.", doubt="duty")


def _utility(duty: Duty, service: str | None) -> Iterator[Notice]:
    if service:
        message = (
            f"{duty.name} ({power(duty.heat)}) is taken for {service}: a utility, which counts today but "
            f'is not targeted. If it is a process stream, add --include "{duty.name}".'
        )
        yield Notice("drawn-utility", message)


def _placed(notice: Notice, unit: str | None, streams: Iterable[Stream]) -> Notice:
    """The notice with its unit and streams. Heat that is missing casts no doubt on what was read."""
    names = () if notice.doubt == "missing" else tuple(stream.name for stream in streams)
    return replace(notice, unit=unit, streams=names)


def _streams_of(transfers: Iterable[Transfer], streams: Streams) -> list[Stream]:
    return [streams[transfer] for transfer in transfers if transfer in streams]


def _exchanger_sides(own: list[Stream]) -> tuple[Stream, Stream] | None:
    sides = {stream.role: stream for stream in own}
    hot, cold = sides.get("exchanger_hot"), sides.get("exchanger_cold")
    return (hot, cold) if hot and cold else None
