"""Reads each row under a header as a segment of a stream, as a utility, or as a remark."""

import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from typing import cast, get_args

from capepinch.model.errors import CapePinchError, listing
from capepinch.model.plant import Notice
from capepinch.model.settings.study import Study
from capepinch.model.stream import CurveSource, Kind, temperature

from ...headings.header_rows import LATEST
from ...headings.vocabulary import NOTE, squeezed
from ...notes_and_totals import (
    FOOT,
    MONEY,
    PARAMETER,
    PROCESS,
    STATISTIC,
    TOTAL,
    UTILITIES,
    Sums,
    kind_under,
    says,
    words_of,
)
from ...numbers import is_missing, looks_numeric
from ...problems import Problems, quoted
from ...records import Records
from ...sheet import Row, cell_at, filled
from ...utilities import by_name
from .duties import WAYS, duty_of
from .openpinch_sheet import is_its_layout
from .segments import KINDS, Segment, Traits, direction
from .utility_rows import UtilityRows

SOURCES = get_args(CurveSource)
ENDS = {"t_supply": "the supply temperature", "t_target": "the target temperature"}


class Table:
    """Reads the rows under one header in turn, and remembers what it passed over."""

    def __init__(
        self, records: Records, body: range, problems: Problems, study: Study, of_utilities: bool = False
    ) -> None:
        self.records, self.body, self.problems = records, body, problems
        self.utilities = UtilityRows(records, body, study)
        header, rows = records.header, records.sheet.rows
        titles = (cell for row in rows[max(header.start - 2, 0) : header.start] for cell in filled(row)[:1])
        gives_duty = any(way <= {each.field for each in records.number_columns} for way in WAYS)
        names = [records.text(rows[index], "name", "label") for index in body[:LATEST]] * (not gives_duty)
        self.among_utilities = (
            of_utilities
            or header.fields() & {"utility", "name", "label"} == {"utility"}
            or any(says(UTILITIES, title) for title in titles)
            or (not gives_duty and bool(self.utilities.price))
            or (any(names) and all(by_name(name) for name in names if name))
        )
        if not (self.among_utilities or gives_duty):
            raise CapePinchError(_no_duty_column(records))
        self.guesses_utilities = not is_its_layout(header)  # OpenPinch has a sheet for them
        self.is_written_form = any(column.heading == "duty_kW" for column in header.columns)
        self.ends = [column.position for column in records.number_columns if column.field in ENDS]
        self.sums = Sums()
        self.skipped: list[str] = []
        self.suspects: list[str] = []
        self.odd_types: dict[str, None] = {}

    def segments(self) -> list[Segment]:
        found = [segment for index in self.body if (segment := self._read(index))]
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
        line = name or self.records.sheet.line(place)
        if self.utilities.take_if_marked(row, line, self.among_utilities):
            with suppress(CapePinchError):
                self.sums.add(self.records.numbers(row), is_utility=True)
            return None
        if name.lower().endswith(("cost", "costs", "cost law")):
            self.skipped.append(f"{self.records.sheet.line(place)} ({quoted(name)})")
            return None
        try:
            values = self.records.numbers(row)
            if not kind and self._is_total(name, place, values):
                self.sums.restart()
                return None
            self.sums.add(values)
            segment = self._segment(row, place, name, values)
        except CapePinchError as error:
            if not (self.guesses_utilities and self.utilities.take_if_suspect(row, place, line, None)):
                self.problems.fault(place, name, error)
            return None
        is_utility = self.guesses_utilities and self.utilities.take_if_suspect(row, place, line, segment)
        return None if is_utility else segment

    def notices(self) -> Iterator[Notice]:
        if self.skipped:
            yield Notice("skipped-rows", f"Not read as streams: {listing(self.skipped)}.")
        if self.suspects:
            message = (
                f"Read as streams, despite their names: {listing(self.suspects)}. Remove any that is none."
            )
            yield Notice("maybe-no-stream", message)
        if self.odd_types:
            types = listing(map(quoted, self.odd_types))
            yield Notice("unknown-columns", f"Not understood, and so not used: the types {types}.")

    def _is_remark(self, row: Row, place: int, ends: int) -> bool:
        """Whether a row without its temperatures is a title, a total or a note, and not a faulty stream."""
        cells = [cell for cell in row if not is_missing(cell)]
        if not cells:
            return True
        words = words_of(cells)
        if any(says(TOTAL, cell) for cell in cells[:3]):
            self.sums.restart()
            return True
        if len(cells) == 1 and says(f"{UTILITIES}|{PROCESS}", cells[0]):
            self.among_utilities = says(UTILITIES, cells[0])
            return True
        is_aside = says(f"{FOOT}|{NOTE}", cells[0]) or re.search(MONEY, words) or re.search(PARAMETER, words)
        if is_aside and not self.records.text(row, "kind", "type"):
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
        if not name and not values.keys() & ENDS.keys():
            return self.sums.match(values, values)
        if self.is_written_form and not self.sums.match(values, ["t_supply"]):
            return False
        if name:
            adds_up = says(TOTAL, name) and self.sums.match(values, ["t_supply", "duty", "cp"])
        else:  # the word may stand in the table to the left
            adds_up = len(values) > 2 and all(self.sums.match(values, [field]) for field in values)
        if adds_up:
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
            if not says("process(?:stream)?", word):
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
