"""The search for few units: build a network, then tear out parts of it and build them anew.

The effort is counted in steps and the search is seeded, so only the time limit can change the answer.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence

import numpy as np

from ..progress import Watch
from .building import Builder
from .forbidden_matches import independent_parts
from .halving import small_parts
from .pieces import Move, Piece, Problem, units

MOST_STEPS = 25_000
APART, TOGETHER, POLISH = 0.75, 0.15, 0.25
"""The effort for the regions between pinches, for the whole network, and for its branches and area."""
LARGEST_WHOLE = 250
"""Pieces. Beyond that, one draft of a whole region is slow and poor."""
LARGEST_TEAR = 10
JUMP_RATE = 0.15
"""How often a tear spreads to any unit, instead of a neighbour."""
UPHILL_RATE = 0.03
"""How often a rebuilt part may have one unit more."""


class Search:
    def __init__(self, problem: Problem, watch: Watch) -> None:
        self.problem, self.watch = problem, watch
        self.rng = np.random.default_rng(0)
        self.builder = Builder(problem, self.rng)
        self.effort = 1.0

    def design(self, pieces: list[Piece]) -> list[Move]:
        """Units for pieces that balance. The first drafts are made however late it is."""
        between_pinches = independent_parts(self.problem, pieces)
        size = sum(map(len, between_pinches))
        effort = min(40 * size + 3 * size**2, MOST_STEPS)
        self.effort = 2 * size + (APART + TOGETHER + POLISH) * effort
        drafts = [pair for region in between_pinches for pair in self._drafts(region)]
        # Most effort goes where a draft is furthest from Euler's N − 1.
        room = [max(units(d) - len(r) + 1, 0) + 0.1 * len(r) for r, d in drafts]
        moves: list[Move] = []
        for (_, draft), weight in zip(drafts, room, strict=True):
            moves += self._explored(draft, APART * effort * weight / sum(room))
        return self._polished(self._explored(moves, TOGETHER * effort), POLISH * effort)

    def _drafts(self, region: list[Piece]) -> list[tuple[list[Piece], list[Move]]]:
        """A large region is drafted in parts, which is quick, and then whole, which may take fewer units."""
        parts = [(part, self.builder.construct(part)) for part in small_parts(self.problem, region, self.rng)]
        if len(parts) == 1 or len(region) > LARGEST_WHOLE:
            return parts
        rival = sum(units(draft) for _, draft in parts)
        whole = self.builder.construct(region, lambda count: count >= rival or self.watch.is_over())
        return [(region, whole)] if whole else parts

    def neighbourhood(self, moves: Sequence[Move], seed: int) -> set[int]:
        """Some moves that hang together, taken stream by stream so that their pieces join."""
        on_stream: dict[int, list[tuple[float, int]]] = defaultdict(list)
        for n, move in enumerate(moves):
            for claim in move.claims:
                on_stream[claim.stream].append((claim.low + claim.high, n))
        size = min(int(self.rng.integers(3, LARGEST_TEAR + 1)), len(moves))
        torn, frontier = {seed}, list(moves[seed].claims)
        while len(torn) < size:
            if not frontier or self.rng.random() < JUMP_RATE:
                found = [int(self.rng.integers(len(moves)))]
            else:
                claim = frontier.pop(int(self.rng.integers(len(frontier))))
                near = sorted(on_stream[claim.stream], key=lambda at: abs(at[0] - claim.low - claim.high))
                if self.problem.flat[claim.stream]:
                    near = [near[n] for n in self.rng.permutation(len(near))]
                found = [n for _, n in near[: int(self.rng.integers(2, 7))]]
            for n in found:
                if n not in torn:
                    torn.add(n)
                    frontier += moves[n].claims
        return torn

    def _explored(self, moves: list[Move], steps: float) -> list[Move]:
        """Large-neighbourhood search. Equal designs are accepted too, as they lead to better ones."""
        best = moves
        for _ in self._rounds(steps if len(moves) > 1 else 0):
            kept, old = self._tear(moves)
            leeway = self.rng.random() < UPHILL_RATE and units(moves) <= units(best)
            if new := self.builder.attempt(claims(old), units(old) + leeway):
                moves = kept + new
                best = min(best, moves, key=self._complexity)
        return best

    def _polished(self, moves: list[Move], steps: float) -> list[Move]:
        """Accept only what has fewer units, or else fewer branches, or else less area."""
        for _ in self._rounds(steps if len(moves) > 1 else 0):
            kept, old = self._tear(moves)
            if new := self.builder.attempt(claims(old), units(old)):
                moves = kept + min(
                    old, new, key=lambda part: (self._complexity(part), self._conductance(part))
                )
        return moves

    def _rounds(self, steps: float) -> Iterator[None]:
        stop = self.builder.steps + steps
        while self.builder.steps < stop and not self.watch.is_over():
            yield
            self.watch.report(self.builder.steps / self.effort, "")

    def _tear(self, moves: Sequence[Move]) -> tuple[list[Move], list[Move]]:
        return divided(moves, self.neighbourhood(moves, int(self.rng.integers(len(moves)))))

    def _complexity(self, moves: Sequence[Move]) -> tuple[int, int]:
        """Units, and then branches."""
        sides = (side for move in moves for pair in move.matches for side in pair)
        return units(moves), sum(side.share < 1 and not self.problem.flat[side.stream] for side in sides)

    def _conductance(self, moves: Sequence[Move]) -> float:
        return sum(self.problem.conductance(*pair) for move in moves for pair in move.matches)


def divided(moves: Sequence[Move], torn: set[int]) -> tuple[list[Move], list[Move]]:
    """The moves that are kept, and those at the `torn` positions."""
    return [move for n, move in enumerate(moves) if n not in torn], [moves[n] for n in sorted(torn)]


def claims(moves: Sequence[Move]) -> list[Piece]:
    return [claim for move in moves for claim in move.claims]
