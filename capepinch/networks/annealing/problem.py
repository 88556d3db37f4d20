"""What the search is asked, and the form of the networks that it answers with."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...economics.equipment_cost import CostLaw
from ...model.errors import CapePinchError
from ...model.plant import Side
from ...model.stream import Stream
from ..network import Unit
from ..supplies import Supply
from .state import (
    COLD,
    HOT,
    MOST_MEMBERS,
    MOST_SEGMENTS,
    MOST_SLOTS,
    MOST_UNITS,
    NEW_STAGE,
    NONE,
    SLOT,
    STATE,
    UNIT,
    Record,
)

Records = NDArray[Any]


class Service(NamedTuple):
    """A utility as it runs in each unit."""

    supply: Supply | None
    """None for the stack, which takes what is left of a soft stream."""
    stream: Stream
    """1 kW of it."""
    surcharge: float = 0.0
    """Never paid, but it keeps the search from what is only a last resort."""

    @property
    def price(self) -> float:
        return self.surcharge + (self.supply.level.price if self.supply else 0.0)

    def serves(self, stream: Stream) -> bool:
        if self.supply is None or stream.soft:
            return self.supply is None and stream.soft
        return self.supply.only is None or stream.name in self.supply.only

    def unit(self, name: str, side: Side, duty: float) -> Unit:
        assert self.supply
        flow = replace(self.stream, curve=tuple((t, heat * duty) for t, heat in self.stream.curve))
        return self.supply.unit(name, side, flow)


class Installed(NamedTuple):
    """What the search must know of an existing unit; see `state.EXISTING`."""

    area: float
    resistance: float
    approach: float
    repiping_cost: float
    start: tuple[float, float]
    end: tuple[float, float]
    duty: float
    pinned: bool


class Solution(NamedTuple):
    """A network in the form of `state`, with its yearly cost as the search counts it."""

    units: Records
    slot_count: Records
    slots: Records

    @property
    def cost(self) -> float:
        return float(self.units["cost"].sum())


@dataclass(frozen=True)
class Problem:
    streams: Sequence[Stream]
    services: Sequence[Service]
    """The hot ones first, and of each kind the cheapest first. One of each kind serves any stream."""
    dt_min: float
    htc: float
    """For members without their own."""
    laws: Sequence[CostLaw]
    """A year's share of the cost of an exchanger. A unit follows the cheapest."""
    forbidden: Collection[tuple[str, str]] = ()
    existing: Sequence[Installed] = ()
    unit_penalty: float = 0.0
    branch_penalty: float = 0.0
    change_penalty: float = 0.0
    """Yearly sums that are never paid, but make the search prefer the simpler of two networks: for a new
    unit, for a branch, and for each kW by which an existing unit changes."""

    def __post_init__(self) -> None:
        members, points = len(self.members), sum(len(member.curve) for member in self.members)
        if members > MOST_MEMBERS or points > MOST_SEGMENTS or len(self.existing) > MOST_UNITS // 2:
            raise CapePinchError(
                f"{members:,} streams and utilities with {points:,} points and {len(self.existing):,} "
                f"existing units are too many to search at once: the limits are {MOST_MEMBERS:,}, "
                f"{MOST_SEGMENTS:,} and {MOST_UNITS // 2:,}. Take one zone at a time."
            )

    @property
    def members(self) -> list[Stream]:
        return [*self.streams, *(service.stream for service in self.services)]

    @property
    def unit_count(self) -> int:
        """Room for more units than any good network has."""
        return min(len(self.existing) + 6 * len(self.streams) + 16, MOST_UNITS)

    def new_matches(self, units: Records, streams: Sequence[int] | None = None) -> int:
        """The exchangers between two streams, or two of these, that are new or re-piped."""
        new = units[len(self.existing) :]
        inside = new["member"] < len(self.streams) if streams is None else np.isin(new["member"], streams)
        return int((new["in_use"] & inside.all(axis=1)).sum())

    def energy_cost(self, solution: Solution) -> float:
        prices = np.array([*[0.0] * len(self.streams), *(s.price - s.surcharge for s in self.services)])
        return float(solution.units["duty"] @ prices[solution.units["member"]].sum(axis=1))

    def state(self) -> Record:
        state, members, count = np.zeros(1, STATE)[0], self.members, len(self.streams)
        hot = np.array([member.kind == "hot" for member in members])
        state["stream_count"], state["unit_count"] = count, self.unit_count
        state["existing_count"], state["law_count"] = len(self.existing), len(self.laws)
        state["existing"][: len(self.existing)] = list(map(tuple, self.existing))
        state["laws"][: len(self.laws)] = [law[1:] for law in self.laws]
        state["utilities"] = count, count + hot[count:].sum(), len(members)
        for name in ("unit_penalty", "branch_penalty", "change_penalty"):
            state[name] = getattr(self, name)
        state["allowed"][: len(members), : len(members)] = self.allowed
        first = 0
        for number, member in enumerate(members):
            service = self.services[number - count] if number >= count else None
            steps = [
                (q0, q1, t0, (t1 - t0) / (q1 - q0))
                for (t0, q0), (t1, q1) in pairwise(member.curve)
                if q1 > q0
            ]
            resistance = 0.0 if service and not service.supply else 1 / (member.htc or self.htc)
            figures = (
                member.duty,
                member.contribution(self.dt_min),
                resistance,
                service.price if service else 0.0,
            )
            state["members"][number] = (
                *figures,
                HOT if hot[number] else COLD,
                first,
                first + len(steps) - 1,
                True,
            )
            state["segments"][first : first + len(steps)] = steps
            first += len(steps)
        return state

    @property
    def allowed(self) -> NDArray[np.bool_]:
        """Which two members a new unit may join."""
        hot = np.array([member.kind == "hot" for member in self.members])
        allowed, count = hot[:, None] & ~hot, len(self.streams)
        number = {stream.name: n for n, stream in enumerate(self.streams)}
        for giver, taker in self.forbidden:
            if giver in number and taker in number:
                allowed[number[giver], number[taker]] = False
        served = np.array([[service.serves(stream) for service in self.services] for stream in self.streams])
        allowed[:count, count:] &= served
        allowed[count:, :count] &= served.T
        either_way: NDArray[np.bool_] = allowed | allowed.T
        return either_way

    def empty(self) -> Solution:
        units, count = np.zeros(self.unit_count, UNIT), len(self.streams)
        units["shell"], units["end"] = NONE, 1.0
        return Solution(units, np.zeros(count, np.int64), np.zeros((count, MOST_SLOTS), SLOT))

    def without_recovery(self) -> Solution:
        """A heater or a cooler on each stream. The first evaluation gives each its utility."""
        solution, count = self.empty(), len(self.streams)
        for number, stream in enumerate(self.streams):
            unit = solution.units[number]
            unit["duty"], unit["in_use"] = stream.duty, True
            unit["member"] = (number, count) if stream.kind == "hot" else (count, number)
            solution.slots[number, 0], solution.slot_count[number] = (number, NEW_STAGE, 1.0), 1
        return solution
