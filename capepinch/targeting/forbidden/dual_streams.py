"""Third streams that carry heat around a forbidden match (Jeżowski and Friedler, 1992).

A carrier makes a detour past one end of its range, and comes back:

- *precooled*: below its cold end, by heating the forbidden cold stream; the hot one then warms it again;
- *preheated*: above its hot end, by cooling the forbidden hot stream; it then gives that heat on.

The forbidden stream that it meets on the way out is its *partner*, and meets it at its supply end.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache, partial
from itertools import pairwise, product
from typing import Literal, NamedTuple

import numpy as np

from ...model.quantities import (
    Celsius,
    Kilowatts,
)
from ...model.stream import Stream
from ..cascade import NARROWEST
from .transport import Ban, Transport, least_heating

MOST_TRIED = 400
SHOWN = 5
"""Options kept for each forbidden match."""
SAMPLES = 8


@dataclass(frozen=True)
class DualStream:
    """One way around one forbidden match, used alone. Heat is in kW, temperatures in °C."""

    hot: str
    cold: str
    carrier: str
    partner: str
    form: Literal["precooled", "preheated"]
    greatest_load: Kilowatts
    load: Kilowatts
    """The least that gives the most saving."""
    t_start: Celsius
    t_turn: Celsius
    """The carrier goes from `t_start` to here at that load, and back."""
    saving: Kilowatts
    hot_utility: Kilowatts
    """The target of the changed streams."""


class DualStreams(NamedTuple):
    options: tuple[DualStream, ...]
    """For each forbidden match, the greatest saving first, then the least load."""
    untried: int
    """Candidates that were left, as the least promising of too many."""


class Detour(NamedTuple):
    ban: Ban
    carrier: Stream
    partner: Stream
    t_start: float
    slope: float
    """K per kW on the way out: that of the carrier's last segment at this end."""
    greatest_load: float

    def applied(self, streams: Sequence[Stream], load: float) -> list[Stream]:
        """The streams once the partner has exchanged `load` with the carrier, which has yet to come back."""
        partner = self.partner
        way_back = ((self.t_start + self.slope * load, 0.0), (self.t_start, load))
        changed = [replace(self.carrier, curve=way_back, kind=partner.kind)]
        if load < partner.duty:
            changed.append(replace(partner, curve=partner.between(load, partner.duty)))
        return [*(stream for stream in streams if stream is not partner), *changed]


def dual_streams(
    streams: Sequence[Stream], dt_min: float, bans: Sequence[Ban], costly: Sequence[Ban], penalty: float
) -> DualStreams:
    """The best ways around each of the `costly` bans, each found by targeting the changed streams."""
    included = [stream for stream in streams if stream.included]
    problem = Transport.of(included, dt_min, bans)
    before, tolerance = least_heating(problem), problem.tolerance

    @cache
    def saving(detour: Detour, load: float) -> float:
        return before - least_heating(Transport.of(detour.applied(included, load), dt_min, bans))

    options, untried = [], 0
    for ban in costly:
        detours = sorted(_detours(included, dt_min, bans, ban), key=lambda d: -d.greatest_load)
        tried = detours[: max(MOST_TRIED // len(costly), 2 * SHOWN)]
        untried += len(detours) - len(tried)
        glance = {d: max(saving(d, load) for load in _first_loads(d, penalty)) for d in tried}
        found = []
        for detour in sorted(glance, key=lambda d: -glance[d])[: 2 * SHOWN]:
            load = _least_load(partial(saving, detour), _first_loads(detour, penalty), tolerance)
            if saving(detour, load) > 10 * tolerance:
                found.append(_option(detour, load, saving(detour, load), before))
        options += sorted(found, key=lambda o: (-round(o.saving / penalty, 5), o.load))[:SHOWN]
    return DualStreams(tuple(options), untried)


def _detours(streams: Sequence[Stream], dt_min: float, bans: Sequence[Ban], ban: Ban) -> Iterator[Detour]:
    partners = [s for s in streams if s.name in (ban.givers if s.kind == "hot" else ban.takers)]
    for partner, carrier in product(partners, streams):
        giver, taker = (carrier, partner) if partner.kind == "cold" else (partner, carrier)
        if carrier is partner or carrier.soft:
            continue
        if any(giver.name in other.givers and taker.name in other.takers for other in bans):
            continue
        # Towards a cold partner it goes on from its cold end, towards a hot one from its hot end.
        outward = carrier.curve[::-1] if carrier.kind == partner.kind else carrier.curve
        (t0, q0), (t1, q1) = [(a, b) for a, b in pairwise(outward) if a[1] != b[1]][-1]
        if abs(t1 - t0) < NARROWEST:  # it ends in a change of phase, so its CP beyond that is unknown
            continue
        detour = Detour(ban, carrier, partner, outward[-1][0], (t1 - t0) / abs(q1 - q0), 0.0)
        if (most := _greatest_load(detour, dt_min)) > 1e-9 * partner.duty:
            yield detour._replace(greatest_load=most)


def _greatest_load(detour: Detour, dt_min: float) -> float:
    """In countercurrent: at most the partner's heat up to any point, plus the carrier's down to it."""
    partner = detour.partner
    t, heat = np.array(partner.curve).T
    approach = partner.contribution(dt_min) + detour.carrier.contribution(dt_min)
    room = (detour.t_start - t) * (1 if partner.kind == "cold" else -1) - approach
    if room[0] <= 0:
        return 0.0
    within = int((room >= 0).sum())
    edge = slice(within - 1, within + 1)
    reached = float(np.interp(0, -room[edge], heat[edge]))
    return min(reached, float((heat + room / abs(detour.slope))[:within].min()))


def _first_loads(detour: Detour, penalty: float) -> list[float]:
    """A detour saves no more than its load, nor than the penalty."""
    enough = min(penalty, detour.greatest_load)
    return [enough / 4, enough, detour.greatest_load]


def _least_load(saving: Callable[[float], float], first: list[float], tolerance: float) -> float:
    """Narrow in on the first load that gives the most: the saving is piecewise linear, but may fall again."""
    loads = np.union1d(first, np.linspace(0, first[-1], SAMPLES + 1)[1:])
    if saving(first[1]) >= first[1] - tolerance:
        return first[1]
    while True:
        savings = np.array([saving(load) for load in loads.tolist()])
        best = int(np.argmax(savings >= savings.max() - tolerance))
        low, high = loads[best - 1] if best else 0.0, loads[min(best + 1, len(loads) - 1)]
        if high - low <= 1e-7 * first[-1] or savings[best] <= tolerance:
            return float(loads[best])
        loads = np.union1d(loads, [(low + loads[best]) / 2, (loads[best] + high) / 2])


def _option(detour: Detour, load: float, saving: float, before: float) -> DualStream:
    return DualStream(
        hot=detour.ban.hot,
        cold=detour.ban.cold,
        carrier=detour.carrier.name,
        partner=detour.partner.name,
        form="precooled" if detour.partner.kind == "cold" else "preheated",
        greatest_load=detour.greatest_load,
        load=load,
        t_start=detour.t_start,
        t_turn=detour.t_start + detour.slope * load,
        saving=saving,
        hot_utility=before - saving,
    )
