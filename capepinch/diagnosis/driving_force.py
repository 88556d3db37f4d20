"""The temperature–driving-force diagram of Kamel, Gadalla and Ashour.

Each exchanger is a line of hot less cold temperature against cold temperature. The two pinch lines and
the zero line cut the plane into five regions.
"""

from collections.abc import Mapping, Sequence
from typing import Annotated, Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..model.plant import Exchanger
from ..model.quantities import (
    Kelvin,
    Key,
    Written,
)
from ..model.stream import Stream
from ..targeting.approach import Course, course
from ..targeting.cascade import Array, merged
from .bookings import Cut

Region = Literal["infeasible", "across", "across_upward", "above", "below"]
"""`across`: the hot side is above the pinch, the cold side below. `across_upward`: the reverse, which
takes an approach below ΔTmin."""

NEGLIGIBLE = 1e-6
"""In K, and as a share of a duty."""


class DrivingForce(NamedTuple):
    unit: str
    line: tuple[tuple[float, float], ...]
    """Points of (cold °C, hot less cold in K), from the hot inlet on."""
    regions: Annotated[dict[Region, float], Key("regions_kW")]
    """The kW exchanged in each region that the line passes through, the worst region first."""

    @property
    def region(self) -> Written[Region]:
        return next(iter(self.regions))

    @property
    def least_approach(self) -> Kelvin:
        return min(difference for _, difference in self.line)


def driving_forces(
    streams: Mapping[str, Stream], units: Sequence[Exchanger], cut: Cut, dt_min: float
) -> list[DrivingForce]:
    """A line for each match between two streams. Heaters and coolers have none: their other side is open."""
    lines = []
    for unit in units:
        if unit.hot and unit.cold:
            hot, cold = streams[unit.hot.stream], streams[unit.cold.stream]
            along = course(unit.hot.curve(hot), unit.cold.curve(cold), cocurrent=unit.cocurrent)
            shares = _regions(along, cut, hot.shift(dt_min), cold.shift(dt_min))
            line = tuple(zip(along.cold.tolist(), (along.hot - along.cold).tolist(), strict=True))
            lines.append(DrivingForce(unit.name, line, {r: x * unit.duty for r, x in shares.items()}))
    return lines


def _regions(along: Course, cut: Cut, hot_shift: float, cold_shift: float) -> dict[Region, float]:
    """The share of the duty in each region."""
    margins = (
        along.hot + hot_shift - cut.temperature,
        along.cold + cold_shift - cut.temperature,
        along.hot - along.cold,
    )
    edges = merged(along.share, *(_zeros(along.share, margin) for margin in margins))
    hot, cold, difference = (np.interp((edges[:-1] + edges[1:]) / 2, along.share, m) for m in margins)
    at_pinch = -1e-8 if cut.below_step else 1e-8
    hot_above, cold_above, feasible = hot > at_pinch, cold > at_pinch, difference > -NEGLIGIBLE
    inside: dict[Region, NDArray[np.bool_]] = {
        "infeasible": ~feasible,
        "across": feasible & hot_above & ~cold_above,
        "across_upward": feasible & ~hot_above & cold_above,
        "above": feasible & hot_above & cold_above,
        "below": feasible & ~hot_above & ~cold_above,
    }
    shares = {region: float(np.diff(edges) @ chosen) for region, chosen in inside.items()}
    return {region: share for region, share in shares.items() if share > NEGLIGIBLE}


def _zeros(x: Array, y: Array) -> Array:
    """Where a piecewise-linear function changes sign."""
    i = np.flatnonzero(y[:-1] * y[1:] < 0)
    result: Array = x[i] + (x[i + 1] - x[i]) * y[i] / (y[i] - y[i + 1])
    return result
