"""A duty's curve without a simulator: from stored heat capacities, steam tables or a model's flashes."""

from typing import Protocol

from capepinch.model.flowsheet import Vapour
from capepinch.model.stream import ABSOLUTE_ZERO

from ..duty import Duty, Shape, State
from . import sensible
from .choice import flashed
from .fallback import first_of
from .flash import FlashError
from .line import FLAT, line, rise
from .models.fluid import Fluid

STRAIGHT = 5.0
"""K. Over a span this short, one phase bends too little to be worth a flash."""


class Fluids(Protocol):
    """What a file holds on its fluids."""

    def fluid(self, duty: Duty) -> Fluid:
        """What flows through a duty. Raises `FlashError`."""

    def heat_capacity(self, state: State) -> float | None:
        """Of a state of one phase, in kJ/(kg K), if it is stored."""


def estimate(fluids: Fluids, duty: Duty) -> Shape:
    """The best curve that the file allows. It never raises."""
    if duty.role == "reactor" or (duty.inlet_known and not rise(duty) > FLAT):
        shape = line(duty)
    else:
        shape = first_of(duty, lambda duty: _without_flash(fluids, duty) or flashed(duty, fluids.fluid(duty)))
    return with_vapour(fluids, duty, shape)


def with_vapour(fluids: Fluids, duty: Duty, shape: Shape) -> Shape:
    """A condenser's curve, however it was drawn, with what the file's constants tell of its vapour."""
    return shape._replace(vapour=_vapour(fluids, duty)) if duty.role == "condenser" else shape


def _vapour(fluids: Fluids, duty: Duty) -> Vapour | None:
    try:
        parts, t = list(fluids.fluid(duty).parts), duty.outlet.temperature - ABSOLUTE_ZERO
        latent = sum(z * compound.latent_heat(t) for z, compound in parts) / 1000
    except (FlashError, ArithmeticError, ValueError):  # a file's constants may be anything
        return None
    critical = sum(z * compound.critical_temperature for z, compound in parts) + ABSOLUTE_ZERO
    return (
        Vapour(duty.outlet.pressure, latent, critical) if duty.outlet.pressure and 0 < latent < 1000 else None
    )


def _without_flash(fluids: Fluids, duty: Duty) -> Shape | None:
    if not sensible.one_phase(duty):
        return None
    curve = sensible.from_ends(duty, fluids.heat_capacity(duty.inlet), fluids.heat_capacity(duty.outlet))
    if not curve and rise(duty) < STRAIGHT:
        return line(duty)
    curve = curve or sensible.from_compounds(duty, fluids.fluid(duty))
    return Shape(curve, "estimated") if curve else None
