"""Water and steam by IAPWS-IF97, in bar, °C and kJ/kg.

The tables answer out-of-range questions with negative codes instead of raising, so callers keep to
the limits below.
"""

import seuif97

TRIPLE_PRESSURE, CRITICAL_PRESSURE = 0.00611657, 220.64
TRIPLE_TEMPERATURE, CRITICAL_TEMPERATURE = 0.01, 373.946
HOTTEST_STEAM = 800.0


def saturation_temperature(pressure: float) -> float:
    """
    >>> round(saturation_temperature(10), 3)  # IF97, Table 36: 453.035632 K
    179.886
    """
    return float(seuif97.px2t(pressure / 10, 0))


def saturation_pressure(temperature: float) -> float:
    return float(seuif97.tx2p(temperature, 0)) * 10


def saturated_enthalpy(pressure: float, vapour_fraction: float) -> float:
    return float(seuif97.px2h(pressure / 10, vapour_fraction))


def enthalpy(pressure: float, temperature: float) -> float:
    """Of liquid or vapour, off the boiling point.

    >>> round(enthalpy(30, 26.85), 3)  # IF97, Table 5
    115.331
    """
    return float(seuif97.pt2h(pressure / 10, temperature))
