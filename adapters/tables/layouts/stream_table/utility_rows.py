"""Tells which rows of a stream table are utilities: by a column, by their name, or by a price."""

import math
import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from capepinch.model.errors import CapePinchError
from capepinch.model.plant import Notice
from capepinch.model.settings.study import Study
from capepinch.model.stream import Kind

from ...headings.header_rows import LATEST, Column
from ...headings.units_of_measure import ENERGY, POWER
from ...headings.vocabulary import squeezed
from ...numbers import is_missing, looks_numeric
from ...problems import quoted
from ...records import NO, YES, Records
from ...sheet import Row, as_text, cell_at
from ...utilities import SIDE, Listed, by_name, is_named_in
from .segments import KINDS, OPPOSITE, Segment, direction

PRICE = r"(?i)(?<![a-z])(?:cost|price|tariff)|(?:[$€£¥]|usd|eur|gbp)[ _]*(?:/|per)"
MARK = rf"(?:{SIDE}|external|site|plant)?ut(?:il(?:ity|ities)?)?(?:stream|{SIDE})*\d*|[hc]u|u[hc]"
PROCESS_OR_NOT = r"(?:is)?process(?:stream)?"
OF_A_UTILITY = ("t_supply", "t_target", "dt_contribution", "htc")
FLOWS = ("duty", "cp", "mass_flow")
BALANCED = 0.005
"""Of the heat: a table whose hot and cold rows agree so well has utilities among them."""


class Suspect(NamedTuple):
    """A row that reads as a stream, but may be a utility."""

    listed: Listed
    certainty: int
    """As for a name: 3 needs no further evidence."""


class UtilityRows:
    """The columns of one table that tell of utilities, and the rows that they single out."""

    def __init__(self, records: Records, body: range, study: Study) -> None:
        self.records, self.study = records, study
        self.listed: list[Listed] = []
        self.suspects: dict[int, Suspect] = {}
        """By the place of the row."""
        rows = [records.sheet.rows[index] for index in {*body[:LATEST], *body[-LATEST:]}]
        self.price = next((column for column in records.unknown if re.search(PRICE, column.heading)), None)
        if self.price:
            records.claim(self.price, "price")
        for column in list(records.unknown):
            if field := _field_by_cells(column, rows):
                records.claim(column, field)
        notes = [c.position for c in records.header.columns if c.meaning and c.meaning.field == "note"]
        self._remarks = [*(column.position for column in records.unknown), *notes]
        lines = (row for row in rows if records.text(row, "name", "label") or any(map(looks_numeric, row)))
        priced = [self._price(row) for row in lines]
        self._price_tells = any(priced) and not all(priced)

    def take_if_marked(self, row: Row, name: str, under_caption: bool) -> bool:
        """Take a row that a caption or one of its cells calls a utility."""
        word = self.records.text(row, "kind", "type")
        mark = word if word and word not in KINDS and _is_mark(word) else ""
        if not (mark or under_caption or self._remarks or self._is_flagged(row)):
            return False
        listed = self._listed(row, name, "")
        if not (mark or under_caption or self._is_flagged(row)):
            mark = next(filter(_is_mark, (as_text(cell_at(row, at)) for at in self._remarks)), "")
            if not mark or {listed.kind, _kind_in(mark)} == {*OPPOSITE}:  # it names what serves the row
                return False
        self.listed.append(listed._replace(kind=_kind_in(mark) or listed.kind))
        return True

    def take_if_suspect(self, row: Row, place: int, name: str, segment: Segment | None) -> bool:
        """Take a row whose name or price says so, if it is no whole stream. Else note it as a suspect."""
        named = (
            by_name(name)
            or by_name(self.records.text(row, "label"))
            or by_name(self.records.text(row, "type"))
        )
        is_priced = self._price_tells and bool(self._price(row))
        is_settled = self.records.text(row, "included", "unit", "curve_source")
        if not (named or is_priced) or is_settled or is_named_in(self.study, name):
            return False
        listed = self._listed(row, name, "by its price" if is_priced else "by its name")
        certainty = named.certainty if named and named.kind in (None, listed.kind) else 0
        flows = [cell_at(row, c.position) for c in self.records.number_columns if c.field in FLOWS]
        is_placeholder = all(_is_placeholder(self.records.figure(as_text(cell))) for cell in flows)
        if (is_priced and (certainty or is_placeholder or self._per_kw_year(assume=False))) or (
            certainty == 2 and is_placeholder and not (segment and segment.duty and _is_round(flows))
        ):
            certainty = 3
        if segment and segment.duty and (certainty or is_priced):
            self.suspects[place] = Suspect(listed, certainty or 2)
        elif certainty == 3:
            self.listed.append(listed)
            return True
        return False

    def _is_flagged(self, row: Row) -> bool:
        text = self.records.text
        return text(row, "is_utility").lower() in {*YES, "u"} or text(row, "is_process").lower() in NO

    def _listed(self, row: Row, name: str, why: str) -> Listed:
        try:
            values = self.records.numbers(row, OF_A_UTILITY)
        except CapePinchError:
            values = {}
        t_supply, t_target, contribution, htc = map(values.get, OF_A_UTILITY)
        if t_target is None and len(self.records.header.fields() & {"t_target", "duty", "cp"}) > 1:
            t_supply = t_supply if self._price(row) or why else None  # a lone figure may be a price
        named = by_name(name)
        kind = KINDS.get(squeezed(self.records.text(row, "kind", "type")))
        if t_supply is not None and t_target is not None:
            kind = kind or direction(t_supply, t_target)
        price, factor = self._price(row), self._per_kw_year(assume=True)
        price = price * factor if price is not None and factor else None
        kind = kind or (named.kind if named else None)
        return Listed(name, why, kind, t_supply, t_target, price, contribution, htc or None)

    def _price(self, row: Row) -> float | None:
        text = self.records.text(row, "price")
        return self.records.figure(text.strip("$€£¥ ")) if text else None

    def _per_kw_year(self, assume: bool) -> float | None:
        """The factor from the unit of the prices. None for a price by mass or volume."""
        *_, per = parts = re.split("/|per", self.price.heading.lower() if self.price else "", maxsplit=1)
        if len(parts) == 1:
            return 1.0 if assume else None
        if (unit := squeezed(per)) in ENERGY:
            return self.study.costs.hours * 3600 / ENERGY[unit]
        yearly = re.fullmatch("([km]w)(?:th)?(?:per)?(?:y|yr|year|a|annum)?", unit)
        return 1 / POWER[yearly[1]] if yearly else None


def settled(
    rows: Sequence[tuple[Segment, Suspect | None]], has_utilities: bool
) -> tuple[dict[Segment, Listed], list[str]]:
    """The suspects that are utilities, and the names of those that stay in doubt.

    A usual name is enough beside a sure utility, or if such a row lies beyond all process streams. Any name
    is, beyond them, if the table balances.
    """
    process = [segment for segment, suspect in rows if not suspect]
    suspects = {segment: suspect for segment, suspect in rows if suspect}
    hottest = max((s.t_target for s in process if s.kind == "cold"), default=math.inf)
    coldest = min((s.t_target for s in process if s.kind == "hot"), default=-math.inf)
    beyond = {
        own
        for own, suspect in suspects.items()
        if (own.t_supply > hottest if suspect.listed.kind == "hot" else own.t_supply < coldest)
    }
    heats = [(suspect.listed.kind if suspect else own.kind, abs(own.duty)) for own, suspect in rows]
    hot, cold = (sum(heat for kind, heat in heats if kind == side) for side in OPPOSITE)
    balances = bool(process) and math.isclose(hot, cold, rel_tol=BALANCED)
    sure, usual = ({own for own, each in suspects.items() if each.certainty == level} for level in (3, 2))
    found = sure | (beyond if balances else set())
    if has_utilities or sure or balances or usual & beyond:
        found |= usual
    listed = {own: suspect.listed for own, suspect in suspects.items() if own in found}
    unsure = [own for own in suspects if own in usual - found]
    if balances and not (found or has_utilities):  # under any name, steam shows by its nominal 1 K
        unsure += [
            s for s in process if s.kind == "hot" and hottest < s.t_target <= s.t_supply <= s.t_target + 1
        ]
    return listed, [own.name for own in unsure]


def doubts(names: Sequence[str]) -> Iterator[Notice]:
    for name in dict.fromkeys(names):
        message = (
            f"{quoted(name)} is targeted as a process stream, though it looks like a utility. If it is one, "
            "write 'utility' beside it in a column 'type', or name it with --exclude."
        )
        yield Notice("maybe-utility", message, streams=(name,))


def _field_by_cells(column: Column, rows: Sequence[Row]) -> str | None:
    """'Designation' or 'Role' is the type of the rows, if it holds only words such as hot and utility."""
    cells = {as_text(cell).lower() for row in rows if not is_missing(cell := cell_at(row, column.position))}
    if cells == {"p", "u"} or ("util" in column.heading.lower() and cells and cells <= YES | NO):
        return "is_utility"
    if re.fullmatch(PROCESS_OR_NOT, squeezed(column.heading)) and cells & YES and cells <= YES | NO:
        return "is_process"
    plain = {squeezed(cell) for cell in cells if not _is_mark(cell)}
    return (
        "type"
        if plain and plain <= {*KINDS, "process", "processstream"} and max(map(len, plain)) > 1
        else None
    )


def _is_mark(cell: str) -> bool:
    return "u" in cell.lower() and bool(re.fullmatch(MARK, squeezed(cell[:50])))


def _kind_in(mark: str) -> Kind | None:
    word = squeezed(mark)
    return (
        "hot"
        if re.search("hot|heat|^hu|^uh", word)
        else "cold"
        if re.search("co[lo]|^cu|^uc", word)
        else None
    )


def _is_placeholder(flow: float | None) -> bool:
    """Nothing, 0, 1, 1000 or 9999: what is typed where a program wants a number, and finds its own."""
    return not flow or bool(re.fullmatch(r"10*|9{3,}|0\.0*1", f"{abs(flow):.6f}".rstrip("0").rstrip(".")))


def _is_round(flows: Sequence[object]) -> bool:
    """Whether a flow that could be a placeholder could as well be real."""
    return any(as_text(cell) in ("10", "100", "1000") for cell in flows)
