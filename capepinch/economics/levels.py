"""The levels of heating and cooling that a site offers by default, and what each costs."""

from collections.abc import Iterator
from typing import Literal, NamedTuple

from ..model.settings.costs import Costs
from ..model.stream import Kind
from ..model.utility import Utility
from .refrigeration import shaft_power

Nature = Literal["surroundings", "fired", "cooling water", "refrigeration", "steam raised"]

CHILLED = 10.0
"""°C. Whatever the weather, cooling below this is taken to be refrigeration."""
TOWER_APPROACH, WATER_RANGE = 5.0, 10.0
"""K: cooling water arrives so far above the surroundings, and may warm by so much."""
TOWER_POWER = 0.02
"""The kW of pumps and fans for a kW of cooling water: Turton's price of the water over that of power."""
CHILLER_APPROACH = 5.0
REFRIGERANTS = (-5, *range(-20, -261, -20), -270)
FIRED = (
    (Utility("hot water", "hot", 90, 70), 0.90),
    (Utility("steam 4 bar", "hot", pressure=4), 0.85),
    (Utility("steam 10 bar", "hot", pressure=10), 0.82),
    (Utility("steam 40 bar", "hot", pressure=40), 0.78),
    (Utility("furnace", "hot", 1200), 0.70),
)
"""Each with the share of its fuel that reaches the process, which is assumed."""


class Level(NamedTuple):
    utility: Utility
    nature: Nature
    price: float
    """Per kW and year. Negative for steam that is raised."""
    power: float = 0.0
    """The kW of shaft power that a kW of it takes, which its price covers."""
    backstop: bool = False
    """A default that is used only where none of the study's own utilities reaches."""

    @property
    def name(self) -> str:
        return self.utility.name

    @property
    def kind(self) -> Kind:
        return self.utility.kind


def default_levels(kind: Kind, costs: Costs) -> list[Level]:
    """The mildest first. A study's one price for all heating, or all cooling, replaces theirs."""
    levels, flat = (
        (_heating(costs), costs.heating_price) if kind == "hot" else (_cooling(costs), costs.cooling_price)
    )
    return [level if flat is None else level._replace(price=flat) for level in levels]


def named_level(utility: Utility, costs: Costs) -> Level:
    """A study's own utility. Without a price, it has that of the default which could do its job."""
    t, defaults = utility.t_inlet, default_levels(utility.kind, costs)
    if utility.kind == "hot":
        is_mild = t <= costs.ambient + WATER_RANGE
        alike = (
            defaults[0]
            if is_mild
            else next((d for d in defaults if d.utility.t_inlet >= t - 1), defaults[-1])
        )
    elif t >= min(CHILLED, costs.ambient):
        alike = defaults[0]
    else:
        alike = _refrigerant(utility, t, costs)
        alike = alike if costs.cooling_price is None else alike._replace(price=costs.cooling_price)
    return alike._replace(
        utility=utility, price=alike.price if utility.price is None else float(utility.price)
    )


def _heating(costs: Costs) -> Iterator[Level]:
    yield Level(Utility("surroundings", "hot", costs.ambient), "surroundings", 0.0)
    for utility, efficiency in FIRED:
        yield Level(utility, "fired", costs.per_year(costs.fuel_price) / efficiency)


def _cooling(costs: Costs) -> Iterator[Level]:
    supply = max(costs.ambient + TOWER_APPROACH, CHILLED)
    water = Utility("cooling water", "cold", supply, supply + WATER_RANGE)
    yield Level(water, "cooling water", TOWER_POWER * costs.per_year(costs.power_price))
    yield _refrigerant(Utility("chilled water", "cold", 5, 10), 5 - CHILLER_APPROACH, costs)
    for t in REFRIGERANTS:
        yield _refrigerant(Utility(f"refrigerant {t} °C", "cold", t), t, costs)


def _refrigerant(utility: Utility, evaporator: float, costs: Costs) -> Level:
    """It pays for its compressor's power, and for the cooling water that takes heat and power away."""
    power = shaft_power(evaporator, costs.ambient)
    price = (power + (1 + power) * TOWER_POWER) * costs.per_year(costs.power_price)
    return Level(utility, "refrigeration", price, power)
