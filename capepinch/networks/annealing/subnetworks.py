"""Subnetworks: sets of streams that exchange heat only among themselves, and with utilities.

The cost of a network is the sum of theirs. So the subnetworks of all runs can be pooled, and any choice of
them that has each stream once is a network too. A set-partitioning program finds the cheapest.
"""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ...targeting.linear_program import minimize
from .problem import Problem, Records, Solution
from .state import NONE

MOST_KEPT = 600
"""Subnetworks that the pool keeps beside those in use; the oldest go first."""

Links = list[set[int]]


def links(solution: Solution) -> Links:
    """For each stream, those that it shares a unit with, or a re-piped exchanger."""
    found: Links = [set() for _ in solution.slot_count]
    units = solution.units[solution.units["in_use"]]
    borrowing = units[units["shell"] != NONE]
    lenders = solution.units[borrowing["shell"]]
    repiped = np.column_stack([each["member"].min(axis=1) for each in (borrowing, lenders)])
    for one, other in np.concatenate((units["member"], repiped)).tolist():
        if max(one, other) < len(found):
            found[one].add(other)
            found[other].add(one)
    return found


def subnetworks(linked: Links, streams: Iterable[int]) -> Iterator[list[int]]:
    """Those that hold any of these streams. Each starts at that stream, and has the nearest next."""
    seen: set[int] = set()
    for first in streams:
        if first not in seen:
            reached = [first]
            seen.add(first)
            for stream in reached:
                reached += sorted(linked[stream] - seen)
                seen |= linked[stream]
            yield reached


def units_on(solution: Solution, streams: Sequence[int]) -> Records:
    """The numbers of the units on some streams."""
    return np.flatnonzero(solution.units["in_use"] & np.isin(solution.units["member"], streams).any(axis=1))


class Key(NamedTuple):
    streams: tuple[int, ...]
    new_matches: int
    """Zero where their number is free."""


class Subnetwork(NamedTuple):
    numbers: Records
    """Of its units, in the network that it came from."""
    part: Solution
    """Only its own units and streams."""
    cost: float


class Pool:
    """The cheapest subnetwork so far of each set of streams; in a retrofit, with each count of new units."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self._cheapest: dict[Key, Subnetwork] = {}

    def add(self, solution: Solution, streams: Iterable[int]) -> None:
        existing = len(self.problem.existing)
        room = (self.problem.unit_count - existing) / len(self.problem.streams)
        for own in map(sorted, subnetworks(links(solution), streams)):
            numbers = units_on(solution, own)
            if (numbers >= existing).sum() > room * len(own):  # so that any choice of them fits together
                continue
            part = Solution(solution.units[numbers], solution.slot_count[own], solution.slots[own])
            key = Key(
                tuple(own), self.problem.new_matches(solution.units, own) if self.problem.existing else 0
            )
            known = self._cheapest.pop(key, None)
            is_better = not known or part.cost < known.cost - 1e-9 * abs(known.cost)
            self._cheapest[key] = known if known and not is_better else Subnetwork(numbers, part, part.cost)

    def best(self, limits: Sequence[int | None]) -> list[Solution]:
        """The cheapest network under each limit on the new matches."""
        keys, count = list(self._cheapest), len(self.problem.streams)
        costs = np.array([each.cost for each in self._cheapest.values()])
        sizes = [len(key.streams) for key in keys]
        rows = np.array([*(stream for key in keys for stream in key.streams), *[count] * len(keys)])
        columns = np.concatenate((np.repeat(np.arange(len(keys)), sizes), np.arange(len(keys))))
        values = np.concatenate((np.ones(sum(sizes)), [key.new_matches for key in keys]))
        choices = []
        for limit in limits:
            least, most = [1] * count + [0], [1] * count + [np.inf if limit is None else limit]
            scaled = 1e3 * costs / (np.abs(costs).max() or 1.0)
            chosen = minimize(scaled, (rows, columns, values), least, most, "the subnetworks", whole=True)
            choices.append([keys[n] for n in np.flatnonzero(chosen > 0.5)])
        for key in set(keys[:-MOST_KEPT]).difference(*choices):
            del self._cheapest[key]
        return [self._joined(choice) for choice in choices]

    def _joined(self, keys: Sequence[Key]) -> Solution:
        """Existing units keep their numbers, and new ones are numbered anew."""
        joined, existing = self.problem.empty(), len(self.problem.existing)
        free = existing
        for key in keys:
            (numbers, part, _), streams = self._cheapest[key], list(key.streams)
            new = numbers[numbers >= existing]
            renumbered = np.arange(len(joined.units))
            renumbered[new], free = free + np.arange(len(new)), free + len(new)
            joined.units[renumbered[numbers]] = part.units
            joined.slot_count[streams], joined.slots[streams] = part.slot_count, part.slots
            joined.slots["unit"][streams] = renumbered[part.slots["unit"]]
        return joined
