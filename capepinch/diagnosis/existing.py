"""Today's network over the included streams, and the utilities that it buys."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from ..model.plant import Exchanger, Notice, Side
from ..model.quantities import (
    Kilowatts,
    Unwritten,
)
from ..model.stream import Stream
from ..model.units import power

ROUNDING = 1e-9
"""Of a stream's duty: a gap between its exchangers that is smaller is no heater or cooler."""
SOLVER_NOISE = 1e-3
"""Of an exchanger's duty: the tolerances of flashes and recycles can leave its two sides this far apart."""


@dataclass(frozen=True)
class Current:
    """What the plant buys today, in kW."""

    hot_utility: Kilowatts
    cold_utility: Kilowatts
    heat_recovery: Kilowatts
    residual: Kilowatts
    """Heat that exchangers' hot sides give and their cold sides don't get. Today's heating less cooling
    exceeds the target's by this much, if no stream is soft."""
    exchangers: Unwritten[tuple[Exchanger, ...]]
    """Every unit, heaters and coolers too."""


def current(streams: Sequence[Stream], matches: Sequence[Exchanger]) -> Current:
    """Complete the matches with a heater or cooler for whatever they leave of each included stream.

    A stream that is left out, such as cooling water, is a utility to the stream that it meets.
    """
    included = {stream.name: stream for stream in streams if stream.included}
    units = [unit for match in matches for unit in _within(match, included)]
    served: dict[str, list[Side]] = defaultdict(list)
    for unit in units:
        for side in filter(None, (unit.hot, unit.cold)):
            served[side.stream].append(side)
    for stream in included.values():
        if not stream.soft:  # what is left of a soft stream is vented
            units += _utility_units(stream, served[stream.name])
    return Current(
        hot_utility=sum((unit.duty for unit in units if unit.hot is None), 0.0),
        cold_utility=sum((unit.duty for unit in units if unit.cold is None), 0.0),
        heat_recovery=sum((unit.duty for unit in units if unit.hot and unit.cold), 0.0),
        residual=sum((u.hot.duty - u.cold.duty for u in units if u.hot and u.cold), 0.0),
        exchangers=tuple(units),
    )


def imbalances(today: Current) -> Iterator[Notice]:
    """Name each exchanger that keeps today's heating less cooling from equalling the target's."""
    for unit in today.exchangers:
        if unit.hot and unit.cold and abs(gap := unit.hot.duty - unit.cold.duty) > SOLVER_NOISE * unit.duty:
            message = (
                f"Its hot side gives {power(unit.hot.duty)} and its cold side takes {power(unit.cold.duty)}. "
                f"The {power(abs(gap))} between them is in the targets, but not in today's utilities."
            )
            yield Notice("exchanger-residual", message, unit.name, (unit.hot.stream, unit.cold.stream))


def vents(streams: Mapping[str, Stream], units: Sequence[Exchanger]) -> Iterator[Side]:
    """What soft streams still hold behind their last unit."""
    for stream in streams.values():
        if stream.soft and stream.included:
            used = max((u.hot.end for u in units if u.hot and u.hot.stream == stream.name), default=0.0)
            if used < stream.duty:
                yield Side(stream.name, used, stream.duty)


def _within(match: Exchanger, included: dict[str, Stream]) -> Iterator[Exchanger]:
    hot, cold = (side if side and side.stream in included else None for side in (match.hot, match.cold))
    if hot or cold:
        outsider = next((s.stream for s in (match.hot, match.cold) if s and s.stream not in included), None)
        yield replace(match, hot=hot, cold=cold, utility=outsider or match.utility)


def _utility_units(stream: Stream, served: Sequence[Side]) -> Iterator[Exchanger]:
    hot = stream.kind == "hot"
    whole_unit = stream.role and not served  # a flowsheet's own heater or cooler, which has its name
    name = stream.name if whole_unit else f"{stream.name} {'cooler' if hot else 'heater'}"
    gaps = list(_gaps(stream, served))
    for position, side in enumerate(reversed(gaps), 1):
        own = name if len(gaps) == 1 else f"{name} {position}"
        yield Exchanger(own, side, None) if hot else Exchanger(own, None, side)


def _gaps(stream: Stream, served: Sequence[Side]) -> Iterator[Side]:
    """What no exchanger covers, from the target end back.

    A branch of a split may run past the point where the branches mix; that makes up for a shorter one.
    """
    cuts = sorted({0.0, stream.duty, *(heat for side in served for heat in (side.start, side.end))})
    overrun = 0.0
    for end, start in pairwise(reversed(cuts)):
        covered = sum(side.share for side in served if side.start <= start and end <= side.end)
        left = (1 - covered) * (end - start) - overrun
        overrun = max(-left, 0.0)
        if left > ROUNDING * stream.duty:
            yield Side(stream.name, start, end, left / (end - start))
