"""The inputs and outputs that the monitor and the unit share. Hosts store their names, so these stay."""

import math

from capepinch import Result
from capepinch.model.settings.study import Study
from capepinch.model.steam import Steam

from ...flowsheet.equipment import KELVIN
from ..interfaces import Mode
from ..material import PASCAL_PER_BAR
from .parameters import MASS_FLOW, POWER, PRESSURE, TEMPERATURE, TEMPERATURE_DIFFERENCE, Option, Real

HOTTEST = 5000.0
"""K."""


class Inputs:
    def __init__(self) -> None:
        self.dt_min = Real(
            "dt_min_K", "Minimum approach", "ΔTmin of any exchanger", TEMPERATURE_DIFFERENCE, 10.0, (0, 1000)
        )
        self.pressure = Real(
            "steam_pressure_Pa", "Steam pressure", "Of the steam to raise", PRESSURE, 10e5, (612, 220.6e5)
        )
        self.t_feed = Real(
            "steam_t_feed_K", "Feedwater temperature", "Before preheating", TEMPERATURE, 303.15, (KELVIN, 647)
        )
        self.t_final = Real(
            "steam_t_final_K",
            "Steam temperature",
            "Empty for saturated steam",
            TEMPERATURE,
            bounds=(0, HOTTEST),
        )
        self.exclude = Option("exclude", "Exclude", "Units or streams to leave out, separated by ;")
        self.include = Option("include", "Include", "Utilities to target as process streams, separated by ;")
        self.saved_file = Option(
            "saved_file", "Saved flowsheet", "Only for DWSIM, if it doesn't tell its file"
        )
        self.all = (
            *(self.dt_min, self.pressure, self.t_feed, self.t_final),
            *(self.exclude, self.include, self.saved_file),
        )

    def study(self) -> Study:
        """Raises `CapePinchError` for inputs that contradict each other."""
        final = self.t_final.given
        steam = Steam(
            self.pressure.value / PASCAL_PER_BAR, celsius(self.t_feed.value), final and celsius(final)
        )
        return Study(
            dt_min=self.dt_min.value,
            steam=(steam,),
            exclude=_names(self.exclude),
            include=_names(self.include),
        )


def new_outputs() -> list[Real]:
    described = (
        ("steam_flow_kg_s", "Steam flow", "The most steam that waste heat can raise", MASS_FLOW),
        ("steam_heat_W", "Steam heat", "The heat that this steam takes", POWER),
        ("hot_utility_W", "Least heating", "The hot utility target", POWER),
        ("cold_utility_W", "Least cooling", "The cold utility target, before any steam is raised", POWER),
        ("pinch_hot_K", "Pinch, hot side", "The hottest pinch; empty if there is none", TEMPERATURE),
        ("pinch_cold_K", "Pinch, cold side", "The same, less the minimum approach", TEMPERATURE),
    )
    return [Real(*each, mode=Mode.OUTPUT) for each in described]


def figures(result: Result) -> dict[str, float]:
    """The outputs' values, by their keys."""
    goal, (steam,) = result.targets, result.steam
    pinch = goal.pinches[0] + KELVIN if goal.pinches else math.nan
    return {
        "steam_flow_kg_s": float(steam.flow),
        "steam_heat_W": float(steam.heat) * 1000,
        "hot_utility_W": goal.hot_utility * 1000,
        "cold_utility_W": goal.cold_utility * 1000,
        "pinch_hot_K": pinch + result.study.dt_min / 2,
        "pinch_cold_K": pinch - result.study.dt_min / 2,
    }


def celsius(kelvin: float) -> float:
    """Without the rounding error of the offset, which would show in the report."""
    return round(kelvin - KELVIN, 9)


def _names(text: Option) -> tuple[str, ...]:
    return tuple(name.strip() for name in text.value.split(";") if name.strip())
