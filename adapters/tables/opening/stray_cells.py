"""Takes out the odd cell that lies far from the rest of its sheet.

calamine fills the whole rectangle around a sheet's cells, so one letter in the last row costs gigabytes.
"""

import io
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import pairwise
from zipfile import ZIP_STORED, ZipFile

from ..sheet import Cell
from .workbook_xml import attribute, cell_of

FAR = 1000, 200
"""So many empty rows, or columns, part a stray cell from the table."""
MOST = 100
XLSX_CELL = rb'<c\b[^<>]*? r="([A-Z]{1,3})(\d{1,7})"[^<>]*(?<!/)>.*?(?:</c>|\Z)'
ODS_CELL = rb"<table:(?:covered-)?table-cell\b[^<>]*?(?:/>|>.*?(?:</table:[\w-]*cell>|\Z))"
ODS_PART = rb"<table:table |<table:table-row\b[^<>]*>|" + ODS_CELL


def strays(cells: Iterable[Cell]) -> set[Cell]:
    """The cells beyond a wide gap, if they are few, and no row of them is long enough to be a stream."""
    kept, found = set(cells), set[Cell]()
    for axis, far in enumerate(FAR):
        lines = sorted({cell[axis] for cell in kept})
        for edge in reversed([line for before, line in pairwise(lines) if line - before > far]):
            beyond = {cell for cell in kept if cell[axis] >= edge}
            if len(found) + len(beyond) > MOST or max(Counter(row for row, _ in beyond).values()) > 2:
                break
            kept, found = kept - beyond, found | beyond
    return found


def without_strays(archive: ZipFile) -> tuple[bytes | None, dict[tuple[str, int], set[Cell]]]:
    """An xlsx or ods file without them, if it has any; and the cells, by `SheetXml.part`."""
    cleaned = {}
    found: dict[tuple[str, int], set[Cell]] = {}
    for name in archive.namelist():
        if not (name == "content.xml" or re.fullmatch(r"xl/worksheets/[^/]*\.xml", name)):
            continue
        xml = archive.read(name)
        sheets = _ods_cells(xml) if name == "content.xml" else _xlsx_cells(xml)
        own = {position: cells for position, spans in enumerate(sheets) if (cells := strays(spans))}
        spans = sorted(sheets[position][cell] for position, cells in own.items() for cell in cells)
        for start, end in reversed(spans):
            xml = cleaned[name] = xml[:start] + b"<table:table-cell/>" * (name == "content.xml") + xml[end:]
        found |= {(name, position): cells for position, cells in own.items()}
    if not cleaned:
        return None, {}
    with ZipFile(content := io.BytesIO(), "w", ZIP_STORED) as copy:
        for name in archive.namelist():
            copy.writestr(name, cleaned.get(name) or archive.read(name))
    return content.getvalue(), found


def _xlsx_cells(xml: bytes) -> list[dict[Cell, tuple[int, int]]]:
    """Where each filled cell stands in the XML; nothing for a sheet that has no wide gap."""
    last = xml[(start := xml.rfind(b"<row ")) : start + 200]
    is_tall = attribute(b"r", last) - xml.count(b"<row ") >= FAR[0] or b"/>" in last.partition(b"</c>")[0]
    if not (is_tall or re.search(rb' r="(?:[G-Z][A-Z]|[A-Z]{3})\d', xml)):
        return []
    return [{cell_of(*found.groups()): found.span() for found in re.finditer(XLSX_CELL, xml, re.DOTALL)}]


def _ods_cells(xml: bytes) -> list[dict[Cell, tuple[int, int]]]:
    sheets: list[dict[Cell, tuple[int, int]]] = []
    row = below = column = 0
    for part in _ods_parts(xml):
        tag = part[0].partition(b">")[0]
        if part[0] == b"<table:table ":
            sheets.append({})
            below = 0
        elif tag.startswith(b"<table:table-row"):
            row, below, column = below, below + attribute(b"table:number-rows-repeated", tag), 0
        elif sheets:
            if b"value-type" in tag:
                sheets[-1][row, column] = part.span()
            column += attribute(b"table:number-columns-repeated", tag)
    return sheets


def _ods_parts(xml: bytes) -> Iterator[re.Match[bytes]]:
    has_gaps = re.search(rb'-repeated="\d{3}', xml)
    return re.finditer(ODS_PART, xml if has_gaps else b"", re.DOTALL)
