"""The checker. It sees the finished layout and the streams' own curves, and nothing of the search."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ..diagnosis.bookings import Cut, pinch_cut
from ..model.errors import CapePinchError, listing
from ..model.plant import Side
from ..model.stream import Stream
from ..model.units import power
from ..model.utility import Utility
from ..targeting.cascade import targets
from .network import Audit, Layout, Mixer, Unit

BALANCE, ROUNDING = 1e-6, 1e-8
"""Heat may be off by the first share of its own stream or unit, or by the second of all duties."""
APPROACH = 1e-4  # K


class Requirements(NamedTuple):
    """What a layout is held to. Heat is in kW."""

    dt_min: float
    heating: float | None = None
    cooling: float | None = None
    """None where the design is free to choose."""
    forbidden: Collection[tuple[str, str]] = ()
    loads: Collection[tuple[Utility, float]] = ()
    """The utilities, each with the least that it has to carry."""
    leeway: float = 0.0
    """On the heating and the cooling."""
    approaches: Mapping[str, float] = {}
    """K, by the name of each unit that stays in its place. It may be closer than ΔTmin, or forbidden."""


def passed_audit(layout: Layout, required: Requirements) -> Audit:
    """A network that fails is never shown."""
    if (found := audit(layout, required)).faults:
        raise CapePinchError(
            f"the design failed its audit: {listing(found.faults, most=3)}. This is a fault of capepinch; "
            "please report it. A slightly different ΔTmin may get around it."
        )
    return found


def audit(layout: Layout, required: Requirements) -> Audit:
    streams = {stream.name: stream for stream in layout.streams}
    rounding = ROUNDING * sum(stream.duty for stream in layout.streams)
    if faults := [fault for unit in layout.exchangers for fault in _misplaced(unit, streams, rounding)]:
        return Audit(tuple(faults), 0.0)
    sides: dict[str, list[Side]] = defaultdict(list)
    for unit in layout.exchangers:
        faults += _unit_faults(unit, streams, required, rounding)
        for side in filter(None, (unit.hot, unit.cold)):
            sides[side.stream].append(side)
    for stream in layout.streams:
        mixers = [mixer for mixer in layout.mixers if mixer.stream == stream.name]
        faults += _flow_faults(stream, sides[stream.name], mixers, rounding)
    leeway = required.leeway + 10 * rounding
    faults += _utility_faults(layout, required, leeway)
    free = targets(layout.streams, required.dt_min)
    across = _across(layout, pinch_cut(free), required.dt_min)
    if required.heating is not None and across > max(required.heating - free.hot_utility, 0) + leeway:
        faults.append(f"{power(across)} crosses the pinch")
    return Audit(tuple(faults), across if across > leeway else 0.0)


def _misplaced(unit: Unit, streams: Mapping[str, Stream], rounding: float) -> Iterator[str]:
    for side, kind in ((unit.hot, "hot"), (unit.cold, "cold")):
        stream = streams.get(side.stream) if side else unit.service
        if stream is None or stream.kind != kind:
            yield f"the {kind} side of {unit.name} is on no {kind} stream"
        elif side and not (0 < side.share <= 1 and side.start < side.end):
            yield f"the {kind} side of {unit.name} has no duty, or more than the whole flow"
        elif side and max(-side.start, side.end - stream.duty) * side.share > rounding:
            yield f"{unit.name} runs past an end of {side.stream}"


def _unit_faults(
    unit: Unit, streams: Mapping[str, Stream], required: Requirements, rounding: float
) -> Iterator[str]:
    hot, cold = unit.flows(streams)
    if abs(hot.duty - cold.duty) > max(BALANCE * hot.duty, rounding):
        yield f"in {unit.name}, {power(hot.duty)} is given and {power(cold.duty)} is taken"
    if (hot.name, cold.name) in required.forbidden and unit.name not in required.approaches:
        yield f"{unit.name} makes a forbidden match"
    if unit.assumed:  # its utility is as hot or as cold as it must be
        return
    (t_hot, given), (t_cold, taken) = np.array(hot.curve).T, np.array(cold.curve).T
    # From the hot inlet on. Where a curve is steep, a trace of heat is many kelvin: let the two slip by that.
    slip = min(0.1 * rounding / hot.duty, 1e-2) + 1e-9
    x_hot, x_cold, t_cold = given / given[-1] + slip, 1 - taken[::-1] / taken[-1], t_cold[::-1]
    corners = np.concatenate((x_hot, x_cold))
    x = np.concatenate((corners - 1e-12, corners + 1e-12)).clip(slip, 1)
    least = float((np.interp(x, x_hot, t_hot) - np.interp(x, x_cold, t_cold)).min())
    usual = hot.contribution(required.dt_min) + cold.contribution(required.dt_min)
    if least < (needed := required.approaches.get(unit.name, usual)) - APPROACH:
        yield f"the approach in {unit.name} falls to {least:.6g} K, below {needed:g} K"


def _flow_faults(
    stream: Stream, sides: Sequence[Side], mixers: Sequence[Mixer], rounding: float
) -> Iterator[str]:
    """At every point of its curve, the shares of the units that a stream is in must add up to one.

    A mixer moves each of its branches on, or back, to their common outlet. A soft stream may lose flow
    to the stack, but never gets it back.
    """
    if not all(branch in sides for mixer in mixers for branch in mixer.branches):
        yield f"a mixer on {stream.name} takes a branch that no unit is on"
    changes: dict[float, float] = defaultdict(float, {0.0: 0.0, stream.duty: 0.0})
    for side in (*sides, *(way for mixer in mixers for way in _ways(mixer))):
        changes[side.start] += side.share
        changes[side.end] -= side.share
    tolerance = min(max(BALANCE * stream.duty, rounding), 0.01 * stream.duty)
    flow, wanted, error = 0.0, 1.0, 0.0
    for start, end in pairwise(sorted(changes)):
        flow += changes[start]
        if stream.soft and end - start > tolerance:
            wanted = min(wanted, flow)
        error += abs(flow - wanted) * (end - start)
    if error > tolerance:
        yield f"the units on {stream.name} miss its flow, by {power(error)} in all"


def _ways(mixer: Mixer) -> list[Side]:
    """How each branch moves along its stream's curve when it is mixed: on, or back."""
    return [Side(branch.stream, branch.end, mixer.outlet, branch.share) for branch in mixer.branches]


def _utility_faults(layout: Layout, required: Requirements, leeway: float) -> Iterator[str]:
    totals = (
        ("heating", layout.hot_utility, required.heating),
        ("cooling", layout.cold_utility, required.cooling),
    )
    for job, bought, wanted in totals:
        if wanted is not None and abs(bought - wanted) > leeway:
            yield f"the {job} is {power(bought)}, not {power(wanted)}"
    for utility, load in required.loads:
        units = [unit for unit in layout.exchangers if unit.level and unit.level.utility == utility]
        branches = [unit.service for unit in units if unit.service and not unit.assumed]
        low, high = sorted((utility.t_inlet, utility.t_limit))
        if not all(low - APPROACH <= t <= high + APPROACH for branch in branches for t, _ in branch.curve):
            yield f"{utility.name} is used at temperatures that it doesn't have"
        if (carried := sum(unit.duty for unit in units)) < load - leeway:
            yield f"{utility.name} carries {power(carried)}, not {power(load)}"


def _across(layout: Layout, pinch: Cut, dt_min: float) -> float:
    """The kW that units and mixers pass down across the pinch, heat below it or cool above it."""
    spans = {}
    for stream in layout.streams:
        heat = pinch.heat_above(stream, dt_min)
        spans[stream.name] = (0.0, heat, 1) if stream.kind == "hot" else (stream.duty - heat, stream.duty, -1)

    def given_above(side: Side) -> float:
        first, last, sign = spans[side.stream]
        start, end = (min(max(heat, first), last) for heat in (side.start, side.end))
        return sign * side.share * (end - start)

    losses = [sum(map(given_above, _ways(mixer))) for mixer in layout.mixers]
    for unit in layout.exchangers:
        losses.append(
            (given_above(unit.hot) if unit.hot else unit.duty) + (given_above(unit.cold) if unit.cold else 0)
        )
    return sum(max(loss, 0.0) for loss in losses)
