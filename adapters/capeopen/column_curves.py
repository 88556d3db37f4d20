"""The curve of a reboiler or a partial condenser, whose fluid no stream holds, by flashes."""

from dataclasses import replace

from ..curves.boil_up import returned_share
from ..curves.flash import FlashError
from ..curves.pinning import pinned
from ..curves.trace import NONSENSE, trace
from ..duty import Duty, Shape, State
from .material import Flow, HostFlash

FIRST_BUBBLE, SATURATED = 1e-4, 0.01
"""Shares of a product's moles: enough of the other phase to be shown, and too little to count."""


def splits(role: str, kind: str, product: State) -> bool:
    """Whether a column's end keeps one phase of a mixture as this product, and returns the other."""
    wet = product.vapour_fraction or 0.0
    saturated = {("reboiler", "cold"): wet < SATURATED, ("condenser", "hot"): wet > 1 - SATURATED}
    return saturated.get((role, kind), False) and sum(x > 0 for x in product.composition.values()) > 1


def from_product(duty: Duty, product: Flow) -> Shape:
    """Raises `FlashError`."""
    flash, pressure, entering = HostFlash(product), product.state.pressure or 0.0, float(duty.kind == "hot")
    kept, returned = flash.phases(pressure, abs(entering - FIRST_BUBBLE))[:: -1 if entering else 1]

    def ends(share: float) -> list[State]:
        flash.recompose([x + share * (y - x) for x, y in zip(kept, returned, strict=True)])
        points = ((wet, *flash.saturation(pressure, wet)) for wet in (entering, abs(entering - share)))
        return [State(t, pressure, wet, enthalpy) for wet, t, enthalpy in points]

    def taken(share: float) -> float:
        first, last = ends(share)
        return abs((last.enthalpy or 0.0) - (first.enthalpy or 0.0))

    first, last = ends(returned_share(duty.heat / product.mass_flow, taken))
    if (miss := abs(last.temperature - duty.outlet.temperature)) > NONSENSE:
        raise FlashError(f"the flash misses the product's temperature by {miss:.1f} K")
    shape = trace(replace(duty, inlet=first, outlet=last, inlet_known=True), flash)
    end = duty.outlet.temperature
    start = duty.inlet.temperature if duty.inlet_known else end + shape.curve[0][0] - shape.curve[-1][0]
    return shape._replace(curve=pinned(shape.curve, start, end))
