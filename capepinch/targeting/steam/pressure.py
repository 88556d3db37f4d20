"""The steam flow against pressure, and the pressure at which the steam could give the most work.

Flow alone would nearly always favour the lowest pressure, so the best is that of the most shaft power,
or without a turbine, of the most exergy.
"""

from dataclasses import dataclass, replace
from functools import cache
from typing import Annotated

import numpy as np

from ...model import water
from ...model.quantities import (
    Spread,
)
from ...model.steam import Steam
from ...model.units import ATMOSPHERE
from ..cascade import Profile
from ..process import Process
from .raising import raise_steam
from .together import Basis, Share, share_of

HIGHEST = 200.0
"""bar; drum boilers end here."""
POINTS = 40
MOST_CORNERS = 40
CLOSE_ENOUGH = 1e-3
"""K of the boiling point."""


@dataclass(frozen=True)
class SteamCurve:
    pattern: Annotated[Steam, Spread(t_feed_C="t_feed", t_final_C="t_final")]
    """The level whose feed, final temperature and pathway all points share."""
    basis: Basis
    points: tuple[Share, ...]
    """Each raised alone, lowest pressure first, as far up as any steam can be raised."""
    best: Share | None

    @property
    def ceiling(self) -> float:
        return _ceiling(self.pattern)


def steam_curve(process: Process) -> SteamCurve | None:
    if not (study := process.study).steam_curve:
        return None
    waste, pattern, dt_min, turbine = process.waste_heat, study.steam[0], study.dt_min, study.turbine
    basis: Basis = "shaft power" if turbine else "exergy"

    @cache
    def at(t_sat: float) -> Share:
        level = replace(pattern, pressure=None, t_sat=t_sat, name=None, value=None)
        return share_of(level, raise_steam(waste, level, dt_min).flow, turbine, hours=0)

    shown = _boiling_points(waste, pattern, dt_min, turbine.exhaust_pressure if turbine else ATMOSPHERE)
    if not any(at(t).flow for t in shown):
        return SteamCurve(pattern, basis, (), None)
    tried = shown
    while True:
        n = int(np.argmax([at(t).worth(basis) for t in tried]))
        low, best, high = tried[max(n - 1, 0)], tried[n], tried[min(n + 1, len(tried) - 1)]
        if high - low < CLOSE_ENOUGH:
            return SteamCurve(pattern, basis, tuple(map(at, sorted({*shown, best}))), at(best))
        tried = sorted({low, (low + best) / 2, best, (best + high) / 2, high})


def _ceiling(pattern: Steam) -> float:
    """The highest boiling point that is tried, however hot the waste heat."""
    highest = water.saturation_temperature(HIGHEST)
    return highest if pattern.t_final is None else min(highest, float(pattern.t_final))


def _boiling_points(waste: Profile, pattern: Steam, dt_min: float, lowest_pressure: float) -> list[float]:
    """Evenly spaced ones, and those at which boiling just reaches a large corner of the waste heat."""
    if not waste.heat[-1]:
        return []
    t = waste.temperatures - pattern.contribution(dt_min)
    coolest = max(water.saturation_temperature(lowest_pressure), pattern.t_feed)
    hottest = min(_ceiling(pattern), float(t[np.flatnonzero(waste.heat == 0)[-1]]))
    if hottest < coolest:
        return []
    inside = (t[1:] > coolest) & (t[1:] < hottest)
    corners = t[1:][inside][np.argsort(-np.diff(waste.heat)[inside])[:MOST_CORNERS]]
    return list(np.union1d(np.linspace(coolest, hottest, POINTS), corners).tolist())
