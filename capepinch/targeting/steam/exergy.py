"""The work that the heat in steam could give at most:  ∫ (1 − T₀ / T) dh, from feed to outlet."""

import numpy as np

from ...model.steam import Steam
from ...model.stream import ABSOLUTE_ZERO
from ..approach import log_mean
from .raising import water_line

AMBIENT = 25.0
"""T₀, in °C."""


def exergy(level: Steam) -> float:
    """In kJ/kg.

    >>> round(exergy(Steam(10, t_feed=25)))
    817
    """
    line = water_line(level, dt_min=0)
    kelvin = line.temperatures - level.contribution(0) - ABSOLUTE_ZERO
    carnot = 1 - (AMBIENT - ABSOLUTE_ZERO) / log_mean(kelvin[:-1], kelvin[1:])
    return float(carnot @ np.diff(line.heat))
