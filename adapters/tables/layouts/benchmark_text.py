"""The text in which benchmark problems are published: no headings, and lines such as `HS1 345 170 13.5`.

A line is a name, the supply and the target temperature, and the CP; for a utility, HU1 or CU1, its price.
"""

import re

from capepinch.model.plant import Plant
from capepinch.model.settings.study import Study

from ..headings.header_rows import first_rows
from ..notes_and_totals import words_of
from ..numbers import looks_numeric
from ..sheet import Row, Sheet, as_text, filled
from . import stream_table

NAME = r"(?i)([hc])(?:ot|old)?[ _-]?(?:s|p|(u))?[ _-]?\d*"
HEADINGS = ("name", "type", "supply", "target", "CP", "price")


def fits(sheet: Sheet, study: Study) -> bool:
    """Only such names, or a utility among others, show that the third figure is a CP and not a duty."""
    rows = {index: filled(sheet.rows[index]) for index in first_rows(sheet.rows)}
    places = [index for index, row in rows.items() if len(row) > 2 and all(map(looks_numeric, row[1:]))]
    lines, above = [rows[index] for index in places], rows.get(min(places, default=0) - 1, [])
    has_headings = not any(map(looks_numeric, above)) and (len(above) == 4 or "(" in words_of(above))
    names = [re.fullmatch(NAME, as_text(row[0])) for row in lines]
    is_shown = all(names) or any(name and name[2] for name in names)
    return sum(len(row) == 4 for row in lines) > len(lines) / 2 >= 1 and is_shown and not has_headings


def read(sheet: Sheet, study: Study) -> Plant | None:
    if not fits(sheet, study):
        return None
    has_commas = any(
        "," in as_text(cell) for row in sheet.rows for cell in filled(row)[1:] if looks_numeric(cell)
    )
    headed = Sheet(
        [HEADINGS, *map(_row, sheet.rows)], sheet.name, ";" if has_commas else ",", sheet.first_row - 1
    )
    return stream_table.read(headed, study)


def _row(row: Row) -> Row:
    if not (cells := filled(row)):
        return []
    name = re.fullmatch(NAME, as_text(cells[0]))
    if not (name and cells[1:]) and not (len(cells) > 2 and all(map(looks_numeric, cells[1:]))):
        return [f"# {words_of(cells)}"]
    kind = "" if not name else "hot" if name[1] in "hH" else "cold"
    if name and name[2]:
        return [cells[0], f"{kind} utility", *cells[1:3], "", *cells[3:4]]
    return [cells[0], kind, *cells[1:4], "", *cells[4:]]
