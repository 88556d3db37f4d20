"""What the process still needs, and has to spare, at each temperature after the most recovery.

Without restrictions these are the two halves of the grand composite curve with its pockets cut off.
With them the halves can overlap in temperature, so they are kept apart. One network reaches the least
of both at every temperature at once (the Mendelsohn-Dulmage theorem), so heating, cooling and steam
can each be chosen against its own curve.
"""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from ..model.stream import Kind, Stream
from .cascade import NARROWEST, Array, Profile, segments, snapped, surplus
from .forbidden.transport import Ban, Transport, mirrored

ROUNDS = 24
FINE = 1e-3
"""Corners are followed down to this share of the cascade's tolerance."""


def heating_need(streams: Sequence[Stream], dt_min: float, bans: Sequence[Ban] = ()) -> Profile:
    """The least heat that utilities must give above each shifted temperature."""
    return _lacking(Transport.of(streams, dt_min, bans))


def cooling_need(streams: Sequence[Stream], dt_min: float, bans: Sequence[Ban] = ()) -> Profile:
    """The least heat that utilities must take below each shifted temperature, against *minus* that.

    So mirrored, it has the form of a heating need, and the same methods serve both.
    """
    return _lacking(Transport.of([s for s in streams if not s.soft], dt_min, bans).mirrored())


def waste_heat(streams: Sequence[Stream], dt_min: float, bans: Sequence[Ban] = ()) -> Profile:
    """The most heat that can be drawn above each shifted temperature without more heating."""
    return mirrored(_lacking(Transport.of(streams, dt_min, bans).mirrored()))


def needed_beyond(
    streams: Sequence[Stream], dt_min: float, bans: Sequence[Ban], kind: Kind, levels: Sequence[float]
) -> Array:
    """The heating or the cooling need at a few levels alone. Without bans, the cascade gives it at once."""
    streams = [stream for stream in streams if kind == "hot" or not stream.soft]
    at = snapped(levels)
    if not streams:
        return np.zeros(len(at))
    if bans:
        return (heating_need if kind == "hot" else cooling_need)(streams, dt_min, bans).above(at)
    net = surplus(segments(streams, dt_min))
    if kind == "cold":
        net = Profile(-net.temperatures[::-1], net.heat[::-1] - net.heat[-1])
    least = np.append(0.0, np.minimum.accumulate(net.heat))[np.searchsorted(-net.temperatures, -at)]
    lacking: Array = 0.0 - np.minimum(least, net.above(at))
    return lacking


def _lacking(problem: Transport) -> Profile:
    """Between two stream temperatures the need is convex, with corners where pockets end. Find them."""
    if not problem.sinks.heat:
        return Profile(np.zeros(1), np.zeros(1))
    corners = t = problem.points()
    heat, tolerance = problem.shortfall(t)(slice(None)), problem.tolerance
    for _ in range(ROUNDS):
        if not len(probes := np.setdiff1d(_probes(t, heat, np.isin(t, corners), FINE * tolerance), t)):
            break
        t = np.sort(np.concatenate((t, probes)))[::-1]
        heat = problem.shortfall(t)(slice(None))
    kept = _bends(t, heat, FINE * tolerance)
    t, heat = t[kept], heat[kept]
    # Both ends must be exact: nothing is needed above the one, and nothing more below the other.
    heat[heat >= heat[-1] - tolerance] = heat[-1]
    heat[heat <= tolerance] = 0.0
    return Profile(t, heat)


def _probes(t: Array, heat: Array, is_corner: NDArray[np.bool_], tolerance: float) -> Array:
    """A temperature in each span that isn't yet known to be straight: where its neighbours' lines meet."""
    width, rise = -np.diff(t), np.diff(heat)
    slope = np.divide(rise, width, out=np.zeros_like(rise), where=width > 0)
    before = np.where(is_corner[:-1], np.nan, np.roll(slope, 1))
    after = np.where(is_corner[1:], np.nan, np.roll(slope, -1))
    early, late = (slope - before) * width, (after - slope) * width
    unknown = (width > NARROWEST) & (rise > tolerance) & ~(early <= tolerance) & ~(late <= tolerance)
    early, late = early[unknown], late[unknown]
    blind = np.where(np.isnan(early), np.where(np.isnan(late), 1 / 2, 1 / 8), 7 / 8)
    share = np.where(np.isnan(early + late), blind, late / (early + late))
    return snapped(t[:-1][unknown] - share * width[unknown])


def _bends(t: Array, heat: Array, tolerance: float) -> list[int]:
    """The points that a polyline needs to keep within the tolerance (Douglas and Peucker)."""
    steps = np.flatnonzero((t[1:] == t[:-1]) & (np.diff(heat) > tolerance))
    kept = sorted({0, len(t) - 1, *steps.tolist(), *(steps + 1).tolist()})
    spans = list(pairwise(kept))
    while spans:
        first, last = spans.pop()
        if last - first > 1:
            inner = slice(first + 1, last)
            off = np.abs(heat[inner] - np.interp(-t[inner], -t[[first, last]], heat[[first, last]]))
            if off.max() > tolerance:
                kept.append(worst := first + 1 + int(off.argmax()))
                spans += [(first, worst), (worst, last)]
    return sorted(kept)
