"""A Sankey diagram of a site: from plants to mains to plants."""

from collections import defaultdict
from collections.abc import Mapping, Sequence

import numpy as np

from ...model.units import power
from ...total_site.site import MainLoads
from ..palette import COLD, COLD_TINT, GREY_TINT, HOT, HOT_TINT, INK, STEAM
from .chart import Axis, Chart, Pen, Series, area, shortened

FLOWS = "From the plants that raise heat, through the mains, to the plants that use it. Grey is let-down."
MOST_PLANTS = 10
"""On each side of the flows. The others are drawn as one."""
BAR, GAP = 0.012, 0.045
"""A node's width, and the least room between nodes, as shares of the drawing."""


def sankey(mains: Sequence[MainLoads]) -> Chart:
    busy = [main for main in mains if main.raised or main.used or main.let_down]
    givers = _grouped([(share.plant, main.name, share.duty) for main in busy for share in main.raised_by])
    takers = _grouped([(share.plant, main.name, share.duty) for main in busy for share in main.used_by])
    columns = _totals(givers), {main.name: main.used + main.let_down for main in busy}, _totals(takers)
    rows = max(map(len, columns))
    scale = min((1 - min(GAP, 0.6 / rows) * (len(column) - 1)) / sum(column.values()) for column in columns)
    tops = [_stacked(column, scale) for column in columns]
    # Where the next band leaves each node, and where the next one enters.
    leaving, entering = [dict(each) for each in tops], [dict(each) for each in tops]

    def band(start: tuple[int, str], end: tuple[int, str], duty: float, colour: str) -> Series:
        (a, source), (b, target), width = start, end, duty * scale
        y0, y1 = leaving[a][source], entering[b][target]
        leaving[a][source] -= width
        entering[b][target] -= width
        u = np.linspace(0, 1, 24)
        x = a / 2 + BAR + ((b - a) / 2 - 2 * BAR) * u
        y = y0 + (y1 - y0) * u * u * (3 - 2 * u)
        edge = list(zip(x.tolist(), y.tolist(), strict=True))
        return area(
            f"{source} → {target}: {power(duty)}",
            [*edge, *((x, y - width) for x, y in edge[::-1])],
            colour,
            in_legend=False,
        )

    series: list[Series] = []
    for main, lower in zip(busy, [*busy[1:], None], strict=True):
        series += (
            band((0, plant), (1, main.name), kw, HOT_TINT)
            for (plant, name), kw in givers.items()
            if name == main.name
        )
        series += (
            band((1, main.name), (2, plant), kw, COLD_TINT)
            for (plant, name), kw in takers.items()
            if name == main.name
        )
        if lower and main.let_down:
            series.append(_let_down(leaving[1][main.name], entering[1][lower.name], main, scale))
            entering[1][lower.name] -= main.let_down * scale
    for n, (column, colour, side) in enumerate(
        zip(columns, (HOT, STEAM, COLD), ("right", "right", "left"), strict=True)
    ):
        x, middles = n / 2, [tops[n][name] - kw * scale / 2 for name, kw in column.items()]
        for name, kw in column.items():
            top, bottom = tops[n][name], tops[n][name] - max(kw * scale, 0.002)
            series.append(
                area(
                    name,
                    [(x - BAR, top), (x + BAR, top), (x + BAR, bottom), (x - BAR, bottom)],
                    colour,
                    in_legend=False,
                )
            )
        labels = [f"{shortened(name, 26)}: {power(kw)}" for name, kw in column.items()]
        beside = x + (1.5 * BAR if side == "right" else -1.5 * BAR)
        series.append(
            Series(
                "Names",
                [(beside, y) for y in middles],
                Pen(INK, None),
                labels=labels,
                position=f"middle {side}",
                in_legend=False,
            )
        )
    axes = Axis("", (-0.02, 1.02)), Axis("", (-0.03, 1.03))
    return Chart("Heat through the mains", FLOWS, *axes, series, height=max(320, 44 * rows), least_width=820)


def _let_down(start: float, end: float, main: MainLoads, scale: float) -> Series:
    """A grey band beside the mains, from the foot of the upper one to the head of the lower."""
    bottom = end - main.let_down * scale
    corners = [
        (0.5 - 3 * BAR, start),
        (0.5 + 3 * BAR, start),
        (0.5 + 3 * BAR, bottom),
        (0.5 - 3 * BAR, bottom),
    ]
    return area(f"Let down from {main.name}: {power(main.let_down)}", corners, GREY_TINT, in_legend=False)


def _grouped(flows: Sequence[tuple[str, str, float]]) -> dict[tuple[str, str], float]:
    """The kW between each plant and each main, the largest plants first."""
    totals = _totals({(plant, main): duty for plant, main, duty in flows})
    named = sorted(totals, key=lambda plant: -totals[plant])[:MOST_PLANTS]
    others = f"{len(totals) - len(named)} more"
    grouped: dict[tuple[str, str], float] = defaultdict(float)
    for plant, main, duty in sorted(flows, key=lambda flow: (-totals[flow[0]], flow[0])):
        grouped[plant if plant in named else others, main] += duty
    return grouped


def _totals(flows: Mapping[tuple[str, str], float]) -> dict[str, float]:
    totals: dict[str, float] = defaultdict(float)
    for (plant, _), duty in flows.items():
        totals[plant] += duty
    return totals


def _stacked(nodes: Mapping[str, float], scale: float) -> dict[str, float]:
    """The top of each node, with the spare height shared among the gaps."""
    spare = 1 - scale * sum(nodes.values())
    gap, top, tops = min(spare / max(len(nodes) - 1, 1), 3 * GAP), 1.0, {}
    top -= (spare - gap * (len(nodes) - 1)) / 2
    for name, duty in nodes.items():
        tops[name], top = top, top - duty * scale - gap
    return tops
