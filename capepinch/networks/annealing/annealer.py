"""A run of annealing on some streams of a network: a slow cooling, and then a quench."""

import math
import threading
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...model.errors import CapePinchError
from .chain import chain
from .problem import Problem, Solution
from .state import COLD, HOT, MOST_UNITS, STATE

COOLING = 30
"""The temperature falls by this factor while the structure settles."""
QUENCH = 0.1
"""The share of the moves that then take it to `FROZEN`, mostly by small steps."""
FROZEN = 3e-8


class InvalidStart(CapePinchError):
    """The network that a run was given breaks a rule."""


class Run(NamedTuple):
    start: Solution
    streams: Sequence[int]
    """Those whose units may change."""
    moves: int
    temperature: float
    """At the start, as a share of `scale`."""
    scale: float
    """The yearly cost of a typical one of the streams."""
    most_new: int = MOST_UNITS
    """Matches that it may have beyond those of the start; or, if negative, has to lose."""
    seed: int = 0


class Annealer:
    """Any number of threads may call one at once."""

    def __init__(self, problem: Problem) -> None:
        self.problem, self._chain, self._own = problem, chain(), threading.local()

    def priced(self, solution: Solution) -> Solution:
        """A network as it is, with the place and the cost of each unit worked out."""
        return self(Run(solution, (), 0, 1.0, 1.0))

    def __call__(self, run: Run) -> Solution:
        if not hasattr(self._own, "states"):
            self._own.states = self.problem.state(), np.zeros(1, STATE)[0]
        state, best = self._own.states
        members = state["members"][: len(self.problem.streams)]
        members["active"] = np.isin(np.arange(len(members)), run.streams)
        for side in (HOT, COLD):
            own = np.flatnonzero(members["active"] & (members["side"] == side))
            state["active_count"][side], state["active"][side, : len(own)] = len(own), own
        state["seed"] = run.seed
        most = run.most_new + self.problem.new_matches(run.start.units)
        solution, cool = run.start, run.temperature / COOLING
        for share, hot, cold, structural in (
            (1 - QUENCH, run.temperature, cool, 0.75),
            (QUENCH, cool, FROZEN, 0.1),
        ):
            for name, part in solution._asdict().items():
                state[name][: len(part)] = part
            state["most_new"] = most - self.problem.new_matches(solution.units)
            if math.isinf(self._chain(state, best, int(share * run.moves), hot, cold, run.scale, structural)):
                raise InvalidStart(
                    "the search has no valid network to start from. Check for temperatures near absolute "
                    "zero, and for figures in the wrong unit; if there are none, please report this."
                )
            solution = Solution(
                *(best[name][: len(part)].copy() for name, part in solution._asdict().items())
            )
        return solution
