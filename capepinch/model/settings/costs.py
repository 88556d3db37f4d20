"""Prices and factors that turn kilowatts and square metres into money and CO₂."""

import math
from dataclasses import dataclass, field

from ..errors import CapePinchError
from .declaration import Flag, check, setting

DEAREST = 1e15
PRICE = 0, DEAREST


@dataclass(frozen=True, kw_only=True)
class Costs:
    """The `[costs]` section of a study. The manual gives the source of each default."""

    currency: str = "USD"
    fuel_price: float = field(
        default=25.0,
        metadata=setting(
            "fuel_per_MWh", limits=PRICE, flag=Flag("--fuel-price", "prices", "of a MWh of fuel", "PRICE")
        ),
    )
    power_price: float = field(
        default=80.0,
        metadata=setting(
            "power_per_MWh",
            limits=PRICE,
            flag=Flag("--power-price", "prices", "of a MWh of electricity", "PRICE"),
        ),
    )
    ambient: float = field(
        default=15.0,
        metadata=setting(
            "ambient_C",
            limits=(-50, 55),
            flag=Flag("--ambient", "prices", "the temperature of the surroundings", "°C"),
        ),
    )
    payback_limit: float = field(
        default=5.0,
        metadata=setting(
            "payback_years",
            limits=(0, 1000),
            flag=Flag("--payback", "prices", "the years within which a project must pay back", "YEARS"),
        ),
    )
    heating_price: float | None = field(default=None, metadata=setting("heating_per_kW_year", limits=PRICE))
    """One price for all heating, in place of the ladder's."""
    cooling_price: float | None = field(default=None, metadata=setting("cooling_per_kW_year", limits=PRICE))
    hours: float = field(default=8000.0, metadata=setting("hours_per_year", limits=(0, 8784)))
    co2_factor: float = field(default=0.24, metadata=setting("co2_kg_per_kWh", limits=PRICE))
    """Per kWh of fired heat delivered to the process."""
    power_co2_factor: float = field(default=0.4, metadata=setting("power_co2_kg_per_kWh", limits=PRICE))
    htc: float = field(default=0.5, metadata=setting("htc_kW_m2K", limits=(1e-9, 1e6)))
    """The film coefficient of a stream that has none of its own."""
    htc_latent: float = field(default=2.0, metadata=setting("htc_latent_kW_m2K", limits=(1e-9, 1e6)))
    """The same in a project, for a fluid that boils or condenses all along."""
    exchanger_fixed: float | None = field(default=None, metadata=setting(limits=PRICE))
    """Any of these three asks for the cost law a + b·Aⁿ, in place of the correlations."""
    exchanger_per_area: float | None = field(default=None, metadata=setting("exchanger_per_m2", limits=PRICE))
    exchanger_exponent: float | None = field(default=None, metadata=setting(limits=(0.1, 2)))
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

    def per_year(self, per_mwh: float) -> float:
        """The price of a kW for a year.

        >>> Costs(hours=8000).per_year(25)
        200.0
        """
        return per_mwh * self.hours / 1000
