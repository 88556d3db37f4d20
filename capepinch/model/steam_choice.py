"""Candidates for the use of waste heat, and the turbine that their steam could drive."""

from dataclasses import KW_ONLY, dataclass, field

from .errors import CapePinchError, located, number
from .settings.arguments import keep_plain, name_for
from .settings.costs import DEAREST
from .settings.declaration import setting
from .steam import Steam, check_boiling
from .stream import HOTTEST, LARGEST_DUTY, temperature


@dataclass(frozen=True)
class SteamLine:
    """A straight line from `t_supply` to `t_target` (°C), or a real `steam` level, with what it earns."""

    name: str
    t_supply: float | None = field(default=None, metadata=setting("t_supply_C"))
    t_target: float | None = field(default=None, metadata=setting("t_target_C"))
    _: KW_ONLY
    steam: Steam | None = field(default=None, metadata=setting("steam", Steam))
    duty: float | None = field(default=None, metadata=setting("duty_kW"))
    """Without one, the greatest that the waste heat allows."""
    income: float = field(default=0.0, metadata=setting("income_per_kW_year"))
    cost: float = field(default=0.0, metadata=setting("cost_per_kW_year"))
    today: bool = False
    """The line that the plant has now, against which the others are judged."""
    dt_contribution: float | None = field(default=None, metadata=setting("dt_contribution_K"))

    def __post_init__(self) -> None:
        keep_plain(self)
        object.__setattr__(self, "name", name_for(self.name, "a steam line"))
        with located(f"steam line {self.name!r}"):
            self._check_shape()
            number(self.income, "the income", 0, DEAREST)
            number(self.cost, "the cost", 0, DEAREST)
            if not isinstance(self.today, bool):
                raise CapePinchError(f"today is true or false, not {self.today!r}.")
            if self.duty is not None:
                number(self.duty, "the duty", 0, LARGEST_DUTY)
            elif self.today:
                raise CapePinchError("today's line needs the duty that it has today.")

    def contribution(self, dt_min: float) -> float:
        """Its share of the least approach, in K."""
        if self.steam:
            return self.steam.contribution(dt_min)
        return dt_min / 2 if self.dt_contribution is None else self.dt_contribution

    def _check_shape(self) -> None:
        if self.steam is not None:
            if not isinstance(self.steam, Steam):
                raise CapePinchError("`steam` takes a Steam.")
            if any(value is not None for value in (self.t_supply, self.t_target, self.dt_contribution)):
                raise CapePinchError(
                    "a steam level brings its own temperatures and contribution. Omit these."
                )
            if self.steam.value is not None:
                raise CapePinchError("a line earns its income per kW and year. Omit the steam's value per t.")
            return
        if self.t_supply is None or self.t_target is None:
            raise CapePinchError("give its supply and target temperatures, or a steam level.")
        start = temperature(self.t_supply, "the supply temperature")
        if temperature(self.t_target, "the target temperature") < start:
            raise CapePinchError("it takes heat, so its target can't be below its supply. Swap the two.")
        if self.dt_contribution is not None:
            number(self.dt_contribution, "the ΔT contribution", 0, HOTTEST)


@dataclass(frozen=True)
class Turbine:
    """A steam turbine, by its isentropic efficiency (0 to 1) and its exhaust pressure in bar absolute."""

    efficiency: float
    exhaust_pressure: float = field(metadata=setting("exhaust_pressure_bar"))

    def __post_init__(self) -> None:
        keep_plain(self)
        with located("turbine"):
            if not 0 < number(self.efficiency, "the efficiency") <= 1:
                raise CapePinchError(
                    f"the efficiency is {self.efficiency:g}. Give a share above 0 and up to 1, like 0.75."
                )
            check_boiling(pressure=number(self.exhaust_pressure, "the exhaust pressure"))
