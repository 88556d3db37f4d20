"""The heat that sinks lack when some sources may not serve them, by the worst cut of the cascade.

By max-flow min-cut, the heat lacking above T is the greatest deficit of any set of sinks' heat above T,
against all the heat that may reach it. Read from the top down, such a set starts with all sinks and only
ever loses some. It is worth losing them only to shut sources out, so each of its states is a *block*:
some sinks, with the sources that are forbidden to every one of them. With F the deficit of a block
summed from the top, the worst cut that is in block b at T has the deficit

    V_b(T) = F_b(T) + max over T' ≥ T and wider blocks a of (V_a(T') − F_b(T')).

Without restrictions there is one block, and this is the heat cascade.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..cascade import Array

Flags = NDArray[np.bool_]
SMALL = 30_000_000
"""Products. For fewer, the threads of BLAS cost more than they save, many times so on a busy machine."""


class Lattice(NamedTuple):
    """Blocks, widest first."""

    sinks: Flags
    """Blocks by sinks."""
    shut_out: Flags
    """Blocks by sources: those that may serve none of the block's sinks."""
    wider: list[list[int]]
    """For each block, those from which shutting out one more source leads to it."""


def blocks(barred: Flags, most: int) -> Lattice | None:
    """The blocks of a matrix of sources by sinks; None if there are more than `most`."""
    packed = np.packbits(barred, axis=1, bitorder="little")
    masks = {int.from_bytes(row.tobytes(), "little") for row in packed}
    waiting = [(1 << barred.shape[1]) - 1]
    wider: dict[int, list[int]] = {waiting[0]: []}
    for sinks in waiting:
        for narrower in {sinks & mask for mask in masks} - {sinks, 0}:
            if narrower not in wider:
                wider[narrower] = []
                waiting.append(narrower)
            wider[narrower].append(sinks)
        if len(wider) > most:
            return None
    position = {sinks: n for n, sinks in enumerate(sorted(wider, key=int.bit_count, reverse=True))}
    rows = np.frombuffer(b"".join(sinks.to_bytes(packed.shape[1], "little") for sinks in position), np.uint8)
    held = np.unpackbits(rows.reshape(len(position), -1), axis=1, count=barred.shape[1], bitorder="little")
    shut_out = _sums(held > 0, np.ascontiguousarray(~barred.T, dtype=float)) == 0
    return Lattice(held > 0, shut_out, [[position[each] for each in wider[sinks]] for sinks in position])


class Cuts:
    """The worst cut into every block. Rows hold each source's or sink's heat above the points."""

    def __init__(self, supply: Array, demand: Array, lattice: Lattice) -> None:
        self._supply, self._demand, self._lattice = supply, demand, lattice
        self._worst = worst = self._own(slice(None))
        for deficit, wider in zip(worst[1:], lattice.wider[1:], strict=True):
            deficit += np.maximum.accumulate(worst.take(wider, axis=0).max(axis=0) - deficit)

    def shortfall(self) -> Array:
        """The least heat lacking above each point."""
        lacking: Array = np.maximum.accumulate(self._worst.max(axis=0).clip(min=0))
        return lacking

    def severed(self) -> Flags:
        """Sources by sinks: the matches that the worst cut of all needs to be forbidden.

        If any other is allowed, that cut still stands, so that no heating is saved.
        """
        shut = np.zeros(self._supply.shape, dtype=bool)[:, 1:]
        held = np.zeros(self._demand.shape, dtype=bool)[:, 1:]
        for block, intervals in self._worst_cut():
            shut[self._lattice.shut_out[block], intervals] = True
            held[self._lattice.sinks[block], intervals] = True
        withheld = np.logical_or.accumulate(shut & (np.diff(self._supply) > 0), axis=1)
        wanting = held & (np.diff(self._demand) > 0)
        return withheld.astype(np.float32) @ wanting.T.astype(np.float32) > 0

    def _own(self, chosen: int | slice) -> Array:
        """F, of these blocks."""
        sinks, shut_out, _ = self._lattice
        deficit = _sums(sinks[chosen], self._demand)
        deficit -= _sums(~shut_out[chosen], self._supply)
        return deficit

    def _worst_cut(self) -> Iterator[tuple[int, slice]]:
        """Its blocks, each with the intervals that it spans, from the bottom up."""
        block, end = divmod(int(self._worst.argmax()), self._worst.shape[1])
        while block:
            wider = self._lattice.wider[block]
            arriving = self._worst[wider]
            start = int((arriving.max(axis=0) - self._own(block))[: end + 1].argmax())
            yield block, slice(start, end)
            block, end = wider[int(arriving[:, start].argmax())], start
        yield 0, slice(end)


def _sums(chosen: Flags, rows: Array) -> Array:
    """For each set of flags, the sum of the rows that it chooses."""
    weights, is_small = chosen.astype(float), chosen.size * rows.shape[1] < SMALL
    sums: Array = np.einsum("...i,ij->...j", weights, rows) if is_small else weights @ rows
    return sums
