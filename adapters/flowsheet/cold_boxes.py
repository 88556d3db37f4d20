"""Finds the heaters and coolers that make up one cold box, where links between them are missing.

Simulators have few exchangers for more than two streams, so people draw one as heaters and coolers. No plant
buys heat to warm what is colder than the surroundings, so there a sum that closes is taken at its word.
"""

from collections.abc import Collection, Iterator, Sequence
from itertools import combinations, islice
from math import comb

from capepinch.model.stream import Stream

COLD = 10.0
"""°C. A cold box has a side that enters below this, and its coolers end below it."""
CLOSES, EXACTLY = 0.03, 3e-4
"""The share of its duty within which a box must close: if a part of it is linked, and if nothing is."""
BY_CHANCE = 0.02
"""The odds that some sum closes by chance. The more sums there are to try, the closer one must come."""
MOST_MISSING, MOST_CANDIDATES = 4, 16
SLACK = 15.0
"""K by which a side may lie outside the range of those that it faces."""


def completed(
    links: Sequence[list[Stream]], loose: Sequence[Stream], evaporators: Collection[str]
) -> Iterator[tuple[list[Stream], list[Stream]]]:
    """Each cold box, as the streams that are linked today and those that complete them.

    `links` have both kinds. The `loose` streams exchange heat with nothing.
    """
    free = [stream for stream in loose if stream.role in ("heater", "cooler")]
    for box in [*links, *([stream] for stream in free if stream.kind == "cold")]:
        takers = [stream for stream in box if stream.kind == "cold"]
        is_cycle = any(stream.name in evaporators for stream in takers)
        if (is_cycle or min(s.t_supply for s in takers) < COLD) and (box[1:] or box[0] in free):
            added = _missing(box, [s for s in free if s not in box], is_cycle)
            if added:
                free = [stream for stream in free if stream not in (*box, *added)]
                yield box, added


def _missing(box: list[Stream], free: Sequence[Stream], is_cycle: bool) -> list[Stream]:
    gives, takes = (sum(s.duty for s in box if s.kind == kind) for kind in ("hot", "cold"))
    gap, duty = abs(takes - gives), max(takes, gives)
    if gap <= CLOSES * duty:
        return []
    fitting = (s for s in free if s.duty <= gap + CLOSES * duty and _fits(s, box, takes > gives, is_cycle))
    candidates = list(islice(sorted(fitting, key=lambda stream: -stream.duty), MOST_CANDIDATES))
    for count in range(1, min(len(candidates), MOST_MISSING if len(box) == 1 else 2) + 1):
        best = min(combinations(candidates, count), key=lambda some: abs(gap - sum(s.duty for s in some)))
        chance = BY_CHANCE * gap / comb(len(candidates), count)
        allowed = min(CLOSES * duty, 0.15 * gap) if box[1:] else min(EXACTLY * duty, chance)
        if abs(gap - sum(stream.duty for stream in best)) <= allowed:
            return list(best)
    return []


def _fits(stream: Stream, box: Sequence[Stream], lacks_heat: bool, is_cycle: bool) -> bool:
    faced = [other for other in box if other.kind != stream.kind]
    if (stream.kind == "hot") != lacks_heat or not faced:
        return False
    if stream.kind == "cold":
        return stream.t_supply < COLD and stream.t_target < max(s.t_supply for s in faced) + SLACK
    coldest, warmest = min(s.t_supply for s in faced), max(s.t_target for s in faced)
    is_chilled = stream.t_target < COLD or (is_cycle and stream.t_target < warmest + 2 * SLACK)
    return is_chilled and stream.t_supply > coldest and stream.t_target > coldest - SLACK
