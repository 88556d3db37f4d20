"""Mixers that pass heat across the pinch: a hot feed from above it warms a cold one below."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from ..model.flowsheet import Mixing
from ..model.quantities import Celsius, Kilowatts
from ..targeting.cascade import Targets

NOTABLE = 0.02
"""Of the least heating."""


class WastefulMixer(NamedTuple):
    unit: str
    hottest_feed: Celsius
    coldest_feed: Celsius
    heat: Kilowatts
    """An estimate from the feeds' heat capacities. The targets don't hold it."""


def wasteful_mixers(mixers: Iterable[Mixing], goal: Targets, dt_min: float) -> Iterator[WastefulMixer]:
    """What its hot feeds give above the pinch, less what its cold feeds take there."""
    for unit, mixed, feeds in mixers if goal.pinches and goal.hot_utility else ():
        hot, cold = goal.pinches[0] + dt_min / 2, goal.pinches[0] - dt_min / 2
        given = sum(cp * max(t - max(mixed, hot), 0.0) for t, cp in feeds)
        taken = sum(cp * max(mixed - max(t, cold), 0.0) for t, cp in feeds)
        below = sum(cp * max(min(mixed, cold) - t, 0.0) for t, cp in feeds)
        if (heat := min(given - taken, below, goal.hot_utility)) > NOTABLE * goal.hot_utility:
            yield WastefulMixer(unit, max(feeds)[0], min(feeds)[0], heat)
