"""From the search's moves to named units on real streams."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence

from ...model.plant import Side
from ...model.stream import Stream
from ..balance import Balanced
from ..network import Layout, Mixer, Unit
from ..supplies import Supply
from .pieces import SAME_SHARE, Move, Piece, Problem

Pair = list[Side]
"""The hot and the cold side of a unit."""


def draw(
    moves: Sequence[Move],
    problem: Problem,
    balanced: Balanced,
    streams: Sequence[Stream],
    alone: Sequence[Stream],
    dt_min: float,
) -> Layout:
    """`streams` are all of the process; those in `alone` get nothing but a heater or a cooler."""
    members = balanced.members
    known = {stream.name: stream for stream in (*members, *alone)}

    def side(piece: Piece) -> Side:
        stream, share = members[piece.stream], 1.0 if piece.share > 1 - 10 * SAME_SHARE else piece.share
        if stream.kind == "cold":
            return Side(stream.name, piece.low, piece.high, share)
        return Side(stream.name, stream.duty - piece.high, stream.duty - piece.low, share)

    def hottest_first(pair: Pair) -> tuple[float, float, str, str]:
        hot, cold = pair
        return -_inlet(hot, known), -_inlet(cold, known), hot.stream, cold.stream

    pairs = [[side(piece) for piece in pair] for move in moves for pair in move.matches]
    for stream in alone:
        served = balanced.supplies[stream.kind == "hot"].stream
        sides = [Side(each.name, 0.0, stream.duty) for each in (stream, served)]
        pairs.append(sides if stream.kind == "hot" else sides[::-1])
    _line_up(pairs, known, {each.name for each, flat in zip(members, problem.flat, strict=True) if flat})
    units = _units(sorted(pairs, key=hottest_first), known, balanced.supplies, dt_min)
    splits = [tuple(map(side, move.branches)) for move in moves if len(move.matches) > 1]
    mixers = [Mixer(branches, branches[0].start) for branches in splits]
    return Layout(tuple(streams), tuple(sorted(units, key=lambda u: (not u.cold, not u.hot))), tuple(mixers))


def _inlet(side: Side, streams: Mapping[str, Stream]) -> float:
    return streams[side.stream].temperature_at(side.start)


def _line_up(pairs: list[Pair], streams: Mapping[str, Stream], flat: set[str]) -> None:
    """Put the units of each flat stream in series, in counterflow order."""
    places: dict[str, list[tuple[float, int, int]]] = defaultdict(list)
    for n, pair in enumerate(pairs):
        for cold, side in enumerate(pair):
            if side.stream in flat:
                places[side.stream].append((_inlet(pair[not cold], streams) * (1 if cold else -1), n, cold))
    for name, own in places.items():
        start = 0.0
        for _, n, cold in sorted(own):
            pairs[n][cold] = side = Side(name, start, start + pairs[n][cold].duty)
            start = side.end


def _units(
    pairs: Sequence[Pair], streams: Mapping[str, Stream], supplies: Sequence[Supply], dt_min: float
) -> Iterator[Unit]:
    """Exchangers, heaters and coolers, each kind numbered on its own."""
    count: Counter[str] = Counter()
    bought = {supply.stream.name: supply for supply in supplies}
    for hot, cold in pairs:
        prefix = "HTR" if hot.stream in bought else "CLR" if cold.stream in bought else "HX"
        count[prefix] += 1
        name = f"{prefix}{count[prefix]}"
        if prefix == "HX":
            yield Unit(name, hot, cold)
            continue
        supply, served = (bought[hot.stream], cold) if prefix == "HTR" else (bought[cold.stream], hot)
        part = served.part_of(streams[served.stream])
        supply = next((each for each in supply.cheaper if each.reaches(part, dt_min)), supply)
        yield supply.unit(name, served, supply.branch_for(part, dt_min))
