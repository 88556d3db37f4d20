"""Choosing among steam lines under the grand composite curve (Kovač Kralj, 2018).

A line's *surface* is its duty times its mean driving force, in kW K. The paper takes the trapezoid between
the line and the curve's knee. As there, the line stands at its real temperatures and the curve at shifted
ones. The yearly profit is (duty − today's duty) · (income − cost), as if today's line earned the same on each
kilowatt, unless that line has prices of its own.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Annotated

import numpy as np

from ...model.plant import Notice
from ...model.quantities import (
    Celsius,
    Key,
    Kilowatts,
    MassFlow,
    PerYear,
    ShiftedCelsius,
    Spread,
    Unwritten,
)
from ...model.steam_choice import SteamLine
from ...model.units import power
from ..cascade import Profile, snapped
from ..process import Process
from .raising import greatest_flow, raise_steam, stages, water_line

Surface = Annotated[float, Key("{}_kW_K")]


@dataclass(frozen=True)
class Candidate:
    line: Annotated[SteamLine, Spread(name="name", today="today")]
    t_supply: Celsius
    t_target: Celsius
    greatest_duty: Kilowatts
    duty: Kilowatts
    """The one stated, if the waste heat allows it or it is today's; else the greatest."""
    flow: MassFlow | None
    """kg/s, for a real steam level."""
    surface: Surface | None
    """The paper's; None where the curve has no knee above the lines."""
    limiting_surface: Surface
    """That of a line which keeps ΔTmin all along."""
    exact_surface: Surface | None
    """The whole area between line and curve; None if the duty is more than all the waste heat."""
    profit: PerYear
    rank: int = 0


@dataclass(frozen=True)
class SteamChoice:
    knee: ShiftedCelsius | None
    currency: str
    candidates: Annotated[tuple[Candidate, ...], Key("lines")]
    """The most profitable first; at equal profit, that of the greater duty."""
    notices: Unwritten[tuple[Notice, ...]]


def rank_lines(process: Process) -> SteamChoice | None:
    """Rank the lines, each placed alone under the waste heat."""
    if not (lines := process.study.steam_lines):
        return None
    waste, dt_min = process.waste_heat, process.study.dt_min
    greatest = [_greatest_duty(waste, line, dt_min) for line in lines]
    tops = [_shape(line).temperatures[0] for line, most in zip(lines, greatest, strict=True) if most]
    knee = _knee(waste, float(max(tops))) if tops else None
    today = next((line for line in lines if line.today), None)
    candidates = []
    for line, most in zip(lines, greatest, strict=True):
        duty = most if line.duty is None else float(line.duty if line.today else min(line.duty, most))
        shape = _shape(line)
        mean, under_curve = float(np.trapezoid(shape.temperatures, shape.heat)), _area(waste, duty)
        candidates.append(
            Candidate(
                line,
                t_supply=float(shape.temperatures[-1]),
                t_target=float(shape.temperatures[0]),
                greatest_duty=most,
                duty=duty,
                flow=duty / sum(stages(line.steam)) if line.steam else None,
                surface=None if knee is None else duty * (knee - mean) + 0.0,
                limiting_surface=duty * dt_min,
                exact_surface=None if under_curve is None else under_curve - duty * mean,
                profit=_profit(line, duty, today),
            )
        )
    candidates.sort(key=lambda each: (-each.profit, -each.duty))
    ranked = tuple(replace(each, rank=rank) for rank, each in enumerate(candidates, 1))
    return SteamChoice(knee, process.study.costs.currency, ranked, tuple(_notices(ranked)))


def _notices(candidates: Sequence[Candidate]) -> Iterator[Notice]:
    for each in candidates:
        if (stated := each.line.duty or 0.0) > each.greatest_duty * (1 + 1e-6):
            outcome = (
                "Today's plant must work closer than ΔTmin, or make part of this steam from bought heat."
                if each.line.today
                else "Its figures are for that duty."
            )
            message = (
                f"Steam line {each.line.name} is given {power(stated)}, but the waste heat allows only "
                f"{power(each.greatest_duty, stated)}. {outcome}"
            )
            yield Notice("steam-line-too-large", message)


def _profit(line: SteamLine, duty: float, today: SteamLine | None) -> float:
    margin = line.income - line.cost
    if today is None:
        return duty * margin + 0.0
    todays_margin = today.income - today.cost if today.income or today.cost else margin
    return duty * margin - (today.duty or 0.0) * todays_margin + 0.0


def _shape(line: SteamLine) -> Profile:
    """The share of its duty that it takes above each real temperature."""
    if line.steam is None:
        return Profile(np.array([line.t_target, line.t_supply], dtype=float), np.array([0.0, 1.0]))
    water = water_line(line.steam, dt_min=0)
    return Profile(water.temperatures - line.contribution(0), water.heat / water.heat[-1])


def _greatest_duty(waste: Profile, line: SteamLine, dt_min: float) -> float:
    if line.steam:
        return raise_steam(waste, line.steam, dt_min).heat
    shape = _shape(line)
    return greatest_flow(waste, Profile(snapped(shape.temperatures + line.contribution(dt_min)), shape.heat))[
        0
    ]


def _knee(waste: Profile, hottest_line: float) -> float | None:
    """The corner of the curve under which the largest rectangle fits, above all the lines."""
    rectangles = waste.heat * (waste.temperatures - hottest_line)
    return float(waste.temperatures[rectangles.argmax()]) if rectangles.max() > 0 else None


def _area(waste: Profile, duty: float) -> float | None:
    """∫ T dQ over the hottest `duty` kW of the waste heat."""
    if duty > waste.heat[-1] * (1 + 1e-9):
        return None
    t, widths = waste.temperatures, np.diff(waste.heat)
    used = (duty - waste.heat[:-1]).clip(0, widths)
    shares = np.divide(used, widths, out=np.zeros_like(used), where=widths > 0)
    return float(used @ (t[:-1] + np.diff(t) * shares / 2))
