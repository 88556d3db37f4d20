"""The least heating of plants that share mains, as one linear program.

Each cascade buys Q at any temperature, uses u from each main and raises r into it. Cooling is free. Minimise
the sum of Q, such that

    Q + net heat above T + Σ u · (main's share above T, as a hot stream) − Σ r · (the same, as a cold one) ≥ 0

in each cascade at every shifted T, and such that the mains balance, with let-down from hot to cold. Few of
those rows matter, so they are added as the answer breaks them.
"""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..model.errors import CapePinchError
from ..targeting.cascade import Array, Profile, merged
from ..targeting.linear_program import Program, entries
from .mains import Line

SLACK = 1e-9
"""Of the largest heat, by which a row may be broken."""
TRACE = 1e-7
"""Of the same: a smaller transfer is none."""
ROUNDS, MOST_TRIES = 4, 40


class Transfers(NamedTuple):
    """In kW, with a row for each cascade and a column for each main."""

    used: Array
    raised: Array


class Sharing:
    def __init__(self, cascades: Sequence[Profile], lines: Sequence[Line]) -> None:
        """A cascade is the net heat that a plant gives above each shifted temperature."""
        self._scale = max(float(np.abs(cascade.heat).max()) for cascade in cascades) or 1.0
        self._shape = len(cascades), 1 + 2 * len(lines)
        ways = [(1, line.shifted("hot")) for line in lines] + [(-1, line.shifted("cold")) for line in lines]
        corners = merged([0.0], *(way.temperatures for _, way in ways))
        rows, owners, net = [], [], []
        for index, cascade in enumerate(cascades):
            t = merged(cascade.temperatures, corners)
            rows.append(
                np.column_stack([np.ones(2 * len(t)), *(sign * _sides(way, t) for sign, way in ways)])
            )
            net.append(_sides(cascade, t) / self._scale)
            owners.append(np.full(2 * len(t), index))
        self._rows, self._net, self._owners = np.vstack(rows), np.concatenate(net), np.concatenate(owners)
        self._starts = np.searchsorted(self._owners, np.arange(len(cascades)))
        self._known = np.zeros(len(self._net), dtype=bool)
        self._bought = np.zeros(self._shape)
        self._bought[:, 0] = 1.0
        self._program = Program(self._bought.ravel(), "the site's target", upper=10.0 * len(cascades))
        if lines:
            balance = _balance(lines)
            every = np.tile(np.hstack([np.zeros((len(balance), 1)), -balance, balance]), len(cascades))
            self._program.constrain(entries(every), np.zeros(len(every)), np.full(len(every), np.inf))
        # To start with, each plant's own pinch, and all that it has.
        self._add(self._worst(self._net))
        self._add(np.flatnonzero(np.diff(self._owners, prepend=-1)))

    def least_heating(self) -> float:
        return float(self._solve(self._bought)[:, 0].sum()) * self._scale

    def transfers(self) -> Transfers:
        """Of all that give the least heating: those that move the least heat, and of them few and large."""
        x = self._hold(self._bought)
        with suppress(CapePinchError):  # if the solver stumbles here, the answer in hand is as good in heat
            x = self._hold(1.0 - self._bought)
            for other in self._alternatives(x):
                x = other if self._count(other) <= self._count(x) else x
        return Transfers(*np.hsplit(np.where(x > TRACE, x, 0.0)[:, 1:] * self._scale, 2))

    def _alternatives(self, x: Array) -> Iterator[Array]:
        """The fewest transfers are hard to find. Small ones are made dear in rounds, then one by one."""
        # Of equal answers, those of large plants come first, and those that raise hot and use cold.
        size = np.maximum.reduceat(np.abs(self._net), self._starts)[:, None]
        order, place = np.linspace(1.0, 0.0, self._shape[1] // 2), np.arange(self._shape[0])[:, None]
        ties = (1.0 - self._bought) * (1 + 1e-3 * np.concatenate(([0.0], order, order[::-1])) + 1e-5 * place)
        yield (x := self._solve(ties / (size + 1e-3)))
        for _ in range(ROUNDS):
            yield (x := self._solve(ties / (x + 1e-3)))
        open_ = np.flatnonzero((x * ties > TRACE).ravel())
        for closed in open_[np.argsort(x.flat[open_], kind="stable")][:MOST_TRIES]:
            cost = np.where(x > TRACE, 0.0, 1e-2 * ties / (size + 1e-3))
            cost.flat[closed] = 1e3
            if self._count(other := self._solve(cost)) < self._count(x):
                yield (x := other)

    @staticmethod
    def _count(x: Array) -> int:
        return int((x[:, 1:] > TRACE).sum())

    def _hold(self, cost: Array) -> Array:
        """An answer of the least such cost, which all later answers must then match."""
        x = self._solve(cost)
        most = float((x * cost).sum()) + 2 * SLACK * self._shape[0]
        self._program.constrain(entries(cost.reshape(1, -1)), [-np.inf], [most])
        return x

    def _solve(self, cost: Array) -> Array:
        self._program.reprice(cost.ravel())
        while True:
            x = self._program.solve().reshape(self._shape)
            passing = np.where(self._known, 0.0, self._net + (self._rows * x[self._owners]).sum(axis=1))
            worst = self._worst(passing)
            if not len(broken := worst[passing[worst] < -SLACK]):
                return x
            self._add(broken)

    def _worst(self, passing: Array) -> NDArray[np.intp]:
        """The first row of each cascade at which the least heat passes."""
        lowest = np.flatnonzero(passing == np.minimum.reduceat(passing, self._starts)[self._owners])
        return lowest[np.diff(self._owners[lowest], prepend=-1) > 0]

    def _add(self, chosen: NDArray[np.intp]) -> None:
        self._known[chosen] = True
        rows, columns, values = entries(self._rows[chosen])
        matrix = rows, columns + self._owners[chosen][rows] * self._shape[1], values
        self._program.constrain(matrix, -self._net[chosen], np.full(len(chosen), np.inf))


def _sides(profile: Profile, t: Array) -> Array:
    """For rising temperatures: the heat just below each, then just above."""
    return profile.both_sides(t[::-1])[::-1]


def _balance(lines: Sequence[Line]) -> Array:
    """Rows that must weigh each main's surplus to zero or more: heat goes down the mains, and never up."""
    t = merged(*(line.profile.temperatures for line in lines))
    by_temperature = np.column_stack([_sides(line.profile, t) for line in lines])
    return np.vstack([np.tril(np.ones((len(lines), len(lines)))), by_temperature])
