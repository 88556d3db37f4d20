"""The headline figures of a result, and how estimates and shares are written."""

from typing import NamedTuple

from ..analysis.findings import Findings
from ..model.units import figure

NEGLIGIBLE = 1e-6
"""Of the headline duty."""


class Saving(NamedTuple):
    """Today less the target: kW, and money and tonnes of CO₂ a year. Negative where today is the better."""

    heating: float
    cooling: float
    money: float
    co2: float


def saving(result: Findings) -> Saving | None:
    """None where the source doesn't tell what the plant buys today."""
    if (today := result.current) is None or (before := result.bill.today) is None:
        return None
    goal, after = result.targets, result.bill.target
    gaps = today.hot_utility - goal.hot_utility, today.cold_utility - goal.cold_utility
    heating, cooling = (significant(gap, result) for gap in gaps)
    money, co2 = (
        a - b if abs(a - b) > NEGLIGIBLE * abs(a) else 0.0 for a, b in zip(before[:2], after[:2], strict=True)
    )
    return Saving(heating, cooling, money, co2)


def headline_duty(result: Findings) -> float:
    """The duty that sets the unit of the headline figures, so that they can be compared."""
    bought = result.current or result.targets
    return max(bought.hot_utility, bought.cold_utility) or bought.heat_recovery


def significant(kilowatts: float, result: Findings) -> float:
    """Zero for what is only a simulator's rounding."""
    return kilowatts if abs(kilowatts) > NEGLIGIBLE * headline_duty(result) else 0.0


def about(value: float) -> str:
    """An estimate, without the digits that would make it look exact.

    >>> about(1234567), about(12.345)
    ('1,230,000', '12.3')
    """
    return figure(float(f"{value:.3g}"), 3)


def percent(share: float) -> str:
    """A share in whole percent, which never rounds a part to none or to all.

    >>> percent(0.004), percent(0.256), percent(0.999), percent(1)
    ('under 1 %', '26 %', 'over 99 %', '100 %')
    """
    if share < 0.01:
        return "under 1 %"
    return "over 99 %" if 0.99 < share < 1 - 1e-9 else f"{100 * share:.0f} %"


def tonnes_an_hour(flow: float) -> str:
    """A flow of steam, given in kg/s, as a plant counts it."""
    return f"{figure(flow * 3.6, 3)} t/h"
