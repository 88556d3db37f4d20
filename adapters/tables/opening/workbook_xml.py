"""What calamine doesn't tell of an xlsx or ods sheet: errors, formulas without results, hidden lines."""

import re
from collections.abc import Iterator
from zipfile import ZipFile

from ..sheet import MOST_ROWS, Cell, Marks

BOOK, LINKS = "xl/workbook.xml", "xl/_rels/workbook.xml.rels"
ADDRESS = rb'<c r="([A-Z]{1,3})(\d{1,7})"'
ERROR_CELL = ADDRESS + rb'[^<>]{0,80} t="e"[^<>]{0,80}>(?:<f[^<>]*(?:/>|>[^<]*</f>))?<v>([^<]*)'
FORMULA_CELL = ADDRESS + rb"([^<>]{0,160})>\s*<f\b[^<>]*(?:/>|>[^<]*</f>)\s*(?:<v>([^<]*))?"
TRUE = rb'"(?:1|true)"'
MOST_COLUMNS = 1 << 14  # as in Excel


class SheetXml:
    """The XML of one sheet. A format without any, or laid out in an unusual way, shows nothing."""

    def __init__(self, archive: ZipFile | None, position: int) -> None:
        self._book = self._sheet = self._ods = b""
        self.part = "content.xml", position
        """The member of the zip that holds it, and its place among the sheets there."""
        parts = set(archive.namelist()) if archive else set()
        if archive and (part := part_of(archive, position)):
            self._book, self._sheet, self.part = archive.read(BOOK), archive.read(part), (part, 0)
        elif archive and "content.xml" in parts:
            self._ods = b"".join(archive.read("content.xml").split(b"<table:table ")[position + 1 :][:1])

    def errors(self) -> Iterator[tuple[Cell, str]]:
        """Cells such as #REF!, which calamine gives as empty."""
        if b't="e"' in self._sheet:
            for letters, line, error in re.findall(ERROR_CELL, self._sheet):
                yield cell_of(letters, line), error.decode()

    def marks(self) -> Marks:
        if b"table:visibility" in self._ods:
            return Marks(frozenset(self._collapsed(b"row")), frozenset(self._collapsed(b"column")))
        return Marks(*self._hidden(), *self._formulas())

    def _hidden(self) -> tuple[frozenset[int], frozenset[int]]:
        rows, columns = set[int](), set[int]()
        if re.search(b"hidden=" + TRUE, self._sheet):
            for line, tag in re.findall(rb"<(row|col)( [^<>]*hidden=%s[^<>]*)" % TRUE, self._sheet):
                if line == b"row":
                    rows.add(attribute(b"r", tag) - 1)
                else:
                    columns.update(
                        range(attribute(b"min", tag) - 1, min(attribute(b"max", tag), MOST_COLUMNS))
                    )
        return frozenset(rows), frozenset(columns)

    def _collapsed(self, line: bytes) -> Iterator[int]:
        start = 0
        for tag in re.findall(rb"<table:table-%s( [^<>]*|)/?>" % line, self._ods):
            end = min(start + attribute(b"table:number-%ss-repeated" % line, tag), MOST_ROWS)
            if re.search(rb'table:visibility="(?:collapse|filter)"', tag):
                yield from range(start, end)
            start = end

    def _formulas(self) -> tuple[frozenset[Cell], frozenset[Cell]]:
        """A program that can't calculate saves nothing as a result, or 0, and asks for a full calculation.

        LibreOffice drops that request but keeps the zeros, so they are doubtful where only one sign shows.
        """
        empty, zeros, has_results = set[Cell](), set[Cell](), False
        for letters, line, traits, result in (
            re.findall(FORMULA_CELL, self._sheet) if b"<f" in self._sheet else ()
        ):
            if result == b"0" and b't="b"' not in traits:
                zeros.add(cell_of(letters, line))
            elif result or b't="str"' in traits:
                has_results = True
            else:
                empty.add(cell_of(letters, line))
        is_requested = bool(re.search(b"fullCalcOnLoad=" + TRUE, self._book))
        if is_requested and not has_results:
            return frozenset(empty | zeros), frozenset()
        return frozenset(empty), frozenset(zeros if is_requested or not has_results else ())


def part_of(archive: ZipFile, position: int) -> str | None:
    """The member of an xlsx that holds a sheet."""
    parts = set(archive.namelist())
    book, links = (archive.read(part) if part in parts else b"" for part in (BOOK, LINKS))
    for key in re.findall(rb'<sheet [^<>]*?r:id="([^"]*)"', book)[position:][:1]:
        for link in re.findall(rb"<Relationship [^<>]*>", links):
            if b'Id="%s"' % key in link and (target := re.search(rb'worksheets/[^"]*', link)):
                return part if (part := f"xl/{target[0].decode()}") in parts else None
    return None


def cell_of(letters: bytes, line: bytes) -> Cell:
    column = sum((letter - 64) * 26**power for power, letter in enumerate(reversed(letters)))
    return int(line) - 1, column - 1


def attribute(name: bytes, tag: bytes) -> int:
    found = re.search(rb' %s="(\d{1,9})"' % name, tag)
    return int(found[1]) if found else 1
