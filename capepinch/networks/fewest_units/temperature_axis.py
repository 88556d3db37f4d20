"""From streams to the search's problem: one axis of shifted temperature, with every step opened up.

At a temperature with latent heat the axis gains two stretches, the lower for what boils and the upper for
what condenses. So every curve is continuous, and all that condenses can still heat all that boils.
Segments that are nearly steps are stretched too, lest rounding a level should move much heat.
The last resorts for heating and cooling lie beyond the ends of the axis.
"""

from collections.abc import Collection, Sequence

import numpy as np

from ...model.stream import Stream
from ...targeting.cascade import NARROWEST, Array, segments, snapped, surplus
from ..balance import Balanced
from .pieces import Flags, Piece, Problem

ROUNDING = 1e-11
"""Of all duties."""
NARROW = 0.05  # K


def problem_of(
    balanced: Balanced, dt_min: float, forbidden: Collection[tuple[str, str]]
) -> tuple[Problem, list[Piece]]:
    """The problem, with its members numbered in their order, and the pieces that it starts with."""
    streams, first = balanced.members, len(balanced.streams)
    unplaced = {supply.stream.name for supply in balanced.supplies[:2]}
    temperatures, levels, bends = _axis([s for s in streams if s.name not in unplaced], dt_min)
    beyond = {"hot": levels[-1, -1] + np.array([1.0, 2.0]), "cold": np.array([-2.0, -1.0])}
    lines = [
        (beyond[stream.kind], np.array([0.0, stream.duty]))
        if stream.name in unplaced
        else _line(stream, dt_min, temperatures, levels, bends)
        for stream in streams
    ]
    hot = np.array([stream.kind == "hot" for stream in streams])
    allowed = hot[:, None] & ~hot
    allowed[first:, first:] = False  # no utility serves another
    number = {stream.name: n for n, stream in enumerate(balanced.streams)}
    for giver, taker in forbidden:
        if giver in number and taker in number:
            allowed[number[giver], number[taker]] = False
    for n, supply in enumerate(balanced.supplies, first):
        if supply.only is not None:
            barred = [number[name] for name in number.keys() - supply.only]
            allowed[n, barred] = allowed[barred, n] = False
    rounding = ROUNDING * sum(stream.duty for stream in balanced.streams)
    problem = Problem(
        levels=tuple(x for x, _ in lines),
        heat=tuple(q for _, q in lines),
        curves=tuple(map(_from_cold_end, streams)),
        hot=hot,
        flat=_flat(lines, hot, rounding),
        allowed=allowed,
        rounding=rounding,
    )
    loads = [*(stream.duty for stream in balanced.streams), *(supply.load for supply in balanced.supplies)]
    return problem, [Piece(n, 0.0, load) for n, load in enumerate(loads) if load]


def _from_cold_end(stream: Stream) -> tuple[Array, Array]:
    t, heat = np.array(stream.curve).T
    return (stream.duty - heat[::-1], t[::-1]) if stream.kind == "hot" else (heat, t)


def _flat(lines: Sequence[tuple[Array, Array]], hot: Flags, rounding: float) -> Flags:
    ends = np.array([x[[0, -1]] for x, _ in lines]).T
    low, high = np.array([np.interp(ends, x, q) for x, q in lines]).swapaxes(0, 1)
    facing: Array = ((high - low) * (hot[:, None] != hot)).sum(axis=0)
    return facing <= 0.01 * rounding


def _axis(streams: Sequence[Stream], dt_min: float) -> tuple[Array, Array, Array]:
    """Every temperature; its levels below, amid and above any step; and the levels where the axis bends."""
    low, high, _, _ = segments(streams, dt_min)
    t, width = np.union1d(low, high), high - low
    steep = np.zeros(len(t), dtype=bool)
    for start, end in zip(*(t.searchsorted(x[width < NARROW]) for x in (low, high)), strict=True):
        steep[start:end] = True
    step = np.isin(t, high[width < NARROWEST]) * 1.0
    gaps = np.column_stack((step, step, np.where(steep, 1.0, np.diff(t, append=t[-1]))))
    levels = np.concatenate(([0.0], gaps.ravel()[:-1].cumsum())).reshape(-1, 3)
    return t, levels, levels[(step > 0) | steep | np.roll(steep, 1)].ravel()


def _line(stream: Stream, dt_min: float, t: Array, levels: Array, bends: Array) -> tuple[Array, Array]:
    """A stream's levels, and its heat from the cold end."""
    own = surplus(segments([stream], dt_min))
    under, over = (np.abs(own.heat[-1] - side(t)) for side in (own.below, own.above))
    heat = np.column_stack((under, under if stream.kind == "hot" else over, over)).ravel()
    x, heat = levels.ravel(), np.maximum.accumulate(heat) * (stream.duty / heat[-1])
    kept = np.isin(x, bends) | np.isin(t, snapped(own.temperatures)).repeat(3)
    kept[: np.flatnonzero(heat > 0)[0] - 1] = kept[np.flatnonzero(heat < heat[-1])[-1] + 2 :] = False
    x, first = np.unique(x[kept], return_index=True)
    return x, heat[kept][first]
