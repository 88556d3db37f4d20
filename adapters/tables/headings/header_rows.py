"""Finds the headings in a sheet: below any title, and spread over as many rows as they take."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import islice, zip_longest
from typing import NamedTuple

from ..numbers import is_missing, looks_numeric
from ..sheet import Row, as_text, cell_at, filled
from .vocabulary import Meaning, Vocabulary, meaning

LATEST = 200
"""The headings must be among so many rows that are not empty."""
WIDEST = 100
"""And those of the temperatures among so many columns."""
TALLEST = 4


class Column(NamedTuple):
    position: int
    heading: str
    meaning: Meaning | None


class Header(NamedTuple):
    columns: tuple[Column, ...]
    start: int
    """The index of its first row."""
    end: int
    """The index of the first row below it."""

    def fields(self) -> set[str]:
        return {column.meaning.field for column in self.columns if column.meaning}

    def position_of(self, field: str) -> int:
        return next(c.position for c in self.columns if c.meaning and c.meaning.field == field)


class Reading(NamedTuple):
    """A vocabulary, with the user's own words for some headings."""

    vocabulary: Vocabulary
    renamed: Mapping[str, str]

    def meaning(self, heading: str) -> Meaning | None:
        return meaning(heading, self.vocabulary)

    def headings(self, row: Row) -> list[str]:
        texts = (as_text(cell) for cell in row)
        return [self.renamed.get(folded(text), text) for text in texts]


def folded(text: str) -> str:
    """Text without regard to letter case and spacing."""
    return " ".join(text.casefold().split())


def first_rows(rows: Sequence[Row]) -> Iterator[int]:
    return islice((index for index, row in enumerate(rows) if filled(row)), LATEST)


def find_header(rows: Sequence[Row], reading: Reading) -> Header | None:
    return next(filter(None, (header_at(rows, index, reading) for index in first_rows(rows))), None)


def header_at(rows: Sequence[Row], index: int, reading: Reading) -> Header | None:
    """The header whose main row this is, with a row of group titles above it and rows of units below."""
    words = reading.headings([cell for cell in rows[index][:WIDEST] if cell and not looks_numeric(cell)])
    known = map(reading.meaning, words) if len(words) > 1 else ()
    if sum(each.field in reading.vocabulary.required for each in known if each) < 2:
        return None  # the quick way out, for the many rows that are no header
    own = reading.headings(rows[index])
    headings = _with_groups(reading.headings(rows[index - 1]), own, reading) if index else own
    header = _header(headings, index - (headings != own), index + 1, reading)
    if not header.fields().issuperset(reading.vocabulary.required):
        return None
    for below in islice((i for i in range(index + 1, len(rows)) if filled(rows[i])), TALLEST - 1):
        if not _continues(header, rows[below], reading):
            break
        lower = reading.headings(rows[below])
        headings = [_extended(a, b, reading) for a, b in zip_longest(headings, lower, fillvalue="")]
        header = _header(headings, header.start, below + 1, reading)
    return header


def _header(headings: list[str], start: int, end: int, reading: Reading) -> Header:
    return Header(tuple(Column(i, h, reading.meaning(h)) for i, h in enumerate(headings)), start, end)


def _with_groups(upper: list[str], lower: list[str], reading: Reading) -> list[str]:
    """Join 'Temperature (°F)' with the 'Supply' and 'Target' below it."""
    headings, group = [], ""
    for above, own in zip_longest(upper, lower, fillvalue=""):
        group = above or group
        alone = reading.meaning(own)
        if not own:
            headings.append(above if reading.meaning(above) else "")
        elif group and (alone is None or alone.measure):
            headings.append(_joined(group, own, reading) or own)
        else:
            headings.append(own)
    return headings


def _joined(upper: str, lower: str, reading: Reading) -> str | None:
    """The two as one heading, in the order that shows a unit, or else a quantity."""
    bare = None
    for heading in (f"{upper} {lower}", f"{lower} {upper}"):
        found = reading.meaning(heading)
        if found and found.is_guess and (alone := reading.meaning(lower)) and alone.unit == found.unit:
            continue  # the upper words add nothing, as in a title
        if found and found.unit:
            return heading
        if found and found.measure and not found.spelling:
            bare = bare or heading
    return bare


def _continues(header: Header, row: Row, reading: Reading) -> bool:
    """Whether a row holds units or more words of the headings, and is not yet a stream."""
    words = False
    for position, heading, known in header.columns:
        cell = cell_at(row, position)
        if known and known.measure and not is_missing(cell):
            if looks_numeric(cell) and known.field in reading.vocabulary.required:
                return bool(_joined(heading, as_text(cell), reading)) and known.measure != "temperature"
            words = words or len(filled(row)) > 1 or bool(_joined(heading, as_text(cell), reading))
    return words


def _extended(upper: str, lower: str, reading: Reading) -> str:
    known = reading.meaning(upper)
    if is_missing(lower) or (known and known.measure is None) or folded(lower) == folded(upper):
        return upper
    if joined := _joined(upper, lower, reading):
        return joined
    if known and known.unit and known[:3] == (reading.meaning(f"{known.field} {lower}") or ())[:3]:
        return upper  # the unit once more
    return f"{upper} [{lower.strip('[]')}]" if known else f"{upper} {lower}".strip()
