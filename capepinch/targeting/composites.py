"""The composite curves and the problem table."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..model.stream import Stream
from .cascade import Array, Profile, Segments, Targets, segments, surplus
from .process import Process


class Composites(NamedTuple):
    """Enthalpy flow against temperature, placed so that the curves overlap by the heat recovery."""

    hot: Profile
    cold: Profile


class Curves(NamedTuple):
    hot_composite: Profile
    cold_composite: Profile
    grand_composite: Profile


class ProblemTable(NamedTuple):
    """One row for each shifted interval, hottest first. A step is an interval of no width."""

    top: Array
    bottom: Array
    surplus: Array
    heat_in: Array
    heat_out: Array


def composites(
    streams: Sequence[Stream], dt_min: float, goal: Targets, *, shifted: bool = False
) -> Composites:
    """The hot and the cold composite curve. That of a kind without streams has no points."""
    pieces = segments(streams, dt_min, shifted=shifted)
    return Composites(
        hot=_composite(pieces.where(pieces.heat > 0), start=0.0),
        cold=_composite(pieces.where(pieces.heat < 0), start=goal.cold_utility + goal.vented),
    )


def curves(process: Process) -> Curves:
    goal = process.targets
    return Curves(*composites(process.streams, process.study.dt_min, goal), goal.grand_composite)


def problem_table(goal: Targets) -> ProblemTable:
    t, heat = goal.grand_composite.temperatures, goal.grand_composite.heat
    return ProblemTable(t[:-1], t[1:], np.diff(heat), heat[:-1], heat[1:])


def _composite(pieces: Segments, start: float) -> Profile:
    if not len(pieces.heat):
        return Profile(np.empty(0), np.empty(0))
    given = surplus(pieces)
    return Profile(given.temperatures, start + np.abs(given.heat[-1] - given.heat))
