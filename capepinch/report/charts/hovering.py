"""Which streams lie at a point of a composite curve."""

from collections.abc import Callable, Sequence

import numpy as np

from ...model.stream import Stream
from ...model.units import figure, power_unit
from ...targeting.cascade import NARROWEST, Array, Profile, segments
from .chart import UNSEEN, Series, shortened

STOPS = 160
"""Points along a curve that answer to the pointer: a few pixels apart."""
NAMED = 8


def stream_names(
    name: str, curve: Profile, streams: Sequence[Stream], dt_min: float, scale: float, *, shifted: bool
) -> Series:
    """Unseen points along the curve of these streams, each naming those there, the largest first."""
    unit, size = power_unit(scale)
    present = _finder(streams, dt_min, shifted)
    points, hover = [], []
    for t, heat, on_step in zip(*_stops(curve), strict=True):
        names = present(t, bool(on_step))
        lines = [f"{t:.1f} °C{' shifted' * shifted}, {figure(heat / size)} {unit}"]
        lines += names[:NAMED] or ["no stream here"]
        if len(names) > NAMED:
            lines.append(f"and {len(names) - NAMED} more")
        points.append((float(heat / size), float(t)))
        hover.append("\n".join(lines))
    return Series(name, points, UNSEEN, hover, in_legend=False)


def _stops(curve: Profile) -> tuple[Array, Array, Array]:
    """Temperature, heat and whether it is on a step, at even distances as the curve is drawn."""
    t, heat = curve.temperatures, curve.heat
    lengths = np.hypot(np.diff(t) / (np.ptp(t) or 1), np.diff(heat) / (np.ptp(heat) or 1))
    along = np.concatenate(([0.0], lengths.cumsum()))
    places = (np.arange(STOPS) + 0.5) / STOPS * along[-1]
    if len(lengths) <= STOPS:  # so that a short piece can be found by zooming in
        places = np.union1d(places, (along[:-1] + lengths / 2)[lengths > 0])
    piece = np.searchsorted(along, places).clip(1, len(t) - 1)
    return np.interp(places, along, t), np.interp(places, along, heat), t[piece - 1] == t[piece]


def _finder(streams: Sequence[Stream], dt_min: float, shifted: bool) -> Callable[[float, bool], list[str]]:
    each = [segments([stream], dt_min, shifted=shifted) for stream in streams]
    owners = np.repeat(np.arange(len(streams)), [len(pieces.heat) for pieces in each])
    low, high, heat = np.hstack([(pieces.low, pieces.high, pieces.heat) for pieces in each])
    latent = high - low < NARROWEST
    weight = np.abs(heat) / np.where(latent, 1.0, high - low)
    both_kinds = len({stream.kind for stream in streams}) > 1
    labels = [shortened(s.name, 40) + f" ({s.kind})" * both_kinds for s in streams]

    def present(t: float, on_step: bool) -> list[str]:
        here = latent & (np.abs(high - t) < NARROWEST) if on_step else ~latent & (low <= t) & (t < high)
        found = np.flatnonzero(here)
        return list(
            dict.fromkeys(labels[i] for i in owners[found[np.argsort(-weight[found], kind="stable")]])
        )

    return present
