"""Forbidden matches: whether pieces can still be served, and how they divide into easier parts.

Hot pieces that may meet the same cold pieces form a class, and so do such cold pieces. The transshipment
model of Papoulias and Grossmann tells how much each hot class gives each cold class between two levels.
"""

from itertools import count

import numpy as np

from ...targeting.cascade import Array
from ...targeting.forbidden import cuts
from ...targeting.linear_program import minimize
from .pieces import Flags, Numbers, Piece, Problem
from .remaining import Remaining

SCALE = 1e3
"""All heat together, in the program: the solver's tolerance is then far below our own."""
MOST_BLOCKS = 256


def independent_parts(problem: Problem, pieces: list[Piece]) -> list[list[Piece]]:
    """The parts that no network at the target can link: between pinches, restricted ones too."""
    parts, pending = [], Remaining(problem, pieces).regions()
    while pending:
        rest = Remaining(problem, pending.pop())
        if rest.barred.any() and (halves := Transshipment(rest).cut_at_pinch()):
            pending += [region for half in halves for region in Remaining(problem, half).regions()]
        else:
            parts.append(list(rest.pieces))
    return parts


def shortfall(rest: Remaining) -> float:
    """The kW that the cold pieces lack under the forbidden matches; infinite if that is hard to tell."""
    lattice, above = cuts.blocks(rest.barred, MOST_BLOCKS), rest.above[:, ::-1]
    return float(cuts.Cuts(above[rest.hot], above[~rest.hot], lattice).shortfall()[-1]) if lattice else np.inf


class Transshipment:
    """One way for restricted pieces to exchange all their heat, by classes and by cells between levels."""

    def __init__(self, rest: Remaining) -> None:
        self.rest = rest
        by_row, hot_class = np.unique(~rest.barred, axis=0, return_inverse=True)
        self.links, cold_class = np.unique(by_row, axis=1, return_inverse=True)
        self.classes: Numbers = np.zeros(len(rest.hot), dtype=np.intp)
        """Of each piece, among those of its own kind."""
        self.classes[rest.hot], self.classes[~rest.hot] = hot_class.ravel(), cold_class.ravel()
        self.cells = np.diff(rest.below)
        self.supply, demand = (
            np.array([self.cells[kind & (self.classes == n)].sum(axis=0) for n in range(number)])
            for kind, number in zip((rest.hot, ~rest.hot), self.links.shape, strict=True)
        )
        self.taker, self.cell = np.nonzero(demand > 1e-3 * rest.problem.rounding)
        """The cold class and the cell of each sink."""
        self.given = _flows(self.supply, demand[self.taker, self.cell], self.cell, self.links[:, self.taker])
        """kW, by hot class and sink."""

    def cut_at_pinch(self) -> list[list[Piece]]:
        """The pieces on either side of a restricted pinch, or nothing if there is none.

        Such a pinch lies at another level for each class. The hot heat below it is just enough for all
        the cold heat that it may reach.
        """
        rest, rounding = self.rest, self.rest.problem.rounding
        surplus = self.supply.copy()
        np.subtract.at(surplus.T, self.cell, self.given.T)
        passing = np.pad(-surplus.cumsum(axis=1), ((0, 0), (1, 0))) > rounding
        passing[:, -1] = False
        for start, supply in enumerate(self.supply):
            tops = np.zeros(len(self.supply), dtype=np.intp)
            tops[start] = (supply.cumsum() > rest.problem.negligible).argmax() + 1
            tops, reach = self._closure(tops, passing)
            levels = np.append(tops, reach)[self.classes + len(tops) * ~rest.hot]
            if len(halves := rest.cut(rest.below[np.arange(len(levels)), levels, None])) > 1:
                return halves
        return []

    def _closure(self, tops: Numbers, passing: Flags) -> tuple[Numbers, Numbers]:
        """Raise the level of each hot class until no heat from above serves what those below may reach."""
        giving = self.given > self.rest.problem.rounding
        while True:
            reach = (self.links * tops[:, None]).max(axis=0)
            drawn = ((giving & (self.cell < reach[self.taker])) * (self.cell + 1)).max(axis=1, initial=0)
            raised = [
                next(level for level in count(top) if not passes[level])
                for top, passes in zip(np.maximum(tops, drawn).tolist(), passing, strict=True)
            ]
            if raised == tops.tolist():
                return tops, reach
            tops = np.array(raised)

    def shared_out(self) -> list[list[Piece]]:
        """Parts without restrictions: the hot pieces of one class, and slivers of those that they serve."""
        rest, pieces = self.rest, self.rest.pieces
        parts: list[list[Piece]] = [[] for _ in self.supply]
        for row in np.flatnonzero(rest.hot).tolist():
            parts[self.classes[row]].append(pieces[row])
        for taker, cell, amounts in zip(self.taker, self.cell, self.given.T, strict=True):
            if not amounts.any():
                continue
            members = np.flatnonzero(~rest.hot & (self.classes == taker) & (self.cells[:, cell] > 0))
            # Both sides in a fixed order, so that a stream tends to stay with one class.
            upper, reached = self.cells[members, cell].cumsum(), np.append(0, amounts.cumsum())
            reached *= upper[-1] / reached[-1]
            for row, top in zip(members.tolist(), upper.tolist(), strict=True):
                piece, (low, high) = pieces[row], rest.below[row, cell : cell + 2].tolist()
                shares = piece.share * np.diff(((reached - top) / (high - low) + 1).clip(0, 1))
                span = (piece.low + low / piece.share, piece.low + high / piece.share)
                for giver in np.flatnonzero(shares).tolist():
                    parts[giver].append(Piece(piece.stream, *span, float(shares[giver])))
        return [part for part in (rest.problem.joined(part, lengthwise=True) for part in parts) if part]


def _flows(supply: Array, demand: Array, cell: Numbers, links: Flags) -> Array:
    """The kW from each hot class to each sink, which has a `demand` in one `cell`.

    For hot class k and cell c: heat passed down from c + 1, plus supply, less all that it gives there, is
    at least what it passes down. As much as possible is given; that is all of it, but for rounding.
    """
    classes, cells = supply.shape
    giver, sink = np.nonzero(links)
    flow, passed = np.arange(len(sink)), np.arange(supply.size)
    inner = passed[passed % cells > 0]
    rows = np.concatenate((giver * cells + cell[sink], supply.size + sink, passed, inner - 1))
    columns = np.concatenate((flow, flow, len(flow) + passed, len(flow) + inner))
    values = np.concatenate((np.ones(2 * len(flow) + len(passed)), -np.ones(len(inner))))
    scale = SCALE / supply.sum()
    most = np.concatenate((supply.ravel(), demand)) * scale
    # A slight slope keeps each class to one end of a stream, instead of every other cell.
    slope = 1e-4 * (giver / classes) * (cell[sink] / cells)
    cost = np.concatenate((slope - 1, np.zeros(len(passed))))
    best = minimize(cost, (rows, columns, values), np.full(len(most), -np.inf), most, "the forbidden matches")
    given = np.zeros(links.shape)
    given[giver, sink] = best[: len(flow)] / scale
    return given
