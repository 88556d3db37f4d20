"""The temperatures that face each other along one exchanger, and the surface that they call for."""

import math
from typing import NamedTuple

import numpy as np

from ..model.stream import Curve, Stream
from .cascade import Array, Profile, merged


class Course(NamedTuple):
    """An exchanger from its hot inlet on. Both temperatures are linear between the points."""

    share: Array
    """Of the duty, from 0 to 1."""
    hot: Array
    cold: Array

    @property
    def least_approach(self) -> float:
        return float((self.hot - self.cold).min())

    def conductance(self, duty: float) -> float:
        """UA in kW/K: the sum of ΔQ / ΔT_lm over the straight parts. Infinite where the sides touch.

        >>> round(course(((150, 0), (50, 100)), ((40, 0), (140, 100))).conductance(100), 9)
        10.0
        """
        if self.least_approach <= 0:
            return math.inf
        difference = self.hot - self.cold
        return duty * float((np.diff(self.share) / log_mean(difference[:-1], difference[1:])).sum())


def course(hot: Curve, cold: Curve, *, cocurrent: bool = False) -> Course:
    """Lay two curves, each from its inlet to its outlet, along each other. Duties are scaled to match."""
    (t_hot, q_hot), (t_cold, q_cold) = np.array(hot, dtype=float).T, np.array(cold, dtype=float).T
    x_hot, x_cold = q_hot / q_hot[-1], q_cold / q_cold[-1]
    if not cocurrent:
        t_cold, x_cold = t_cold[::-1], 1 - x_cold[::-1]
    share = merged(x_hot.round(12), x_cold.round(12))

    def both_sides(x: Array, t: Array) -> Array:
        """A curve can jump in temperature without any heat, as a profile jumps in heat."""
        along = Profile(-x.round(12), t)
        return along.both_sides(-share)[1:-1]

    points = np.array([share.repeat(2)[1:-1], both_sides(x_hot, t_hot), both_sides(x_cold, t_cold)])
    distinct = np.concatenate(([True], np.diff(points).any(axis=0)))
    return Course(*points[:, distinct])


def log_mean(first: Array, second: Array) -> Array:
    """The logarithmic mean of positive differences, exact also where they are equal or nearly so."""
    excess = first / second - 1
    result: Array = second * np.divide(excess, np.log1p(excess), out=np.ones_like(excess), where=excess != 0)
    return result


def greatest_duty(hot: Stream, cold: Stream, approach: float) -> float:
    """The most kW that two fluids can exchange in counterflow, each from its inlet on.

    At each corner of either curve, the other fluid must not yet have come closer than the approach.

    >>> greatest_duty(Stream("H", 150, 50, cp=1), Stream("C", 60, 100, cp=4), approach=10)
    80.0
    """
    if hot.t_supply - cold.t_supply < approach - 1e-9:
        return 0.0
    most = min(hot.duty, cold.duty)
    duty = min(
        most,
        *(heat + cold.heat_until(t - approach) for t, heat in hot.curve),
        *(heat + hot.heat_until(t + approach) for t, heat in cold.curve),
    )
    return duty if duty > 1e-6 * most else 0.0
