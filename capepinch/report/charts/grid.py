"""The grid diagram of a network, with its splits and pinches."""

import textwrap
from collections.abc import Iterator, Mapping, Sequence
from itertools import chain
from typing import NamedTuple

from ...model.plant import Exchanger, Side
from ...model.stream import Stream
from ...model.units import figure, power, power_unit
from ...targeting.cascade import Targets, targets
from ..palette import COLD, FAINT, HOT, INK, MUTED, PAPER, STEAM
from .chart import GUIDE, UNSEEN, Axis, Chart, Pen, Point, Series, shortened, strokes
from .grid_layout import BRANCH, CLASSIC, Grid, Node, Row, bypassed, lay_out

CAPTION = (
    "Hot streams run to the right and cold streams to the left, with their temperatures in °C at the ends."
)
WRITTEN = 26
"""Up to so many columns, each unit has its name and duty written at it."""


class Size(NamedTuple):
    """In pixels."""

    row: int
    column: int
    node: int


class Zones(NamedTuple):
    """What the pinches of a set of streams cut it into."""

    goal: Targets
    dt_min: float

    def shifted(self, stream: Stream, heat: float) -> float:
        return stream.temperature_at(heat) + stream.shift(self.dt_min)

    def number(self, stream: Stream, heat: float) -> int:
        """How many pinches lie above a stream where it has exchanged `heat` kW."""
        t, curve = self.shifted(stream, heat), self.goal.grand_composite
        # Latent heat at the very pinch lies on the side on which heat passes.
        return sum(t < pinch + (1e-7 if curve.above(pinch) == 0 else -1e-7) for pinch in self.goal.pinches)


def grid(
    title: str,
    streams: Mapping[str, Stream],
    units: Sequence[Exchanger],
    marks: Mapping[str, str],
    dt_min: float,
) -> Chart:
    """`marks` sets units apart, by name: as "Across the pinch", "New", "Re-piped" or "More area"."""
    zones = Zones(targets(streams.values(), dt_min), dt_min)

    def zone_of(side: Side) -> int:
        return zones.number(streams[side.stream], (side.start + side.end) / 2)

    plan = lay_out(streams, units, len(zones.goal.pinches) + 1, zone_of)
    written = plan.width <= WRITTEN and len(streams) <= CLASSIC
    size, top = (Size(46, 40, 12), -0.8) if written else (Size(20, 16, 8), -1.2)
    unit, divisor = power_unit(max((each.duty for each in units), default=1.0))
    series = [
        *_streams(plan, zones, size),
        *_pinches(plan, zones.goal.pinches, top),
        *_units(plan, streams, marks, size),
        *(_writing(plan, divisor) if written else ()),
    ]
    names = [(row.y, _row_name(row.stream.name, written)) for row in plan.rows]
    pixels = max(size.column * plan.width, 170)
    margin = 0.15 + 34 * plan.width / pixels
    x, y = Axis("", (-margin, plan.width + margin)), Axis("", (plan.depth + 0.8, top - 20 / size.row), names)
    caption = CAPTION + (f" Duties are in {unit}." if written else " Point at a unit for its name and duty.")
    width = int(50 + 6.5 * max(len(line) for _, name in names for line in name.split("\n")) + pixels)
    return Chart(title, caption, x, y, series, int(size.row * (plan.depth + 0.8 - top)) + 90, width)


def _row_name(name: str, roomy: bool) -> str:
    """On two lines where the rows have room, so that the diagram stays narrow."""
    short = shortened(name, 32)
    lines = textwrap.wrap(short, 18) if roomy else []
    return "\n".join(lines) if len(lines) == 2 else short


def _pinches(plan: Grid, pinches: Sequence[float], top: float) -> Iterator[Series]:
    places = [right + plan.gap / 2 for _, right in plan.zones[:-1]]
    yield Series("Pinch", strokes([(x, top), (x, plan.depth + 0.8)] for x in places), GUIDE)
    labels = [f"{t:.1f} °C shifted" if len(pinches) == 1 else f"{t:.0f} °C" for t in pinches]
    yield Series("Pinch", [(x, top - 0.1) for x in places], UNSEEN, labels=labels, in_legend=False)


def _streams(plan: Grid, zones: Zones, size: Size) -> Iterator[Series]:
    for kind, colour, arrow in (("hot", HOT, "triangle-right"), ("cold", COLD, "triangle-left")):
        name, rows = f"{kind.capitalize()} stream", [row for row in plan.rows if row.stream.kind == kind]
        ends = [_ends(plan, zones, row) for row in rows]
        leaders = ([(-0.5, y), (left - 0.7 * plan.gap, y)] for (left, y), _ in ends if left > plan.gap)
        yield Series(name, strokes(leaders), Pen(FAINT, "dot", 0.7), in_legend=False)
        lines = [*ends, *(line for row in rows for line in _branches(row))]
        yield Series(name, strokes(lines), Pen(colour, width=size.node / 6))
        head = Pen(colour, None, 0, arrow, size.node - 2)
        yield Series(name, [end[kind == "hot"] for end in ends], head, in_legend=False)
        hover = [_stream_story(row.stream) for row in rows]
        for at, position, pick in ((0, "middle left", max), (1, "middle right", min)):
            labels = [f" {pick(row.stream.t_supply, row.stream.t_target):.0f} " for row in rows]
            yield Series(name, [end[at] for end in ends], UNSEEN, hover, labels, position, in_legend=False)


def _ends(plan: Grid, zones: Zones, row: Row) -> list[Point]:
    """A stream spans the zones in which it has heat, and touches a pinch only if it ends at it."""
    stream, pinches = row.stream, zones.goal.pinches
    spanned = [zones.number(stream, share * stream.duty) for share in (1e-5, 1 - 1e-5)]
    spanned += [node.zone for stage in row.stages for lane in stage for node in lane]
    first, last = min(spanned), max(spanned)
    low, high = sorted(zones.shifted(stream, heat) for heat in (0, stream.duty))
    touches_left = first > 0 and high > pinches[first - 1] - 1e-6
    touches_right = last < len(pinches) and low < pinches[last] + 1e-6
    left = plan.zones[first][0] - (plan.gap / 2 if touches_left else 0.15)
    right = plan.zones[last][1] + (plan.gap / 2 if touches_right else 0.15)
    return [(left, row.y), (right, row.y)]


def _branches(row: Row) -> Iterator[list[Point]]:
    for stage in row.stages:
        for lane, branch in enumerate(stage[1:], 1):
            around = bypassed(stage, branch)
            alike = [other for other in stage[1:] if bypassed(stage, other) == around]
            places = [node.x for node in chain(around, *alike)]
            left, right, y = min(places) - 0.42, max(places) + 0.42, row.y + BRANCH * lane
            yield [(left, row.y), (left, y), (right, y), (right, row.y)]


def _units(
    plan: Grid, streams: Mapping[str, Stream], marks: Mapping[str, str], size: Size
) -> Iterator[Series]:
    pens = {
        "Exchanger": Pen(INK, "solid", 1.2, "circle", size.node, PAPER),
        "Across the pinch": Pen(INK, "dash", 1.6, "diamond", size.node, INK),
        "New": Pen(STEAM, "solid", 2.5, "star", size.node + 5),
        "Re-piped": Pen(STEAM, "dash", 2.5, "hexagon", size.node + 2),
        "More area": Pen(STEAM, "solid", 2.5, "circle", size.node + 2, PAPER),
        "Heater": Pen(HOT, None, 1, "square", size.node),
        "Cooler": Pen(COLD, None, 2, "square", size.node - 1, PAPER),
    }

    def kind(unit: Exchanger) -> str:
        return marks.get(unit.name) or (
            "Exchanger" if unit.hot and unit.cold else "Cooler" if unit.hot else "Heater"
        )

    for name, pen in pens.items():
        chosen = [nodes for nodes in plan.units if kind(nodes[0].unit) == name]
        hover = [text for nodes in chosen for text in ["", *[_unit_story(nodes, streams)] * len(nodes)]][1:]
        yield Series(name, strokes([(node.x, node.y) for node in nodes] for nodes in chosen), pen, hover)


def _writing(plan: Grid, divisor: float) -> Iterator[Series]:
    """Each unit has its name above it, unless its stream's name tells it, and its duty below."""
    named = [nodes[0] for nodes in plan.units if not _told_by_its_stream(nodes[0])]
    names = [shortened(node.unit.name, 9) for node in named]
    yield Series("Names", [(n.x, n.y - 0.2) for n in named], Pen(INK, None), labels=names, in_legend=False)
    lowest = [nodes[-1] for nodes in plan.units]
    duties = [figure(node.unit.duty / divisor, 3) for node in lowest]
    places = [(node.x, node.y + 0.24) for node in lowest]
    yield Series("Duties", places, Pen(MUTED, None), labels=duties, position="bottom center", in_legend=False)


def _told_by_its_stream(node: Node) -> bool:
    unit, stream = node.unit.name, node.side.stream
    return f"{unit} ".startswith(f"{stream} ") or stream.startswith(f"{unit} ")


def _stream_story(stream: Stream) -> str:
    ends = f"{stream.t_supply:.1f} → {stream.t_target:.1f} °C"
    return f"{shortened(stream.name, 40)}\n{ends}, {power(stream.duty)}"


def _unit_story(nodes: Sequence[Node], streams: Mapping[str, Stream]) -> str:
    unit = nodes[0].unit
    lines = [f"{shortened(unit.name, 40)}: {power(unit.duty)}"]
    for side in (node.side for node in nodes):
        curve = side.curve(streams[side.stream])
        share = f", {100 * side.share:.3g} % of the flow" if side.share < 0.9995 else ""
        lines.append(f"{shortened(side.stream, 40)}: {curve[0][0]:.1f} → {curve[-1][0]:.1f} °C{share}")
    return "\n".join([*lines, *([shortened(unit.utility, 40)] if unit.utility else [])])
