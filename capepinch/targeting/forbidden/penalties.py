"""The targets under forbidden matches, and what each of them costs."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from ...model.selection import Names, forbidden_pairs
from ...model.settings.study import Study
from ...model.stream import Stream
from ..cascade import Profile, Targets, targets
from .dual_streams import DualStreams
from .transport import Ban, Transport, least_heating


@dataclass(frozen=True)
class Penalty:
    """What one forbidden match adds to the least heating, in kW. Penalties don't add up."""

    hot: str
    cold: str
    alone: float
    """If it were the only one."""
    if_lifted: float
    """What allowing it would save, while the others stay."""


@dataclass(frozen=True)
class Restrictions:
    unrestricted: Targets
    penalty: float
    """The heating that all forbidden matches together add, in kW."""
    matches: tuple[Penalty, ...]
    waste_heat: Profile = field(repr=False, compare=False)
    """What steam can draw above each shifted temperature."""
    dual_streams: DualStreams | None = None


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
    penalty = _beyond(least_heating(problem), free.hot_utility, problem.tolerance)
    more_cooling = penalty
    if any(stream.soft and stream.included for stream in streams):
        hard = Transport.of([stream for stream in streams if not stream.soft], dt_min, bans)
        more_cooling = _beyond(least_heating(hard.mirrored()), free.cold_utility, problem.tolerance)
    return Targets(
        hot_utility=free.hot_utility + penalty,
        cold_utility=free.cold_utility + more_cooling,
        heat_recovery=_beyond(free.heat_recovery, penalty, problem.tolerance),
        pinches=free.pinches,
        vented=_beyond(free.vented + penalty, more_cooling, problem.tolerance),
        grand_composite=replace(free.grand_composite, heat=free.grand_composite.heat + penalty),
    )


def penalties(streams: Sequence[Stream], dt_min: float, bans: Sequence[Ban]) -> tuple[Penalty, ...]:
    problem = Transport.of(streams, dt_min, bans)
    under, tolerance = problem.shortfall(problem.points()), problem.tolerance
    free, restricted = float(under([])[-1]), float(under(slice(None))[-1])
    if restricted - free <= tolerance:
        return tuple(Penalty(ban.hot, ban.cold, 0.0, 0.0) for ban in bans)
    return tuple(
        Penalty(
            ban.hot,
            ban.cold,
            alone=_beyond(float(under([n])[-1]), free, tolerance),
            if_lifted=_beyond(restricted, float(under([*range(n), *range(n + 1, len(bans))])[-1]), tolerance),
        )
        for n, ban in enumerate(bans)
    )


def _beyond(heat: float, floor: float, tolerance: float) -> float:
    return heat - floor if heat - floor > tolerance else 0.0
