"""What the report unit shows: its outputs, and the text of its block."""

import math
import textwrap
from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from capepinch import Result
from capepinch.model.errors import listing
from capepinch.model.stream import CurveSource
from capepinch.model.units import figure, power
from capepinch.options import printable, projects_in_short

from ..editing.elements import block_text

WIDTH = 70
SOURCES: dict[CurveSource, str] = {
    "simulator": "flashed by DWSIM",
    "estimated": "estimated",
    "linear": "straight",
}


class Report(NamedTuple):
    text: str
    outputs: dict[str, float]


def report_of(result: Result, occasion: str = "the results at attaching") -> Report:
    """The outputs' names are part of the stored layout: users' tables and scripts refer to them."""
    (steam,), goal = result.steam, result.targets
    outputs = {
        "steam_flow_kg_s": steam.flow,
        "steam_heat_kW": steam.heat,
        "hot_utility_kW": goal.hot_utility,
        "cold_utility_kW": goal.cold_utility,
        "pinch_shifted_C": goal.pinches[0] if goal.pinches else math.nan,
        "up_to_date": 1.0,
    }
    lines = (part for line in _lines(result, occasion) for part in textwrap.wrap(printable(line), WIDTH))
    return Report(block_text(lines), outputs)


def _lines(result: Result, occasion: str) -> Iterator[str]:
    (steam,), goal, today = result.steam, result.targets, result.current
    yield " ".join(projects_in_short(result))
    yield from (f"{n}. {project.name}" for n, project in enumerate(result.projects[:3], 1))
    yield f"Pinch targets at ΔTmin {result.study.dt_min:g} K"
    yield f"Steam, {steam.level.label}, from water at {steam.level.t_feed:g} °C:"
    yield f"{figure(steam.flow)} kg/s, {power(steam.heat)}" if steam.flow else f"none. {steam.limit}"
    if worth := result.bill.steam:
        yield f"worth about {figure(float(f'{worth.value:.2g}'), 2)} {result.bill.currency} a year"
    yield f"Least heating: {power(goal.hot_utility)}" + (
        f" (today {power(today.hot_utility)})" if today else ""
    )
    yield f"Least cooling: {power(goal.cold_utility)}" + (
        f" (today {power(today.cold_utility)})" if today else ""
    )
    pinches = listing((f"{t:.1f}" for t in goal.pinches), most=3)
    yield f"Pinch: {pinches} °C shifted" if pinches else "Pinch: none (a threshold problem)"
    # Some failures run no script at all, so the figures must show what they belong to.
    total = sum(stream.duty for stream in result.streams if stream.included)
    yield f"For {occasion}; all duties: {power(total)}"
    curves = Counter(stream.curve_source for stream in result.streams if stream.included)
    yield "Curves: " + ", ".join(
        f"{curves[source]} {words}" for source, words in SOURCES.items() if curves[source]
    )
    if left_out := [stream.name for stream in result.streams if stream.left_out]:
        yield f"Left out: {listing(left_out, most=3)}"
    if codes := dict.fromkeys(notice.code for notice in result.warnings):
        yield f"Warnings: {listing(codes, most=4)}. Run capepinch analyze to read them."
