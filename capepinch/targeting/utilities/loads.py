"""The loads of several utilities at least cost.

With N(T) the heating that the process needs above shifted temperature T,

    minimise Σ price · load,   such that   Σ (loads of the utilities above T) ≥ N(T) for every T.

A gliding utility counts at its supply temperature, since more flow keeps it there as nearly as is needed.
Cooling is the same with temperatures negated: in this module, a *level* is a shifted temperature so signed.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import repeat
from typing import NamedTuple

import numpy as np

from ...economics.levels import named_level
from ...model.errors import CapePinchError, listing
from ...model.settings.costs import Costs
from ...model.stream import Kind, Stream
from ...model.utility import Utility
from ..cascade import TOLERANCE, Array, Profile, snapped
from ..forbidden.transport import Ban
from ..linear_program import entries, minimize
from ..needs import cooling_need, heating_need
from ..process import Process
from .glide import stepped_flows
from .notices import utility_notices
from .plan import Band, FlowStep, Load, Unmet, UtilityPlan

SIGN = {"hot": 1, "cold": -1}


class Job(NamedTuple):
    """The heating, or the cooling, that utilities of one kind have to do."""

    kind: Kind
    need: Profile
    dt_min: float
    tolerance: float

    def level(self, utility: Utility) -> float:
        return float(snapped(SIGN[self.kind] * utility.t_inlet - utility.contribution(self.dt_min)))

    def real(self, level: float, utility: Utility | None = None) -> float:
        """The temperature of a utility at this level."""
        contribution = utility.contribution(self.dt_min) if utility else self.dt_min / 2
        return round(SIGN[self.kind] * (level + contribution), 7) + 0.0

    def rises(self) -> list[tuple[float, float, float]]:
        """The upper level, the lower level and the heat of each piece of the need."""
        t, heat = self.need.temperatures.tolist(), np.diff(self.need.heat).tolist()
        return [piece for piece in zip(t, t[1:], heat, strict=False) if piece[2] > 0.01 * self.tolerance]


class Service(NamedTuple):
    loads: list[Load]
    pinches: list[float]
    unmet: list[Unmet]
    bands: tuple[Band, ...]


def named_utilities(process: Process) -> UtilityPlan | None:
    """The loads of the study's own utilities, if it names any."""
    if not (study := process.study).utilities:
        return None
    if taken := {utility.name for utility in study.utilities} & {s.name for s in process.included}:
        raise CapePinchError(
            f"{listing(sorted(taken))}: both a utility and a process stream. Exclude the stream if it "
            "is that utility, or else rename the utility."
        )
    return least_cost(process.streams, study.dt_min, study.utilities, study.costs, process.bans)


def least_cost(
    streams: Sequence[Stream], dt_min: float, utilities: Sequence[Utility], costs: Costs, bans: Sequence[Ban]
) -> UtilityPlan:
    included = [stream for stream in streams if stream.included]
    tolerance = TOLERANCE * sum(stream.duty for stream in included)
    heating = Job("hot", heating_need(included, dt_min, bans), dt_min, tolerance)
    cooling = Job("cold", cooling_need(included, dt_min, bans), dt_min, tolerance)
    hot = _service(heating, utilities, costs, included)
    cold = _service(cooling, utilities, costs, included)
    loads = {load.utility.name: load for load in (*hot.loads, *cold.loads)}
    listed, unmet = tuple(loads[utility.name] for utility in utilities), (*hot.unmet, *cold.unmet)
    return UtilityPlan(
        loads=listed,
        pinches=tuple(sorted({*hot.pinches, *cold.pinches}, reverse=True)),
        unmet=unmet,
        heating_bands=hot.bands,
        cooling_bands=cold.bands,
        currency=costs.currency,
        notices=tuple(utility_notices(listed, unmet)),
    )


def _service(job: Job, utilities: Sequence[Utility], costs: Costs, streams: list[Stream]) -> Service:
    bands = tuple(Band(job.real(top), job.real(bottom), heat) for top, bottom, heat in job.rises())
    offered = [utility for utility in utilities if utility.kind == job.kind]
    nearest = max(offered, key=job.level, default=None)
    reach = job.level(nearest) if nearest else float(job.need.temperatures[-1]) - 1
    lacking = float(job.need.above([reach])[0])
    lacking = lacking if lacking > job.tolerance else 0.0
    unmet = [_unmet(job, lacking, reach, nearest, streams)] if lacking else []
    if not offered:
        return Service([], [], unmet, bands)
    job = job._replace(need=Profile(job.need.temperatures, job.need.heat - lacking))
    prices = [named_level(utility, costs).price for utility in offered]
    duties = _duties(job, np.array([job.level(utility) for utility in offered]), np.array(prices))
    loads = [
        Load(utility, duty, price, utility.contribution(job.dt_min), utility.t_inlet)
        for utility, duty, price in zip(offered, duties.tolist(), prices, strict=True)
    ]
    for n, load in enumerate(loads):
        if load.duty and load.utility.t_limit != load.utility.t_inlet:
            loads[n] = _gliding(job, load, [*loads[:n], *loads[n + 1 :]])
    return Service(loads, list(_pinches(job, loads)), unmet, bands)


def _duties(job: Job, levels: Array, prices: Array) -> Array:
    """The constraints are nested, so only the order of the prices counts (the greedy rule is optimal).

    The program therefore gets their ranks, which no spread of prices can scale badly. At equal prices
    the milder utility ranks first, then the one listed first.
    """
    total = float(job.need.heat[-1])
    if total <= job.tolerance:
        return np.zeros(len(levels))
    ranks = np.lexsort((levels, prices)).argsort().astype(float) + 1
    edges = np.unique(levels)[:-1]
    least = np.append(job.need.above(edges) / total, 1.0)
    above = levels > np.append(edges, -np.inf)[:, None]
    shares = minimize(ranks, entries(above.astype(float)), least, np.ones(len(least)), "the utility loads")
    return np.where(shares * total > job.tolerance, shares * total, 0.0)


def _left_by(job: Job, loads: Sequence[Load], also: Sequence[float] = ()) -> tuple[Array, Array, Array]:
    """Both sides of every corner: its level, the need above it, and what these loads leave of that."""
    lines = [_line(job, load) for load in loads if load.duty]
    corners = np.concatenate([job.need.temperatures, also, *(line.temperatures for line in lines)])
    t = np.unique(corners)[::-1]
    need, *given = (p.both_sides(t) for p in (job.need, *lines))
    return t.repeat(2), need, need - sum(given)


def _line(job: Job, load: Load) -> Profile:
    top, span = job.level(load.utility), abs(load.t_outlet - load.utility.t_inlet)
    return Profile(np.array([top, top - span]), np.array([0.0, load.duty]))


def _gliding(job: Job, load: Load, others: Sequence[Load]) -> Load:
    source, sign = load.utility, SIGN[job.kind]
    top, span = job.level(source), abs(source.t_limit - source.t_inlet)
    t, _, left = _left_by(job, others, also=[top])
    left[left <= job.tolerance] = 0.0
    depths, flows = zip(*stepped_flows(top - t, left, span, load.duty), strict=True)
    ends = [source.t_inlet - sign * depth for depth in (0.0, *depths)]
    steps = tuple(map(FlowStep, repeat(source.name), ends, ends[1:], flows))
    return replace(load, t_outlet=source.t_inlet - sign * load.duty / flows[0], steps=steps)


def _pinches(job: Job, loads: Sequence[Load]) -> Iterator[float]:
    """Where the need has just used up all that the utilities gave so far, and more is still to come."""
    t, need, left = _left_by(job, loads)
    tolerance = 10 * job.tolerance
    distinct = np.append(True, (np.diff(t) != 0) | (np.abs(np.diff(left)) + np.diff(need) > 0))
    t, need, left = t[distinct], need[distinct], left[distinct]
    tight = left >= -tolerance
    touching = tight & (np.diff(need, prepend=need[0]) > tolerance)
    # A glide may run along the need. Such a stretch counts by its ends, and where another utility takes over.
    along = np.append(False, tight[:-1]) & np.append(touching[1:], False)
    along &= ~np.isin(t, [job.level(load.utility) for load in loads if load.duty])
    inside = (need > tolerance) & (need < need[-1] - tolerance)
    for level in t[touching & inside & ~along].tolist():
        yield round(SIGN[job.kind] * level, 7) + 0.0


def _unmet(job: Job, duty: float, reach: float, nearest: Utility | None, streams: list[Stream]) -> Unmet:
    beyond = [(top, max(bottom, reach)) for top, bottom, _ in job.rises() if top > reach]

    def is_concerned(stream: Stream) -> bool:
        levels = snapped([SIGN[job.kind] * (t + stream.shift(job.dt_min)) for t, _ in stream.curve])
        low, high = float(levels[0]), float(levels[-1])
        steps = levels[1:][levels[1:] == levels[:-1]]
        return any(top in steps if top == bottom else low < top and high > bottom for top, bottom in beyond)

    served = [stream for stream in streams if stream.kind != job.kind and not stream.soft]
    names = tuple(stream.name for stream in served if is_concerned(stream))
    return Unmet(job.kind, duty, names, nearest, job.real(beyond[0][0], nearest))
