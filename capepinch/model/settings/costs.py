"""Prices and factors that turn kilowatts and square metres into money and CO₂."""

import math
from dataclasses import dataclass, field

from ..errors import CapePinchError
from .declaration import check, setting

DEAREST = 1e15
PRICE = 0, DEAREST


@dataclass(frozen=True, kw_only=True)
class Costs:
    """The `[costs]` section of a study. The manual gives the source of each default."""

    currency: str = "USD"
    heating_price: float = field(default=200.0, metadata=setting("heating_per_kW_year", limits=PRICE))
    cooling_price: float = field(default=20.0, metadata=setting("cooling_per_kW_year", limits=PRICE))
    hours: float = field(default=8000.0, metadata=setting("hours_per_year", limits=(0, 8784)))
    co2_factor: float = field(default=0.24, metadata=setting("co2_kg_per_kWh", limits=PRICE))
    """Per kWh of heat delivered to the process."""
    htc: float = field(default=0.5, metadata=setting("htc_kW_m2K", limits=(1e-9, 1e6)))
    """The film coefficient of a stream that has none of its own."""
    exchanger_fixed: float = field(default=120_000.0, metadata=setting(limits=PRICE))
    exchanger_per_area: float = field(default=1000.0, metadata=setting("exchanger_per_m2", limits=PRICE))
    exchanger_exponent: float = field(default=1.0, metadata=setting(limits=(0.1, 2)))
    interest: float = field(default=10.0, metadata=setting("interest_percent", limits=(0, 100)))
    life: float = field(default=10.0, metadata=setting("life_years", limits=(0.01, 1000)))

    def __post_init__(self) -> None:
        if not isinstance(self.currency, str) or not self.currency.strip():
            raise CapePinchError(f'currency must be a name in quotes, like "EUR", not {self.currency!r}.')
        check(self)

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
