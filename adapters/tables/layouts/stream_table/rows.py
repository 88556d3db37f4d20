"""A table with one stream, or one segment of a stream, to a row."""

import re
from collections.abc import Iterable, Iterator, Mapping
from typing import cast, get_args

from capepinch.model.errors import CapePinchError, listing
from capepinch.model.plant import Notice, Plant
from capepinch.model.settings.study import Study
from capepinch.model.stream import CurveSource, Kind, temperature

from ...headings.column_units import Block, ColumnUnits, UnitsByMeasure
from ...headings.header_rows import Header, Reading, header_at
from ...headings.vocabulary import NOTE, squeezed
from ...hidden_cells import hidden
from ...notes_and_totals import (
    DT_MIN,
    FOOT,
    PROCESS,
    STATISTIC,
    TOTAL,
    UTILITY,
    Sums,
    around,
    kind_under,
    says,
    words_of,
)
from ...numbers import is_missing, looks_numeric
from ...problems import Problems, quoted
from ...records import Records
from ...sheet import Row, Sheet, cell_at, filled
from . import openpinch_sheet
from .duties import WAYS, duty_of
from .segments import Segment, Traits, direction, streams_of, unsigned

KINDS: dict[str, Kind] = {
    **dict.fromkeys(
        ("hot", "h", "hotstream", "hotstreams", "source", "heatsource", "cooler", "condenser"), "hot"
    ),
    **dict.fromkeys(
        ("cold", "c", "coldstream", "coldstreams", "sink", "heatsink", "heater", "reboiler"), "cold"
    ),
}
SOURCES = get_args(CurveSource)
ENDS = {"t_supply": "the supply temperature", "t_target": "the target temperature"}


def read_streams(sheet: Sheet, header: Header, reading: Reading, study: Study) -> Plant:
    problems = Problems(sheet.along)
    segments: list[Segment] = []
    blocks = list(_blocks(sheet, header, reading))
    nearby = _units(sheet, reversed(blocks)) if blocks[1:] else {}
    for block in blocks:
        records = Records(sheet, block, nearby, study.table.decimal)
        table = _Table(records, problems)
        if not table.among_utilities:
            problems.notices += records.formulas(*ENDS)
        found = table.segments(block.body)
        signs = (
            openpinch_sheet.by_its_conventions if openpinch_sheet.is_its_layout(block.header) else unsigned
        )
        segments += signs(found, problems)
        problems.notices += [*(records.notices() if found else ()), *table.notices()]
        nearby |= _units(sheet, [block]) if blocks[1:] else {}  # so the nearest table above counts first
    streams = streams_of(segments, problems)
    if sheet.marks.hidden_rows:
        problems.notices += hidden(sheet, {s.place - sheet.first_row: s.name for s in segments if s.duty})
    if any(s.zone for s in streams) and (zoneless := [quoted(s.name) for s in streams if not s.zone]):
        message = f"These belong to no zone, so --zone never picks them: {listing(zoneless)}."
        problems.notices.append(Notice("no-zone", message))
    problems.notices += around(sheet, header.start, {segment.place for segment in segments}, study.dt_min)
    origin = f"stream table on sheet {quoted(sheet.name)}" if sheet.name else "stream table"
    return Plant(streams, notices=tuple(dict.fromkeys(problems.notices)), origin=origin)


def stated_units(sheet: Sheet, header: Header, reading: Reading) -> UnitsByMeasure:
    """The units that a sheet of streams gives, for a sheet beside it that gives none."""
    return _units(sheet, reversed(list(_blocks(sheet, header, reading))))


def _units(sheet: Sheet, blocks: Iterable[Block]) -> dict[str, str]:
    """Of two units for one measure, that of the later block."""
    return {measure: unit for block in blocks for measure, unit in ColumnUnits(sheet, block).stated.items()}


def _blocks(sheet: Sheet, header: Header, reading: Reading) -> Iterator[Block]:
    """Hot and cold streams often stand in two tables, one below the other, each with its headings."""
    supply, top = header.position_of("t_supply"), 0
    for index in range(header.end, len(sheet.rows)):
        if index < header.end or looks_numeric(cell_at(sheet.rows[index], supply)):
            continue
        if following := header_at(sheet.rows, index, reading):
            yield Block.of(header, following.start, top)
            header, supply, top = following, following.position_of("t_supply"), header.end
    yield Block.of(header, len(sheet.rows), top)


class _Table:
    """Reads the rows under one header in turn, and remembers what it passed over."""

    def __init__(self, records: Records, problems: Problems) -> None:
        self.records, self.problems = records, problems
        header, rows = records.header, records.sheet.rows
        titles = (cell for row in rows[max(header.start - 2, 0) : header.start] for cell in filled(row)[:1])
        is_of_utilities = header.fields() & {"utility", "name", "label"} == {"utility"}
        self.among_utilities = is_of_utilities or any(says(UTILITY, title) for title in titles)
        if not (
            self.among_utilities
            or any(way <= {each.field for each in records.number_columns} for way in WAYS)
        ):
            raise CapePinchError(_no_duty_column(records))
        self.is_written_form = any(column.heading == "duty_kW" for column in header.columns)
        self.ends = [column.position for column in records.number_columns if column.field in ENDS]
        self.sums = Sums()
        self.skipped: list[str] = []
        self.suspects: list[str] = []
        self.utilities: list[str] = []
        self.odd_types: dict[str, None] = {}

    def segments(self, body: range) -> list[Segment]:
        found = [segment for index in body if (segment := self._read(index))]
        return found if all(segment.kind for segment in found) else list(self._captioned(found))

    def _captioned(self, segments: list[Segment]) -> Iterator[Segment]:
        """A caption tells the kind of the latent rows that follow it, unless one among them belies it."""
        runs: list[list[Segment]] = []
        for segment in segments:
            if not runs or segment.place > runs[-1][-1].place + 1:
                runs.append([])
            runs[-1].append(segment)
        for run in runs:
            kind = self._caption(run[0].place - self.records.sheet.first_row)
            holds = all(segment.kind in (None, kind) for segment in run)
            yield from (segment._replace(kind=kind) if holds else segment for segment in run)

    def _caption(self, index: int) -> Kind | None:
        """What the row above says; at the top of a table, its title or a heading such as 'Hot stream'."""
        header, rows = self.records.header, self.records.sheet.rows
        above = (filled(rows[i]) for i in range(index - 1, header.end - 1, -1))
        if not (cells := next(filter(None, above), None)):
            names = (c.heading for c in header.columns if c.meaning and c.meaning.field == "name")
            if kind := kind_under(next(names, "")):
                return kind
            cells = next(filter(None, (filled(rows[i]) for i in reversed(range(header.start)))), [])
        is_caption = cells and not any(looks_numeric(cell) or kind_under(cell) for cell in cells[1:])
        return kind_under(cells[0]) if is_caption else None

    def _read(self, index: int) -> Segment | None:
        row, place = self.records.sheet.rows[index], index + self.records.sheet.first_row
        name = self.records.text(row, "name", "label", "number", "unit", "utility")
        kind = self.records.text(row, "kind", "type")
        ends = sum(looks_numeric(cell_at(row, position)) for position in self.ends)
        if ends < 2 and self._is_remark(row, place, ends):
            return None
        if self.among_utilities or (kind not in KINDS and says(UTILITY, kind)):
            self.utilities.append(quoted(name) if name else self.records.sheet.line(place))
            return None
        try:
            values = self.records.numbers(row)
            if not kind and self._is_total(name, place, values):
                self.sums.restart()
                return None
            self.sums.add(values)
            return self._segment(row, place, name, values)
        except CapePinchError as error:
            self.problems.fault(place, name, error)
            return None

    def notices(self) -> Iterator[Notice]:
        if self.skipped:
            yield Notice("skipped-rows", f"Not read as streams: {listing(self.skipped)}.")
        if self.suspects:
            message = (
                f"Read as streams, despite their names: {listing(self.suspects)}. Remove any that is none."
            )
            yield Notice("maybe-no-stream", message)
        if self.utilities:
            yield openpinch_sheet.utilities_notice(self.utilities)
        if self.odd_types:
            types = listing(map(quoted, self.odd_types))
            yield Notice("unknown-columns", f"Not understood, and so not used: the types {types}.")

    def _is_remark(self, row: Row, place: int, ends: int) -> bool:
        """Whether a row without its temperatures is a title, a total or a note, and not a faulty stream."""
        cells = [cell for cell in row if not is_missing(cell)]
        if not cells or re.search(DT_MIN, words := words_of(cells)):
            return True
        if any(says(TOTAL, cell) for cell in cells[:3]):
            self.sums.restart()
            return True
        if len(cells) == 1 and says(f"{UTILITY}|{PROCESS}", cells[0]):
            self.among_utilities = says(UTILITY, cells[0])
            return True
        if says(f"{FOOT}|{NOTE}", cells[0]) and not self.records.text(row, "kind", "type"):
            self.skipped.append(f"{self.records.sheet.line(place)} ({quoted(words)})")
            return True
        numbers = [
            c for column in self.records.number_columns if not is_missing(c := cell_at(row, column.position))
        ]
        if not ends and (all(cell in (0, "0") for cell in numbers) or words.lower().startswith("total")):
            is_remark = self.records.text(row, "kind", "type").lower() not in KINDS
        else:
            is_remark = words.startswith("#") or (len(cells) == 1 and not looks_numeric(cells[0]))
        if is_remark and not all(map(looks_numeric, cells)):  # a blank line of a form may be numbered
            self.skipped.append(f"{self.records.sheet.line(place)} ({quoted(words)})")
        return is_remark

    def _is_total(self, name: str, place: int, values: Mapping[str, float]) -> bool:
        """A stream may be called Total, so the figures must show that the row sums those above it."""
        if not name:
            return not values.keys() & ENDS.keys() and self.sums.match(values, values)
        if self.is_written_form and not self.sums.match(values, ["t_supply"]):
            return False
        if says(TOTAL, name) and self.sums.match(values, ["t_supply", "duty", "cp"]):
            self.skipped.append(f"{self.records.sheet.line(place)} (a total)")
            return True
        if name.startswith("# ") or says(f"{TOTAL}|{STATISTIC}", name):
            self.suspects.append(f"{self.records.sheet.line(place)} ({quoted(name)})")
        return False

    def _segment(self, row: Row, place: int, name: str, values: Mapping[str, float]) -> Segment:
        if missing := [words for field, words in ENDS.items() if field not in values]:
            raise CapePinchError(f"{listing(missing)} {'are' if missing[1:] else 'is'} missing.")
        t_supply, t_target = (temperature(values[field], words) for field, words in ENDS.items())
        kind = direction(t_supply, t_target, self._kind(row))
        duty = duty_of(values)
        if duty.kind and kind not in (None, duty.kind):
            change = "rises" if duty.kind == "cold" else "falls"
            raise CapePinchError(f"it is {kind}, but its enthalpy {change}. Check which end is which.")
        traits = self._traits(row, values)
        return Segment(place, name, t_supply, t_target, duty.heat, kind or duty.kind, traits, duty.mismatch)

    def _kind(self, row: Row) -> Kind | None:
        for field in ("kind", "type"):
            word = self.records.text(row, field)
            if is_missing(word):
                continue
            if kind := KINDS.get(word) or KINDS.get(squeezed(word)):
                return kind
            if field == "kind":
                raise CapePinchError(f"its kind must be hot or cold, not {quoted(word)}.")
            self.odd_types[word] = None
        return None

    def _traits(self, row: Row, values: Mapping[str, float]) -> Traits:
        text, flag = self.records.text, self.records.flag
        source = text(row, "curve_source").lower()
        if is_missing(source):
            source = "given"
        elif source not in SOURCES:
            raise CapePinchError(f"curve_source is {quoted(source)}; known are {listing(SOURCES)}.")
        return Traits(
            zone=text(row, "zone") or None,
            dt_contribution=values.get("dt_contribution"),
            htc=values.get("htc") or None,
            soft=flag(row, "soft", False),
            included=flag(row, "included", True) and not flag(row, "excluded", False),
            unit=text(row, "unit") or None,
            curve_source=cast(CurveSource, source),
        )


def _no_duty_column(records: Records) -> str:
    unknown = [quoted(column.heading) for column in records.unknown if column.heading]
    return (
        f"no {records.sheet.across} gives the duties. Head one 'duty_kW' or 'CP (kW/K)', or give "
        "'Mass flow (kg/s)' with 'cp (kJ/kg K)', or with 'h in (kJ/kg)' and 'h out (kJ/kg)'."
    ) + (f" Not understood: {listing(unknown)}." if unknown else "")
