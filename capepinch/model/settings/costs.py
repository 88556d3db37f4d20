"""Prices and factors that turn kilowatts and square metres into money and CO₂."""

import math
from dataclasses import dataclass, field, fields

from ..errors import CapePinchError, number
from .declaration import stored_as

DEAREST = 1e15
BOUNDS = {
    "hours": (0, 8784),
    "htc": (1e-9, 1e6),
    "exchanger_exponent": (0.1, 2),
    "interest": (0, 100),
    "life": (0.01, 1000),
}


@dataclass(frozen=True, kw_only=True)
class Costs:
    """The `[costs]` section of a study. docs/networks.md gives the source of each default.

    The exchanger's follows Towler and Sinnott, and the CO₂ factor is that of natural gas in a boiler.
    The others are our own round assumptions.
    """

    currency: str = "USD"
    heating_price: float = field(default=200.0, metadata=stored_as("heating_per_kW_year"))
    cooling_price: float = field(default=20.0, metadata=stored_as("cooling_per_kW_year"))
    hours: float = field(default=8000.0, metadata=stored_as("hours_per_year"))
    co2_factor: float = field(default=0.24, metadata=stored_as("co2_kg_per_kWh"))
    """Per kWh of heat delivered to the process."""
    htc: float = field(default=0.5, metadata=stored_as("htc_kW_m2K"))
    """The film coefficient of a stream that has none of its own."""
    exchanger_fixed: float = 120_000.0
    exchanger_per_area: float = field(default=1000.0, metadata=stored_as("exchanger_per_m2"))
    exchanger_exponent: float = 1.0
    interest: float = field(default=10.0, metadata=stored_as("interest_percent"))
    life: float = field(default=10.0, metadata=stored_as("life_years"))

    def __post_init__(self) -> None:
        if not isinstance(self.currency, str) or not self.currency.strip():
            raise CapePinchError(f'currency must be a name in quotes, like "EUR", not {self.currency!r}.')
        for each in fields(self)[1:]:
            key, bounds = each.metadata.get("key", each.name), BOUNDS.get(each.name, (0, DEAREST))
            object.__setattr__(self, each.name, number(getattr(self, each.name), key, *bounds))

    def exchanger(self, area: float) -> float:
        """The installed cost of one exchanger of so many m²: a + b·Aⁿ."""
        surface = self.exchanger_per_area and self.exchanger_per_area * area**self.exchanger_exponent
        return float(self.exchanger_fixed + surface)

    def annual(self, capital: float) -> float:
        """The yearly payment that repays capital with interest: C·i / (1 − (1 + i)⁻ⁿ).

        >>> round(Costs(interest=10, life=10).annual(1000), 2), Costs(interest=0, life=4).annual(1000)
        (162.75, 250.0)
        """
        rate = self.interest / 100
        repaid = -math.expm1(-self.life * math.log1p(rate))
        return capital * rate / repaid if repaid else capital / self.life

    def utilities(self, heating: float, cooling: float) -> float:
        """The yearly cost of so many kW of heating and of cooling."""
        return heating * self.heating_price + cooling * self.cooling_price

    def co2(self, heating: float) -> float:
        """Tonnes a year from so many kW of heating."""
        return heating * self.hours * self.co2_factor / 1000
