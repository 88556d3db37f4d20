"""Rows under the headings that are no streams: titles, notes and totals."""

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
UTILITIES = (
    "(?:available|external|site|plant|list|table|data|of|for|the|hot|and|cold)*utilit(?:y|ies)"
    "(?:streams?|data|table|list|levels?|available|used)*|[hc]u"
)
PARAMETER = r"(?i)\b(?:life(?:time)?|years?|hours|payback|depreciation)\b"
MONEY = "(?i)(?<![a-z])(?:costs?|prices?|econom|capital|capex|exponent|interest|annual|tariff|invest)|[$€£¥]"
CAPTIONS: Mapping[Kind, str] = {
    "hot": "hot(?:process)?(?:streams?)?(?:tobecooled)?|(?:streams?)?tobecooled|(?:heat)?sources",
    "cold": "cold(?:process)?(?:streams?)?(?:tobeheated)?|(?:streams?)?tobeheated|(?:heat)?sinks",
}
PROCESS = "|".join(["process(?:streams?)?", *CAPTIONS.values()])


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
    """The sums of each column: over all streams so far, with the utilities too, and since the last total."""

    def __init__(self) -> None:
        self._all: dict[str, float] = {}
        self._recent: dict[str, float] = {}
        self._with_utilities: dict[str, float] = {}
        self._rows = 0

    def add(self, values: Mapping[str, float], *, is_utility: bool = False) -> None:
        self._rows += 1
        for sums in [self._with_utilities] if is_utility else [self._with_utilities, self._all, self._recent]:
            for field, value in values.items():
                sums[field] = sums.get(field, 0) + value

    def restart(self) -> None:
        self._recent = {}

    def match(self, values: Mapping[str, float], fields: Collection[str]) -> bool:
        """Whether a row holds the sum of one of these columns."""
        return self._rows > 1 and any(
            math.isclose(values[field], sums[field], rel_tol=1e-3)
            for sums in (self._all, self._with_utilities, self._recent)
            for field in fields
            if field in values and field in sums
        )


def above_headings(sheet: Sheet, start: int) -> Iterator[Notice]:
    """Figures that look as if they should count. The headings begin at `start`."""
    above = (i for i, row in enumerate(sheet.rows[:start]) if sum(map(looks_numeric, row)) >= 3)
    if (first := next(above, None)) is not None:
        line = sheet.line(first + sheet.first_row).capitalize()
        yield Notice("skipped-rows", f"{line} holds figures, but stands before the headings and is not read.")
