"""The last resort, which always succeeds: match the composite curves vertically, a slice at a time."""

import numpy as np

from ...targeting.cascade import Array
from .pieces import Move, Piece, match
from .remaining import Remaining


def vertical_slice(rest: Remaining) -> tuple[list[Move], list[Piece]]:
    """Units for the coldest heat of both composite curves, and the pieces that are left.

    Up to the first kink all hot pieces span the same temperatures, and so do all cold ones: any branch
    of one can meet any branch of the other. The slice goes on past further kinks while that still works.
    """
    composites = [rest.below[kind].sum(axis=0) for kind in (rest.hot, ~rest.hot)]
    kinks = np.unique(np.concatenate(composites))
    kinks = kinks[kinks > 10 * rest.problem.negligible]
    if not len(kinks):
        return [], []
    moves, loads = _slice(rest, composites, kinks[0])
    for heat in kinks[1:]:
        wider, more = _slice(rest, composites, heat)
        if len(wider) > len(moves) + 1 or not all(_feasible(rest, move) for move in wider):
            break
        moves, loads = wider, more
    left = [p._replace(low=p.low + q / p.share) for p, q in zip(rest.pieces, loads.tolist(), strict=True)]
    return moves, [piece for piece in left if piece.duty > rest.problem.negligible]


def _slice(rest: Remaining, composites: list[Array], heat: float) -> tuple[list[Move], Array]:
    """Pair off the first `heat` kW of both kinds by the north-west corner rule."""
    loads = np.array(
        [np.interp(heat, composites[not hot], row) for hot, row in zip(rest.hot, rest.below, strict=True)]
    )
    loads[loads <= rest.problem.rounding] = 0
    parts = [piece.end(load, top=False) for piece, load in zip(rest.pieces, loads.tolist(), strict=True)]
    hot, cold = (
        [
            (part, part.duty)
            for part, is_hot in zip(parts, rest.hot, strict=True)
            if is_hot == kind and part.duty
        ]
        for kind in (True, False)
    )
    moves = []
    while hot and cold:
        duty = min(hot[-1][1], cold[-1][1])
        sides = []
        for queue in (hot, cold):
            part, left = queue.pop()
            taken = duty if left - duty > rest.problem.rounding else left
            sides.append(part._replace(share=part.share * taken / part.duty))
            if taken < left:
                queue.append((part, left - duty))
        moves.append(match(*sides))
    return moves, loads


def _feasible(rest: Remaining, move: Move) -> bool:
    hot, cold = Remaining(rest.problem, move.claims).below
    return bool((hot <= cold + rest.problem.rounding).all())
