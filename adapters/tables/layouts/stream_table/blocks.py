"""Finds the tables on a sheet: one below the other, side by side, and among others that hold no streams."""

import re
from collections import Counter
from collections.abc import Iterator
from itertools import pairwise

from capepinch.model.plant import Notice

from ...headings.column_units import Block
from ...headings.header_rows import WIDEST, Column, Header, Reading, find_header, first_rows, header_at
from ...notes_and_totals import MONEY, PROCESS, says, words_of
from ...numbers import looks_numeric
from ...problems import quoted
from ...sheet import Row, Sheet, cell_at, filled, letters
from .duties import WAYS

NAMES = ("name", "label", "number", "utility")
SIDES = {"hot": r"(?i)hot|shell|source|(?<![a-z])t_?h", "cold": r"(?i)cold|tube|sink|(?<![a-z])t_?c"}
OTHER_HEADINGS = f"{MONEY}|utilit|parameter|area|fixed|charge"


def side_by_side(sheet: Sheet, header: Header, reading: Reading, notices: list[Notice]) -> list[Sheet]:
    """A sheet for each table of those that stand beside each other, with the others' cells emptied."""
    if sheet.is_turned:
        return [sheet]
    parts = []
    for cut in _possible_cuts(sheet, header):
        top = Sheet(sheet.rows[: max(first_rows(sheet.rows), default=0) + 1])
        left, right = (find_header(part.rows, reading) for part in _split(top, cut))
        words = " ".join(words_of(row[cut:]) for row in top.rows)
        if not (left and (any(way <= left.fields() for way in WAYS) or _tells_of_money(left))):
            continue
        if right:
            part, sheet = _split(sheet, cut)
            parts.append(part)
        elif re.search(MONEY, words) and not any(
            c.meaning and c.meaning.measure for c in header.columns[cut:]
        ):
            message = f"The table from column {letters(cut)} on holds no streams, and is not read."
            notices.append(Notice("skipped-rows", message))
            return [*parts, _split(sheet, cut)[0]]
    return [*parts, sheet]


def is_exchanger_list(sheet: Sheet, header: Header) -> bool:
    """Whether a row has two pairs of temperatures that share one duty."""
    fields = Counter(column.meaning.field for column in header.columns if column.meaning)
    if fields["t_supply"] < 2 or fields["duty"] != 1 or fields["cp"] == 1:
        return False
    words = " ".join(map(words_of, sheet.rows[max(header.start - 1, 0) : header.end]))
    return all(re.search(side, words) for side in SIDES.values())


def one_below_another(
    sheet: Sheet, first: Header, reading: Reading, notices: list[Notice]
) -> Iterator[Block]:
    """Hot and cold streams often stand in two tables, and utilities or costs in further ones."""
    header, start, top, other = first, first.end, 0, None

    def close(end: int) -> Iterator[Block]:
        if other is None:
            yield Block.of(header, end, top)._replace(body=range(start, end))
        elif sum(bool(filled(row)) for row in sheet.rows[other:end]) > 1:
            line = f"{sheet.line(other + sheet.first_row)} ({quoted(words_of(sheet.rows[other]))})"
            notices.append(
                Notice("skipped-rows", f"The table from {line} on holds no streams, and is not read.")
            )

    for index in range(first.end, len(sheet.rows)):
        row = sheet.rows[index]
        if index < start or looks_numeric(cell_at(row, header.position_of("t_supply"))) or not filled(row):
            continue
        if following := header_at(sheet.rows, index, reading) or _utility_header(row, index, reading):
            yield from close(following.start)
            header, start, top, other = following, following.end, header.end, None
        elif other is None and not sheet.is_turned and _opens_another_table(sheet, index):
            yield from close(index)
            other = index
        elif other is not None and says(PROCESS, words_of(row)):
            yield from close(index)
            start, other = index, None
    yield from close(len(sheet.rows))


def _opens_another_table(sheet: Sheet, index: int) -> bool:
    """Headings that speak of money or stand over kinds of exchanger, or a short caption that does."""
    row, is_apart = sheet.rows[index], not filled(sheet.rows[index - 1])
    words, below = words_of(row), sheet.rows[index + 1 : index + 4]
    if any(map(looks_numeric, row)) or words.lower().startswith(("#", "note", "total")):
        return False
    if not re.search(r"\w{3}", words):  # a row of units, such as '-' and '$'
        return False
    if len(filled(row)) == 1:
        is_apart = is_apart or not any(sum(map(looks_numeric, each)) > 2 for each in below[:1])
        return is_apart and len(words.split()) <= 4 and bool(re.search(MONEY, words))
    is_of_exchangers = any(says(".*exchangers?|match", cell) for each in below for cell in each[:WIDEST])
    return (is_apart and is_of_exchangers) or bool(re.search(OTHER_HEADINGS, words))


def _utility_header(row: Row, index: int, reading: Reading) -> Header | None:
    """The headings of utilities that have one temperature each."""
    if any(map(looks_numeric, row)) or not re.search(f"{MONEY}|utilit", words_of(row)):
        return None
    columns = []
    for position, heading in enumerate(reading.headings(row)):
        known = reading.meaning(heading)
        if heading and not known and (supply := reading.meaning(f"supply {heading}")):
            known = supply if supply.field == "t_supply" and not supply.is_guess else None
        columns.append(Column(position, heading, known))
    header = Header(tuple(columns), index, index + 1)
    return header if "t_supply" in header.fields() and header.fields() & {*NAMES} else None


def _tells_of_money(header: Header) -> bool:
    return any(re.search(MONEY, column.heading) for column in header.columns)


def _possible_cuts(sheet: Sheet, header: Header) -> list[int]:
    """Behind an empty column, and where the headings begin again."""
    rows = [row for index in first_rows(sheet.rows) if len(filled(row := sheet.rows[index][:WIDEST])) > 1]
    used = {position for row in rows for position, cell in enumerate(row) if cell != ""}
    cuts = {position for position in used if position - 1 not in used} - {min(used, default=0)}
    supplies = [c for c in header.columns if c.meaning and c.meaning.field == "t_supply"]
    for before, supply in pairwise(supplies):
        if any(before.position < cut <= supply.position for cut in cuts):
            continue
        between = header.columns[before.position + 1 : supply.position]
        names = [c.position for c in between if c.meaning and c.meaning.field in ("name", "number")]
        figures = [c.position + 1 for c in between if c.meaning and c.meaning.measure]
        cuts.add(min(names, default=max(figures, default=supply.position)))
    return sorted(cuts)


def _split(sheet: Sheet, cut: int) -> tuple[Sheet, Sheet]:
    right = [[*[""] * cut, *row[cut:]] if len(row) > cut else [] for row in sheet.rows]
    return sheet._replace(rows=[row[:cut] for row in sheet.rows]), sheet._replace(rows=right)
