"""Builds units for a set of pieces, one match after the other."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from .forbidden_matches import Transshipment, shortfall
from .next_match import choose
from .pieces import Move, Piece, Problem, remainder, units
from .remaining import Remaining
from .vertical_matching import vertical_slice

MOST_STALLED = 8
"""Matches in a row that leave no fewer pieces than ever, before a vertical slice forces progress."""
RANDOMNESS = np.geomspace(0.1, 20, 16).tolist()
"""Under forbidden matches, ever more random choices are tried until one leaves a network possible."""


class Step(NamedTuple):
    moves: list[Move]
    left: list[Piece]


class Builder:
    def __init__(self, problem: Problem, rng: np.random.Generator) -> None:
        self.problem, self.rng = problem, rng
        self.steps = 0
        """The matches chosen so far: a measure of effort that is the same on any machine."""

    def construct(self, pieces: list[Piece], gives_up: Callable[[int], bool] = lambda _: False) -> list[Move]:
        """Where matches stop making progress, methods take over that waste units, but work.

        So it gives no moves only if it `gives_up`, which is told how many units it is heading for.
        """
        moves: list[Move] = []
        pending, allowance = [(pieces, len(pieces), 0)], 20 * len(pieces)
        while pending:
            if gives_up(units(moves) + sum(len(each[0]) - 1 for each in pending)):
                return []
            region, fewest, stalled = pending.pop()
            rest = Remaining(self.problem, region)
            if rest.hot.all() or not rest.hot.any():  # only rounding is left
                continue
            if len(parts := rest.regions()) > 1:
                pending += [(part, min(len(part), fewest), stalled) for part in parts]
                continue
            step = self._safe_step(rest) if stalled < MOST_STALLED and len(moves) < allowance else None
            if not step and rest.barred.any():
                flows = Transshipment(rest)
                pending += [(part, len(part), 0) for part in flows.cut_at_pinch() or flows.shared_out()]
                continue
            if not step:
                step, stalled = Step(*vertical_slice(rest)), 0
            moves += step.moves
            if count := len(step.left):
                pending.append((step.left, min(count, fewest), 0 if count < fewest else stalled + 1))
        return moves

    def attempt(self, pieces: Sequence[Piece], most: int) -> list[Move] | None:
        """One try at serving these pieces with no more than `most` units."""
        randomness, cut_at_once = self.rng.uniform(0.2, 1.5), self.rng.random() < 0.7
        moves: list[Move] = []
        pending = [self.problem.joined(pieces, lengthwise=self.rng.random() < 0.5)]
        self.steps += 1
        while pending:
            if units(moves) + sum(map(self._likely_units, pending)) > most:
                return None
            rest = Remaining(self.problem, pending.pop())
            if cut_at_once and len(parts := rest.regions()) > 1:
                pending += parts
                continue
            if not (step := self._step(rest, randomness)):
                return None
            cut_at_once |= len(step.left) >= len(rest.pieces)
            moves += step.moves
            if step.left:
                pending.append(step.left)
        return moves if units(moves) <= most else None

    def _safe_step(self, rest: Remaining) -> Step | None:
        """A step that the forbidden matches won't make us regret."""
        if not rest.barred.any():
            return self._step(rest, RANDOMNESS[0])
        tolerated = shortfall(rest) + self.problem.rounding
        for randomness in RANDOMNESS if np.isfinite(tolerated) else ():
            step = self._step(rest, randomness)
            if not step or not step.left or shortfall(Remaining(self.problem, step.left)) <= tolerated:
                return step
        return None

    def _step(self, rest: Remaining, randomness: float) -> Step | None:
        self.steps += 1
        if not (choice := choose(rest, self.rng, randomness)):
            return None
        lengthwise = self.rng.random() < 0.5
        left = [piece for n, piece in enumerate(rest.pieces) if n not in choice.sources]
        for source, claim in zip(choice.sources, choice.move.claims, strict=True):
            left += remainder(rest.pieces[source], claim, lengthwise)
        return Step([choice.move], self.problem.joined(left, lengthwise))

    def _likely_units(self, pieces: Sequence[Piece]) -> int:
        """Euler's N − 1, less one for each hot and cold piece that could finish each other."""
        duties: tuple[set[int], set[int]] = (set(), set())
        for piece in pieces:
            duties[int(self.problem.hot[piece.stream])].add(
                round(piece.duty / (100 * self.problem.negligible))
            )
        return max(len(pieces) - 1 - len(duties[0] & duties[1]), 1)
