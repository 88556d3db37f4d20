"""Starts for the search: the new matches that save most where area is free, by one LP for each structure.

Without splits and at constant CP, every temperature is linear in the duties (Asante and Zhu). The annealer
alone is slow to find a bridge that needs many duties to move at once, which an LP does in one step. A beam
of structures grows by one match at a time, and the LP's prices bound what each further match can save.
"""

from collections.abc import Iterator, Sequence
from itertools import chain, islice
from typing import NamedTuple

import numpy as np

from ...targeting.cascade import Array
from ...targeting.linear_program import entries, minimize
from ..annealing.problem import Problem, Solution
from ..annealing.state import COLD, HOT, NEW_STAGE, SLIVER
from ..annealing.subnetworks import links, subnetworks
from ..progress import Watch

BEAM, KEPT = 24, 4
"""Structures that grow on, and that become starts, for each number of new matches."""
MOST_TRIES = 500
"""LPs for each number of new matches."""
MOST_STREAMS = 150
PURPOSE = "the duties of a retrofit"


class Match(NamedTuple):
    hot: int
    cold: int
    number: int | None = None
    """Of an existing exchanger."""


class Structure(NamedTuple):
    orders: tuple[tuple[Match, ...], ...]
    """The matches on each stream, from its supply on."""
    bypassed: frozenset[Match] = frozenset()

    @property
    def matches(self) -> list[Match]:
        return [m for m in dict.fromkeys(chain(*self.orders)) if m not in self.bypassed]

    def with_match(self, match: Match, places: Sequence[int]) -> "Structure":
        orders = list(self.orders)
        for stream, place in zip(match[:2], places, strict=True):
            orders[stream] = (*orders[stream][:place], match, *orders[stream][place:])
        return self._replace(orders=tuple(orders))


class Optimum(NamedTuple):
    value: float
    structure: Structure
    duties: dict[Match, float]
    """kW."""


def bridges(
    problem: Problem, start: Solution, prices: Sequence[float], most_new: int, watch: Watch
) -> Iterator[Solution]:
    """`prices` are those of a kW of utility on each stream."""
    if not (plain := _plain_streams(problem, start)) or len(plain) > MOST_STREAMS:
        return
    model = _Model(problem, plain, prices)
    units, orders = start.units, list[tuple[Match, ...]]()
    for stream in range(len(problem.streams)):
        own = _numbers(start, stream) if stream in plain else []
        matches = (Match(int(units["member"][n, HOT]), int(units["member"][n, COLD]), n) for n in own)
        orders.append(tuple(m for m in matches if max(m.hot, m.cold) < len(problem.streams)))
    beam = sorted(model.optima(Structure(tuple(orders))), key=lambda each: -each.value)
    for count in range(most_new + 1):
        beam = _grown(beam, model, watch) if count else beam
        yield from (_solution(each, problem, start, plain) for each in beam[:KEPT] if each.duties)


def _numbers(solution: Solution, stream: int) -> list[int]:
    return list(solution.slots["unit"][stream, : solution.slot_count[stream]].tolist())


def _plain_streams(problem: Problem, start: Solution) -> list[int]:
    """Those of the subnetworks that have only straight streams, no splits and no fixed units."""
    pinned = {number for number, unit in enumerate(problem.existing) if unit.pinned}

    def is_plain(stream: int) -> bool:
        joints = start.slots["joint"][stream, : start.slot_count[stream]]
        is_free = pinned.isdisjoint(_numbers(start, stream))
        return is_free and len(problem.streams[stream].curve) == 2 and bool((joints == NEW_STAGE).all())

    groups = subnetworks(links(start), range(len(problem.streams)))
    return sorted(stream for group in groups if all(map(is_plain, group)) for stream in group)


class _Model:
    """Heat is in units of the largest stream's duty, and money in units of its dearest price."""

    def __init__(self, problem: Problem, plain: Sequence[int], prices: Sequence[float]) -> None:
        streams = problem.streams
        self.problem, self.plain, self.unit = problem, plain, max(stream.duty for stream in streams)
        self.duty = np.array([stream.duty for stream in streams]) / self.unit
        self.slope = np.array([abs(stream.t_target - stream.t_supply) for stream in streams]) / self.duty
        self.price = np.array(prices) / (max(prices) or 1.0)
        self.supply = np.array([stream.t_supply for stream in streams])
        shifted = self.supply + [stream.shift(problem.dt_min) for stream in streams]
        self.room = np.where(problem.allowed[: len(streams), : len(streams)], shifted[:, None] - shifted, 0.0)
        """K by which a hot and a cold stream may near each other."""

    def _program(self, structure: Structure) -> tuple[Array, Array, Array]:
        """Values, rows and bounds: for each match its hot end and its cold end, and then each stream."""
        matches = structure.matches
        on = np.array([match[:2] for match in matches]).T
        rows = np.zeros((len(matches), 2, len(matches)))
        for side in (HOT, COLD):
            place = np.array(
                [structure.orders[n].index(m) for n, m in zip(on[side].tolist(), matches, strict=True)]
            )
            slope = self.slope[on[side], None] * (on[side] == on[side][:, None])
            rows[:, side] += slope * (place < place[:, None])
            rows[:, 1 - side] += slope * (place <= place[:, None])
        totals = (on == np.array(self.plain)[:, None, None]).any(axis=1)
        room = [
            self.room[hot, cold]
            if number is None
            else self.supply[hot] - self.supply[cold] - self.problem.existing[number].approach
            for hot, cold, number in matches
        ]
        bounds = np.concatenate((np.maximum(np.repeat(room, 2) - 1e-8, 0.0), self.duty[self.plain]))
        return self.price[on].sum(axis=0), np.vstack((*rows, totals)), bounds

    def optima(self, structure: Structure) -> Iterator[Optimum]:
        """An idle exchanger's approach still binds, so the structure is also tried with it bypassed."""
        if not (matches := structure.matches):
            yield Optimum(0.0, structure, {})
            return
        values, rows, bounds = self._program(structure)
        duties = minimize(-values, entries(rows), np.full(len(bounds), -np.inf), bounds, PURPOSE)
        busy = {m: self.unit * duty for m, duty in zip(matches, duties.tolist(), strict=True) if duty > 1e-9}
        yield Optimum(value := float(values @ duties), structure, busy)
        if idle := {match for match in matches if match not in busy and match.number is not None}:
            freed = self.optima(structure._replace(bypassed=structure.bypassed | idle))
            yield from (each for each in freed if each.value > value + 1e-9)

    def prospects(self, parent: Optimum) -> Iterator[tuple[float, Structure]]:
        """Each structure with a further match, after the most that it could be worth; the best first."""
        structure, matches = parent.structure, parent.structure.matches
        shadow = np.zeros(len(self.plain))
        if matches:
            values, rows, bounds = self._program(structure)
            shadow = minimize(bounds, entries(rows.T), values, np.full(len(values), np.inf), PURPOSE)
        held = dict(zip(matches, shadow[: 2 * len(matches)].reshape(-1, 2).sum(axis=1), strict=True))
        places = [
            (
                stream,
                place,
                self.price[stream] - full - self.slope[stream] * sum(held.get(m, 0) for m in behind),
            )
            for stream, full in zip(self.plain, shadow[2 * len(matches) :], strict=True)
            for place in range(len(structure.orders[stream]) + 1)
            if not (behind := structure.orders[stream][place:]) or behind[0] in held
        ]
        on, gain = np.array([each[0] for each in places]), np.array([each[2] for each in places])
        room = self.room[on][:, on] * np.array([[self.problem.streams[n].kind == "hot"] for n in on])
        steepest = np.maximum.outer(self.slope[on], self.slope[on]) + 1e-9
        most = np.minimum(np.minimum.outer(self.duty[on], self.duty[on]), room / steepest)
        hopes = np.where(room > 0, most * np.maximum(np.add.outer(gain, gain), 1e-9), 0.0)
        for best in np.argsort(-hopes, axis=None, kind="stable")[: np.count_nonzero(hopes)].tolist():
            (hot, ahead, _), (cold, before, _) = (places[n] for n in divmod(best, len(places)))
            if Match(hot, cold) not in matches:
                yield parent.value + hopes.flat[best], structure.with_match(Match(hot, cold), (ahead, before))


def _grown(beam: Sequence[Optimum], model: _Model, watch: Watch) -> list[Optimum]:
    """The best structures with one match more; of those with the same pairs, only one."""
    prospects = [each for parent in beam for each in islice(model.prospects(parent), MOST_TRIES)]
    tried, best = set[Structure](), dict[object, Optimum]()
    for hope, structure in sorted(prospects, key=lambda each: -each[0]):
        worth = sorted((each.value for each in best.values()), reverse=True)
        if len(tried) == MOST_TRIES or (worth[BEAM:] and hope <= worth[BEAM]) or watch.is_over():
            break
        for each in model.optima(structure) if structure not in tried else ():
            if (pairs := frozenset(each.structure.matches)) not in best or each.value > best[pairs].value:
                best[pairs] = each
        tried.add(structure)
    return sorted(best.values(), key=lambda each: -each.value)[:BEAM]


def _solution(optimum: Optimum, problem: Problem, start: Solution, plain: Sequence[int]) -> Solution:
    """What the matches leave of a stream goes to the heater or cooler at its end, or else to a new one."""
    solution, count = Solution(*(part.copy() for part in start)), len(problem.streams)
    units = solution.units
    spare = iter(np.flatnonzero(~units["in_use"]).tolist())
    numbers = {m: next(spare) if m.number is None else m.number for m in optimum.duties}
    for stream in plain:
        today = _numbers(start, stream)
        utilities = [number for number in today if units["member"][number].max() >= count]
        order = [number for number in today if number < len(problem.existing)]
        last = today[-1] if today[-1] in utilities and today[-1] in order else None
        units["duty"][today], units["in_use"][today] = 0.0, np.isin(today, order)
        behind = len(order) - (last is not None)
        for match in reversed(optimum.structure.orders[stream]):
            if match.number is not None:
                behind = order.index(match.number)
            elif match in numbers:
                order.insert(behind, numbers[match])
        own = problem.streams[stream]
        rest = own.duty - sum(duty for match, duty in optimum.duties.items() if stream in match[:2])
        if rest > SLIVER * own.duty:
            if last is None:
                order.append(last := next(spare))
                side = HOT if own.kind == "hot" else COLD
                units["member"][last], units["member"][last, side] = count, stream
            units["duty"][last], units["in_use"][last] = rest, True
        solution.slots[stream, : len(order)] = [(number, NEW_STAGE, 1.0) for number in order]
        solution.slot_count[stream] = len(order)
    for match, number in numbers.items():
        units["duty"][number], units["member"][number], units["in_use"][number] = (
            optimum.duties[match],
            match[:2],
            True,
        )
    return solution
