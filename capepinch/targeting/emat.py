"""The heat that may cross the pinch when exchangers go closer (EMAT) than the recovery approach (HRAT).

The heating stays at its target for HRAT. The cascade is run again with every approach smaller by
HRAT − EMAT, and what it then passes down at the pinch's hot temperature may cross (Jeżowski and Friedler).
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..model.errors import CapePinchError
from ..model.quantities import (
    Kelvin,
    Kilowatts,
    ShiftedCelsius,
)
from ..model.stream import Stream
from .cascade import TOLERANCE, segments, snapped, surplus
from .process import Process


class PinchCrossing(NamedTuple):
    pinch: ShiftedCelsius
    heat: Kilowatts


@dataclass(frozen=True)
class Crossing:
    emat: Kelvin
    hot_utility_at_emat: Kilowatts
    """The least heating if EMAT set the recovery too."""
    crossings: tuple[PinchCrossing, ...]
    """Each pinch at HRAT, with the heat that may cross it."""


def crossing(process: Process) -> Crossing | None:
    if (emat := process.study.emat) is None:
        return None
    streams, hrat, goal = process.free.included, process.study.dt_min, process.free.targets
    _check(streams, hrat, emat)
    pieces = segments(streams, hrat)
    closer = np.where(pieces.heat < 0, hrat - emat, 0.0)
    net = surplus(pieces._replace(low=snapped(pieces.low - closer), high=snapped(pieces.high - closer)))
    passing = goal.hot_utility + np.minimum(net.above(goal.pinches), net.below(goal.pinches))
    heat = np.append(passing, -net.heat.min())
    *allowed, heating = np.where(heat > TOLERANCE * np.abs(pieces.heat).sum(), heat, 0.0).tolist()
    return Crossing(
        emat,
        heating + process.targets.hot_utility - goal.hot_utility,
        tuple(map(PinchCrossing, goal.pinches, allowed)),
    )


def _check(streams: Sequence[Stream], hrat: float, emat: float) -> None:
    if emat > hrat:
        raise CapePinchError(f"emat, {emat:g} K, is above ΔTmin, {hrat:g} K. Lower emat or raise ΔTmin.")
    closest = sum(
        min((stream.contribution(hrat) for stream in streams if stream.kind == kind), default=hrat)
        for kind in ("hot", "cold")
    )
    if hrat - emat > closest + 1e-9:
        raise CapePinchError(
            f"emat takes {hrat - emat:g} K off every approach, but with their own contributions two streams "
            f"may already come within {closest:g} K. Give an emat of at least {hrat - closest:g} K."
        )
