"""Remaining-problem analysis: the cascade of the pieces that no unit serves yet."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from ...targeting.cascade import Array
from .pieces import Flags, Piece, Problem


class Remaining:
    """Pieces as rows of heat at common levels, between which every row is straight.

    A match passes heat down through the levels between its two sides. The rest can still meet the
    target as long as that heat nowhere exceeds the `slack`, which is the rest's grand composite curve.
    """

    def __init__(self, problem: Problem, pieces: Sequence[Piece]) -> None:
        self.problem, self.pieces = problem, pieces
        columns = np.array(pieces).T
        self.stream, (self.low, self.high, self.share) = columns[0].astype(np.intp), columns[1:]
        self.hot = problem.hot[self.stream]
        self.duty: Array = self.share * (self.high - self.low)
        curves = [(problem.levels[piece.stream], problem.heat[piece.stream]) for piece in pieces]
        ends = np.concatenate([np.interp(p[1:3], q, x) for p, (x, q) in zip(pieces, curves, strict=True)])
        kinks = np.concatenate([x for x, _ in curves])
        self.levels = np.unique(np.concatenate((ends, kinks[(kinks > ends.min()) & (kinks < ends.max())])))
        along = np.array([np.interp(self.levels, x, q) for x, q in curves])
        self.onward: Array = (along - self.low[:, None]) * self.share[:, None]
        """The heat below each level, if the piece went on along its stream at both ends."""
        self.below: Array = np.minimum(np.maximum(self.onward, 0), self.duty[:, None])
        self.above: Array = self.duty[:, None] - self.below
        self.slack: Array = np.maximum(np.where(self.hot, -1.0, 1.0) @ self.below, 0)

    @property
    def barred(self) -> Flags:
        """The forbidden matches, by hot and cold piece."""
        allowed: Flags = self.problem.allowed[self.stream[self.hot, None], self.stream[~self.hot]]
        return ~allowed

    def regions(self) -> list[list[Piece]]:
        """The pieces between one pinch and the next."""
        empty = self.slack <= self.problem.rounding
        pinches = np.flatnonzero(empty[1:-1] & ~(empty[:-2] & empty[2:])) + 1
        return self.cut(self.below[:, pinches]) if len(pinches) else [list(self.pieces)]

    def cut(self, heats: Array) -> list[list[Piece]]:
        """Cut each piece at the heats in its row, and gather the first parts, the second, and so on."""
        parts: list[list[Piece]] = [[] for _ in range(heats.shape[1] + 1)]
        negligible = self.problem.negligible
        cuts = self.low[:, None] + np.where(heats > negligible, heats, 0) / self.share[:, None]
        cuts = np.where(heats < self.duty[:, None] - negligible, cuts, self.high[:, None])
        for piece, own in zip(self.pieces, cuts.tolist(), strict=True):
            for part, (low, high) in zip(parts, pairwise([piece.low, *own, piece.high]), strict=True):
                if (high - low) * piece.share > negligible:
                    part.append(Piece(piece.stream, low, high, piece.share))
        return [part for part in parts if part]


def ceiling(wanted: Array, room: Array, rounding: float) -> Array:
    """For each row, the greatest q for which min(wanted, q) ≤ room, also between the levels.

    >>> ceiling(np.array([[0.0, 4], [0, 2]]), np.array([[1.0, 3], [1, 3]]), 0.0).tolist()
    [2.0, inf]
    """
    excess = wanted - room
    over = excess > rounding
    least: Array = np.where(over, room, np.inf).min(axis=1)
    row, cell = np.nonzero(over[:, 1:] != over[:, :-1])
    before, after, start = excess[row, cell], excess[row, cell + 1], room[row, cell]
    way = np.minimum(np.maximum(before / (before - after), 0), 1)
    np.minimum.at(least, row, start + (room[row, cell + 1] - start) * way)
    return least
