"""A main that the plants of a site share."""

from dataclasses import KW_ONLY, dataclass, field

from ..errors import CapePinchError, located, number
from ..steam import Steam, check_boiling
from ..stream import HOTTEST, temperature
from ..water import saturation_temperature
from .arguments import keep_plain, name_for
from .declaration import setting

DEAERATOR = 105.0
"""°C. Condensate returns as feedwater at this temperature, unless the main says otherwise."""


@dataclass(frozen=True)
class Main:
    """Steam, hot water or oil that plants may both feed and draw on, in °C and bar absolute.

    Give steam by its `pressure`, with the feedwater's `t_feed` and any superheat `t_final`. Give anything
    else by its `t_supply`, and by the `t_target` at which it returns if that is lower.

    >>> round(Main("MP", pressure=10).t_main, 1), Main("water", 90, 70).t_main
    (179.9, 90.0)
    """

    name: str
    t_supply: float | None = field(default=None, metadata=setting("t_supply_C"))
    t_target: float | None = field(default=None, metadata=setting("t_target_C"))
    _: KW_ONLY
    pressure: float | None = field(default=None, metadata=setting("pressure_bar"))
    t_feed: float | None = field(default=None, metadata=setting("t_feed_C"))
    t_final: float | None = field(default=None, metadata=setting("t_final_C"))
    dt_contribution: float | None = field(default=None, metadata=setting("dt_contribution_K"))

    def __post_init__(self) -> None:
        keep_plain(self)
        object.__setattr__(self, "name", name_for(self.name, "a main"))
        with located(f"main {self.name!r}"):
            for name in ("t_supply", "t_target", "t_feed", "t_final"):
                if (value := getattr(self, name)) is not None:
                    object.__setattr__(self, name, temperature(value, name))
            for name in ("pressure", "dt_contribution"):
                if (value := getattr(self, name)) is not None:
                    object.__setattr__(self, name, number(value, name, 0, HOTTEST))
            self._check_form()

    @property
    def steam(self) -> Steam | None:
        if self.pressure is None:
            return None
        check_boiling(self.pressure)
        feed = min(DEAERATOR, saturation_temperature(self.pressure)) if self.t_feed is None else self.t_feed
        return Steam(self.pressure, feed, self.t_final, dt_contribution=0.0)

    @property
    def t_main(self) -> float:
        """Where steam condenses, or at which anything else is supplied."""
        return steam.boiling_point if (steam := self.steam) else self.t_supply or 0.0

    def contribution(self, dt_min: float) -> float:
        """Its share of the least approach, in K."""
        return dt_min / 2 if self.dt_contribution is None else self.dt_contribution

    def _check_form(self) -> None:
        if self.steam:
            if (self.t_supply, self.t_target) != (None, None):
                raise CapePinchError("give either its pressure or its temperatures, not both.")
        elif self.t_supply is None:
            raise CapePinchError("give its supply temperature or, for steam, its pressure.")
        elif (self.t_feed, self.t_final) != (None, None):
            raise CapePinchError("feedwater and superheat need steam that is given by its pressure.")
        elif self.t_target is not None and self.t_target > self.t_supply:
            raise CapePinchError(
                f"it is supplied at {self.t_supply:g} °C, but returns at {self.t_target:g} °C. Swap the two."
            )
