"""The sheets of an xlsx, xlsm, xlsb, xls or ods file. Formulas are not run: their saved results are read."""

import io
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager

from python_calamine import CalamineSheet, CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

from capepinch.model.errors import CapePinchError, listing, located, suggestion

from ..headings.header_rows import folded
from ..problems import quoted
from ..sheet import Cell, Sheet, check_size, trimmed
from .stray_cells import FAR, strays, without_strays
from .workbook_xml import SheetXml, part_of

LARGEST_UNPACKED = 500 << 20  # bytes
SMALL = 1 << 20


class Workbook:
    """Reads a sheet only when it is asked for."""

    def __init__(self, content: bytes) -> None:
        with _refusing_damage():
            self._archive = zipfile.ZipFile(io.BytesIO(content)) if content.startswith(b"PK") else None
            if self._archive and sum(part.file_size for part in self._archive.infolist()) > LARGEST_UNPACKED:
                raise CapePinchError(
                    f"it unpacks to more than the limit of {LARGEST_UNPACKED >> 20} MB. "
                    "Copy the streams alone to a new file."
                )
            cleaned, self._strays = without_strays(self._archive) if self._archive else (None, {})
            self._book = CalamineWorkbook.from_filelike(io.BytesIO(cleaned or content))
        sheets = [sheet for sheet in self._book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
        self.names = [sheet.name for sheet in sheets]
        self.visible = [sheet.name for sheet in sheets if sheet.visible == SheetVisibleEnum.Visible]

    def name_for(self, wanted: str) -> str:
        """The sheet that the user means by a name, in any letter case, or by a number."""
        for name in self.names:
            if folded(name) == folded(wanted):
                return name
        if wanted in map(str, range(1, len(self.visible) + 1)):
            return self.visible[int(wanted) - 1]
        raise CapePinchError(
            f"there is no sheet {quoted(wanted)}.{suggestion(wanted, self.names)} "
            f"The sheets are {listing(map(quoted, self.visible), 20)}."
        )

    def is_small(self, name: str) -> bool:
        """Whether it is cheap to look through. A sheet of logged data is not."""
        part = part_of(self._archive, self._book.sheet_names.index(name)) if self._archive else None
        return not (self._archive and part) or self._archive.getinfo(part).file_size < SMALL

    def sheet(self, name: str) -> Sheet:
        with located(f"sheet {quoted(name)}"), _refusing_damage():
            page = self._book.get_sheet_by_name(name)
            height, width = (last + 1 for last in page.end or (-1, -1))
            check_size(height, height * width)
            rows, far = _rows(page, height, width)
            for (top, left), (bottom, right) in page.merged_cell_ranges or ():
                # A name or a zone that is merged over several rows holds for each; a duty would not.
                if left == right < width and top < len(rows) and _is_word(cell := rows[top][left]):
                    for row in rows[top + 1 : bottom + 1]:
                        row[left] = cell
            xml = SheetXml(self._archive, self._book.sheet_names.index(name))
            for (line, column), error in xml.errors():
                if line < len(rows) and column < width:
                    rows[line][column] = error
            far |= self._strays.get(xml.part, set())
            return Sheet(rows, name, marks=xml.marks()._replace(strays=frozenset(far)))


def _rows(page: CalamineSheet, height: int, width: int) -> tuple[list[list[object]], set[Cell]]:
    """The cells, without the strays that a binary format brings along."""
    if height < FAR[0] and width < FAR[1]:
        return [trimmed(row) for row in page.to_python(skip_empty_area=False)], set()
    left = (page.start or (0, 0))[1]
    used = {i: row for i, row in enumerate(page.iter_rows()) if row.count("") < len(row)}
    is_sparse = height - len(used) >= FAR[0] or width >= FAR[1]
    cells = ((i, left + j) for i, row in used.items() for j, cell in enumerate(row) if cell != "")
    far = strays(cells if is_sparse else ())
    for line, column in far:
        used[line][column - left] = ""
    last = max((i for i, row in used.items() if row.count("") < len(row)), default=-1)
    return [trimmed([*[""] * left, *used.get(i, [""] * (width - left))]) for i in range(last + 1)], far


def _is_word(cell: object) -> bool:
    return isinstance(cell, str) and any(letter.isalpha() for letter in cell[:1])


@contextmanager
def _refusing_damage() -> Iterator[None]:
    try:
        yield
    except PasswordError:
        raise CapePinchError("the workbook has a password. Save a copy without one.") from None
    except (CapePinchError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # a panic in calamine's Rust code is no Exception
        if "limit" in str(error):
            raise CapePinchError(
                "a cell lies very far from the rest. Copy the streams to a new file."
            ) from None
        raise CapePinchError(
            "this is not a workbook that can be read; it may be damaged or cut short. "
            "Open it in a spreadsheet and save it again as .xlsx."
        ) from None
