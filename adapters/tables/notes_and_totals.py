"""Rows under the headings that are no streams: titles, notes, totals and a stated ΔTmin."""

import math
import re
from collections.abc import Collection, Iterator, Mapping

from capepinch.model.plant import Notice
from capepinch.model.stream import Kind

from .headings.vocabulary import squeezed
from .numbers import looks_numeric
from .sheet import Row, Sheet, as_text, filled

SUM = "(?:(?:sub)?totals?|sum|summe|gesamt|somme|suma|σ)"
OF_WHAT = "(?:grand|net|of|all|hot|cold|heating|cooling|heat|streams?|duty|duties|loads?|utility|[qkm]w?|cp)*"
TOTAL = f"{OF_WHAT}{SUM}{OF_WHAT}"
RESULT = (
    "net|balance|difference|diff|surplus|deficit|excess|imbalance|overall|q[hc](?:min)?|pinch(?:temperature)?"
    "|min(?:imum)?(?:hot|cold|heating|cooling)|(?:hot|cold)utility|recovery"
)
FOOT = f"(?:{OF_WHAT}|energy|enthalpy)(?:{RESULT}){{1,2}}{OF_WHAT}(?:targets?|demand|requirement)?"
STATISTIC = "average|mean|avg|max(?:imum)?|min(?:imum)?"
UTILITY = "(?:hot|cold)?utilit(?:y|ies)(?:streams?|data)?|[hc]u"
CAPTIONS: Mapping[Kind, str] = {
    "hot": "hot(?:process)?(?:streams?)?(?:tobecooled)?|(?:streams?)?tobecooled|(?:heat)?sources",
    "cold": "cold(?:process)?(?:streams?)?(?:tobeheated)?|(?:streams?)?tobeheated|(?:heat)?sinks",
}
PROCESS = "|".join(["process(?:streams?)?", *CAPTIONS.values()])
DT_MIN = r"(?i)(?:delta|[dδ∆?]) ?t[ _,]?min\W{0,5}(?:[ck]\W{1,4})?(\d+(?:[.,]\d+)?)"


def says(pattern: str, cell: object) -> bool:
    """Whether a cell is just these words."""
    return (
        isinstance(cell, str)
        and 0 < len(cell) < 50
        and bool(re.fullmatch(pattern, squeezed(cell.replace("∑", "Σ"))))
    )


def kind_under(caption: object) -> Kind | None:
    """The kind of the streams below a caption such as 'Hot streams (kW)'."""
    words = as_text(caption).partition("(")[0]
    return next((kind for kind, pattern in CAPTIONS.items() if says(pattern, words)), None)


def words_of(row: Row) -> str:
    return " ".join(as_text(cell)[:200] for cell in filled(row)[:20])


class Sums:
    """The sums of each column: over all rows so far, and over those since the last total."""

    def __init__(self) -> None:
        self._all: dict[str, float] = {}
        self._recent: dict[str, float] = {}
        self._rows = 0

    def add(self, values: Mapping[str, float]) -> None:
        self._rows += 1
        for field, value in values.items():
            self._all[field] = self._all.get(field, 0) + value
            self._recent[field] = self._recent.get(field, 0) + value

    def restart(self) -> None:
        self._recent = {}

    def match(self, values: Mapping[str, float], fields: Collection[str]) -> bool:
        """Whether a row holds the sum of one of these columns."""
        return self._rows > 1 and any(
            math.isclose(values[field], sums[field], rel_tol=1e-3)
            for sums in (self._all, self._recent)
            for field in fields
            if field in values and field in sums
        )


def around(sheet: Sheet, start: int, stream_rows: Collection[int], dt_min: float) -> Iterator[Notice]:
    """What stands outside the streams and looks as if it should count. The headings begin at `start`."""
    above = (i for i, row in enumerate(sheet.rows[:start]) if sum(map(looks_numeric, row)) >= 3)
    if (first := next(above, None)) is not None:
        line = sheet.line(first + sheet.first_row).capitalize()
        message = f"{line} holds figures, but stands before the headings and is not read."
        yield Notice("skipped-rows", message)
    for place, row in enumerate(sheet.rows, sheet.first_row):
        words = "" if place in stream_rows else words_of(row)
        if "min" in words.lower() and (stated := re.search(DT_MIN, words)):
            if (value := float(stated[1].replace(",", "."))) != dt_min:
                message = (
                    f"{sheet.line(place).capitalize()} gives ΔTmin as {value:g}, but {dt_min:g} K is used. "
                    "Set it with --dt-min."
                )
                yield Notice("other-dt-min", message)
            return
