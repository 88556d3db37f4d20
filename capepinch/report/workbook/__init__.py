"""The report as a workbook: the same figures as numbers, with native charts."""

import io
from collections.abc import Iterator
from typing import Any

from ...analysis.findings import Findings
from ...model.version import __version__
from ...total_site.site import Site
from ..charts import drawings
from ..charts.sweep import UNIFORM
from ..figures import saving
from ..inputs import command, source_name, study_text
from ..json_form import Json, plain, to_dict
from ..sections.bill import prices
from ..sections.projects import lead
from ..sections.site import cautions
from ..sections.site import lead as site_lead
from ..sheets import Row
from ..stream_table import stream_rows
from ..summary import topics
from ..trust import alarm
from ..worksheet import Sheet, new_book
from . import native_charts
from .tables import Table, label, labelled, tables

ELSEWHERE = (
    "format",
    "version",
    "source",
    "origin",
    "dt_min_K",
    "streams",
    "targets",
    "current",
    "curves",
    "projects",
    "ideas",
)
"""Keys of the JSON whose figures are on other sheets than one of their name."""
LONG = 20
"""A table of more rows goes below the short ones, which it would hide."""


def workbook(result: Findings) -> bytes:
    content = io.BytesIO()
    with new_book(content, "Pinch analysis") as book:
        data = to_dict(result)
        if result.site:
            _site_summary(result, result.site, Sheet(book, "Summary"))
            _section(book, "Site", list(tables("site", data["site"])))
        else:
            _summary(result, Sheet(book, "Summary"))
            _section(book, "Projects", [x for key in ("projects", "ideas") for x in tables(key, data[key])])
        canvas = Sheet(book, "Charts")
        Sheet(book, "Streams").listing(stream_rows(result.streams))
        for name, parts in _sections(result, data):
            _section(book, name, parts)
        charts = [chart for _, chart in drawings(result) if chart.x.title]  # no grid diagram
        native_charts.draw(book, charts, canvas, Sheet(book, "Chart data"))
        _inputs(result, Sheet(book, "Inputs"))
    return content.getvalue()


def _summary(result: Findings, sheet: Sheet) -> None:
    sheet.say(f"Pinch analysis: {source_name(result)}", "title")
    sheet.say("; ".join(filter(None, [result.plant.origin, f"ΔTmin {result.study.dt_min:g} K"])))
    if text := alarm(result):
        sheet.say(text, "topic")
    if not result.network and (first := next(lead(result), None)):
        sheet.say(first, "topic")
    sheet.line += 1
    sheet.table(_headline(result), mixed=True)
    for topic, sentences, ranked in topics(result):
        sheet.explain(topic, ("\n" if ranked else " ").join(sentences), columns=4, characters=85)
    sheet.explain("Prices", prices(result.study.costs), columns=4, characters=85)
    for column, width in enumerate((30, 15, 15, 15, 45)):
        sheet.cells.set_column(column, column, width)


def _site_summary(result: Findings, site: Site, sheet: Sheet) -> None:
    sheet.say(f"Total site: {source_name(result)}", "title")
    sheet.explain(
        "In short",
        " ".join([*cautions(site), *site_lead(site, result.bill.currency)]),
        columns=4,
        characters=85,
    )
    sheet.explain("Prices", prices(result.study.costs), columns=4, characters=85)
    sheet.line += 1
    sheet.table(labelled(plain(site.plants)))
    sheet.cells.set_column(0, 0, 30)
    sheet.cells.set_column(1, 8, 21)


def _headline(result: Findings) -> list[Row]:
    costs = result.study.costs
    names = ("Heating, kW", "Cooling, kW", f"Utilities, {costs.currency} a year", "CO₂, t a year")
    columns: dict[str, tuple[float, ...]] = {}
    bill = result.bill
    for title, plant, paid in (
        ("Today", result.current, bill.today),
        ("Target", result.targets, bill.target),
    ):
        if plant and paid:
            columns[title] = plant.hot_utility, plant.cold_utility, paid.cost, paid.co2
    if gain := saving(result):
        columns["Saving"] = gain
    return [{"Figure": name} | {title: c[n] for title, c in columns.items()} for n, name in enumerate(names)]


def _sections(result: Findings, data: Json) -> Iterator[tuple[str, list[Table]]]:
    # The curves are on the stream sheet, as segments.
    duties = [{key: value for key, value in stream.items() if key != "curve"} for stream in data["streams"]]
    yield "Duties", list(tables("duties", duties))
    if result.site:  # the other sections are about the pool of all streams, which no one could build
        yield "Warnings", list(tables("warnings", data["warnings"]))
        return
    yield "Targets", [*tables("targets", data["targets"]), *tables("today", data["current"])]
    yield from ((label(key), list(tables(key, value))) for key, value in data.items() if key not in ELSEWHERE)
    yield (
        "Sweep",
        [Table(UNIFORM if result.sweep.uniform else "Targets against ΔTmin", labelled(result.sweep.rows))],
    )


def _section(book: Any, name: str, parts: list[Table]) -> None:
    if parts:
        sheet = Sheet(book, name)
        for title, rows, mixed in sorted(parts, key=lambda part: len(part.rows) > LONG):
            sheet.say(title, "heading")
            sheet.table(rows, mixed=mixed)


def _inputs(result: Findings, sheet: Sheet) -> None:
    sheet.say(f"With capepinch {__version__}, this command gives these figures again", "heading")
    sheet.say(command(result))
    sheet.line += 1
    sheet.say("To analyse the sheet Streams again, as it is or changed", "heading")
    sheet.say(f"capepinch analyze THIS.xlsx --dt-min {result.study.dt_min:.15g}")
    sheet.line += 1
    sheet.say("study.toml", "heading")
    for line in study_text(result.study).split("\n"):
        sheet.say(line)
