"""The heat cascade (Linnhoff's problem table), and the targets that follow from it."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..model.errors import CapePinchError, number
from ..model.quantities import (
    Kilowatts,
    ShiftedCelsius,
    Unwritten,
)
from ..model.stream import HOTTEST, Stream

Array = NDArray[np.float64]

GRID = 1e9
"""Shifted temperatures are whole nanokelvins, so that 139.9 − 5 and 129.9 + 5 are the same."""
NARROWEST = 1e-7
"""A segment narrower than this, in K, is a step."""
TOLERANCE = 1e-9
"""Heat below this share of all duties is rounding."""


class Segments(NamedTuple):
    """Straight pieces of streams, as columns, in shifted °C."""

    low: Array
    high: Array
    heat: Array
    """kW given; negative where heat is taken."""
    soft: NDArray[np.bool_]

    def where(self, chosen: NDArray[np.bool_]) -> Segments:
        return Segments(self.low[chosen], self.high[chosen], self.heat[chosen], self.soft[chosen])


@dataclass(frozen=True, eq=False)
class Profile:
    """Heat against temperature, hottest first. A step is two points at one temperature.

    Between its points the heat is linear in temperature; beyond its ends it is constant.
    """

    temperatures: Array
    heat: Array

    def above(self, temperatures: ArrayLike) -> Array:
        """The heat just above each temperature: on the hot side of any step there."""
        t = np.asarray(temperatures, dtype=float)
        return self._between(np.searchsorted(-self.temperatures, -t, side="left"), t, beyond=0.0)

    def below(self, temperatures: ArrayLike) -> Array:
        """The heat just below each temperature: on the cold side of any step there."""
        t = np.asarray(temperatures, dtype=float)
        return self._between(np.searchsorted(-self.temperatures, -t, side="right"), t, beyond=1.0)

    def both_sides(self, temperatures: ArrayLike) -> Array:
        """The heat just above and just below each temperature, in turn."""
        return np.column_stack((self.above(temperatures), self.below(temperatures))).ravel()

    def _between(self, index: NDArray[np.intp], t: Array, beyond: float) -> Array:
        upper, lower = np.maximum(index - 1, 0), np.minimum(index, len(self.heat) - 1)
        span = self.temperatures[upper] - self.temperatures[lower]
        share = np.divide(self.temperatures[upper] - t, span, out=np.full(t.shape, beyond), where=span > 0)
        result: Array = self.heat[upper] * (1 - share) + self.heat[lower] * share
        return result


@dataclass(frozen=True)
class Targets:
    """The least that a set of streams needs, in kW.

    >>> lecture = [Stream("A", 20, 130, cp=1.5), Stream("B", 80, 140, cp=4),
    ...            Stream("C", 160, 60, cp=2.5), Stream("D", 150, 50, cp=2)]
    >>> targets(lecture, dt_min=10)
    Targets(hot_utility=20.0, cold_utility=65.0, heat_recovery=385.0, pinches=(85.0,), vented=0.0)
    """

    hot_utility: Kilowatts
    cold_utility: Kilowatts
    heat_recovery: Kilowatts
    pinches: tuple[ShiftedCelsius, ...]
    """Shifted °C, hottest first. A threshold problem, whose cascade is empty only at an end, has none."""
    vented: Kilowatts
    """Heat of soft streams that nothing takes, and that needs no cooling."""
    grand_composite: Unwritten[Profile] = field(repr=False, compare=False)
    """The heat that passes down each shifted temperature when the least hot utility is given."""


def targets(streams: Iterable[Stream], dt_min: float = 10.0) -> Targets:
    """Least heating and cooling of the included streams, by the heat cascade, in O(n log n)."""
    pieces = segments(streams, number(dt_min, "ΔTmin", 0, HOTTEST))
    total = float(np.abs(pieces.heat).sum())
    curve = grand_composite(pieces, TOLERANCE * total)
    hot, rejected = float(curve.heat[0]), float(curve.heat[-1])
    # Heat for the cold streams and sinks for the hard hot streams can both be at their most at once,
    # so the cooling that can't be avoided is that of the problem without its soft streams.
    cold = rejected
    if pieces.soft.any():
        hard = pieces.where(~pieces.soft)
        cold = float(grand_composite(hard, TOLERANCE * total).heat[-1]) if len(hard.heat) else 0.0
    recovery = (total - hot - rejected) / 2
    return Targets(
        hot_utility=hot,
        cold_utility=cold,
        heat_recovery=recovery if recovery > TOLERANCE * total else 0.0,
        pinches=_pinches(curve),
        vented=max(rejected - cold, 0.0),
        grand_composite=curve,
    )


def segments(streams: Iterable[Stream], dt_min: float, *, shifted: bool = True) -> Segments:
    """The segments of the included streams: hot ones shifted down by their contribution, cold ones up."""
    try:
        packed = b"".join([stream._segments for stream in streams if stream.included])
    except (AttributeError, TypeError):
        raise CapePinchError("this takes a list of Stream objects. For a file, use analyze().") from None
    if not packed:
        raise CapePinchError("there is no stream to target. Include at least one.")
    low, high, heat, own, soft = np.frombuffer(packed).reshape(-1, 5).T
    shift = np.copysign(np.where(np.isnan(own), dt_min / 2, own), heat) if shifted else 0.0
    return Segments(snapped(low - shift), snapped(high - shift), heat, soft > 0)


def snapped(temperatures: ArrayLike) -> Array:
    """Temperatures on the cascade's grid."""
    result: Array = np.rint(np.multiply(temperatures, GRID)) / GRID
    return result


def merged(*values: ArrayLike) -> Array:
    """The distinct values, in rising order. Unlike `np.unique`, it doesn't load all of `numpy.ma`."""
    ordered = np.sort(np.concatenate([np.ravel(each) for each in values]).astype(float))
    result: Array = ordered[np.diff(ordered, prepend=np.nan) != 0]
    return result


def surplus(pieces: Segments) -> Profile:
    """The net heat that the segments give above each temperature: the cascade before any utility."""
    low, high, heat, _ = pieces
    latent = high - low < NARROWEST
    ends = np.concatenate((high, np.where(latent, high, low)))
    order = np.argsort(-ends)
    t = ends[order]
    cp = heat / np.where(latent, np.inf, high - low)
    cp_below = _running_sum(np.concatenate((cp, -cp))[order])
    # Each end gives two points, above and below its step; the sensible heat lies between the ends.
    gains = np.zeros(2 * len(t))
    gains[1::2] = np.concatenate((heat * latent, np.zeros(len(heat))))[order]
    gains[2::2] = cp_below[:-1] * (t[:-1] - t[1:])
    passing = gains.cumsum()
    # Keep the first point at each temperature, and the last one too where a step lies between them.
    first = np.flatnonzero(np.concatenate(([True], t[1:] != t[:-1], [True]))) * 2
    top, bottom = first[:-1], first[1:] - 1
    keep = np.zeros(len(passing), dtype=bool)
    keep[top] = True
    keep[bottom[passing[bottom] != passing[top]]] = True
    return Profile(t.repeat(2)[keep], passing[keep])


def grand_composite(pieces: Segments, tolerance: float) -> Profile:
    """The cascade with just enough heat added at the top that it is nowhere negative."""
    net = surplus(pieces)
    heat = net.heat - net.heat.min()
    heat[heat <= tolerance] = 0.0
    return Profile(net.temperatures, heat)


def _running_sum(values: Array) -> Array:
    """A cumulative sum that adds back its own rounding (Knuth's two-sum).

    A segment that is nearly a step has a CP of 1e12 kW/K and more; in a plain sum it would wipe out
    the last digits of every CP around it, for all the temperatures below.
    """
    sums = values.cumsum()
    before = np.concatenate(([0.0], sums[:-1]))
    added = sums - before
    result: Array = sums + ((before - (sums - added)) + (values - added)).cumsum()
    return result


def _pinches(curve: Profile) -> tuple[float, ...]:
    """Where no heat passes, other than at the very ends. A stretch without heat counts by its two ends."""
    empty = curve.heat == 0
    edge = empty[1:-1] & ~(empty[:-2] & empty[2:])
    return tuple(dict.fromkeys(curve.temperatures[1:-1][edge].tolist()))
