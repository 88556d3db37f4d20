"""Keeps traced curves from one solve to the next, for the duties that have not changed."""

import math

from ..duty import CurveMaker, Duty, Shape, State
from .line import rise
from .pinning import TOLERANCE, pinned

SAME_TEMPERATURE, SAME_PRESSURE, SAME_FRACTION = 0.01, 1e-4, 1e-3
"""K, and shares of each value's own size, since a mere trace of light gas moves a bubble point."""
SAME_VAPOUR = 1e-4


class CurveMemory:
    """A curve's shape depends on the end states and the fluid, but not on the flow."""

    def __init__(self) -> None:
        self._models = b""
        self._traced: dict[str, tuple[Duty, Shape]] = {}

    def keep_for(self, models: bytes) -> None:
        """Forget all unless the compounds and property packages are described as they were."""
        if models != self._models:
            self._models, self._traced = models, {}

    def curve(self, duty: Duty, trace: CurveMaker) -> Shape:
        old, shape = self._traced.get(duty.name, (None, None))
        if old and shape and _alike(old, duty):
            points = [(t, heat / old.heat * duty.heat) for t, heat in shape.curve]
            start = duty.inlet.temperature if duty.inlet_known else max(points[0][0], duty.outlet.temperature)
            return shape._replace(curve=pinned(points, start, duty.outlet.temperature))
        shape = trace(duty)
        if not shape.notices and (rise(duty) > TOLERANCE or not duty.inlet_known):
            self._traced[duty.name] = duty, shape
        return shape


def _alike(old: Duty, new: Duty) -> bool:
    same_job = (old.role, old.kind, old.inlet_known) == (new.role, new.kind, new.inlet_known)
    return same_job and _same(old.inlet, new.inlet) and _same(old.outlet, new.outlet)


def _same(old: State, new: State) -> bool:
    compounds = {*old.composition, *new.composition}
    shares = [(old.composition.get(name, 0.0), new.composition.get(name, 0.0)) for name in compounds]
    return (
        old.package == new.package
        and abs(old.temperature - new.temperature) <= SAME_TEMPERATURE
        and abs((old.vapour_fraction or 0.0) - (new.vapour_fraction or 0.0)) <= SAME_VAPOUR
        and math.isclose(old.pressure or 0.0, new.pressure or 0.0, rel_tol=SAME_PRESSURE)
        and all(math.isclose(a, b, rel_tol=SAME_FRACTION, abs_tol=1e-8) for a, b in shares)
    )
