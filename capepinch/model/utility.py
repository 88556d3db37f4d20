"""A source of heating or cooling that can be bought."""

from dataclasses import KW_ONLY, dataclass, field

from . import water
from .errors import CapePinchError, located, number
from .settings.arguments import keep_plain, name_for
from .settings.costs import DEAREST
from .settings.declaration import setting
from .steam import check_boiling
from .stream import HOTTEST, Kind, temperature


@dataclass(frozen=True)
class Utility:
    """Steam, hot oil, cooling water and the like, in °C and bar absolute, at a price per kW and year.

    Without `t_target` it stays at `t_supply`. With it, it glides, and `t_target` is a limit: it may
    leave sooner, at a greater flow. Steam may be given by its `pressure` in place of temperatures.

    >>> round(Utility("MP steam", "hot", pressure=10, price=150).t_inlet, 1)
    179.9
    """

    name: str
    kind: Kind
    t_supply: float | None = field(default=None, metadata=setting("t_supply_C"))
    t_target: float | None = field(default=None, metadata=setting("t_target_C"))
    price: float | None = field(default=None, metadata=setting("price_per_kW_year"))
    """Without one, that of the default level which could do its job."""
    _: KW_ONLY
    pressure: float | None = field(default=None, metadata=setting("pressure_bar"))
    dt_contribution: float | None = field(default=None, metadata=setting("dt_contribution_K"))
    htc: float | None = field(default=None, metadata=setting("htc_kW_m2K"))

    def __post_init__(self) -> None:
        keep_plain(self)
        object.__setattr__(self, "name", name_for(self.name, "a utility"))
        with located(f"utility {self.name!r}"):
            if isinstance(self.kind, str):
                object.__setattr__(self, "kind", self.kind.strip().lower())
            if not isinstance(self.kind, str) or self.kind not in ("hot", "cold"):
                raise CapePinchError(f"its kind must be 'hot' (it heats) or 'cold', not {self.kind!r}.")
            self._check_temperatures()
            if self.price is not None and number(self.price, "the price", most=DEAREST) < 0:
                raise CapePinchError(
                    "the price must not be negative. For steam that earns money, give a steam level a value."
                )
            if self.dt_contribution is not None:
                number(self.dt_contribution, "the ΔT contribution", 0, HOTTEST)
            if self.htc is not None:
                number(self.htc, "the film coefficient", least=1e-9)

    @property
    def t_inlet(self) -> float:
        if self.t_supply is None:
            return water.saturation_temperature(self.pressure or 0.0)
        return float(self.t_supply)

    @property
    def t_limit(self) -> float:
        """The furthest that it may be cooled, if hot, or warmed, if cold."""
        return self.t_inlet if self.t_target is None else float(self.t_target)

    def contribution(self, dt_min: float) -> float:
        """Its share of the least approach, in K."""
        return dt_min / 2 if self.dt_contribution is None else self.dt_contribution

    def _check_temperatures(self) -> None:
        if self.pressure is not None:
            if self.t_supply is not None or self.t_target is not None:
                raise CapePinchError("give either its pressure or its temperatures, not both.")
            check_boiling(pressure=self.pressure)
            return
        if self.t_supply is None:
            raise CapePinchError("give its supply temperature or, for steam, its pressure.")
        start = temperature(self.t_supply, "the supply temperature")
        end = start if self.t_target is None else temperature(self.t_target, "the target temperature")
        if end > start if self.kind == "hot" else end < start:
            raise CapePinchError(
                f"it is {self.kind}, but runs from {start:g} to {end:g} °C. Swap the two, or change its kind."
            )
