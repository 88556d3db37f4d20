"""Finds where along its streams each of today's exchangers sits."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import accumulate, pairwise
from typing import NamedTuple

from capepinch.model.errors import CapePinchError, listing, suggestion
from capepinch.model.plant import Exchanger, Notice, Plant, Side
from capepinch.model.settings.table import ExistingExchanger
from capepinch.model.stream import Curve, Kind, Stream
from capepinch.model.units import power

from ...problems import Problems, quoted
from .rounding import (
    NOMINAL_GLIDE,
    ROUNDED_DUTY,
    ROUNDED_TEMPERATURE,
    duty_rounding,
    reconciled,
    stream_rounding,
)

MOST_ON_A_STREAM = 100
LATENT = 0.1
"""Of a stream's duty: a narrow segment with less may be any piece of a finely drawn curve."""


class _Span(NamedTuple):
    """One side of a unit, and the kW along its stream at which it may start."""

    place: int
    unit: ExistingExchanger
    share: float
    earliest: float
    latest: float
    given: tuple[float, float] | None
    """The starts that its temperatures mean if they are exact: a range, within a latent step."""

    @property
    def length(self) -> float:
        return self.unit.duty / self.share

    @property
    def is_fixed(self) -> bool:
        return self.given is not None and self.given[1] - self.given[0] <= ROUNDED_DUTY * self.length

    @property
    def is_match(self) -> bool:
        return bool(self.unit.hot and self.unit.cold)


def network_of(
    units: Mapping[int, ExistingExchanger], plant: Plant, problems: Problems
) -> tuple[Exchanger, ...]:
    """The network, or one refusal for all the units that don't fit. `units` is keyed by place."""
    by_name = {stream.name: stream for stream in plant.streams}
    bought = {utility.name for utility in plant.utilities} - by_name.keys()
    typed = {place: _with_utility(unit, bought) for place, unit in units.items()}
    units = reconciled(typed, by_name, problems)
    sides: dict[tuple[int, Kind], Side] = {}
    in_order = []
    for name, spans in _spans(units, typed, by_name, problems).items():
        stream = by_name[name]
        sides |= {(place, stream.kind): side for place, side in _lay_out(stream, spans, problems)}
        if sum(span.is_match and not span.given for span in spans) > 1:
            in_order.append(name)
    network = {
        place: Exchanger(
            u.name, sides.get((place, "hot")), sides.get((place, "cold")), u.cocurrent, u.utility
        )
        for place, u in units.items()
    }
    for place, unit in network.items():
        if cross := crossed_ends(unit, by_name):
            cure = "Give or correct hot_in_C and cold_in_C of the units on these streams."
            problems.fault(place, unit.name, f"placed as it is, {cross} {cure}")
    problems.refuse_faults()
    if in_order:
        message = (
            f"The exchangers on {listing(map(quoted, in_order))} have no temperatures, so they are taken "
            "in the order of the list, from the supply end. If that is wrong, give hot_in_C and cold_in_C."
        )
        problems.notices.append(Notice("assumed-order", message))
    return tuple(network.values())


def _with_utility(unit: ExistingExchanger, utilities: set[str]) -> ExistingExchanger:
    """A side that names one of the table's utilities makes the unit a heater or a cooler."""
    if unit.cold and unit.hot in utilities:
        return replace(unit, hot=None, utility=unit.hot)
    return replace(unit, cold=None, utility=unit.cold) if unit.hot and unit.cold in utilities else unit


def _spans(
    units: Mapping[int, ExistingExchanger],
    typed: Mapping[int, ExistingExchanger],
    streams: Mapping[str, Stream],
    problems: Problems,
) -> dict[str, list[_Span]]:
    spans = defaultdict(list)
    names, rounding = Counter[str](), defaultdict[str | None, float](float)
    for unit in typed.values():  # what is off in one unit moves all those behind it
        rounding[unit.hot] += duty_rounding(unit.duty)
        rounding[unit.cold] += duty_rounding(unit.duty)
    for place, unit in units.items():
        names[unit.name] += 1
        if names[unit.name] > 1:
            problems.fault(place, unit.name, "another unit has this name. Give each its own.")
        for kind in ("hot", "cold"):
            try:
                if name := getattr(unit, kind):
                    spans[name].append(_span(place, unit, _stream(name, kind, streams), rounding[name]))
            except CapePinchError as error:
                problems.fault(place, unit.name, error)
    return {name: own for name, own in spans.items() if own}


def _stream(name: str, kind: str, streams: Mapping[str, Stream]) -> Stream:
    if name not in streams:
        own_kind = (stream.name for stream in streams.values() if stream.kind == kind)
        hint = suggestion(name, own_kind) if len(streams) < 2000 else ""
        raise CapePinchError(f"there is no stream {quoted(name)}.{hint} For a utility, leave {kind} empty.")
    if streams[name].kind != kind:
        raise CapePinchError(f"{quoted(name)} is not a {kind} stream. Are hot and cold swapped?")
    return streams[name]


def _span(place: int, unit: ExistingExchanger, stream: Stream, rounding: float) -> _Span:
    inlet, outlet, share = (getattr(unit, f"{stream.kind}_{key}") for key in ("in", "out", "share"))
    length = unit.duty / share
    slack = rounding / share + stream_rounding(stream)
    earliest, latest, given = 0.0, stream.duty - length + slack * (share < 1) + 1e-9 * stream.duty, None
    if latest < 0:
        raise CapePinchError(
            f"its {power(unit.duty)} is more than the {power(share * stream.duty)} of "
            f"{_branch(stream, share)}. Correct the duty."
        )
    for t, before in ((outlet, length), (inlet, 0.0)):
        if t is not None:
            low, high = _heat_at(stream, t, ROUNDED_TEMPERATURE)
            earliest, latest = max(earliest, low - before - slack), min(latest, high - before + slack)
            low, high = (heat - before for heat in _heat_at(stream, t, 0))
            given = (low, high) if given is None or high - low <= given[1] - given[0] else given
    if earliest > latest:
        raise CapePinchError(_misfit(unit, stream, inlet, outlet, share))
    return _Span(place, unit, share, earliest, latest, given)


def _heat_at(stream: Stream, t: float, margin: float) -> tuple[float, float]:
    """The least and the most heat that a stream has exchanged while it is within `margin` of `t`."""
    sign = 1 if stream.kind == "cold" else -1
    if (
        not sign * stream.t_supply - ROUNDED_TEMPERATURE
        <= sign * t
        <= sign * stream.t_target + ROUNDED_TEMPERATURE
    ):
        raise CapePinchError(
            f"{quoted(stream.name)} runs from {stream.t_supply:g} to {stream.t_target:g} °C and is never at "
            f"{t:g} °C. Correct the temperature or the stream."
        )
    least = most = 0.0
    for (t0, q0), (t1, q1) in pairwise(stream.curve):
        span, ahead = sign * (t1 - t0), sign * (t - t0)
        is_latent = span <= NOMINAL_GLIDE and q1 - q0 > LATENT * stream.duty
        if is_latent and -ROUNDED_TEMPERATURE <= ahead <= span + ROUNDED_TEMPERATURE:
            span = ahead = 0.0  # any part of it may be quoted with the same temperatures
        least += (q1 - q0) * (min(max((ahead - margin) / span, 0), 1) if span else ahead - margin > 0)
        most += (q1 - q0) * (min(max((ahead + margin) / span, 0), 1) if span else ahead + margin >= 0)
    return least, most


def _misfit(
    unit: ExistingExchanger, stream: Stream, inlet: float | None, outlet: float | None, share: float
) -> str:
    start, end = stream.t_supply if inlet is None else inlet, stream.t_target if outlet is None else outlet
    heat = max(_heat_at(stream, end, 0)[1] - _heat_at(stream, start, 0)[0], 0)
    cure = "Correct the duty or the temperatures."
    if share * heat > unit.duty:
        cure += f" If it sits on a branch, give {stream.kind}_share = {unit.duty / heat:.3g}."
    return (
        f"from {start:g} to {end:g} °C, {_branch(stream, share)} exchanges {power(share * heat)}, "
        f"not {power(unit.duty)}. {cure}"
    )


def _branch(stream: Stream, share: float) -> str:
    return f"a share of {share:g} of {quoted(stream.name)}" if share < 1 else quoted(stream.name)


def _lay_out(stream: Stream, spans: list[_Span], problems: Problems) -> Iterator[tuple[int, Side]]:
    total, last = sum(span.unit.duty for span in spans), spans[-1]
    if len(spans) > MOST_ON_A_STREAM:
        problem = f"{quoted(stream.name)} has more than the limit of {MOST_ON_A_STREAM} units. Join some."
        return problems.fault(last.place, last.unit.name, problem)
    if total > stream.duty * (1 + 1e-6):
        names = listing(span.unit.name for span in spans)
        problem = (
            f"{names} add up to {power(total)}, but {quoted(stream.name)} has only {power(stream.duty)}."
        )
        return problems.fault(last.place, last.unit.name, f"{problem} Correct a duty.")
    sides, homeless = _one_by_one(stream, spans)
    if homeless and (in_series := _in_series(stream, spans)):
        sides, homeless = in_series, []
    for span in homeless:
        problem = (
            f"it finds no room on {quoted(stream.name)} beside "
            f"{listing(each.unit.name for each in spans if each.place in sides)}. Check the temperatures; "
            f"units on parallel branches each need a {stream.kind}_share."
        )
        problems.fault(span.place, span.unit.name, problem)
    yield from sides.items()
    return None


def _one_by_one(stream: Stream, spans: list[_Span]) -> tuple[dict[int, Side], list[_Span]]:
    """First the units with temperatures, then the other exchangers, then the heaters or coolers."""
    fixed = sorted((span for span in spans if span.is_fixed), key=lambda span: span.given or ())
    loose = [span for span in spans if not span.is_fixed]
    sides: dict[int, Side] = {}
    for span in (*fixed, *(c for c in loose if c.is_match), *(c for c in loose[::-1] if not c.is_match)):
        options = (_side(stream, span, start) for start in _starts(span, stream, list(sides.values())))
        if side := next((side for side in options if _have_room([*sides.values(), side], stream)), None):
            sides[span.place] = side
    return sides, [span for span in spans if span.place not in sides]


def _in_series(stream: Stream, spans: list[_Span]) -> dict[int, Side] | None:
    """The units of an unsplit stream in the order of their temperatures, each as near its own as fits."""
    if any(span.share < 1 or not span.given for span in spans):
        return None
    in_turn = sorted(spans, key=lambda span: (sum(span.given or ()) + span.length, span.place))
    last_starts, limit = [], stream.duty
    for span in reversed(in_turn):
        last_starts.append(limit := min(limit - span.length, span.latest))
    sides, end = {}, 0.0
    for span, last in zip(in_turn, reversed(last_starts), strict=True):
        if (start := max(end, span.earliest)) > last + 1e-6 * stream.duty:
            return None
        start = max(start, min(last, (span.given or (0.0,))[0])) if start > end else end
        sides[span.place], end = _side(stream, span, start), start + span.length
    return sides


def _starts(span: _Span, stream: Stream, sides: list[Side]) -> list[float]:
    """Where a unit could start, best first. Next to a neighbour is best, since temperatures are rounded."""
    in_turn = sorted(sides, key=lambda side: side.start)
    mixed = [in_turn[i].start + heat for i in range(len(sides)) for heat in _drawn(in_turn[i:])]
    joints = {0.0, *(side.start for side in sides), *(side.end for side in sides), *mixed}
    low, high = span.given or (0.0, stream.duty)
    before = {end - span.length for end in (stream.duty, *(side.start for side in sides))}
    if span.is_fixed:
        near = [start for start in joints if abs(start - low) <= ROUNDED_DUTY * stream.duty]
        starts = [*sorted(near, key=lambda start: abs(start - low)), low, *sorted(joints | before)]
    elif span.is_match:
        starts = sorted(start for start in (*joints, low) if start >= low)
    else:
        starts = sorted((start for start in (*before, *joints, high) if start <= high), reverse=True)
        starts.sort(key=lambda start: start + span.length > stream.duty * (1 + 1e-9))
    return [start for start in starts if span.earliest <= start <= span.latest]


def _drawn(sides: list[Side]) -> list[float]:
    """How far the stream has come after each of these sides, if they begin with a split and then mix."""
    return list(accumulate(side.duty for side in sides)) if sides[0].share < 1 else []


def _side(stream: Stream, span: _Span, start: float) -> Side:
    return Side(stream.name, start, min(start + span.length, stream.duty), span.share)


def _have_room(sides: list[Side], stream: Stream) -> bool:
    """Whether, from the start of each run of overlapping sides, they draw no more than the stream has given.

    That lets a unit begin where two branches have mixed, though one of them went further.
    """
    tiny = 1e-9 * stream.duty
    edges = sorted([*((s.start + tiny, s.share) for s in sides), *((s.end, -s.share) for s in sides)])
    spare = load = 0.0
    for (here, change), (there, _) in pairwise(edges):
        load += change
        spare = spare + (1 - load) * (there - here) if load > 1e-9 else 0.0
        if spare < -10 * tiny - 2e-3 * (there - here):  # shares such as 0.667 and 0.334 are rounded too
            return False
    return True


def crossed_ends(unit: Exchanger, streams: Mapping[str, Stream]) -> str | None:
    """Say so if the hot side is the colder at an end. A cross inside is for the diagnosis to warn of."""
    if not (unit.hot and unit.cold):
        return None
    hot, cold = (side.curve(streams[side.stream]) for side in (unit.hot, unit.cold))
    facing = cold if unit.cocurrent else cold[::-1]
    t_hot, t_cold = min(
        ((hot[end][0], facing[end][0]) for end in (0, -1)), key=lambda pair: pair[0] - pair[1]
    )
    rounding = (
        _kelvin_in(duty_rounding(unit.duty) / s.share, s.curve(streams[s.stream]))
        for s in (unit.hot, unit.cold)
    )
    if t_hot >= t_cold - 2 * ROUNDED_TEMPERATURE - sum(rounding):
        return None
    giver, taker = quoted(unit.hot.stream), quoted(unit.cold.stream)
    return f"{giver} at {t_hot:.1f} °C would heat {taker} at {t_cold:.1f} °C."


def _kelvin_in(heat: float, curve: Curve) -> float:
    return heat * abs(curve[-1][0] - curve[0][0]) / curve[-1][1]
