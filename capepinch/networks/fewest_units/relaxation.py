"""Fewer units for more energy: tear out a small unit, buy its heat, and rebuild what lies around it."""

from collections.abc import Collection
from dataclasses import replace

import numpy as np

from ...model.stream import Kind
from ..balance import Balanced
from ..progress import Watch
from .pieces import Move, Piece, Problem, units
from .search import Search, claims, divided

MOST_OFFERS = 3
DEAREST = 0.15
"""The most that all offers together add to the heating, as a share of the heat recovery."""
SMALLEST = 5
"""So many units are candidates at a time."""
TRIES = 8
HALVINGS = 4


def relaxed(
    moves: list[Move], problem: Problem, balanced: Balanced, soft: Collection[str], watch: Watch
) -> list[tuple[float, list[Move]]]:
    """Ever smaller designs, each after its kW of extra heating and cooling."""
    heating, cooling = _carrier(problem, balanced, "hot"), _carrier(problem, balanced, "cold")
    recovery = sum(stream.duty for stream in balanced.streams if stream.kind == "cold") - balanced.load("hot")
    heat, allowed = list(problem.heat), problem.allowed.copy()
    for carrier in (heating, cooling):
        heat[carrier] = heat[carrier] * (1 + max(recovery, 0) / heat[carrier][-1])
    allowed[[n for n, stream in enumerate(balanced.streams) if stream.name in soft], cooling] = False
    search = Search(replace(problem, heat=tuple(heat), allowed=allowed), watch)
    offers: list[tuple[float, list[Move]]] = []
    spent = 0.0
    for _ in range(MOST_OFFERS):
        if not (found := _one_fewer(search, moves, [heating, cooling], DEAREST * recovery - spent)):
            break
        spent, moves = spent + found[0], found[1]
        offers.append((spent, moves))
    return offers


def _carrier(problem: Problem, balanced: Balanced, kind: Kind) -> int:
    """The supply for the extra load: the hottest or coldest in use, but a refrigerant only if it must be."""
    supplies = [
        (n, s) for n, s in enumerate(balanced.supplies, len(balanced.streams)) if s.stream.kind == kind
    ]
    used = [(n, supply) for n, supply in supplies if supply.load and supply.only is None]
    usable = [n for n, supply in used if supply.level.nature != "refrigeration"] or [n for n, _ in used]
    return max(
        usable, key=lambda n: problem.levels[n][0] * (1 if kind == "hot" else -1), default=supplies[0][0]
    )


def _one_fewer(
    search: Search, moves: list[Move], carriers: list[int], budget: float
) -> tuple[float, list[Move]] | None:
    """A smaller design and its penalty, from tearing out one of the smallest units with its neighbours."""
    duties = np.array([min(hot.duty for hot, _ in move.matches) for move in moves])
    served = [
        [n for n, move in enumerate(moves) if any(c.stream == s for c in move.claims)] for s in carriers
    ]
    for small in np.argsort(duties, kind="stable")[:SMALLEST].tolist():
        for _ in range(TRIES):
            if duties[small] > budget or search.watch.is_over():
                return None
            torn = search.neighbourhood(moves, small)
            for users in filter(None, served):
                torn |= search.neighbourhood(moves, int(search.rng.choice(users)))
            kept, old = divided(moves, torn)
            if found := _with_more_utility(search, old, carriers, float(duties[small])):
                return found[0], kept + found[1]
    return None


def _with_more_utility(
    search: Search, torn: list[Move], carriers: list[int], penalty: float
) -> tuple[float, list[Move]] | None:
    """These moves with a unit less. If that works, look for a smaller penalty that does too."""

    def attempt(extra: float, tries: int) -> list[Move] | None:
        pieces = [*claims(torn), *(Piece(carrier, 0.0, extra) for carrier in carriers)]
        return next(
            filter(None, (search.builder.attempt(pieces, units(torn) - 1) for _ in range(tries))), None
        )

    if not (best := attempt(penalty, 1)):
        return None
    failed = 0.0
    for _ in range(HALVINGS):
        middle = (failed + penalty) / 2
        if rebuilt := attempt(middle, 3):
            penalty, best = middle, rebuilt
        else:
            failed = middle
    return penalty, best
