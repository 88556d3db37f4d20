"""From a flowsheet's equipment to a Plant: names, curves, today's matches and what to doubt."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from operator import itemgetter

from capepinch.model.errors import CapePinchError, listing
from capepinch.model.plant import Balance, Exchanger, Notice, Plant
from capepinch.model.stream import Stream
from capepinch.model.units import power

from ..curves.line import line, rise
from ..duty import CurveMaker, Duty
from . import matching, wiring
from .equipment import Equipment, Transfer

PARTS = {
    "exchanger_hot": "hot",
    "exchanger_cold": "cold",
    "condenser": "condenser",
    "reboiler": "reboiler",
    "pumparound": "pumparound",
}
NOTABLE_DRIFT = 1.0
"""K that a temperature may move against its heat without a notice."""
NOTABLE_RESIDUAL = 0.01
"""A share of the sum of all duties."""
AMBIENT = 15.0
"""°C. A compressed loop that takes heat below this is a refrigeration cycle."""

Streams = dict[Transfer, Stream]
"""The stream that each transfer became."""


def assemble(
    equipment: Sequence[Equipment], curves: CurveMaker, origin: str, notices: Iterable[Notice] = ()
) -> Plant:
    """The plant that the equipment makes up. Refuses one without any duty.

    `notices` concern the whole flowsheet; one that doubts duties or curves is made to name every stream.
    """
    circuits = wiring.circuits(equipment)
    labels = _labels(equipment)
    streams, found = _streams(equipment, labels, curves, wiring.utilities(equipment, circuits))
    if not streams:
        raise _without_duties(found)
    exchangers, crosses = _matches(equipment, labels, streams)
    matched = {side.stream for match in exchangers for side in (match.hot, match.cold) if side}
    everywhere = [_placed(n, n.unit, streams.values()) if n.doubt and not n.streams else n for n in notices]
    remarks = (
        *_unbalanced(equipment, streams),
        *matching.twins([s for s in streams.values() if s.included and s.name not in matched]),
        *_shared_tags(equipment, labels),
        *_loops(circuits, streams),
        *_apart(equipment),
    )
    return Plant(
        streams=tuple(streams.values()),
        exchangers=tuple(exchangers),
        notices=(*everywhere, *found, *crosses, *remarks),
        balances=tuple(
            Balance(u.tag, u.id, u.residual, u.throughput) for u in equipment if u.residual is not None
        ),
        origin=origin,
    )


def _streams(
    equipment: Sequence[Equipment], labels: list[str], curves: CurveMaker, services: dict[Transfer, str]
) -> tuple[Streams, list[Notice]]:
    """The streams in the flowsheet's order. The notices start with the largest unit's, to be shown first."""
    streams: Streams = {}
    by_size: list[tuple[float, list[Notice]]] = []
    names = _Names()
    for unit, label in zip(equipment, labels, strict=True):
        notices: list[Notice] = []
        for transfer in unit.transfers:
            duty = _duty(unit, transfer, names.unique(_name(label, transfer)))
            stream, remarks = _stream(duty, transfer, curves, services.get(transfer))
            streams |= {transfer: stream} if stream else {}
            notices += remarks
        notices += [_placed(n, unit.tag, _streams_of(unit.transfers, streams)) for n in unit.notices]
        by_size.append((max([unit.throughput, *(abs(each.heat) for each in unit.transfers)]), notices))
    by_size.sort(key=itemgetter(0), reverse=True)
    return streams, [notice for _, notices in by_size for notice in notices]


def _matches(
    equipment: Sequence[Equipment], labels: list[str], streams: Streams
) -> tuple[list[Exchanger], list[Notice]]:
    exchangers: list[Exchanger] = []
    notices: list[Notice] = []
    for unit, label in zip(equipment, labels, strict=True):
        if pair := _exchanger_sides(_streams_of(unit.transfers, streams)):
            exchangers.append(matching.exchanger(label, *pair, cocurrent=unit.cocurrent))
            notices += matching.crossed_ends(exchangers[-1:], pair, unit.tag)
    for sharing in _energy_links(equipment, streams):
        matches, remarks = matching.linked(sharing)
        exchangers += matches
        notices += remarks
    return exchangers, notices


class _Names:
    """Hands out each name once: 'E-1', then 'E-1 (2)'."""

    def __init__(self) -> None:
        self._uses: Counter[str] = Counter()

    def unique(self, wish: str) -> str:
        self._uses[wish] += 1
        return wish if self._uses[wish] == 1 else self.unique(f"{wish} ({self._uses[wish]})")


def _labels(equipment: Sequence[Equipment]) -> list[str]:
    tags = _Names()
    return [tags.unique(unit.tag) if unit.transfers else unit.tag for unit in equipment]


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
    remarks = [*transfer.notices, *_drift(duty, stream), *_utility(duty, service)]
    return stream, [*(_placed(remark, duty.unit, [stream]) for remark in remarks), *shape.notices]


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


def _energy_links(equipment: Sequence[Equipment], streams: Streams) -> Iterable[list[Stream]]:
    groups = wiring.Groups(unit.joins for unit in equipment)
    sharing: dict[str, list[Stream]] = defaultdict(list)
    for transfer in (transfer for unit in equipment for transfer in unit.transfers):
        if transfer.energy_stream and transfer.included:
            sharing[groups.of(transfer.energy_stream)] += _streams_of([transfer], streams)
    return sharing.values()


def _unbalanced(equipment: Sequence[Equipment], streams: Streams) -> Iterator[Notice]:
    """Units without a duty that make or lose enough energy to matter to this plant."""
    least = NOTABLE_RESIDUAL * sum(stream.duty for stream in streams.values())
    for unit in sorted(equipment, key=lambda unit: -abs(unit.residual or 0.0)):
        if unit.residual and abs(unit.residual) > least and not unit.transfers and not unit.notices:
            message = (
                f"{power(abs(unit.residual))} {'vanishes' if unit.residual > 0 else 'appears'} in its energy "
                "balance, so duties downstream may be off by as much. Check its tolerance and its property "
                "package, and solve again."
            )
            yield Notice("unbalanced", message, unit.tag, doubt="missing")


def _shared_tags(equipment: Sequence[Equipment], labels: list[str]) -> Iterator[Notice]:
    for unit, label in zip(equipment, labels, strict=True):
        if label != unit.tag:
            message = (
                f'Another unit has this tag, so this one is called "{label}". Rename it in the flowsheet.'
            )
            yield Notice("duplicate-tag", message, unit.tag)


def _loops(circuits: list[wiring.Circuit], streams: Streams) -> Iterator[Notice]:
    for circuit in circuits:
        own = [stream for stream in _streams_of(circuit.transfers, streams) if stream.included]
        if own and circuit.is_loop:
            chills = any(stream.kind == "cold" and stream.t_supply < AMBIENT for stream in own)
            what = "refrigerant" if chills and "compresses" in circuit.functions else "working fluid"
            names = tuple(stream.name for stream in own)
            message = (
                f"A loop of {what} ({listing(names, most=12)}) is targeted as process streams. "
                "If it is a utility system, leave it out with --exclude."
            )
            yield Notice("closed-loop", message, streams=names)


def _apart(equipment: Sequence[Equipment]) -> Iterator[Notice]:
    parts = wiring.separate_parts(equipment)
    if len(parts) > 1:
        samples = listing((part[0].tag for part in parts), most=4)
        message = (
            f"The drawing has {len(parts)} unconnected parts with duties (those of {samples}), targeted as "
            "one plant. If they are alternatives, keep one and leave out the others with --exclude."
        )
        yield Notice("separate-parts", message)


def _without_duties(notices: list[Notice]) -> CapePinchError:
    missing = [notice for notice in notices if notice.doubt == "missing"]
    if unsolved := [notice.unit or "" for notice in missing if notice.code == "unsolved"]:
        return CapePinchError(
            f"no heat duty is solved ({listing(unsolved)}). Solve the flowsheet and save it again."
        )
    if reasons := missing or notices:
        others = f" The same or the like holds for {len(reasons) - 1} more." if reasons[1:] else ""
        return CapePinchError(f"no heat duty can be used. {reasons[0].unit}: {reasons[0].message}{others}")
    return CapePinchError(
        "the flowsheet has no heat duties: no heater, cooler, exchanger, column, separator or reactor gives "
        "or takes heat. Add coolers and heaters for the streams to be targeted."
    )
