"""The ranking as a table to read, as a page, and as JSON lines."""

import re
from collections.abc import Callable, Iterator, Sequence
from itertools import takewhile
from pathlib import PurePath
from urllib.parse import quote

from ..model.settings.study import Study
from ..model.units import figure, power
from ..report.blocks import Block, note, table
from ..report.figures import about
from ..report.html import elements, frame
from ..report.html.elements import Cell
from ..report.html.markup import Html, tag
from ..report.sections.bill import prices
from ..report.sheets import Row
from .rows import Order
from .run import report_name

SHOWN = 20
ORDERS = {
    "value": "Ranked by credible net value: what the projects on sound data save a year, less the yearly "
    "cost of their capital.",
    "saving": "Ranked by credible saving: the saving of heat less all duties that a warning puts in doubt.",
}
TIERS = "Stale flowsheets follow the others, and those with absurd figures come last."
TRUST = (
    "Doubtful: some heat could not be read, or a tenth of it is in some doubt. Stale: the size or the "
    "temperatures of a tenth are in doubt. Absurd: a duty or a temperature that no real plant has. "
    "A saving is negative where today's exchangers work closer than ΔTmin, and empty where the file "
    "doesn't tell which there are."
)


def leaders(rows: Sequence[Row], by: Order) -> Iterator[Block]:
    def cells(row: Row) -> tuple[str, ...]:
        money = (row[name] for name in ("project_cost", "project_saving_per_year"))
        duties = (row[name] for name in ("current_hot_utility_kW", "saving_kW"))
        return (
            row["source"],
            *(about(amount) if amount else "" for amount in money),
            *("" if kw is None else power(kw) for kw in duties),
            row["trust"] or row["status"],
        )

    headings = ["Plant", ">Invest", ">Save\na year", ">Heating", ">Above\ntarget", "Trust"]
    yield table(headings, map(cells, rows[:SHOWN]))
    yield note(f"{ORDERS[by]} {TIERS} -o ranking.html or .xlsx gives every row and column.")


def page(rows: Sequence[Row], study: Study, reports: str, by: Order) -> str:
    """A table that sorts by any column, and leads to each plant's report in the folder `reports`."""
    title = f"{sum(row['status'] == 'ok' for row in rows)} of {len(rows)} files analysed"
    body = sections(rows, study, reports, by)
    return frame.document("Retrofit screening", title, facts(study), body, wide=True)


def facts(study: Study) -> Html:
    return tag("p", f"ΔTmin {study.dt_min:g} K; money in {study.costs.currency}", class_="note")


def sections(rows: Sequence[Row], study: Study, reports: str, by: Order) -> list[Html]:
    analysed = [row for row in rows if row["status"] == "ok"]
    names = _short_names([row["source"] for row in rows])
    plants = [_plant(rank, row, names[row["source"]], reports) for rank, row in enumerate(analysed, 1)]
    faults = [(names[row["source"]], row["status"], row["reason"]) for row in rows if row["status"] != "ok"]
    body = []
    if plants:
        ranking = elements.table(list(plants[0]), (list(cells.values()) for cells in plants), sortable=True)
        notes = (tag("p", text, class_="note") for text in (TRUST, prices(study.costs)))
        body.append(tag("section", _totals(analysed), tag("p", f"{ORDERS[by]} {TIERS}"), ranking, notes))
    if faults:
        reasons = elements.table(["File", "Status", "Reason"], faults, sortable=True)
        body.append(tag("section", tag("h2", "Not analysed"), reasons))
    return body


def _short_names(sources: Sequence[str]) -> dict[str, str]:
    """Without the folders that all share."""
    levels = zip(*(PurePath(source).parent.parts for source in sources), strict=False)
    shared = len(list(takewhile(lambda folders: len(set(folders)) == 1, levels)))
    return {source: str(PurePath(*PurePath(source).parts[shared:])) for source in sources}


def _totals(rows: Sequence[Row]) -> Html:
    paying = [row for row in rows if row["credible_net_value_per_year"] and row["trust"] != "stale"]
    cost, gain = (sum(row[name] for row in paying) for name in ("project_cost", "project_saving_per_year"))
    shaky = sum(row["trust"] in ("stale", "absurd") for row in rows)
    tiles = (
        elements.tile("Plants with credible projects", str(len(paying)), aside=f"of {len(rows)}"),
        elements.tile("Invest in all, about", about(cost)),
        elements.tile("Save a year, about", about(gain)),
        elements.tile("Stale or absurd", str(shaky), aside="to check before they are believed"),
    )
    return tag("div", tiles, class_="tiles")


def _plant(rank: int, row: Row, name: str, reports: str) -> dict[str, str | Cell]:
    """The cells of a row, under their headings."""

    def number(value: float | None, written: Callable[[float], str] = "{:,.0f}".format) -> str | Cell:
        return "" if value is None else Cell(written(value), value)

    def duty(column: str) -> str | Cell:
        return number(row[column], lambda kilowatts: figure(kilowatts, 3))

    address = quote(f"{reports}/{report_name(row['source'])}", errors="surrogateescape")
    breakable = ((part, tag("wbr")) for part in re.split(r"(?<=[_/\\])", name))
    emphasis, steam = "span" if row["trust"] == "sound" else "b", row["steam_kg_s"]
    return {
        ">Rank": number(rank),
        "Plant": Cell(tag("a", breakable, href=address)),
        "Trust": Cell(tag(emphasis, row["trust"], title=row["reason"] or row["warnings"])),
        ">Net value\na year": number(row["credible_net_value_per_year"], about),
        ">Invest": number(row["project_cost"], about),
        ">Payback,\nyears": number(row["project_payback_years"], "{:.1f}".format),
        "Best project": row["best_project"] or "",
        ">Credible\nsaving, kW": duty("credible_saving_kW"),
        ">Heating\ntoday, kW": duty("current_hot_utility_kW"),
        ">Target,\nkW": duty("hot_utility_kW"),
        ">Saving,\n%": number(row["saving_percent"], "{:z.0f}".format),
        ">Steam,\nt/h": number(steam and 3.6 * steam, about),
        "Level": row["steam_level"] or "",
        "Worst unit": row["worst_unit"] or "",
        ">Duty in\ndoubt, %": number(100 * row["doubtful_share"]),
    }
