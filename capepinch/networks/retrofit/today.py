"""Today's network as the start of a search: what may change in it, and what has to stay."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import product

from ...economics.ladder import Ladder
from ...model.errors import listing
from ...model.plant import Exchanger, Notice, Side
from ...model.selection import forbidden_pairs
from ...model.stream import Stream
from ...targeting.process import Process
from ..balance import in_own_order
from ..supplies import unused_name
from .equipment import Existing, equipment, evened, moved
from .piping import Stage, lined_up, stages
from .trains import Train, trains


@dataclass(frozen=True)
class Today:
    streams: Sequence[Stream]
    """Those that the search works on."""
    units: Sequence[Existing]
    """The units on them."""
    stages: Sequence[Sequence[Stage]]
    """For each of these streams."""
    other_streams: Sequence[Stream]
    other_units: Sequence[Existing]
    """What is left as it is."""
    trains: Sequence[Train]
    forbidden: frozenset[tuple[str, str]]
    notices: Sequence[Notice]


def today(process: Process, units: Sequence[Exchanger], ladder: Ladder) -> Today:
    """`units` are all of today's, heaters and coolers too."""
    read, even = evened({stream.name: stream for stream in process.streams}, units)
    existing = list(equipment(even, read, ladder))
    streams = {name: stream for name, stream in read.items() if stream.included}
    apart = _apart(existing, ladder) | {stream.name for stream in process.kept}
    joined = list(trains(ladder.flowsheet.trains, streams, apart))
    ordered, existing = _in_trains(streams, existing, joined)
    tangled = [name for name, order in _stages(ordered, existing).items() if order is None]
    ordered, existing, pieces = _in_pieces(ordered, existing, tangled)
    homes = {part: [train.name] for train in joined for part in train.parts}

    def now(stream: str) -> list[str]:
        return [piece for name in homes.get(stream, [stream]) for piece in pieces.get(name, [name])]

    banned = {*forbidden_pairs(process.streams, process.study), *_impractical(process.included)}
    left = _left_alone(existing)
    free = [each for each in existing if each.sides[0].stream not in left]
    searched = [stream for stream in ordered if stream.name not in left]
    orders = [order or [] for order in _stages(searched, free).values()]
    return Today(
        streams=searched,
        units=list(_lined_up(free, searched, orders, ladder)),
        stages=orders,
        other_streams=[stream for stream in ordered if stream.name in left],
        other_units=[each for each in existing if each.sides[0].stream in left],
        trains=joined,
        forbidden=frozenset(pair for hot, cold in banned for pair in product(now(hot), now(cold))),
        notices=tuple(_notices(existing, tangled)),
    )


def _in_trains(
    streams: Mapping[str, Stream], existing: Sequence[Existing], joined: Sequence[Train]
) -> tuple[list[Stream], list[Existing]]:
    home = {part: train for train in joined for part in train.parts}

    def placed(side: Side | None) -> Side | None:
        return home[side.stream].place(side) if side and side.stream in home else side

    units = [replace(each.unit, hot=placed(each.unit.hot), cold=placed(each.unit.cold)) for each in existing]
    return (
        in_own_order([*(s for s in streams.values() if s.name not in home), *(t.stream for t in joined)]),
        [each._replace(unit=unit) for each, unit in zip(existing, units, strict=True)],
    )


def _in_pieces(
    streams: Sequence[Stream], existing: Sequence[Existing], tangled: Sequence[str]
) -> tuple[list[Stream], list[Existing], dict[str, list[str]]]:
    """On a tangled stream, what passes through each unit becomes a stream with fixed ends."""
    named, pieces = {stream.name: stream for stream in streams}, defaultdict[str, list[str]](list)

    def cut(side: Side | None, unit: str) -> Side | None:
        if not side or side.stream not in tangled:
            return side
        pieces[side.stream].append(name := unused_name(f"{side.stream} in {unit}", named))
        named[name] = replace(side.part_of(named[side.stream]), name=name, soft=False)
        return Side(name, 0.0, named[name].duty)

    units = [replace(u, hot=cut(u.hot, u.name), cold=cut(u.cold, u.name)) for u, *_ in existing]
    return (
        [stream for stream in named.values() if stream.name not in tangled],
        [each._replace(unit=unit) for each, unit in zip(existing, units, strict=True)],
        pieces,
    )


def _impractical(streams: Sequence[Stream]) -> Iterator[tuple[str, str]]:
    """No process stream is piped through a reactor, and no column heats itself."""
    hot, cold = ([stream for stream in streams if stream.kind == kind] for kind in ("hot", "cold"))
    for giver, taker in product(hot, cold):
        own_column = (giver.role, taker.role) == ("condenser", "reboiler") and giver.unit_id == taker.unit_id
        if own_column or "reactor" in (giver.role, taker.role):
            yield giver.name, taker.name


def _apart(existing: Sequence[Existing], ladder: Ladder) -> set[str]:
    """The streams whose ends must stay: in a fixed unit, in a boiler, or in a drawn cycle."""
    held = (each for each in existing if each.fixed or (each.supply and each.supply.level.price < 0))
    return {*ladder.flowsheet.services, *(side.stream for each in held for side in each.sides)}


def _sides(existing: Sequence[Existing]) -> dict[str, dict[int, Side]]:
    """On each stream, by the number of their unit."""
    sides: dict[str, dict[int, Side]] = defaultdict(dict)
    for number, each in enumerate(existing):
        for side in each.sides:
            sides[side.stream][number] = side
    return sides


def _stages(streams: Sequence[Stream], existing: Sequence[Existing]) -> dict[str, list[Stage] | None]:
    sides, movable = _sides(existing), {number for number, each in enumerate(existing) if each.supply}
    return {stream.name: stages(stream, sides[stream.name], movable) for stream in streams}


def _lined_up(
    existing: Sequence[Existing], streams: Sequence[Stream], orders: Sequence[list[Stage]], ladder: Ladder
) -> Iterator[Existing]:
    sides, named = _sides(existing), {stream.name: stream for stream in streams}
    places = {
        (number, stream.kind): side
        for stream, order in zip(streams, orders, strict=True)
        for number, side in lined_up(order, sides[stream.name])
    }
    for n, each in enumerate(existing):
        unit = replace(each.unit, hot=places.get((n, "hot")), cold=places.get((n, "cold")))
        yield moved(each, unit, named, ladder)


def _left_alone(existing: Sequence[Existing]) -> set[str]:
    """The streams of a unit whose sides are unequal, with all that today's exchangers tie to them.

    Nor does it need a group of streams whose units are all fixed.
    """
    group: dict[str, set[str]] = {}
    for each in existing:
        merged = {name for side in each.sides for name in group.get(side.stream, [side.stream])}
        group |= dict.fromkeys(merged, merged)
    unequal = (
        e.sides[0].stream for e in existing if abs(e.sides[0].duty - e.sides[-1].duty) > 1e-7 * e.unit.duty
    )
    alive = {name for each in existing if not each.fixed for name in group[each.sides[0].stream]}
    return (group.keys() - alive) | {name for bad in unequal for name in group.get(bad, [bad])}


def _notices(existing: Sequence[Existing], tangled: Sequence[str]) -> Iterator[Notice]:
    by_reason = defaultdict(list)
    for each in existing:
        by_reason[each.fixed].append(each.unit.name)
    for reason, names in by_reason.items():
        if reason:
            which = (
                f"{listing(names)} as {'it is, since' if len(names) == 1 else 'they are. Each is held since'}"
            )
            yield Notice("retrofit-fixed", f"The retrofit leaves {which} {reason}.")
    if tangled:
        message = (
            f"The retrofit can't follow the splits of {listing(tangled)}. It keeps their temperatures "
            "between the units, and so may miss savings. Give the branches as streams of their own."
        )
        yield Notice("retrofit-fixed", message, streams=tuple(tangled))
