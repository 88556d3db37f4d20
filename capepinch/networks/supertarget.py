"""Area, units and cost ahead of any design (Linnhoff and Ahmad's supertargeting)."""

import math
from collections.abc import Sequence

import numpy as np

from ..economics.exchanger_cost import exchanger_cost
from ..economics.ladder import yearly_cost
from ..model.settings.costs import Costs
from ..model.settings.study import Study
from ..model.stream import Stream
from ..targeting.approach import log_mean
from ..targeting.cascade import NARROWEST, Array, Profile, segments, snapped, surplus, targets
from .balance import Balanced
from .sizing import TOUCHING, Estimate

ASIDE = 2e-10
"""K, less than the cascade's grid: tells the two sides of a step from the step itself."""


def supertarget(balanced: Balanced, study: Study) -> Estimate:
    """The targets of streams and their utilities. The area is spread evenly over the units."""
    streams, costs = balanced.loaded(), study.costs
    count, area = unit_target(streams, study.dt_min), area_target(streams, costs)
    capital = count * exchanger_cost(area / count, costs) if count else 0.0
    return Estimate(count, area, capital, costs.annual(capital), yearly_cost(balanced.mix))


def unit_target(streams: Sequence[Stream], dt_min: float) -> int:
    """Streams and utilities less one, in each region between pinches."""
    if not streams:
        return 0
    cuts = _cuts(targets(streams, dt_min).grand_composite)
    ends = [sorted(s.curve[n][0] + s.shift(dt_min) for n in (0, 1, -2, -1)) for s in streams]
    straight = np.array([len(stream.curve) == 2 for stream in streams])
    low, second, last_but_one, high = snapped(ends).T
    second, last_but_one = np.where(straight, (high, low), (second, last_but_one))
    bottom = np.where(second - low < NARROWEST, second, low + 2 * ASIDE)
    top = np.where(high - last_but_one < NARROWEST, high, high - 2 * ASIDE)
    between = ((bottom < cuts[:-1, None]) & (top > cuts[1:, None])).sum(axis=1)
    # Latent heat that cancels out leaves no step in the cascade, and is a region of its own.
    upon = ((bottom == cuts[:, None]) & (top == cuts[:, None])).sum(axis=1)
    return int(np.maximum(np.concatenate((between, upon)) - 1, 0).sum())


def _cuts(cascade: Profile) -> Array:
    """The pinches, hottest first, between two infinite ends."""
    t, empty = cascade.temperatures, cascade.heat == 0
    step = ASIDE * (t[1:] == t[:-1])
    sided = t + np.append(step, 0) - np.append(0, step)
    edge = empty[1:-1] & ~(empty[:-2] & empty[2:])
    return np.concatenate(([np.inf], sided[1:-1][edge], [-np.inf]))


def area_target(streams: Sequence[Stream], costs: Costs) -> float:
    """The Bath formula, in m²: A = Σ (Σ q/h) / ΔT_lm, over the slices of the balanced composite curves.

    >>> area_target([Stream("H", 150, 50, 100), Stream("C", 40, 140, 100)], Costs(htc=0.5))
    40.0
    """
    kinds = [[stream for stream in streams if stream.kind == kind] for kind in ("hot", "cold")]
    if not all(kinds):
        return 0.0
    composites = [_composite(kind, costs) for kind in kinds]
    edges = np.union1d(*(share for share, _, _ in composites))
    wide = np.diff(edges) > 1e-9
    start, end = edges[:-1][wide], edges[1:][wide]
    (hot, hot_film), (cold, cold_film) = (_slices(*composite, start, end) for composite in composites)
    difference = hot - cold
    if difference.min() <= TOUCHING:
        return math.inf
    return float(((hot_film + cold_film) / log_mean(*difference)).sum())


def _composite(streams: Sequence[Stream], costs: Costs) -> tuple[Array, Array, Array]:
    """From the hot end: the share of the heat, the real temperature, and Σ q/h."""
    pieces = segments(streams, 0.0, shifted=False)
    duties, films = np.array([(stream.duty, stream.htc or costs.htc) for stream in streams]).T
    given = np.abs(pieces.heat)
    owner = np.searchsorted(duties.cumsum(), given.cumsum() - given / 2).clip(max=len(streams) - 1)
    heat, weighted = (surplus(pieces._replace(heat=q)) for q in (given, given / films[owner]))
    t = heat.temperatures
    resistance = np.where(np.append(False, t[1:] == t[:-1]), weighted.below(t), weighted.above(t))
    return np.maximum.accumulate(heat.heat) / heat.heat[-1], t, resistance


def _slices(share: Array, t: Array, resistance: Array, start: Array, end: Array) -> tuple[Array, Array]:
    """The temperatures at both ends of each slice, and its Σ q/h."""
    n = np.searchsorted(share, (start + end) / 2) - 1
    way = (np.array([start, end]) - share[n]) / (share[n + 1] - share[n])
    return t[n] + way * (t[n + 1] - t[n]), (way[1] - way[0]) * (resistance[n + 1] - resistance[n])
