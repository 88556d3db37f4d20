"""The most steam that waste heat can raise without more hot utility.

With G(T) the grand composite curve, and w(T) the heat that a kilogram of water still has to take above
shifted temperature T,

    flow = min over T of G(T) / w(T),   wherever w(T) > 0.

This is the problem of He, Shebert and Chimowitz, Comput. Chem. Eng. 73 (2015), who solve it by trial.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import lru_cache
from typing import Annotated, NamedTuple

import numpy as np

from ...model import water
from ...model.quantities import (
    Key,
    Kilowatts,
    MassFlow,
    Spread,
)
from ...model.steam import Steam
from ..cascade import Array, Profile, merged, snapped

POINTS = 128
"""On each curved part of an IF97 line, besides the cascade's own temperatures."""


class Stages(NamedTuple):
    """The heat that water takes in each stage, in kJ/kg."""

    preheat: float
    boiling: float
    superheat: float


@dataclass(frozen=True)
class SteamTarget:
    """One level, raised alone. Flows are in kg/s, heat in kW."""

    level: Annotated[
        Steam,
        Spread(
            name="label",
            pressure_bar="boiling_pressure",
            t_feed_C="t_feed",
            t_sat_C="boiling_point",
            t_final_C="t_outlet",
            pathway="pathway",
            properties="properties",
        ),
    ]
    flow: MassFlow
    preheat: Kilowatts
    boiling: Kilowatts
    superheat: Kilowatts
    limit: str
    """What stops more, and at which temperature of the water; for a flow of zero, also what would work."""
    limit_temperature: Annotated[float, Key("limit_shifted_C")]
    """Shifted °C at which the water's line touches the grand composite curve."""

    @property
    def heat(self) -> Kilowatts:
        return self.preheat + self.boiling + self.superheat


def raise_steam(available: Profile, level: Steam, dt_min: float) -> SteamTarget:
    """The greatest flow of one level under a grand composite curve."""
    shift, per_kg = level.contribution(dt_min), stages(level)
    flow, touch = greatest_flow(available, need_of(level, dt_min, available))
    limit = _limit(level, touch - shift) if flow > 0 else _obstacle(available, level, shift)
    preheat, boiling, superheat = (flow * heat for heat in per_kg)
    return SteamTarget(level, flow, preheat, boiling, superheat, limit, touch)


def need_of(level: Steam, dt_min: float, available: Profile) -> Profile:
    """What a kilogram needs above each shifted temperature, on its own pathway."""
    if level.pathway == "countercurrent":
        return water_line(level, dt_min, through=available.temperatures)
    # Flowing with the process, the water can use only heat that is hotter than its outlet.
    outlet = snapped([level.t_outlet + level.contribution(dt_min)] * 2)
    return Profile(outlet, np.array([0.0, sum(stages(level))]))


def greatest_flow(available: Profile, need: Profile) -> tuple[float, float]:
    """The least ratio of heat available to heat needed, and the hottest temperature at which it occurs.

    Both are piecewise linear, so the least lies at a point of one of them, on either side of a step.
    """
    t = merged(available.temperatures, need.temperatures)[::-1]
    has, needs = (p.both_sides(t) for p in (available, need))
    ratio = np.divide(has, needs, out=np.full(len(has), np.inf), where=needs > 0)
    flow = float(ratio.min())
    return flow, float(t[np.argmax(ratio <= flow * (1 + 1e-12)) // 2])


@lru_cache(maxsize=256)
def stages(level: Steam) -> Stages:
    pressure, boils = level.boiling_pressure, level.boiling_point
    latent = water.saturated_enthalpy(pressure, 1) - water.saturated_enthalpy(pressure, 0)
    return Stages(
        preheat=_from_boiling(level, min(level.t_feed, boils)),
        boiling=level.constant.latent_heat if level.constant else latent,
        superheat=_from_boiling(level, level.t_outlet),
    )


def water_line(level: Steam, dt_min: float, through: Array | None = None) -> Profile:
    """w(T): the kJ that one kilogram takes above each shifted temperature.

    The line is exact at its points, which include any shifted temperatures in `through`.
    """
    shift, boils, per_kg = level.contribution(dt_min), level.boiling_point, stages(level)
    extra = np.empty(0) if through is None or level.constant else through - shift

    def points(start: float, end: float) -> list[float]:
        even = np.linspace(start, end, 2 if level.constant else POINTS)
        chosen = merged(even, extra[(extra > start) & (extra < end)]) if end > start else even[:1]
        return list(chosen[::-1].tolist())

    vapour, liquid = points(boils, level.t_outlet), points(min(level.t_feed, boils), boils)
    heat = [per_kg.superheat - _from_boiling(level, t) for t in vapour]
    heat += [per_kg.superheat + per_kg.boiling + _from_boiling(level, t) for t in liquid]
    return Profile(snapped(np.array(vapour + liquid) + shift), np.array(heat))


def _from_boiling(level: Steam, t: float) -> float:
    """The sensible heat between `t` and the boiling point, in kJ/kg."""
    boils, pressure = level.boiling_point, level.boiling_pressure
    if level.constant:
        return abs(t - boils) * (level.constant.cp_steam if t > boils else level.constant.cp_water)
    if abs(t - boils) < 1e-6:  # too close for the tables to tell liquid from vapour
        return 0.0
    return abs(water.enthalpy(pressure, t) - water.saturated_enthalpy(pressure, t > boils))


def _limit(level: Steam, t: float) -> str:
    """What stops more steam, when the water is at `t` where its line touches the curve."""
    if level.pathway == "cocurrent":
        return f"co-current: heat above {t:.1f} °C"
    if math.isclose(t, level.boiling_point, abs_tol=1e-6):
        return f"where boiling starts, {t:.1f} °C"
    if t > level.boiling_point:
        return f"in superheating, at {t:.1f} °C"
    if t > level.t_feed + 1e-6:
        return f"in preheating, at {t:.1f} °C"
    return f"all waste heat down to {level.t_feed:.1f} °C"


def _obstacle(available: Profile, level: Steam, shift: float) -> str:
    """Why a level can't be raised at all, and what could be."""
    if available.heat[-1] == 0:
        return "the process rejects no heat: at its target it needs no cooling, so no level would work"
    last_empty = np.flatnonzero(available.heat == 0)[-1]
    waste = float(available.temperatures[last_empty])
    reach = waste - shift
    why = (
        f"it must end at {level.t_outlet:.1f} °C, but waste heat exists only below {waste:.1f} °C shifted, "
        f"which can heat water to {reach:.1f} °C"
    )
    below = math.floor(reach * 10 - 1e-6) / 10
    if below <= max(level.t_feed, water.TRIPLE_TEMPERATURE):
        return f"no waste heat lies above {waste:.1f} °C shifted, which is too cold to warm the feedwater"
    if below >= level.boiling_point:
        return f"{why}; at this pressure, a final temperature up to {below:.1f} °C would work"
    pressure = _rounded_down(water.saturation_pressure(below))
    vacuum = ", under vacuum" if pressure < 1 else ""
    return f"{why}; up to {pressure:g} bar and {below:.1f} °C would work{vacuum}"


def _rounded_down(value: float) -> float:
    """To three digits, so that the figure that we advise really works."""
    step = 10.0 ** (math.floor(math.log10(value)) - 2)
    return math.floor(value / step) * step
