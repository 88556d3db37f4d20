"""Streams as a transport problem: groups of sources and sinks, and which may not meet."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...model.errors import CapePinchError
from ...model.stream import Kind, Stream
from ..cascade import TOLERANCE, Array, Profile, segments, surplus
from . import cuts, transshipment

MOST_CELLS = 50_000_000
"""Groups of streams times temperatures: 400 MB."""
FEW_BLOCKS = 512
BLOCKS_PER_MATCH = 50
"""So many take as long as one allowed match adds to the linear program."""


class Ban(NamedTuple):
    """No stream named in `givers` may give heat to one named in `takers`."""

    hot: str
    cold: str
    """The two labels as the user wrote them."""
    givers: frozenset[str]
    takers: frozenset[str]


class Side(NamedTuple):
    """Streams of one kind. Those under the same bans are one group, as they can stand in for each other."""

    heat: list[Profile]
    """Of each group, counted from the top."""
    bans: NDArray[np.bool_]
    """Groups by bans."""

    def mirrored(self) -> Side:
        return Side([mirrored(profile) for profile in self.heat], self.bans)


@dataclass(frozen=True)
class Transport:
    """Sources that give heat to sinks at their own temperature or below."""

    sources: Side
    sinks: Side

    @classmethod
    def of(cls, streams: Sequence[Stream], dt_min: float, bans: Sequence[Ban]) -> Transport:
        return cls(_side(streams, "hot", dt_min, bans), _side(streams, "cold", dt_min, bans))

    def mirrored(self) -> Transport:
        """With temperatures negated, hot streams are the sinks, and what they lack is cooling."""
        return Transport(self.sinks.mirrored(), self.sources.mirrored())

    @property
    def tolerance(self) -> float:
        return TOLERANCE * sum(float(p.heat[-1]) for p in (*self.sources.heat, *self.sinks.heat))

    def points(self) -> Array:
        """Every corner's temperature, hottest first; that of a step twice."""
        corners = [p.temperatures for p in (*self.sources.heat, *self.sinks.heat)]
        steps = np.concatenate([t[1:][t[1:] == t[:-1]] for t in corners])
        return np.sort(np.concatenate((np.unique(np.concatenate(corners)), np.unique(steps))))[::-1]

    def shortfall(self, points: Array) -> Shortfall:
        if (groups := len(self.sources.heat) + len(self.sinks.heat)) * len(points) > MOST_CELLS:
            raise CapePinchError(
                f"{groups:,} differently restricted groups of streams at {len(points):,} temperatures are "
                "too many. Forbid whole zones in place of single streams, or target one zone at a time."
            )
        givers, takers = (side.bans.astype(np.float32) for side in (self.sources, self.sinks))
        return Shortfall(_sampled(self.sources, points), _sampled(self.sinks, points), givers, takers)


@dataclass(frozen=True)
class Shortfall:
    """A function from the bans in force to the least heat that the sinks lack above each point."""

    supply: Array
    demand: Array
    givers: NDArray[np.float32]
    takers: NDArray[np.float32]
    """Groups by bans, as ones and zeros."""

    def __call__(self, in_force: Sequence[int] | slice) -> Array:
        barred = self.givers[:, in_force] @ self.takers[:, in_force].T > 0
        if found := self._cuts(barred):
            return found.shortfall()
        return transshipment.shortfall(self.supply, self.demand, barred)

    def decisive(self) -> NDArray[np.bool_]:
        """For each ban, False if lifting it alone is sure to save nothing."""
        bans = self.givers @ self.takers.T
        found = self._cuts(bans > 0, worth=20)
        needed = (bans == 1) & (found.severed() if found else True)
        decides: NDArray[np.bool_] = (self.givers * (needed @ self.takers)).any(axis=0)
        return decides

    def _cuts(self, barred: NDArray[np.bool_], worth: int = 1) -> cuts.Cuts | None:
        """None if they would take longer than `worth` programs.

        Blocks are few unless nearly everything is forbidden, and then the program is small.
        """
        affordable = worth * max(FEW_BLOCKS, BLOCKS_PER_MATCH * int((~barred).sum()))
        lattice = cuts.blocks(barred, min(affordable, MOST_CELLS // max(*barred.shape, self.demand.shape[1])))
        return cuts.Cuts(self.supply, self.demand, lattice) if lattice else None


def least_heating(problem: Transport) -> float:
    """All that the sinks lack under all the bans, in kW."""
    return float(problem.shortfall(problem.points())(slice(None))[-1]) if problem.sinks.heat else 0.0


def mirrored(profile: Profile) -> Profile:
    """A rising profile with its temperatures negated, and its heat counted from the other end."""
    return Profile(-profile.temperatures[::-1], profile.heat[-1] - profile.heat[::-1])


def _side(streams: Sequence[Stream], kind: Kind, dt_min: float, bans: Sequence[Ban]) -> Side:
    under: dict[str, list[int]] = defaultdict(list)
    for position, ban in enumerate(bans):
        for name in ban.givers if kind == "hot" else ban.takers:
            under[name].append(position)
    groups: dict[tuple[int, ...], list[Stream]] = defaultdict(list)
    for stream in streams:
        if stream.included and stream.kind == kind:
            groups[tuple(under.get(stream.name, ()))].append(stream)
    membership = np.zeros((len(groups), len(bans)), dtype=bool)
    for row, positions in zip(membership, groups, strict=True):
        row[list(positions)] = True
    given = (surplus(segments(group, dt_min)) for group in groups.values())
    return Side([Profile(p.temperatures, np.abs(p.heat)) for p in given], membership)


def _sampled(side: Side, points: Array) -> Array:
    below_step = np.flatnonzero(points[1:] == points[:-1]) + 1
    heat = np.empty((len(side.heat), len(points)))
    for row, profile in zip(heat, side.heat, strict=True):
        t = profile.temperatures
        if (t[1:] == t[:-1]).any():
            row[:] = profile.above(points)
            row[below_step] = profile.below(points[below_step])
        else:
            row[:] = np.interp(-points, -t, profile.heat)
    return heat
