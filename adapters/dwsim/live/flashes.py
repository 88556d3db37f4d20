"""The file extraction, with DWSIM answering the flashes."""

import math
import time
from collections.abc import Callable
from functools import partial
from xml.etree.ElementTree import Element

from capepinch.model.plant import Plant
from capepinch.model.settings.study import Study
from capepinch.model.stream import ABSOLUTE_ZERO

from ...curves.estimate import estimate, with_vapour
from ...curves.fallback import first_of
from ...curves.flash import FlashError
from ...curves.line import line
from ...curves.memory import CurveMemory
from ...curves.trace import trace
from ...duty import Duty, Shape
from ..extraction import extract
from ..fluids import StoredFluids

CURVE_SECONDS = 20.0
"""For all the flashes of one curve."""
ENTHALPY_TOLERANCE = 0.005
"""The share of a duty by which a flash's result may miss the enthalpy that was asked for."""
PASCALS_PER_BAR = 1e5

Fluid = tuple[str, str, tuple[tuple[str, float], ...]]
Ask = Callable[[Fluid, str, float, float, float], tuple[float, float] | str]
"""`inside.Flasher.flash`, in this process or at the other end of a pipe."""


def plant_of(
    root: Element, study: Study, ask: Ask, seconds: float = math.inf, memory: CurveMemory | None = None
) -> Plant:
    """Extract a flowsheet's XML. Curves that DWSIM fails on, or that come after `seconds`, are estimated."""
    if study.curves == "linear":
        return extract(root, line)
    fluids, deadline = StoredFluids(root), time.monotonic() + seconds

    def traced(duty: Duty) -> Shape:
        allowed = min(CURVE_SECONDS, seconds / 4, deadline - time.monotonic())
        return with_vapour(fluids, duty, trace(duty, DwsimFlash(ask, duty, allowed)))

    flashed = partial(memory.curve, trace=traced) if memory else traced
    return extract(root, lambda duty: first_of(duty, flashed, partial(estimate, fluids)))


class DwsimFlash:
    """The `Flash` of one duty's fluid. It believes only answers that fit the question."""

    def __init__(self, ask: Ask, duty: Duty, seconds: float) -> None:
        state = duty.inlet if duty.inlet.composition else duty.outlet
        stream = state.stream_id or duty.outlet.stream_id or ""
        self._fluid = (stream, state.package or "", tuple(state.composition.items()))
        self._ask = ask
        self._out_of_reach = _out_of_reach(duty)
        self._deadline = time.monotonic() + seconds
        flow = duty.inlet.mass_flow or duty.outlet.mass_flow
        self._tolerance = max(ENTHALPY_TOLERANCE * duty.heat / flow, 0.1) if flow else 1.0

    def temperature(self, pressure: float, enthalpy: float) -> float:
        t, reached = self._flash("PH", pressure, enthalpy)
        if abs(reached - enthalpy) > self._tolerance:
            raise FlashError(f"DWSIM's flash missed its enthalpy by {abs(reached - enthalpy):.3g} kJ/kg")
        return t

    def enthalpy(self, pressure: float, temperature: float) -> float:
        return self._flash("PT", pressure, temperature - ABSOLUTE_ZERO)[1]

    def saturation(self, pressure: float, vapour_fraction: float) -> tuple[float, float]:
        if vapour_fraction in self._out_of_reach:
            raise FlashError("the fluid doesn't reach that point")
        return self._flash("PVF", pressure, vapour_fraction)

    def _flash(self, spec: str, pressure: float, value: float) -> tuple[float, float]:
        left = self._deadline - time.monotonic()
        if left <= 0:
            raise FlashError("DWSIM's flashes ran out of time")
        # A bubble or dew point can be done without, so one that hangs must leave time for the rest.
        seconds = left / 4 if spec == "PVF" else left
        answer = self._ask(self._fluid, spec, pressure * PASCALS_PER_BAR, float(value), seconds)
        if isinstance(answer, str):
            raise FlashError(answer)
        kelvin, enthalpy = answer
        if not (0 < kelvin < math.inf and math.isfinite(enthalpy)):
            raise FlashError(f"DWSIM's flash gave {kelvin:g} K and {enthalpy:g} kJ/kg")
        return kelvin + ABSOLUTE_ZERO, enthalpy


def _out_of_reach(duty: Duty) -> set[float]:
    """The saturation points that lie beyond both ends of a duty, as vapour fractions.

    DWSIM takes seconds to search for the bubble point of a gas with hydrogen, which has none.
    """
    ends = [state.vapour_fraction for state in (duty.inlet, duty.outlet) if state.enthalpy is not None]
    if len(ends) < 2 or not duty.inlet_known:
        return set()
    return {point for point in (0, 1) if all(end is not None and abs(end - point) > 1e-6 for end in ends)}
