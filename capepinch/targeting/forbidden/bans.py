"""The targets under forbidden matches."""

from collections.abc import Sequence
from dataclasses import replace

from ...model.selection import forbidden_pairs
from ...model.settings.names import Names
from ...model.settings.study import Study
from ...model.stream import Stream
from ..cascade import Targets, targets
from .transport import Ban, Transport, least_heating


def bans_of(streams: Sequence[Stream], study: Study) -> tuple[Ban, ...]:
    """The study's forbidden matches. A zone or tag stands for its streams of both kinds, so that a dual
    stream, which changes its kind, stays under the ban."""
    names = Names(streams, zones=True)
    kinds = {stream.name: stream.kind for stream in streams}
    bans = []
    for hot, cold in study.forbidden:
        givers, takers = (frozenset(names.find([label], "forbidden")) for label in (hot, cold))
        if "hot" not in map(kinds.get, givers) or "cold" not in map(kinds.get, takers):
            forbidden_pairs(streams, replace(study, forbidden=((hot, cold),)))  # which says what is wrong
        bans.append(Ban(hot, cold, givers, takers))
    return tuple(bans)


def restricted_targets(streams: Sequence[Stream], dt_min: float, bans: Sequence[Ban]) -> Targets:
    """Least heating and cooling under the bans.

    The pinches stay those of the unrestricted process. The penalty passes down through them, so the
    grand composite curve stands off the axis by that much.
    """
    free = targets(streams, dt_min)
    problem = Transport.of(streams, dt_min, bans)
    penalty = beyond(least_heating(problem), free.hot_utility, problem.tolerance)
    more_cooling = penalty
    if any(stream.soft and stream.included for stream in streams):
        hard = Transport.of([stream for stream in streams if not stream.soft], dt_min, bans)
        more_cooling = beyond(least_heating(hard.mirrored()), free.cold_utility, problem.tolerance)
    return Targets(
        hot_utility=free.hot_utility + penalty,
        cold_utility=free.cold_utility + more_cooling,
        heat_recovery=beyond(free.heat_recovery, penalty, problem.tolerance),
        pinches=free.pinches,
        vented=beyond(free.vented + penalty, more_cooling, problem.tolerance),
        grand_composite=replace(free.grand_composite, heat=free.grand_composite.heat + penalty),
    )


def beyond(heat: float, floor: float, tolerance: float) -> float:
    """How far a heat exceeds a floor; zero if that is only rounding."""
    return heat - floor if heat - floor > tolerance else 0.0
