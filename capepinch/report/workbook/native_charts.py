"""The charts as the spreadsheet's own, drawn from numbers in the workbook."""

from collections.abc import Sequence
from itertools import islice
from typing import Any

from ..charts.chart import Chart, Pen, Series
from ..palette import INK, MUTED, RULE
from ..worksheet import Sheet

WIDTH, HEIGHT = 640, 420
"""Pixels. Charts stand two abreast."""
MOST_SERIES = 255
"""That Excel allows in one chart."""
DASHES = {
    "solid": "solid",
    "dash": "dash",
    "dot": "round_dot",
    "dashdot": "dash_dot",
    "longdash": "long_dash",
}
FONT = {"size": 10, "bold": False, "color": MUTED}


def draw(book: Any, charts: Sequence[Chart], canvas: Sheet, numbers: Sheet) -> None:
    canvas.cells.fit_to_pages(1, 1)
    left = 0
    for position, chart in enumerate(charts):
        native = book.add_chart({"type": "scatter", "subtype": "straight"})
        # Axis titles are taken from cells, like the names of series: a currency is the user's text.
        native.set_x_axis(_axis([numbers.name, 2, left]))
        native.set_y_axis(_axis([numbers.name, 2, left + 1]))
        for series in islice(filter(_is_data, chart.series), MOST_SERIES):
            native.add_series(_series(chart, series, numbers, left))
            left += 3
        native.set_title({"name": chart.title, "name_font": {"size": 12, "color": INK}})
        native.set_legend({"position": "bottom", "font": {"size": 9}})
        native.set_size({"width": WIDTH, "height": HEIGHT})
        native.set_chartarea({"border": {"color": RULE}})
        place = {"x_offset": 10 + position % 2 * (WIDTH + 10), "y_offset": 10 + position // 2 * (HEIGHT + 10)}
        canvas.cells.insert_chart(0, 0, native, place | {"description": chart.caption})


def _is_data(series: Series) -> bool:
    """Not shading, writing, or points that only answer to the pointer."""
    return series.in_legend and bool(series.points) and bool(series.pen.symbol or series.pen.width)


def _series(chart: Chart, series: Series, numbers: Sheet, left: int) -> dict[str, Any]:
    # The name is taken from its cell: given as text, one that starts with `=` would be read as a formula.
    numbers.line = 0
    numbers.say(chart.title, left=left)
    numbers.say(series.name, "topic", left=left)
    titles = chart.x.title, chart.y.title
    numbers.table([dict(zip(titles, point or (None, None), strict=True)) for point in series.points], left)
    last = 2 + len(series.points)
    return {
        "name": [numbers.name, 1, left],
        "categories": [numbers.name, 3, left, last, left],
        "values": [numbers.name, 3, left + 1, last, left + 1],
        **_pen(series.pen),
    }


def _pen(pen: Pen) -> dict[str, Any]:
    line = (
        {"color": pen.colour, "width": 0.75 * pen.width, "dash_type": DASHES[pen.dash]}
        if pen.dash
        else {"none": True}
    )
    marker: dict[str, Any] = {"type": "none"}
    if pen.symbol:
        colours = {"border": {"color": pen.colour}, "fill": {"color": pen.colour}}
        marker = {"type": pen.symbol.split("-")[0], "size": 8, **colours}
    return {"line": line, "marker": marker}


def _axis(title_cell: list[Any]) -> dict[str, Any]:
    return {
        "name": title_cell,
        "name_font": FONT,
        "num_font": FONT,
        "num_format": "General",
        "label_position": "low",
        "crossing": "min",
        "line": {"color": MUTED},
        "major_gridlines": {"visible": True, "line": {"color": RULE}},
    }
