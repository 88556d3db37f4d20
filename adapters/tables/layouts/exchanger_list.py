"""A list with one row for each exchanger and both its sides, which gives the streams and today's network."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise, zip_longest
from typing import NamedTuple

from capepinch.model.errors import CapePinchError, listing
from capepinch.model.plant import Exchanger, Notice, Plant, Side
from capepinch.model.settings.study import Study
from capepinch.model.stream import Kind, Stream, temperature

from ..headings.column_units import Block
from ..headings.header_rows import WIDEST, Header, Reading, first_rows, header_at
from ..headings.vocabulary import EXCHANGERS, STREAMS, Vocabulary, meaning
from ..hidden_cells import hidden
from ..notes_and_totals import TOTAL, says
from ..numbers import is_missing, looks_numeric
from ..problems import Problems, quoted
from ..records import Records
from ..settings import reading, refuse_settings
from ..sheet import Row, Sheet, filled
from ..utilities import Listed, by_name, is_named_in, utilities_of
from .existing_network.positions import crossed_ends
from .stream_table.segments import OPPOSITE, Segment, Traits, direction, streams_of
from .stream_table.utility_rows import doubts

BOTH_SIDES = Vocabulary(EXCHANGERS.terms, ("hot_in", "hot_out", "cold_in", "cold_out"), guesses=False)
SIDE = r"(?i)(?<![a-z])(?:(hot|shell|source(?![ _]t(?:emp\w*)?\b))|cold|tubes?|sink)(?:[ _-]?side)?(?![a-z])"
PARTS = {"t_supply": "in", "t_target": "out"}
SERVED: Mapping[Kind, str] = {
    "hot": "(?:steam|fired)?heater|furnace",
    "cold": "(?:air|water|trim)?cooler|chiller",
}
"""Types of unit whose hot, or cold, side is a utility."""
WARMEST_WATER = 60.0
"""°C. Plain 'water' or 'air' that leaves hotter is being heated for a purpose."""


class _Unit(NamedTuple):
    place: int
    name: str
    sides: Mapping[Kind, Segment]
    """Those that are process streams."""
    utility: Listed | None
    cocurrent: bool


def fits(sheet: Sheet, study: Study) -> bool:
    return _header(sheet, reading(BOTH_SIDES, study)) is not None


def read(sheet: Sheet, study: Study) -> Plant | None:
    if not (header := _header(sheet, reading(BOTH_SIDES, study))):
        return None
    refuse_settings(study, "a list of exchangers", "pair")
    block, problems = Block.of(header, len(sheet.rows)), Problems()
    records = Records(sheet, block, {}, study.table.decimal)
    problems.notices += records.formulas("hot_in", "cold_in", "duty")
    units = list(_units(records, block.body, problems, study))
    segments = _in_turn([side for unit in units for side in unit.sides.values()])
    streams = streams_of(segments, problems)
    sides, by_stream = _sides(segments, streams), {stream.name: stream for stream in streams}
    network = []
    for place, name, _, utility, cocurrent in units:
        hot, cold = sides.get((place, "hot")), sides.get((place, "cold"))
        network.append(Exchanger(name, hot, cold, cocurrent, utility.name if utility else None))
        if cross := crossed_ends(network[-1], by_stream):
            problems.fault(place, name, f"{cross} Correct its temperatures.")
    problems.refuse_faults()
    # A side that is left empty says nothing of its utility, so there is nothing to read or to miss.
    named = [
        x for unit in units if (x := unit.utility) and (x.name, x.t_supply) != (f"{x.kind} utility", None)
    ]
    utilities, notices = utilities_of(named, study)
    nameless = (side for unit in units if (side := unit.sides.get("hot")) and side.name == f"{unit.name} hot")
    notices += doubts([side.name for side in nameless if side.t_supply - side.t_target <= 1])
    notices += hidden(sheet, {unit.place - sheet.first_row: unit.name for unit in units})
    origin = f"exchanger list on sheet {quoted(sheet.name)}" if sheet.name else "exchanger list"
    notices = [*problems.notices, *records.notices(), *notices]
    return Plant(streams, tuple(network), tuple(notices), origin=origin, utilities=utilities)


def _header(sheet: Sheet, words: Reading) -> Header | None:
    for index in first_rows(sheet.rows):
        row = sheet.rows[index][:WIDEST]
        if sum(not looks_numeric(cell) for cell in filled(row)) < 4:
            continue
        above = words.headings(sheet.rows[index - 1][:WIDEST]) if index else []
        is_groups = sum(bool(re.search(SIDE, cell)) for cell in above) > 1
        rows = [list(_sided(words.headings(row), above * is_groups)), *sheet.rows[index + 1 : index + 10]]
        if (header := header_at(rows, 0, words)) and "duty" in header.fields():
            return header._replace(start=index - is_groups, end=index + header.end)
    return None


def _sided(headings: Sequence[str], groups: Sequence[str]) -> Iterator[str]:
    """Headings that each name their side, which a title above or a heading to the left may do for them."""
    side = group = ""
    for own, above in zip_longest(headings, groups, fillvalue=""):
        group = above or group
        own = own or above
        if said := re.search(SIDE, own) or re.search(SIDE, group):
            side = "hot" if said[1] else "cold"
        bare, title = (re.sub(SIDE, "", text).strip(" _-,") for text in (own, group))
        found = [
            m
            for text in (f"{title} {bare}", f"{bare} {title}", bare)
            if (m := meaning(text.strip(), STREAMS))
        ]
        known = max(found, key=lambda each: bool(each.unit), default=None)
        direct = meaning(own, BOTH_SIDES)
        if side and known and known.unit and not known.is_guess and not (direct and direct.unit):
            direct = None  # the C of 'Tin (°C)' is no 'cold'
        if direct and direct.field.startswith(("hot_", "cold_")) and (direct.unit or not title):
            yield own
        elif side and known and known.field in PARTS:
            yield f"{side} {PARTS[known.field]}" + f" [{known.spelling}]" * bool(known.spelling)
        elif said and (not bare or says("(?:stream|fluid|medium|name|service|id)+", bare)):
            yield side
        else:
            yield own


def _units(records: Records, body: range, problems: Problems, study: Study) -> Iterator[_Unit]:
    header, names, skipped = records.header, set[str](), []
    either_way = any("shell" in str(row).lower() for row in records.sheet.rows[header.start : header.end])
    for index in body:
        row, place = records.sheet.rows[index], index + records.sheet.first_row
        name = records.text(row, "name") or f"row {place}"
        figures = sum(map(looks_numeric, row))
        is_total = says(TOTAL, name) or (figures < 3 and any(says(TOTAL, cell) for cell in row))
        if is_total or (not figures and sum(not is_missing(cell) for cell in row) < 2):
            continue
        try:
            if name in names:
                raise CapePinchError("another unit has this name. Give each its own.")
            names.add(name)
            if unit := _unit(records, row, place, name, either_way, study):
                yield unit
            else:
                skipped.append(quoted(name))
        except CapePinchError as error:
            problems.fault(place, name, error)
    if skipped:
        problems.notices.append(
            Notice("no-duty-given", f"Left out, since the duty is zero: {listing(skipped)}.")
        )


def _unit(records: Records, row: Row, place: int, name: str, either_way: bool, study: Study) -> _Unit | None:
    values = records.numbers(row)
    if "duty" not in values:
        raise CapePinchError("its duty is missing.")
    if not values["duty"]:
        return None
    falls = {side: values.get(f"{side}_in", 0) - values.get(f"{side}_out", 0) for side in OPPOSITE}
    is_swapped = either_way and (falls["hot"] < 0 or falls["cold"] > 0)  # the shell holds the cold fluid
    sides, utility = {}, None
    for kind, other in OPPOSITE.items():
        column = other if is_swapped else kind
        fluid, inlet, outlet = (
            records.text(row, column),
            values.get(f"{column}_in"),
            values.get(f"{column}_out"),
        )
        fluid = "" if is_missing(fluid) else fluid
        why = _why_utility(fluid, kind, inlet, outlet, records.text(row, "note"))
        if why and not utility and not is_named_in(study, fluid):
            utility = Listed(
                fluid or records.text(row, "utility") or f"{kind} utility", why, kind, inlet, outlet
            )
        elif inlet is None or outlet is None:
            raise CapePinchError(f"the inlet or outlet temperature of its {kind} side is missing.")
        else:
            direction(temperature(inlet), temperature(outlet), kind)
            own = fluid or f"{name} {kind}"
            sides[kind] = Segment(place, own, inlet, outlet, abs(values["duty"]), kind, Traits())
    return _Unit(place, name, sides, utility, records.flag(row, "cocurrent", False))


def _why_utility(fluid: str, kind: Kind, inlet: float | None, outlet: float | None, note: str) -> str | None:
    """Every heater and cooler of such a list has a utility on one side, so a likely name is enough."""
    named = by_name(fluid)
    if inlet is None and outlet is None and (named or not fluid):
        return "without temperatures"
    is_raised = kind == "cold" and re.search(r"(?i)steam.*(?:gen|rais)|bfw|boiler feed", fluid)
    is_heated = kind == "cold" and named and named.certainty == 1 and (outlet or 0) > WARMEST_WATER
    if is_raised or (named and (named.kind in (None, kind) or named.certainty == 2) and not is_heated):
        return "by its name"
    return "by the type of its unit" if says(SERVED[kind], note) and not fluid else None


def _in_turn(segments: Sequence[Segment]) -> list[Segment]:
    """The sides in such an order that those of one stream follow each other, from its supply end."""
    chains: list[list[Segment]] = []
    waiting: defaultdict[tuple[str, Kind | None, float], list[list[Segment]]] = defaultdict(list)

    def along(segment: Segment) -> tuple[float, float]:
        sign = -1 if segment.kind == "hot" else 1
        return sign * segment.t_supply, sign * segment.t_target

    for segment in sorted(segments, key=along):
        if not (before := waiting[segment.name, segment.kind, segment.t_supply]):
            chains.append([])
        chain = before.pop() if before else chains[-1]
        chain.append(segment)
        waiting[segment.name, segment.kind, segment.t_target].append(chain)
    return [segment for chain in sorted(chains, key=lambda c: min(s.place for s in c)) for segment in chain]


def _sides(segments: Sequence[Segment], streams: Sequence[Stream]) -> dict[tuple[int, Kind], Side]:
    """Each straight piece of a stream is one side of an exchanger."""
    pieces = (
        Side(stream.name, start, end) for stream in streams for (_, start), (_, end) in pairwise(stream.curve)
    )
    return {(s.place, s.kind or "hot"): piece for s, piece in zip(segments, pieces, strict=True)}
