"""A chart as plain SVG, for a notebook, where no script may run."""

import math
from collections.abc import Callable, Iterator, Sequence

from ..charts.chart import Axis, Chart, Series, padded
from ..palette import MUTED, RULE
from .markup import Html, tag

WIDTH = 840
DASHES = {"dash": "9 5", "dot": "2 4", "dashdot": "9 4 2 4", "longdash": "14 6"}
Scale = Callable[[float], float]


def still_chart(chart: Chart) -> Html:
    """Lines, areas and labels; no markers, and nothing under the pointer."""
    points = [point for series in chart.series for point in series.points if point]
    height, margin = min(chart.height, 440), 52 if chart.x.title else 4
    spans = [axis.span or padded(point[n] for point in points) for n, axis in enumerate((chart.x, chart.y))]
    x, y = _scale(spans[0], margin, WIDTH - 8), _scale(spans[1], height - 0.8 * margin, 8)
    legend = (
        tag(
            "span",
            f"{'━' if each.pen.dash == 'solid' else '╍'} {each.name} ",
            style=f"color: {each.pen.colour}",
        )
        for each in chart.series
        if each.in_legend and each.points
    )
    drawing = tag(
        "svg",
        _axes(chart.x, chart.y, spans, x, y) if chart.x.title else None,
        # An inner svg cuts off what lies beyond the axes.
        tag("svg", (_series(series, x, y) for series in chart.series), height=height - 0.8 * margin),
        viewBox=f"0 0 {WIDTH} {height}",
        font_size=12,
        role="img",
        aria_label=chart.title,
    )
    return tag(
        "div", tag("h3", chart.title), tag("p", chart.caption, class_="note"), tag("p", legend), drawing
    )


def _scale(span: tuple[float, float], start: float, end: float) -> Scale:
    return lambda value: round(start + (end - start) * (value - span[0]) / (span[1] - span[0]), 1)


def _ticks(low: float, high: float) -> list[float]:
    """
    >>> _ticks(-12, 47)
    [-10.0, 0.0, 10.0, 20.0, 30.0, 40.0]
    """
    decade = 10.0 ** math.floor(math.log10((high - low) / 8))
    step = next(decade * n for n in (1, 2, 5, 10) if (high - low) / (decade * n) <= 8)
    return [n * step for n in range(math.ceil(low / step), math.floor(high / step) + 1)]


def _axes(across: Axis, up: Axis, spans: Sequence[tuple[float, float]], x: Scale, y: Scale) -> Iterator[Html]:
    (left, right), (bottom, top) = map(x, spans[0]), map(y, spans[1])
    for value in _ticks(*spans[0]):
        yield tag("path", d=f"M{x(value)} {top}V{bottom}", stroke=RULE)
        yield tag("text", f"{value:,g}", x=x(value), y=bottom + 15, text_anchor="middle", fill=MUTED)
    for value in _ticks(*spans[1]):
        yield tag("path", d=f"M{left} {y(value)}H{right}", stroke=RULE)
        yield tag("text", f"{value:,g}", x=left - 5, y=y(value) + 4, text_anchor="end", fill=MUTED)
    yield tag("text", across.title, x=(left + right) / 2, y=bottom + 34, text_anchor="middle", fill=MUTED)
    turned = f"translate(12 {(top + bottom) / 2}) rotate(-90)"
    yield tag("text", up.title, transform=turned, text_anchor="middle", fill=MUTED)


def _series(series: Series, x: Scale, y: Scale) -> Iterator[Html]:
    pen, steps, last = series.pen, [], None
    for point in series.points:
        place = point and f"{x(point[0])} {y(point[1])}"
        steps += [f"{'L' if last else 'M'}{place}"] * (place not in (None, last))
        last = place
    if pen.dash and steps:
        style = {"stroke": pen.colour, "stroke_width": pen.width, "stroke_dasharray": DASHES.get(pen.dash)}
        yield tag("path", tag("title", series.name), d="".join(steps), fill=pen.fill or "none", **style)
    for point, label in zip(filter(None, series.points), series.labels, strict=False):
        anchor = "end" if "left" in series.position else "start"
        lift = -4 if "top" in series.position else 4
        yield tag("text", label, x=x(point[0]), y=y(point[1]) + lift, text_anchor=anchor, fill=pen.colour)
