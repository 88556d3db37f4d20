"""The shaft power of steam that expands through a turbine:  P = flow · η · (h_in − h(p_exhaust, s_in))."""

from dataclasses import dataclass
from typing import Annotated

import seuif97

from ...model import water
from ...model.quantities import (
    Key,
)
from ...model.steam import Steam
from ...model.steam_choice import Turbine

SATURATED = 1e-6
"""K of superheat below which the tables can't tell vapour from liquid."""


@dataclass(frozen=True)
class Expansion:
    name: str
    power: Annotated[float, Key("shaft_power_kW")]
    """Zero for steam that is not above the exhaust pressure."""
    work: Annotated[float, Key("work_kJ_kg")]
    dryness: Annotated[float | None, Key("exhaust_dryness")]
    """The exhaust's vapour fraction, by mass. None if the steam can't expand."""


def expand(level: Steam, flow: float, turbine: Turbine) -> Expansion:
    """
    >>> ideal = Turbine(efficiency=1, exhaust_pressure=0.75)
    >>> round(expand(Steam(30, t_final=350), 1, ideal).work)
    713
    """
    pressure, exhaust = level.boiling_pressure, turbine.exhaust_pressure
    if pressure <= exhaust * (1 + 1e-9):
        return Expansion(level.label, 0.0, 0.0, None)
    if level.t_outlet - level.boiling_point > SATURATED:
        enthalpy, entropy = (
            water.enthalpy(pressure, level.t_outlet),
            seuif97.pt2s(pressure / 10, level.t_outlet),
        )
    else:
        enthalpy, entropy = water.saturated_enthalpy(pressure, 1), seuif97.px2s(pressure / 10, 1)
    # The backward equations are a few J/kg off, which shows when the two pressures are nearly equal.
    work = turbine.efficiency * max(enthalpy - float(seuif97.ps2h(exhaust / 10, entropy)), 0.0)
    liquid, vapour = (water.saturated_enthalpy(exhaust, fraction) for fraction in (0, 1))
    return Expansion(level.label, flow * work, work, min((enthalpy - work - liquid) / (vapour - liquid), 1.0))
