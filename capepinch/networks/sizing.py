"""The area and the cost of units that are pure counterflow."""

import math
from collections.abc import Sequence
from typing import Annotated, NamedTuple

from ..economics.exchanger_cost import exchanger_cost
from ..model.quantities import Key, SquareMetres
from ..model.settings.costs import Costs
from ..model.stream import Stream
from ..targeting.approach import course

TOUCHING = 1e-6
"""K. An approach below this is zero, and no finite area will do."""


class Rating(NamedTuple):
    hot: tuple[float, float]
    """Inlet and outlet, °C."""
    cold: tuple[float, float]
    least_approach: float
    area: float
    """m²."""
    cost: float


class Estimate(NamedTuple):
    """What a network takes, as designed or as targeted."""

    units: int
    area: SquareMetres
    capital: Annotated[float, Key("capital_cost")]
    annual_capital: Annotated[float, Key("capital_cost_per_year")]
    energy: Annotated[float, Key("energy_cost_per_year")]

    @property
    def total(self) -> Annotated[float, Key("total_cost_per_year")]:
        return self.annual_capital + self.energy


def finite(value: float) -> float | None:
    """An area, and so its cost, is infinite where the approach is zero."""
    return value if math.isfinite(value) else None


def rate(hot: Stream, cold: Stream, costs: Costs) -> Rating:
    """A = (1/h_hot + 1/h_cold) · Σ ΔQ / ΔT_lm, over the straight parts of both curves."""
    along = course(hot.curve, cold.curve)
    resistance = sum(1 / (stream.htc or costs.htc) for stream in (hot, cold))
    area = along.conductance(hot.duty) * resistance if along.least_approach > TOUCHING else math.inf
    ends = (float(along.hot[0]), float(along.hot[-1])), (float(along.cold[-1]), float(along.cold[0]))
    return Rating(*ends, along.least_approach, area, exchanger_cost(area, costs))


def estimate(ratings: Sequence[Rating], energy: float, costs: Costs) -> Estimate:
    capital = sum(rating.cost for rating in ratings)
    return Estimate(len(ratings), sum(r.area for r in ratings), capital, costs.annual(capital), energy)
