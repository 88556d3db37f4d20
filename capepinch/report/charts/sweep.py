"""The targets, the steam and the cost against ΔTmin."""

from collections.abc import Iterator, Sequence
from itertools import cycle, pairwise

from ...analysis.findings import Findings
from ...model.units import figure, power_unit
from ..figures import headline_duty
from ..palette import COLD, HOT, INK, STEAM
from ..sections.sweep import least_cost_sentence
from ..sheets import Row
from .chart import DASHES, GUIDE, Axis, Chart, Pen, Series, shortened

TRADE_OFF = (
    "ΔTmin is the least temperature difference in an exchanger. Less saves energy, but takes more area."
)
UNIFORM = "Here one ΔTmin takes the place of the streams' own ΔT contributions, on which all else rests."


def sweep_charts(result: Findings) -> Iterator[tuple[str, Chart]]:
    rows = result.sweep.rows
    recovers = any(row["heat_recovery_kW"] for row in rows)
    if recovers:
        yield "sweep", _energy(result, rows)
    if any(row[flow] for row in rows for flow, _, _ in result.sweep.steam_columns):
        yield "sweep_steam", _steam(result, rows)
    if recovers and (best := result.sweep.cheapest):
        yield "sweep_cost", _cost(result, rows, best)


def _energy(result: Findings, rows: Sequence[Row]) -> Chart:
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
    if result.sweep.uniform:
        series.append(level("Least heating with their own", result.targets.hot_utility, GUIDE))
    else:
        caption += [notice.message for notice in result.sweep.notices if notice.code == "own-contributions"]
    return _against_dt_min(result, "Targets against ΔTmin", " ".join(caption), unit, series)


def _steam(result: Findings, rows: Sequence[Row]) -> Chart:
    flows = [flow for flow, _, _ in result.sweep.steam_columns]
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


def _cost(result: Findings, rows: Sequence[Row], best: Row) -> Chart:
    unit = f"{result.study.costs.currency} a year"
    pens = {"Total": Pen(INK), "Energy": Pen(HOT, "dash", 2), "Capital": Pen(COLD, "dashdot", 2)}
    series = [_line(name, rows, f"{name.lower()}_cost_per_year", pen, unit) for name, pen in pens.items()]
    series.append(_line("Least", [best], "total_cost_per_year", Pen(INK, None, 1, "diamond", 11), unit))
    caption = f"For a network built anew. {least_cost_sentence(result.sweep, result.study)}"
    return _against_dt_min(result, "Cost against ΔTmin", caption, unit, series)


def _line(name: str, rows: Sequence[Row], column: str, pen: Pen, unit: str, size: float = 1.0) -> Series:
    points = [(row["dt_min_K"], row[column] / size) for row in rows if row[column] is not None]
    return Series(name, points, pen, [f"{name}: {figure(y)} {unit}\nΔTmin {x:g} K" for x, y in points])


def _against_dt_min(result: Findings, title: str, caption: str, unit: str, series: Sequence[Series]) -> Chart:
    dt_min = result.study.dt_min
    top = 1.05 * max(point[1] for each in series for point in each.points if point) or 1.0
    if result.sweep.uniform:
        caption = f"{caption} {UNIFORM}"
    else:
        series = [*series, Series(f"Chosen: {dt_min:g} K", [(dt_min, 0), (dt_min, top)], GUIDE)]
    widest = max(point[0] for each in series for point in each.points if point)
    axes = Axis("ΔTmin, K", (0, 1.02 * widest)), Axis(unit, (-0.02 * top, top))
    return Chart(title, caption, *axes, series, height=320)
