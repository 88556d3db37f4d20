"""The best pressure for one or two more steam mains."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ..model import water
from ..model.quantities import Bar, Celsius, Kilowatts
from ..model.settings.main import Main
from ..targeting.cascade import Profile
from .mains import lines_of
from .sharing import Sharing

LOWEST, HIGHEST = 1.2, 100.0
"""bar."""
GRID, STEPS = 14, 6
"""So many pressures are tried evenly, and so many more at each profile's largest steps."""
CONFIRMED = 60
"""Over the number of plants: so many of the best candidates are worked out on the plants themselves."""
WORTHWHILE = 0.005
"""Of the site's heating."""


class Offer(NamedTuple):
    pressures: tuple[Bar, ...]
    t_sat: tuple[Celsius, ...]
    saving: Kilowatts
    """Of heating, beyond what today's mains give."""


def new_mains(
    cascades: Sequence[Profile],
    sources: Profile,
    sinks: Profile,
    mains: Sequence[Main],
    dt_min: float,
    heating: float,
) -> Iterator[Offer]:
    """One new main, and two if the second is worth its while.

    Candidates are first ranked on the site's two profiles, as if they were two plants, which is quick.
    """
    if not (sources.heat[-1] and sinks.heat[-1]):
        return
    coarse = [sources, Profile(sinks.temperatures, -sinks.heat)]
    candidates = _candidates(sources, sinks, dt_min / 2)

    def left(plants: Sequence[Profile], pressures: Sequence[float]) -> float:
        added = (Main(f"new {pressure:g} bar", pressure=pressure) for pressure in pressures)
        return (
            round(Sharing(plants, lines_of([*mains, *added], dt_min)).least_heating() / heating, 7) * heating
        )

    def best(beside: tuple[float, ...]) -> tuple[float, tuple[float, ...]]:
        sets = sorted(
            ((*beside, p) for p in candidates if p not in beside), key=lambda each: left(coarse, each)
        )
        return min((left(cascades, each), each) for each in sets[: max(CONFIRMED // len(cascades), 2)])

    with_one, one = best(())
    if heating - with_one <= WORTHWHILE * heating:
        return
    yield _offer(one, heating - with_one)
    with_two, two = best(one)
    if with_one - with_two > WORTHWHILE * heating:
        with_two, two = min((with_two, two), best(two[1:]))  # beside the second, the first may move
        yield _offer(two, heating - with_two)


def _offer(pressures: Sequence[float], saving: float) -> Offer:
    falling = tuple(sorted(pressures, reverse=True))
    return Offer(falling, tuple(map(water.saturation_temperature, falling)), saving)


def _candidates(sources: Profile, sinks: Profile, contribution: float) -> list[float]:
    """In three digits. A main serves best just below where a source ends, or just above where a sink does."""
    coldest, hottest = map(water.saturation_temperature, (LOWEST, HIGHEST))
    reach = (
        float(sources.temperatures[np.flatnonzero(sources.heat == 0)[-1]])
        if sources.heat[0] == 0
        else hottest
    )
    even = np.linspace(coldest, min(max(reach - contribution, coldest), hottest), GRID)
    found = {_rounded(water.saturation_pressure(t), up=True) for t in even.tolist()}
    for profile, is_sink in ((sources, False), (sinks, True)):
        t = profile.temperatures[:-1] + contribution if is_sink else profile.temperatures[1:] - contribution
        steepness = np.diff(profile.heat) / (2.0 - np.diff(profile.temperatures))
        steepest = (
            t[n] for n in np.argsort(-steepness, kind="stable") if coldest < t[n] < hottest and steepness[n]
        )
        found |= {
            _rounded(water.saturation_pressure(x), up=is_sink)
            for x, _ in zip(steepest, range(STEPS), strict=False)
        }
    return sorted(found)


def _rounded(pressure: float, *, up: bool) -> float:
    digits = 2 - math.floor(math.log10(pressure))
    scaled = pressure * 10.0**digits
    return round((math.ceil(scaled) if up else math.floor(scaled)) / 10.0**digits, digits)
