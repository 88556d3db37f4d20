"""The flashes of pure water, by IAPWS-IF97."""

import seuif97

from capepinch.model import water

from ..flash import FlashError


class Water:
    """A `Flash` in bar, °C and kJ/kg."""

    def temperature(self, pressure: float, enthalpy: float) -> float:
        if pressure < water.CRITICAL_PRESSURE:
            boiling, liquid = self.saturation(pressure, 0)
            if liquid <= enthalpy <= self.saturation(pressure, 1)[1]:
                return boiling
        return _valid(seuif97.ph2t(pressure / 10, enthalpy))

    def enthalpy(self, pressure: float, temperature: float) -> float:
        return _valid(water.enthalpy(pressure, temperature))

    def vapour_fraction(self, pressure: float, temperature: float) -> float:
        if pressure >= water.CRITICAL_PRESSURE:
            return float(temperature > water.CRITICAL_TEMPERATURE)
        return float(temperature > self.saturation(pressure, 0)[0])

    def saturation(self, pressure: float, vapour_fraction: float) -> tuple[float, float]:
        if not water.TRIPLE_PRESSURE <= pressure < water.CRITICAL_PRESSURE:
            raise FlashError(f"water does not boil at {pressure:.3g} bar")
        return water.saturation_temperature(pressure), water.saturated_enthalpy(pressure, vapour_fraction)


def _valid(answer: float) -> float:
    """Out of their range the tables answer with negative codes."""
    if not answer > -0.5:
        raise FlashError("the water is outside the range of the steam tables")
    return float(answer)
