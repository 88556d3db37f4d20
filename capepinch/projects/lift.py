"""A compressor that lifts heat: COP = η · T_condensing / (T_condensing − T_evaporating), in kelvin."""

from typing import NamedTuple

from ..model.quantities import Celsius, Written
from ..model.stream import ABSOLUTE_ZERO, Stream
from ..targeting.cascade import Profile, snapped


class Lift(NamedTuple):
    t_evaporating: Celsius
    t_condensing: Celsius
    share_of_carnot: float

    @property
    def kelvin(self) -> float:
        return self.t_condensing - self.t_evaporating

    @property
    def cop(self) -> Written[float]:
        """The kW delivered for a kW of power.

        >>> round(Lift(75, 110, 0.5).cop, 3)
        5.474
        """
        return self.share_of_carnot * (self.t_condensing - ABSOLUTE_ZERO) / self.kelvin

    def taken(self, delivered: float) -> float:
        """The kW that come from the source; the rest is the compressor's."""
        return delivered * (1 - 1 / self.cop)


LEAST_LIFT = 5.0
"""K. A smaller one is taken for this, for the compressor's own losses."""


def lift_for(hot: Stream, cold: Stream, delivered: float, above: float, below: float, share: float) -> Lift:
    """From `above` K under the source to `below` K over the sink, each where it leaves.

    The source is taken to give all that is delivered, which errs on the safe side.
    """
    evaporating = hot.temperature_at(min(delivered, hot.duty)) - above
    return Lift(evaporating, max(cold.temperature_at(delivered) + below, evaporating + LEAST_LIFT), share)


def across_the_pinch(curve: Profile, lift: Lift, hot_shift: float, cold_shift: float) -> tuple[float, float]:
    """The most kW to deliver, if all of them are to lower the least heating: by the need, and by the source.

    The grand composite `curve` must carry that much above the condenser, and what the evaporator takes below
    it. The shifts are in K, by which the two lie nearer to each other on that curve.
    """
    top, bottom = (
        snapped(lift.t_condensing - hot_shift + 1e-6),
        snapped(lift.t_evaporating + cold_shift - 1e-6),
    )
    needed = curve.heat[curve.temperatures > top].min(initial=float(curve.above(top)))
    spare = curve.heat[curve.temperatures < bottom].min(initial=float(curve.below(bottom)))
    return float(needed), float(spare) / lift.taken(1.0)
