"""A process stream: a chain of sensible and latent segments."""

from __future__ import annotations

import math
import struct
from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise
from operator import itemgetter
from typing import Literal, get_args

from .errors import CapePinchError, number
from .settings.arguments import label, switch, word
from .units import power

ABSOLUTE_ZERO = -273.15
HOTTEST = 1e5  # °C; far beyond any flame, and low enough to keep the cascade's rounding harmless
LARGEST_DUTY = 1e15  # kW
LARGEST_UNIT = 2e6  # kW; about the boiler of the largest power station
HOTTEST_FLAME = 2500.0  # °C, of any fuel in air

Kind = Literal["hot", "cold"]
CurveSource = Literal["given", "linear", "estimated", "simulator"]
Role = Literal[
    "heater",
    "cooler",
    "exchanger_hot",
    "exchanger_cold",
    "condenser",
    "reboiler",
    "pumparound",
    "flash",
    "reactor",
    "outlet",
]
ROLES, SOURCES = (None, *get_args(Role)), get_args(CurveSource)
Curve = tuple[tuple[float, float], ...]
"""Points of (°C, kW exchanged so far), from supply to target."""

SEGMENT = struct.Struct("5d")
"""Low °C, high °C, kW given (negative if taken), own contribution in K (NaN if none), 1 if soft."""


@dataclass(frozen=True, init=False, slots=True)
class Stream:
    """Something to be heated or cooled, with piecewise-linear enthalpy.

    Give both temperatures (°C) with a `duty` (kW) or a `cp` (kW/K), or else a whole `curve`.
    `kind` is needed only where the temperature does not change.

    >>> Stream("H1", t_supply=250, t_target=40, cp=150).duty
    31500.0
    >>> Stream("vapour", curve=[(250, 0), (180, 300), (180, 1200)]).temperature_at(150)
    215.0
    """

    name: str
    kind: Kind
    curve: Curve
    dt_contribution: float | None
    """Its share of the least approach, in K, in place of half of ΔTmin."""
    htc: float | None
    """Film coefficient, kW/(m² K)."""
    zone: str | None
    soft: bool
    """A hot stream that offers its heat but needs no cooling, such as flue gas."""
    included: bool
    """False for a stream that was read, but is left out of the targets."""
    unit: str | None
    unit_id: str | None
    role: Role | None
    curve_source: CurveSource
    _segments: bytes = field(init=False, repr=False, compare=False)
    """The segments, packed once, so that a cascade gathers thousands of streams in one join."""

    def __init__(
        self,
        name: str,
        t_supply: float | None = None,
        t_target: float | None = None,
        duty: float | None = None,
        *,
        cp: float | None = None,
        curve: Iterable[Sequence[float]] | None = None,
        kind: Kind | None = None,
        dt_contribution: float | None = None,
        htc: float | None = None,
        zone: str | None = None,
        soft: bool = False,
        included: bool = True,
        unit: str | None = None,
        unit_id: str | None = None,
        role: Role | None = None,
        curve_source: CurveSource = "given",
    ) -> None:
        if (called := label(name, "the name of a stream")) is None:
            raise CapePinchError(f"a stream needs a name in quotes, not {name!r}.")
        try:
            zone, unit, unit_id = label(zone, "its zone"), label(unit, "its unit"), label(unit_id, "unit_id")
            soft, included = switch(soft, "soft"), switch(included, "included")
            role, curve_source = word(role, "its role", *ROLES), word(curve_source, "curve_source", *SOURCES)
            if curve is None:
                curve = _line(t_supply, t_target, duty, cp)
            elif any(value is not None for value in (t_supply, t_target, duty, cp)):
                raise CapePinchError("give either a curve, or temperatures and a duty, not both.")
            points = _checked(curve)
            kind = _direction(points, word(kind, "its kind", None, "hot", "cold"))
            if dt_contribution is not None:
                dt_contribution = number(dt_contribution, "the ΔT contribution", 0, HOTTEST)
            if htc is not None:
                htc = number(htc, "the film coefficient", least=1e-9)
            if soft and kind == "cold":
                raise CapePinchError("only a hot stream can be soft. Exclude it if it needs no heating.")
        except CapePinchError as error:
            raise CapePinchError(f"stream {called!r}: {error}") from None
        segments = _packed(points, kind, dt_contribution, soft)
        values = (called, kind, points, dt_contribution, htc, zone, soft, included)
        for slot, value in zip(
            self.__slots__, (*values, unit, unit_id, role, curve_source, segments), strict=True
        ):
            object.__setattr__(self, slot, value)

    @property
    def t_supply(self) -> float:
        return self.curve[0][0]

    @property
    def t_target(self) -> float:
        return self.curve[-1][0]

    @property
    def duty(self) -> float:
        return self.curve[-1][1]

    @property
    def left_out(self) -> bool:
        """Whether it is a duty of the plant that is not targeted. An outlet is none: it only offers heat."""
        return not self.included and self.role != "outlet"

    def contribution(self, dt_min: float) -> float:
        """Its share of the least approach, in K."""
        return dt_min / 2 if self.dt_contribution is None else self.dt_contribution

    def shift(self, dt_min: float) -> float:
        """What to add to its real temperatures to get shifted ones."""
        return self.contribution(dt_min) * (-1 if self.kind == "hot" else 1)

    def temperature_at(self, heat: float) -> float:
        """Its temperature once it has exchanged `heat` kW."""
        return self.between(heat, heat)[0][0]

    def heat_until(self, t: float) -> float:
        """The kW that it has exchanged when it passes a temperature, with any latent heat at it.

        >>> Stream("H", 100, 20, cp=2).heat_until(30), Stream("C", 20, 100, cp=2).heat_until(10)
        (140.0, 0.0)
        """
        sign = 1 if self.kind == "cold" else -1
        beyond = bisect_right(self.curve, sign * t + 1e-9, 1, key=lambda point: sign * point[0])
        if beyond == len(self.curve):
            return self.duty
        (t0, q0), (t1, q1) = self.curve[beyond - 1 : beyond + 1]
        return q0 + (q1 - q0) * (t - t0) / (t1 - t0) if sign * (t - t0) > 0 else q0

    def part(self, start: float, end: float) -> Stream:
        """From `start` to `end` kW along its curve, as a stream of its own."""
        return replace(self, curve=self.between(start, end))

    def between(self, start: float, end: float) -> Curve:
        """The part of its curve from `start` to `end` kW, with heat counted from `start`."""
        first = bisect_right(self.curve, start, 1, len(self.curve) - 1, key=itemgetter(1))
        last = bisect_left(self.curve, end, 1, len(self.curve) - 1, key=itemgetter(1))
        return (
            (_interpolated(self.curve[first - 1], self.curve[first], start), 0.0),
            *((t, q - start) for t, q in self.curve[first:last]),
            (_interpolated(self.curve[last - 1], self.curve[last], end), end - start),
        )


def absurdity(stream: Stream) -> str | None:
    """What no real plant has, as a sentence."""
    if stream.duty > LARGEST_UNIT:
        return f"{stream.name} carries {power(stream.duty)}, beyond any real unit. Check the flows."
    if (hottest := max(stream.t_supply, stream.t_target)) > HOTTEST_FLAME:
        return f"{stream.name} is at {hottest:.0f} °C, hotter than a flame. Check the flowsheet."
    return None


def _interpolated(before: tuple[float, float], after: tuple[float, float], heat: float) -> float:
    (t0, q0), (t1, q1) = before, after
    if heat <= q0 or heat >= q1:
        return t0 if heat <= q0 else t1
    t = t0 + (t1 - t0) * (heat - q0) / (q1 - q0)
    return min(t, t1) if t1 > t0 else max(t, t1)  # rounding must not turn the curve back


def temperature(value: object, what: str = "a temperature") -> float:
    """`value` in °C, refused unless it is one that matter can have."""
    t = number(value, what, most=HOTTEST)
    if t < ABSOLUTE_ZERO:
        raise CapePinchError(f"{what} is {t:g} °C, below absolute zero. Check the value and its unit.")
    return t


def _line(t_supply: float | None, t_target: float | None, duty: float | None, cp: float | None) -> Curve:
    start, end = (
        temperature(t_supply, "the supply temperature"),
        temperature(t_target, "the target temperature"),
    )
    if (duty is None) == (cp is None):
        raise CapePinchError("give either its duty in kW or its cp in kW/K.")
    if duty is None:
        if start == end:
            raise CapePinchError("a stream at one temperature needs a duty, not a cp.")
        duty = number(cp, "cp") * abs(end - start)
    return (start, 0.0), (end, duty)


def _checked(curve: Iterable[Sequence[float]]) -> Curve:
    try:
        points = tuple((temperature(t), number(q, "the duty", most=LARGEST_DUTY)) for t, q in curve)
    except (TypeError, ValueError):
        raise CapePinchError("a curve is a list of (°C, kW so far) pairs.") from None
    if len(points) < 2 or points[0][1] != 0:
        raise CapePinchError("a curve needs two or more points of (°C, kW so far), the first at 0 kW.")
    if points[-1][1] <= 0:
        raise CapePinchError("its duty must be above zero; the temperatures tell whether it is hot or cold.")
    if any(q1 < q0 for (_, q0), (_, q1) in pairwise(points)):
        raise CapePinchError("the heat along its curve must not fall; count it from the supply end.")
    return points


def _direction(points: Curve, kind: Kind | None) -> Kind:
    start, end = points[0][0], points[-1][0]
    if kind is None:
        if start == end:
            raise CapePinchError(f"it stays at {start:g} °C, so say whether its kind is hot or cold.")
        kind = "hot" if start > end else "cold"
    for (t0, _), (t1, _) in pairwise(points):
        if t1 > t0 if kind == "hot" else t1 < t0:
            raise CapePinchError(
                f"it is {kind}, but runs from {t0:g} to {t1:g} °C. Correct one or the other."
            )
    return kind


def _packed(points: Curve, kind: Kind, contribution: float | None, soft: bool) -> bytes:
    sign, own = (1 if kind == "hot" else -1), (math.nan if contribution is None else contribution)
    return b"".join(
        SEGMENT.pack(min(t0, t1), max(t0, t1), sign * (q1 - q0), own, soft)
        for (t0, q0), (t1, q1) in pairwise(points)
        if q1 > q0
    )
