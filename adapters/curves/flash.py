"""What a simulator, or a model in its place, must answer for a curve to be traced."""

from typing import Protocol

from capepinch.model.errors import CapePinchError

from ..duty import Duty


class FlashError(Exception):
    """A flash failed, gave nonsense or ran too long. It costs one curve its accuracy, and no more.

    The message is a clause in lower case that can follow "because".
    """


class SimulatorMissing(CapePinchError):
    """The simulator is not on this machine. The message says where it was looked for."""


class Flash(Protocol):
    """Phase equilibrium of one fluid of fixed composition, in bar, °C and kJ/kg.

    Each method raises `FlashError` if it has no answer.
    """

    def temperature(self, pressure: float, enthalpy: float) -> float:
        """The pressure-enthalpy flash."""

    def enthalpy(self, pressure: float, temperature: float) -> float:
        """The pressure-temperature flash. Asked only for an end state that has no enthalpy."""

    def saturation(self, pressure: float, vapour_fraction: float) -> tuple[float, float]:
        """Temperature and enthalpy at a molar vapour fraction: 0 is the bubble point, 1 the dew point."""


def end_pressures(duty: Duty) -> tuple[float, float]:
    """At inlet and outlet. An end that lacks its own takes the other's."""
    first, last = duty.inlet.pressure or duty.outlet.pressure, duty.outlet.pressure or duty.inlet.pressure
    if not first or not last or not min(first, last) > 0:
        raise FlashError("its pressure is not known")
    return first, last
