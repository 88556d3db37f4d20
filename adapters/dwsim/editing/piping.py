"""Draws new exchangers, leads each line through its own in turn, and tears the loops that this closes."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from statistics import fmean
from typing import NamedTuple

from capepinch.model.changes import NewExchanger, Section

from .elements import put
from .lines import Line
from .placing import beneath
from .sheet import EXCHANGER, RECYCLE, Port, Sheet

SIDES = ("hot", "cold")
"""In the order of the exchanger's ports."""
BELOW, REACH = 90, 70
"""How far an exchanger stands below its old units, and a new stream from its exchanger."""
PITCH = 360
MOST_ITERATIONS = 500
"""A new recycle is iterated along with the plant's own, and must not give up before they do."""


class Pass(NamedTuple):
    """One line's way through one exchanger."""

    port: Port
    section: Section


class Piping(NamedTuple):
    exchangers: list[str]
    ends: dict[str, str]
    """The last material stream of each line."""
    recycles: list[str]


def pipe(sheet: Sheet, exchangers: Sequence[NewExchanger], lines: Mapping[str, Line]) -> Piping:
    """`lines` holds one for each stream of the exchangers, by its name."""
    row = beneath(sheet.graphics.values(), PITCH)
    names = [_add_exchanger(sheet, exchanger, lines, row) for exchanger in exchangers]
    passes: dict[str, list[Pass]] = defaultdict(list)
    for name, exchanger in zip(names, exchangers, strict=True):
        for port, section in enumerate((exchanger.hot, exchanger.cold)):
            passes[section.stream.name].append(Pass(Port(name, port), section))
    for own in passes.values():
        own.sort(key=lambda each: each.section.start)
    ends = {stream: _lead(sheet, lines[stream], own) for stream, own in passes.items()}
    # The state of a stand-in is the poorest guess, so it is torn last.
    inlets = sorted(
        (p for own in passes.values() for p in own), key=lambda p: lines[p.section.stream.name].mark
    )
    return Piping(names, ends, list(_tear_loops(sheet, inlets, lines)))


def _add_exchanger(
    sheet: Sheet, exchanger: NewExchanger, lines: Mapping[str, Line], row: Iterator[tuple[float, float]]
) -> str:
    """Below the units that it is piped to. One that is piped to none takes the next place in the `row`."""
    hot, cold = (lines[section.stream.name] for section in (exchanger.hot, exchanger.cold))
    anchors = [sheet.box(line.anchor) for line in (hot, cold) if line.anchor]
    near = (fmean(b.x for b in anchors), fmean(b.y for b in anchors) + BELOW) if anchors else next(row)
    duty = exchanger.hot.duty
    name = sheet.add(EXCHANGER, exchanger.tag, near, CalculationMode="CalcBothTemp", Q=duty)
    put(
        sheet.objects[name],
        Area=exchanger.area,
        HotSidePressureDrop=hot.pressure_drop * duty,
        ColdSidePressureDrop=cold.pressure_drop * duty,
        PropertyPackage=hot.state.findtext("PropertyPackage", ""),
    )
    return name


def _lead(sheet: Sheet, line: Line, passes: Sequence[Pass]) -> str:
    """Lead a line through its exchangers, and give its last stream."""
    is_water = line.head is None and not line.mark
    first = passes[0]
    stream = line.head
    if stream is None:
        tag = (
            f"{sheet.tag(first.port.owner)} feedwater"
            if is_water
            else f"{first.section.stream.name} stand-in"
        )
        stream = line.add_stream(sheet, tag, _at_port(sheet, first.port, -1), None)
    for (port, _), following in zip(passes, [*passes[1:], None], strict=True):
        sheet.connect(Port(stream), port)
        part = "steam" if is_water and not following else f"{SIDES[port.number]} out"
        tag = f"{sheet.tag(port.owner)} {part}"
        stream = line.add_stream(sheet, tag, _at_port(sheet, port, 1), following and following.section)
        sheet.connect(port, Port(stream))
    if line.tail:
        sheet.connect(Port(stream), line.tail)
    return stream


def _tear_loops(sheet: Sheet, inlets: Sequence[Pass], lines: Mapping[str, Line]) -> Iterator[str]:
    """The old units hold their outlets, so what enters a torn inlet today is already the answer."""
    for port, section in inlets:
        feed = sheet.sources(port.owner)[port.number]
        if port.owner in sheet.upstream(feed):
            tag = f"{sheet.tag(port.owner)} {SIDES[port.number]}"
            guess = lines[section.stream.name].add_stream(
                sheet, f"{tag} in", _at_port(sheet, port, -1), section
            )
            near = _at_port(sheet, port, -2)
            recycle = sheet.add(RECYCLE, f"{tag} recycle", near, MaximumIterations=MOST_ITERATIONS)
            sheet.connect(Port(feed), Port(recycle))
            sheet.connect(Port(recycle), Port(guess))
            sheet.connect(Port(guess), port)
            yield recycle


def _at_port(sheet: Sheet, port: Port, steps: int) -> tuple[float, float]:
    """DWSIM draws an exchanger's first side from left to right, and its second from top to bottom."""
    box = sheet.box(port.owner)
    across, down = (0, steps * REACH) if port.number else (1.5 * steps * REACH, 0)
    return box.x + 5 + across, box.y + 5 + down
