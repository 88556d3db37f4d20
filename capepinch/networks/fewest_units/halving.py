"""Large problems as several small ones, which all meet the target.

Hundreds of pieces that overlap all compete for the same slack, and matching one pair at a time uses it up.
So a linear program deals them out to two halves that each balance, and each keep a fair part of the slack at
every level. It has to split only a few pieces between the two, and each of those costs about one unit.
"""

import numpy as np

from ...targeting.cascade import Array
from ...targeting.linear_program import entries, minimize
from .pieces import Piece, Problem
from .remaining import Remaining

LARGE, SMALL = 90, 70
"""A problem of more pieces than the first is halved, until no part has more than the second."""
FAIR = 0.35
"""The least share of the slack that a half gets."""
SCALE = 1e3
ROUNDS = 3


def small_parts(
    problem: Problem, pieces: list[Piece], rng: np.random.Generator, most: int = LARGE
) -> list[list[Piece]]:
    """Pieces under forbidden matches stay together."""
    if len(pieces) <= most or (rest := Remaining(problem, pieces)).barred.any():
        return [pieces]
    shares = _first_half(rest, rng)
    halves = [
        problem.joined(
            (p._replace(share=p.share * x) for p, x in zip(pieces, own.tolist(), strict=True) if x),
            lengthwise=True,
        )
        for own in (shares, 1 - shares)
    ]
    if max(map(len, halves)) > 0.8 * len(pieces):
        return [pieces]
    return [part for half in halves for part in small_parts(problem, half, rng, SMALL)]


def _first_half(rest: Remaining, rng: np.random.Generator) -> Array:
    """The share of each piece's flow. Each round draws the shares further toward 0 and 1."""
    count = len(rest.duty)
    lacking = (np.where(rest.hot, -1.0, 1.0)[:, None] * rest.below).T * (SCALE / rest.duty.sum())
    slack = lacking.sum(axis=1)
    matrix = np.vstack((lacking, np.ones(count), np.eye(count)))
    low, high = np.sort([FAIR * slack, (1 - FAIR) * slack], axis=0)
    least = np.concatenate((low, [0.45 * count], np.zeros(count)))
    most = np.concatenate((high, [0.55 * count], np.ones(count)))
    shares = rng.random(count)
    for _ in range(ROUNDS):
        shares = minimize(0.5 - shares, entries(matrix), least, most, "the halves of a large plant")
    return np.where(shares > 1 - 1e-12, 1.0, np.where(shares < 1e-12, 0.0, shares))
