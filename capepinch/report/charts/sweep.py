"""The targets, the steam and the cost against ΔTmin."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import cycle, pairwise

from ...analysis.sweep import cheapest, fixed_contributions, steam_columns, sweep_rows
from ...model.stream import HOTTEST
from ...model.units import figure, power_unit
from ...result import Result
from ..figures import headline_duty
from ..palette import COLD, HOT, INK, STEAM
from ..sections.sweep import least_cost_sentence
from ..sheets import Row
from .chart import DASHES, GUIDE, Axis, Chart, Pen, Series, shortened

STEPS = 25
REACH = 50.0
"""In K; or twice the study's ΔTmin, if that is more."""
TRADE_OFF = (
    "ΔTmin is the least temperature difference in an exchanger. Less saves energy, but takes more area."
)
UNIFORM = "Here one ΔTmin takes the place of the streams' own ΔT contributions, on which all else rests."


def swept(result: Result) -> list[Row]:
    """Where every stream has its own contribution, ΔTmin would move nothing, so it replaces them."""
    plant = result.plant
    if all_own(result):
        plant = replace(plant, streams=tuple(replace(s, dt_contribution=None) for s in plant.streams))
    step = min(max(REACH, 2 * result.study.dt_min), HOTTEST) / STEPS
    values = {result.study.dt_min, *(step * n for n in range(1, STEPS + 1))}
    return sweep_rows(plant, result.study, sorted(values))


def all_own(result: Result) -> bool:
    return all(stream.dt_contribution is not None for stream in result.streams if stream.included)


def sweep_charts(result: Result, rows: Sequence[Row]) -> Iterator[tuple[str, Chart]]:
    recovers = any(row["heat_recovery_kW"] for row in rows)
    if recovers:
        yield "sweep", _energy(result, rows)
    if any(row[flow] for row in rows for flow, _, _ in steam_columns(result.study)):
        yield "sweep_steam", _steam(result, rows)
    if recovers and (best := cheapest(rows)):
        yield "sweep_cost", _cost(result, rows, best)


def _energy(result: Result, rows: Sequence[Row]) -> Chart:
    duties = (row[name] for row in rows for name in ("hot_utility_kW", "cold_utility_kW"))
    unit, size = power_unit(max(headline_duty(result), *duties))
    series = [
        _line("Least heating", rows, "hot_utility_kW", Pen(HOT), unit, size),
        _line("Least cooling", rows, "cold_utility_kW", Pen(COLD, "dash"), unit, size),
    ]

    def level(name: str, duty: float, pen: Pen) -> Series:
        return Series(name, [(row["dt_min_K"], duty / size) for row in (rows[0], rows[-1])], pen)

    if result.current:
        series.append(level("Heating today", result.current.hot_utility, Pen(HOT, "dashdot", 1.5)))
    moves = rows[-1]["hot_utility_kW"] - rows[0]["hot_utility_kW"] > 1e-6 * headline_duty(result)
    caption = [TRADE_OFF if moves else "Over this whole range, ΔTmin doesn't move the targets."]
    if all_own(result):
        series.append(level("Least heating with their own", result.targets.hot_utility, GUIDE))
    else:
        caption += [notice.message for notice in fixed_contributions(result.plant)]
    return _against_dt_min(result, "Targets against ΔTmin", " ".join(caption), unit, series)


def _steam(result: Result, rows: Sequence[Row]) -> Chart:
    flows = [flow for flow, _, _ in steam_columns(result.study)]
    series = [
        _line(shortened(level.label, 24), rows, flow, Pen(STEAM, dash, 2), "t/h", 1 / 3.6)
        for level, flow, dash in zip(result.study.steam, flows, cycle(DASHES))
        if any(row[flow] for row in rows)
    ]
    caption = "Each level is raised alone."
    visible = 0.01 * max(row[flow] for row in rows for flow in flows)
    if any(after[flow] - before[flow] > visible for flow in flows for before, after in pairwise(rows)):
        caption += " Where the steam grows with ΔTmin, it is paid for with more heating."
    return _against_dt_min(result, "Steam against ΔTmin", caption, "t/h", series)


def _cost(result: Result, rows: Sequence[Row], best: Row) -> Chart:
    unit = f"{result.study.costs.currency} a year"
    pens = {"Total": Pen(INK), "Energy": Pen(HOT, "dash", 2), "Capital": Pen(COLD, "dashdot", 2)}
    series = [_line(name, rows, f"{name.lower()}_cost_per_year", pen, unit) for name, pen in pens.items()]
    series.append(_line("Least", [best], "total_cost_per_year", Pen(INK, None, 1, "diamond", 11), unit))
    caption = f"For a network built anew. {least_cost_sentence(rows, result.study)}"
    return _against_dt_min(result, "Cost against ΔTmin", caption, unit, series)


def _line(name: str, rows: Sequence[Row], column: str, pen: Pen, unit: str, size: float = 1.0) -> Series:
    points = [(row["dt_min_K"], row[column] / size) for row in rows if row[column] is not None]
    return Series(name, points, pen, [f"{name}: {figure(y)} {unit}\nΔTmin {x:g} K" for x, y in points])


def _against_dt_min(result: Result, title: str, caption: str, unit: str, series: Sequence[Series]) -> Chart:
    dt_min = result.study.dt_min
    top = 1.05 * max(point[1] for each in series for point in each.points if point) or 1.0
    if all_own(result):
        caption = f"{caption} {UNIFORM}"
    else:
        series = [*series, Series(f"Chosen: {dt_min:g} K", [(dt_min, 0), (dt_min, top)], GUIDE)]
    widest = max(point[0] for each in series for point in each.points if point)
    axes = Axis("ΔTmin, K", (0, 1.02 * widest)), Axis(unit, (-0.02 * top, top))
    return Chart(title, caption, *axes, series, height=320)
