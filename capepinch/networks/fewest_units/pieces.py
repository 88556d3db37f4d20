"""What the search works on: pieces of streams, laid along one axis of temperature.

A stream is a strip, as long as its duty and as wide as its flow. A piece is a rectangle of that strip, and
a design covers every strip with pieces that are matched in pairs.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...targeting.cascade import Array

Flags = NDArray[np.bool_]
Numbers = NDArray[np.intp]
SAME_SHARE = 1e-10
SAMPLES = np.linspace(0.1, 0.9, 5)


class Piece(NamedTuple):
    """A share of a stream's flow, from `low` to `high` kW, counted from the stream's cold end."""

    stream: int
    low: float
    high: float
    share: float = 1.0

    @property
    def duty(self) -> float:
        return self.share * (self.high - self.low)

    def end(self, duty: float, top: bool, share: float = 1.0) -> "Piece":
        """So many kW at its hot or its cold end, on a branch with `share` of its flow."""
        share *= self.share
        span = duty / share
        low, high = (self.high - span, self.high) if top else (self.low, self.low + span)
        return Piece(self.stream, low, high, share)


class Move(NamedTuple):
    """One exchanger, or several on the branches of one split, which mix again at unequal temperatures."""

    matches: tuple[tuple[Piece, Piece], ...]
    """The hot and the cold side of each."""
    claims: tuple[Piece, ...]
    """What it uses up. A split comes first, as the one piece from its inlet to its mixed outlet."""

    @property
    def branches(self) -> list[Piece]:
        return [side for pair in self.matches for side in pair if side.stream == self.claims[0].stream]


def match(hot: Piece, cold: Piece) -> Move:
    return Move(((hot, cold),), (hot, cold))


def units(moves: Iterable[Move]) -> int:
    return sum(len(move.matches) for move in moves)


@dataclass(frozen=True, eq=False)
class Problem:
    """Streams and utilities whose heat balances, by their numbers."""

    levels: tuple[Array, ...]
    """The points of each stream on an axis that rises with shifted temperature and has no steps."""
    heat: tuple[Array, ...]
    """At those points, in kW from the cold end."""
    curves: tuple[tuple[Array, Array], ...]
    """Each stream's own points: kW from the cold end, and real °C."""
    hot: Flags
    flat: Flags
    """Streams whose whole range holds no heat of the other kind, so that their units go in any order."""
    allowed: Flags
    """By hot and cold stream."""
    rounding: float
    """kW that may be lost in rounding."""

    @property
    def negligible(self) -> float:
        """kW that are too few to be a piece."""
        return 10 * self.rounding

    def conductance(self, hot: Piece, cold: Piece) -> float:
        """Roughly the UA of a match, in kW/K: enough to tell the better of two."""
        t_hot, t_cold = (
            np.interp(p.low + SAMPLES * (p.high - p.low), *self.curves[p.stream]) for p in (hot, cold)
        )
        return hot.duty * float((1 / np.maximum(t_hot - t_cold, 0.1)).mean())

    def rounded_out(self, part: Piece, piece: Piece) -> Piece:
        """A part of a piece, stretched over any negligible heat that it would leave."""
        low = piece.low if (part.low - piece.low) * part.share <= self.negligible else part.low
        high = piece.high if (piece.high - part.high) * part.share <= self.negligible else part.high
        share = piece.share if (piece.share - part.share) * (high - low) <= self.negligible else part.share
        return Piece(piece.stream, low, high, share)

    def joined(self, pieces: Iterable[Piece], lengthwise: bool) -> list[Piece]:
        """The same heat in as few pieces as we can find: long branches, or else whole cross-sections."""
        by_stream: dict[int, list[Piece]] = defaultdict(list)
        for piece in pieces:
            by_stream[piece.stream].append(piece)
        result: list[Piece] = []
        for stream, own in sorted(by_stream.items()):
            if self.flat[stream]:
                result.append(Piece(stream, 0.0, sum(piece.duty for piece in own)))
            elif len(own) == 1:
                result += own
            else:
                sections = _sections(own, self.negligible)
                layers = list(_layers(sections))
                result += layers if len(layers) < len(sections) + lengthwise else sections
        return [piece for piece in result if piece.duty > self.negligible]


def remainder(piece: Piece, part: Piece, lengthwise: bool) -> list[Piece]:
    """What a part leaves of a piece. The branch beside it runs the piece's whole length, or only its own."""
    stream, low, high, share = piece
    width, along = (part.share, piece) if lengthwise else (share, part)
    around = (
        Piece(stream, low, part.low, width),
        Piece(stream, part.high, high, width),
        Piece(stream, along.low, along.high, share - part.share),
    )
    return [rest for rest in around if rest.duty > 0]


def _sections(pieces: Sequence[Piece], negligible: float) -> list[Piece]:
    """Pieces of one stream, added up into stretches of constant flow."""
    sections: list[Piece] = []
    for low, high in pairwise(sorted({heat for piece in pieces for heat in (piece.low, piece.high)})):
        share = sum(piece.share for piece in pieces if piece.low <= low and high <= piece.high)
        last = sections[-1] if sections else None
        if last and last.high == low and (abs(share - last.share) <= SAME_SHARE or high - low <= negligible):
            sections[-1] = last._replace(high=high)
        elif share:
            sections.append(Piece(pieces[0].stream, low, high, 1.0 if share > 1 - SAME_SHARE else share))
    return sections


def _layers(sections: Sequence[Piece]) -> Iterator[Piece]:
    """The same stretches as branches, each as long as it can be."""
    running: list[Piece] = []
    for section in sections:
        joins = running and running[0].high == section.low
        room, kept = section.share, []
        for branch in running:
            goes_on = min(branch.share, room) if joins and room > SAME_SHARE else 0.0
            if branch.share - goes_on > SAME_SHARE:
                yield branch._replace(share=branch.share - goes_on)
            if goes_on:
                kept.append(branch._replace(high=section.high, share=goes_on))
            room -= goes_on
        running = [*kept, section._replace(share=room)] if room > SAME_SHARE else kept
    yield from running
