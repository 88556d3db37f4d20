"""Every stream that was read, with a sketch of its curve."""

from collections.abc import Iterator

from ...analysis.findings import Findings
from ...model.stream import Stream
from ...model.units import figure, power_unit
from ..sections.answer import CURVES
from .elements import Cell, table
from .markup import Html, tag

WIDTH, HEIGHT = 72, 20
SPAN = 20.0
"""The least K from the bottom of a sketch to its top, so that a stream that is nearly level looks so."""
KEY = (
    "Each sketch is temperature against heat, from supply to target. A level part boils, condenses or reacts."
)


def streams(result: Findings) -> Iterator[Html]:
    unit, size = power_unit(max(stream.duty for stream in result.streams))
    columns: dict[str, list[str | Cell]] = {}
    doubted = {name for notice in result.warnings if notice.doubt for name in notice.streams}
    for stream in result.streams:
        cells = _cells(stream, result.study.dt_min, unit, size)
        for title, cell in (cells | {"In doubt": "yes" if stream.name in doubted else ""}).items():
            columns.setdefault(title, []).append(cell)
    if all(stream.dt_contribution is None for stream in result.streams):
        del columns[">ΔT share, K"]
    used = {title: cells for title, cells in columns.items() if any(cells)}
    yield tag("p", KEY, class_="note")
    yield table(list(used), zip(*used.values(), strict=True), sortable=True)


def _cells(stream: Stream, dt_min: float, unit: str, size: float) -> dict[str, str | Cell]:
    return {
        "Name": stream.name,
        "Kind": stream.kind + ", soft" * stream.soft + ", left out" * (not stream.included),
        ">From, °C": Cell(f"{stream.t_supply:.1f}", stream.t_supply),
        ">To, °C": Cell(f"{stream.t_target:.1f}", stream.t_target),
        f">Duty, {unit}": Cell(figure(stream.duty / size), stream.duty),
        ">ΔT share, K": Cell(f"{stream.contribution(dt_min):g}", stream.contribution(dt_min)),
        "Curve": Cell(_sketch(stream), len(stream.curve)),
        "Its origin": CURVES.get(stream.curve_source, stream.curve_source),
        "Equipment": (stream.role or "").split("_")[0],
        "Zone": stream.zone or "",
    }


def _sketch(stream: Stream) -> Html:
    middle, span = (stream.t_supply + stream.t_target) / 2, max(abs(stream.t_supply - stream.t_target), SPAN)
    places = (
        f"{WIDTH * q / stream.duty:.1f},{HEIGHT * (0.5 + (middle - t) / span):.1f}" for t, q in stream.curve
    )
    return tag(
        "svg",
        tag("polyline", points=" ".join(dict.fromkeys(places))),
        class_=f"sketch {stream.kind}",
        viewBox=f"-1 -1 {WIDTH + 2} {HEIGHT + 2}",
        aria_hidden="true",
    )
