"""Candidate steam lines, levels raised together, and the steam against its pressure."""

from collections.abc import Iterator
from functools import reduce
from itertools import cycle

import numpy as np

from ...analysis.findings import Findings
from ...model.units import figure, power, power_unit
from ...targeting.cascade import Profile
from ...targeting.steam.lines import Candidate, SteamChoice
from ...targeting.steam.pressure import SteamCurve
from ...targeting.steam.together import SteamMix
from ..figures import tonnes_an_hour
from ..palette import MUTED, STEAM
from .chart import DASHES, Axis, Chart, Pen, Series, shortened
from .composite import points
from .grand_composite import per_kilogram, scale_of, under_the_curve


def steam_charts(result: Findings) -> Iterator[tuple[str, Chart]]:
    if result.steam_lines and any(each.duty for each in result.steam_lines.candidates):
        yield "steam_lines", _lines(result, result.steam_lines)
    if result.steam_together and any(share.flow for share in result.steam_together.shares):
        yield "steam_together", _together(result, result.steam_together)
    if result.steam_curve and result.steam_curve.points:
        yield from _against_pressure(result.steam_curve)


def _lines(result: Findings, choice: SteamChoice) -> Chart:
    scale, series = scale_of(result), []
    for each, dash in zip((each for each in choice.candidates if each.duty), cycle(DASHES)):
        name = f"{shortened(each.line.name, 24)}{' (today)' * each.line.today}: {power(each.duty, scale)}"
        line = points(_candidate(each, result.study.dt_min), power_unit(scale)[1])
        series.append(Series(name, line, Pen(MUTED if each.line.today else STEAM, dash, 2)))
    return under_the_curve(result, "Steam lines under the curve", "Each line is placed alone.", series)


def _candidate(each: Candidate, dt_min: float) -> Profile:
    if each.line.steam and each.flow:
        line = per_kilogram(each.line.steam, dt_min)
        return Profile(line.temperatures, line.heat * each.flow)
    shifted = np.array([each.t_target, each.t_supply]) + each.line.contribution(dt_min)
    return Profile(shifted, np.array([0.0, each.duty]))


def _together(result: Findings, mix: SteamMix) -> Chart:
    raised = [share for share in mix.shares if share.flow]
    lines = [(share.flow, per_kilogram(share.level, result.study.dt_min)) for share in raised]
    t = reduce(np.union1d, (line.temperatures for _, line in lines))[::-1]
    parts = [flow * line.both_sides(t) for flow, line in lines]
    heat = np.sum(parts, axis=0)
    joint = points(Profile(t.repeat(2), heat), power_unit(scale_of(result))[1])
    name = f"All levels: {tonnes_an_hour(sum(flow for flow, _ in lines))}"
    caption = "The levels as one line. Each flat part is one level boiling."
    series = Series(name, list(dict.fromkeys(joint)), Pen(STEAM, width=2))
    return under_the_curve(result, "Steam levels together, under the curve", caption, [series])


def _against_pressure(curve: SteamCurve) -> Iterator[tuple[str, Chart]]:
    worth = curve.basis.capitalize()
    unit, size = power_unit(max(share.worth(curve.basis) for share in curve.points))
    measures = (
        ("steam_flow", "Steam flow", "t/h", [3.6 * share.flow for share in curve.points]),
        ("steam_work", worth, unit, [share.worth(curve.basis) / size for share in curve.points]),
    )
    pressures = [share.level.boiling_pressure for share in curve.points]
    for key, name, unit, values in measures:
        line = list(zip(pressures, values, strict=True))
        series = [
            Series(name, line, Pen(STEAM), [f"{figure(y)} {unit} at {figure(x, 3)} bar" for x, y in line])
        ]
        if curve.best:
            best = line[curve.points.index(curve.best)]
            series.append(
                Series(f"Best: {figure(best[0], 3)} bar", [best], Pen(STEAM, None, 1, "diamond", 11))
            )
        caption = f"Each pressure is raised alone. The best is that of the most {curve.basis}."
        axes = Axis("Pressure, bar"), Axis(f"{name}, {unit}")
        yield key, Chart(f"{name} against pressure", caption, *axes, series, height=340)
