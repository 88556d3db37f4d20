"""A level of steam to raise."""

from dataclasses import KW_ONLY, dataclass, field, fields
from typing import Literal

from . import water
from .errors import CapePinchError, located, number
from .settings.arguments import keep_plain, label, word
from .settings.declaration import setting
from .stream import HOTTEST, temperature


@dataclass(frozen=True)
class ConstantProperties:
    """Water with constant properties, in place of IF97. The defaults are He et al.'s (2015), at 100 °C."""

    cp_water: float = field(default=4.18, metadata=setting("cp_water_kJ_kgK"))
    latent_heat: float = field(default=2257.81, metadata=setting("latent_heat_kJ_kg"))
    cp_steam: float = field(default=2.5174, metadata=setting("cp_steam_kJ_kgK"))

    def __post_init__(self) -> None:
        keep_plain(self)
        for each in fields(self):
            number(getattr(self, each.name), each.metadata["key"], 1e-6, 1e6)


@dataclass(frozen=True)
class Steam:
    """Feedwater that is preheated, boiled and superheated, in bar absolute and °C.

    Give the `pressure` or the boiling point `t_sat`. Without `t_final` the steam is saturated.

    >>> Steam(pressure=10, t_feed=80, t_final=250).label
    '10 bar, 250 °C'
    """

    pressure: float | None = field(default=None, metadata=setting("pressure_bar"))
    t_feed: float = field(default=30.0, metadata=setting("t_feed_C"))
    t_final: float | None = field(default=None, metadata=setting("t_final_C"))
    _: KW_ONLY
    t_sat: float | None = field(default=None, metadata=setting("t_sat_C"))
    name: str | None = None
    dt_contribution: float | None = field(default=None, metadata=setting("dt_contribution_K"))
    pathway: Literal["countercurrent", "cocurrent"] = "countercurrent"
    constant: ConstantProperties | None = field(
        default=None, metadata=setting("constant", ConstantProperties)
    )
    value: float | None = field(default=None, metadata=setting("value_per_t"))
    """What a tonne is worth, for raising the levels together."""

    def __post_init__(self) -> None:
        keep_plain(self)
        object.__setattr__(self, "name", label(self.name, "the name of a steam level"))
        with located(f"steam {self.name!r}" if self.name else "steam"):
            check_boiling(self.pressure, self.t_sat)
            self._check_ends()
            object.__setattr__(self, "t_feed", float(self.t_feed))
            if self.dt_contribution is not None:
                number(self.dt_contribution, "the ΔT contribution", 0, HOTTEST)
            if self.value is not None:
                number(self.value, "the value", 0, 1e15)
            word(self.pathway, "the pathway", "countercurrent", "cocurrent")
            if isinstance(self.constant, bool):
                object.__setattr__(self, "constant", ConstantProperties() if self.constant else None)
            if not isinstance(self.constant, ConstantProperties | None):
                raise CapePinchError("`constant` takes ConstantProperties().")

    @property
    def boiling_pressure(self) -> float:
        return (
            water.saturation_pressure(self.boiling_point) if self.pressure is None else float(self.pressure)
        )

    @property
    def boiling_point(self) -> float:
        return (
            water.saturation_temperature(self.boiling_pressure) if self.t_sat is None else float(self.t_sat)
        )

    @property
    def t_outlet(self) -> float:
        return self.boiling_point if self.t_final is None else max(float(self.t_final), self.boiling_point)

    @property
    def properties(self) -> Literal["constant", "IF97"]:
        return "constant" if self.constant else "IF97"

    @property
    def label(self) -> str:
        superheat = f", {self.t_outlet:g} °C" if self.t_outlet > self.boiling_point else ""
        return str(self.name or f"{self.boiling_pressure:.4g} bar{superheat}")

    def contribution(self, dt_min: float) -> float:
        """Its share of the least approach, in K."""
        return dt_min / 2 if self.dt_contribution is None else self.dt_contribution

    def _check_ends(self) -> None:
        boils = f"the boiling point, {self.boiling_point:.2f} °C at {self.boiling_pressure:.4g} bar"
        if temperature(self.t_feed, "the feed temperature") < 0:
            raise CapePinchError(f"feedwater at {self.t_feed:g} °C is ice. Give 0 °C or more.")
        if self.t_feed > self.boiling_point + ROUNDING:
            raise CapePinchError(
                f"the feed, at {self.t_feed:g} °C, is above {boils}. Lower the feed or raise the pressure."
            )
        if self.t_final is None:
            return
        if (
            number(self.t_final, "the final temperature", most=water.HOTTEST_STEAM)
            < self.boiling_point - ROUNDING
        ):
            raise CapePinchError(
                f"the final temperature, {self.t_final:g} °C, is below {boils}. Omit it for saturated steam."
            )


def check_boiling(pressure: float | None = None, t_sat: float | None = None) -> None:
    """Refuse a pressure or a boiling point at which water doesn't boil."""
    if (pressure is None) == (t_sat is None):
        raise CapePinchError("give either its pressure or its boiling point.")
    if t_sat is None:
        value, unit = number(pressure, "the pressure"), "bar"
        triple, critical = water.TRIPLE_PRESSURE, water.CRITICAL_PRESSURE
    else:
        value, unit = number(t_sat, "the boiling point"), "°C"
        triple, critical = water.TRIPLE_TEMPERATURE, water.CRITICAL_TEMPERATURE
    if value >= critical:
        raise CapePinchError(
            f"water doesn't boil at {value:g} {unit}. Stay below its critical point, {critical:g} {unit}."
        )
    if value <= triple:
        raise CapePinchError(
            f"water doesn't boil at {value:g} {unit}. Stay above its triple point, {triple:g} {unit}."
        )


ROUNDING = 0.05  # K; a boiling point typed to one decimal still means the boiling point
DEFAULT_LEVELS = (Steam(4), Steam(10), Steam(40))
