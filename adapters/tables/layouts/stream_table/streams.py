"""From all the tables on a sheet to the plant: its streams, and the utilities beside them."""

from collections.abc import Iterable, Sequence
from itertools import combinations

from capepinch.model.errors import CapePinchError, listing
from capepinch.model.plant import Notice, Plant
from capepinch.model.settings.study import Study

from ...headings.column_units import Block, ColumnUnits, UnitsByMeasure
from ...headings.header_rows import Header, Reading, find_header
from ...hidden_cells import hidden
from ...notes_and_totals import above_headings
from ...problems import Problems, quoted
from ...records import Records
from ...sheet import Sheet
from ...utilities import MOST, Listed, utilities_of
from . import openpinch_sheet, utility_rows
from .blocks import one_below_another, side_by_side
from .rows import ENDS, Table
from .segments import Segment, streams_of, unsigned

Read = Sequence[tuple[Table, list[Segment]]]


def read_streams(sheet: Sheet, header: Header, reading: Reading, study: Study) -> Plant:
    problems = Problems(sheet.along)
    tables = _tables(_blocks(sheet, header, reading, problems.notices), problems, study)
    tables, listed, doubtful = _without_utilities(tables)
    _refuse_cases_side_by_side(tables)
    segments: list[Segment] = []
    for table, found in tables:
        is_openpinch = openpinch_sheet.is_its_layout(table.records.header)
        segments += (openpinch_sheet.by_its_conventions if is_openpinch else unsigned)(found, problems)
        is_used = found or table.utilities.listed
        problems.notices += [*(table.records.notices() if is_used else ()), *table.notices()]
    if listed and not segments:
        problems.refuse_faults()
        raise CapePinchError("it lists only utilities. Add the process streams, each with a duty or a CP.")
    streams = streams_of(segments, problems)
    utilities, notices = utilities_of(listed, study)
    problems.notices += [*notices, *utility_rows.doubts(doubtful)]
    if sheet.marks.hidden_rows:
        problems.notices += hidden(sheet, {s.place - sheet.first_row: s.name for s in segments if s.duty})
    if any(s.zone for s in streams) and (zoneless := [quoted(s.name) for s in streams if not s.zone]):
        message = f"These belong to no zone, so --zone never picks them: {listing(zoneless)}."
        problems.notices.append(Notice("no-zone", message))
    problems.notices += above_headings(sheet, header.start)
    origin = f"stream table on sheet {quoted(sheet.name)}" if sheet.name else "stream table"
    return Plant(streams, notices=tuple(dict.fromkeys(problems.notices)), origin=origin, utilities=utilities)


def stated_units(sheet: Sheet, header: Header, reading: Reading) -> UnitsByMeasure:
    """The units that a sheet of streams gives, for a sheet beside it that gives none."""
    return _units(reversed(_blocks(sheet, header, reading, [])))


def _blocks(
    sheet: Sheet, first: Header, reading: Reading, notices: list[Notice]
) -> list[tuple[Sheet, Block]]:
    return [
        (part, block)
        for part in side_by_side(sheet, first, reading, notices)
        if (header := first if part is sheet else find_header(part.rows, reading))
        for block in one_below_another(part, header, reading, notices)
    ]


def _units(blocks: Iterable[tuple[Sheet, Block]]) -> dict[str, str]:
    """Of two units for one measure, that of the later block."""
    return {measure: unit for each in blocks for measure, unit in ColumnUnits(*each).stated.items()}


def _tables(blocks: Sequence[tuple[Sheet, Block]], problems: Problems, study: Study) -> Read:
    tables = []
    nearby = _units(reversed(blocks)) if blocks[1:] else {}
    for sheet, block in blocks:
        table = Table(Records(sheet, block, nearby, study.table.decimal), block.body, problems, study)
        if not table.among_utilities:
            problems.notices += table.records.formulas(*ENDS)
        tables.append((table, table.segments()))
        nearby |= _units([(sheet, block)]) if blocks[1:] else {}  # so the nearest table above counts first
    return tables


def _without_utilities(tables: Read) -> tuple[Read, list[Listed], list[str]]:
    """The process streams alone, the utilities, and the names of the streams that may be utilities too."""
    listed = [each for table, _ in tables for each in table.utilities.listed]
    is_typed = sum(len(own) for _, own in tables) <= MOST  # a longer one balances by chance
    if not (is_typed or any(table.utilities.suspects for table, _ in tables)):
        return tables, listed, []
    rows = [
        (segment, table.utilities.suspects.get(segment.place)) for table, own in tables for segment in own
    ]
    found, doubtful = utility_rows.settled(rows, has_utilities=bool(listed))
    kept = [(table, [segment for segment in own if segment not in found]) for table, own in tables]
    return kept, [*listed, *found.values()], doubtful


def _refuse_cases_side_by_side(tables: Read) -> None:
    """Summer beside winter would count each stream twice."""
    parts: dict[int, list[Segment]] = {}
    for table, segments in tables:
        parts.setdefault(id(table.records.sheet), []).extend(segments)
    for left, right in combinations(parts.values(), 2):
        named = {(segment.name, segment.kind) for segment in left}
        kinds = {kind for _, kind in named}
        if any((s.name, s.kind) in named or (not s.name and s.kind in kinds) for s in right):
            raise CapePinchError(
                "the tables that stand side by side seem to be cases of the same streams. Keep one, or give "
                "each stream a name of its own."
            )
