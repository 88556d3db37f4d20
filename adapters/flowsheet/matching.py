"""Today's matches: the two sides of an exchanger, and duties that energy streams join."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise, product

from capepinch.model.errors import listing
from capepinch.model.plant import Exchanger, Notice, Side
from capepinch.model.stream import Stream
from capepinch.model.units import power

CROSS = 0.1
"""K. A smaller cross is within a solver's tolerance."""
UNEQUAL, SLIVER = 0.02, 1e-9
TWINS = 3e-4
"""Duties within this share of each other are hardly equal by chance."""

Bank = list[Stream]
"""Streams of one kind whose temperatures overlap, and which so run side by side in an exchanger."""


def exchanger(
    name: str, hot: Stream, cold: Stream, *, cocurrent: bool, area: float | None = None
) -> Exchanger:
    return Exchanger(
        name, Side(hot.name, 0.0, hot.duty), Side(cold.name, 0.0, cold.duty), cocurrent, area=area
    )


def crossed_ends(
    matches: Sequence[Exchanger], streams: Sequence[Stream], unit: str | None
) -> Iterator[Notice]:
    """A notice if the hot side is the colder one at either end of the exchanger that the matches make up."""
    named = {stream.name: stream for stream in streams}
    hot, cold = (
        [t for side in sides if side for t, _ in side.curve(named[side.stream])]
        for sides in ([match.hot for match in matches], [match.cold for match in matches])
    )
    ends = [(min(hot), max(cold))] if matches[0].cocurrent else [(max(hot), max(cold)), (min(hot), min(cold))]
    t_hot, t_cold = min(ends, key=lambda end: end[0] - end[1])
    if t_cold - t_hot > CROSS:
        message = (
            f"At one end the hot side ({t_hot:.1f} °C) is colder than the cold side ({t_cold:.1f} °C). "
            "No exchanger can do that, so today's utilities are understated. Correct its specification."
        )
        yield Notice("crossed-ends", message, unit, tuple(named), "duty")


def linked(streams: Sequence[Stream]) -> tuple[list[Exchanger], list[Notice]]:
    """The matches among duties that share an energy stream, taken as one countercurrent exchanger.

    As much is recovered as the smaller side has, from the hottest of the hot heat to the coldest of
    the cold. The rest is bought.
    """
    hot, cold = ([stream for stream in streams if stream.kind == kind] for kind in ("hot", "cold"))
    if not hot or not cold:
        return [], []
    source, sink = max(hot, key=lambda s: s.t_supply), min(cold, key=lambda s: s.t_supply)
    if source.t_supply < sink.t_supply - CROSS:
        message = (
            f"An energy stream takes heat from {source.name} at {source.t_supply:.1f} °C to {sink.name} at "
            f"{sink.t_supply:.1f} °C. Heat can't flow that way, so both count as bought utility."
        )
        return [], [Notice("uphill-link", message, source.unit, tuple(s.name for s in streams))]
    matches = [
        Exchanger(f"{hot_side.stream} → {cold_side.stream}", hot_side, cold_side)
        for hot_side, cold_side in _countercurrent(_banks(hot), _banks(cold))
    ]
    name = " → ".join(listing(stream.name for stream in side) for side in (hot, cold))
    crosses = crossed_ends(matches, streams, name) if matches else ()
    return matches, [*crosses, *_unequal(name, hot, cold)]


def _unequal(name: str, hot: Bank, cold: Bank) -> Iterator[Notice]:
    gives, takes = _duty(hot), _duty(cold)
    if not math.isclose(gives, takes, rel_tol=UNEQUAL):
        message = (
            f"Energy streams join {power(gives)} given with {power(takes)} taken; the other "
            f"{power(abs(gives - takes))} counts as bought. Check that none is left unconnected."
        )
        yield Notice("unequal-link", message, name, tuple(stream.name for stream in (*hot, *cold)))


def twins(unmatched: Sequence[Stream]) -> Iterator[Notice]:
    """Notices of equal and opposite duties, which is how an exchanger is often drawn in two halves."""
    for one, other in pairwise(sorted(unmatched, key=lambda stream: stream.duty)):
        hot, cold = (one, other) if one.kind == "hot" else (other, one)
        is_feasible = hot.t_supply > cold.t_target and hot.t_target > cold.t_supply
        are_equal = other.duty - one.duty < TWINS * other.duty
        if are_equal and is_feasible and one.kind != other.kind and one.unit_id != other.unit_id:
            message = (
                f"{hot.name} gives the {power(hot.duty)} that {cold.name} takes, and both count as bought. "
                "If they are the halves of one exchanger, join them with an energy stream."
            )
            yield Notice("twin-duties", message, hot.unit, (hot.name, cold.name))


def _banks(streams: list[Stream]) -> list[Bank]:
    """Banks in the order in which they exchange heat: the hottest hot one first, or the coldest cold one."""
    sign = -1 if streams[0].kind == "hot" else 1
    banks: list[Bank] = []
    for stream in sorted(streams, key=lambda s: sign * s.t_supply):
        if banks and sign * stream.t_supply < max(sign * s.t_target for s in banks[-1]) - CROSS:
            banks[-1].append(stream)
        else:
            banks.append([stream])
    return banks


def _countercurrent(hot: list[Bank], cold: list[Bank]) -> Iterator[tuple[Side, Side]]:
    recovered = min(sum(map(_duty, hot)), sum(map(_duty, cold)))
    # Heat is counted from the exchanger's hot end, which the cold banks reach last.
    for (givers, given), (takers, taken) in product(_stacked(hot), _stacked(cold)):
        gives, takes = _duty(givers), _duty(takers)
        start, end = max(given, recovered - taken - takes), min(given + gives, recovered - taken)
        if end - start <= SLIVER * recovered:
            continue
        for giver, taker in product(givers, takers):
            h, c = giver.duty / gives, taker.duty / takes
            yield (
                Side(giver.name, h * (start - given), h * (end - given), share=c),
                Side(taker.name, c * (recovered - taken - end), c * (recovered - taken - start), share=h),
            )


def _stacked(banks: list[Bank]) -> Iterator[tuple[Bank, float]]:
    """Each bank with the heat of those before it."""
    before = 0.0
    for bank in banks:
        yield bank, before
        before += _duty(bank)


def _duty(bank: Bank) -> float:
    return sum(stream.duty for stream in bank)
