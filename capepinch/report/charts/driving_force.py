"""The temperature–driving-force diagram: each exchanger's line over the five regions."""

from collections.abc import Collection, Iterator, Sequence

import numpy as np

from ...analysis.findings import Findings
from ...diagnosis.bookings import pinch_cut
from ...diagnosis.driving_force import DrivingForce, Region
from ...model.stream import Kind, Stream
from ...model.units import power
from ...targeting.approach import course
from ..palette import COLD, COLD_TINT, FAINT, GREY_TINT, HOT, HOT_TINT, INK, PAPER, SKY, STEAM
from .chart import GUIDE, UNSEEN, Axis, Chart, Pen, Point, Series, area, padded, shortened, strokes

REGIONS: dict[Region, tuple[str, Pen]] = {
    "above": ("Above the pinch", Pen(COLD, "solid", 2, "circle", 7)),
    "below": ("Below the pinch", Pen(SKY, "solid", 2, "circle", 7, PAPER)),
    "across": ("Across the pinch", Pen(HOT, "solid", 3, "diamond", 8)),
    "across_upward": ("Upward across the pinch", Pen(STEAM, "dashdot", 2, "triangle-up", 8)),
    "infeasible": ("Temperatures cross", Pen(INK, "dot", 3, "x", 7)),
}
LABEL = 0.18, 0.06
"""The room that an exchanger's name needs, as shares of the chart's width and height."""
CAPTION = (
    "The temperature difference along each exchanger, beside the ideal one between the composite curves. "
    "Each kW that passes across the pinch costs a kW of heating and one of cooling. In the small triangle, "
    "heat passes upward across it, which takes less than ΔTmin."
)
NO_UNITS = (
    "The temperature difference that the target leaves to the exchangers. Where it is small, they are large."
)
NO_PINCH = "Without a pinch, the end of the plant that needs no utility takes its place."
MEAN = "The streams have their own ΔT contributions, and the regions are drawn for their mean."


def driving_force(result: Findings, forces: Sequence[DrivingForce], title: str) -> Chart:
    goal, ideal = result.process.unrestricted, _between_composites(result)
    shifts = _mean_shift(result, "cold"), _mean_shift(result, "hot")
    cold, hot = (pinch_cut(goal).temperature - shift for shift in shifts)
    divided = bool(forces or goal.pinches)
    drawn = [*[(cold, hot - cold)] * divided, *ideal, *(point for force in forces for point in force.line)]
    x, y = padded(t for t, _ in drawn), padded([0.0, *(difference for _, difference in drawn)], 0.1)
    hover = [f"{difference:.1f} K at {t:.1f} °C" for t, difference in ideal]
    series = [
        *(_regions(cold, hot, x, y) if divided else ()),
        Series("Between the composite curves", ideal, Pen(FAINT, width=1.5) if forces else Pen(INK), hover),
        *_exchangers(forces, _labelled(forces, x, y)),
    ]
    dt_min, caption = result.study.dt_min, [CAPTION if forces else NO_UNITS]
    if forces and not goal.pinches:
        caption.append(NO_PINCH)
    if divided and any(s.included and s.contribution(dt_min) != dt_min / 2 for s in result.streams):
        caption.append(MEAN)
    axes = Axis("Cold side, °C", x), Axis("Hot side less cold side, K", y)
    return Chart(title, " ".join(caption), *axes, series)


def _mean_shift(result: Findings, kind: Kind) -> float:
    streams = [stream for stream in result.streams if stream.included and stream.kind == kind]
    shifts = [stream.shift(result.study.dt_min) for stream in streams]
    return float(np.average(shifts, weights=[stream.duty for stream in streams]))


def _between_composites(result: Findings) -> list[Point]:
    """The line of one exchanger that would make all the recovery."""
    hot, cold, _ = result.curves
    if not len(hot.heat) or not len(cold.heat) or (overlap := hot.heat[0] - cold.heat[-1]) <= 0:
        return []
    given = np.column_stack((hot.temperatures, hot.heat[0] - hot.heat))
    taken = np.column_stack((cold.temperatures, cold.heat - cold.heat[-1]))[::-1]
    sides = Stream("", curve=given.tolist(), kind="hot"), Stream("", curve=taken.tolist(), kind="cold")
    along = course(*(side.between(0, overlap) for side in sides))
    return list(zip(along.cold.tolist(), (along.hot - along.cold).tolist(), strict=True))


def _regions(cold: float, hot: float, x: tuple[float, float], y: tuple[float, float]) -> Iterator[Series]:
    """The plane, cut by the lines on which the cold side and the hot side are at the pinch."""
    (left, right), (bottom, top) = x, y
    far, high, corner = max(right, hot), max(top, hot - left), (cold, hot - cold)
    across = [(left, hot - left), corner, (cold, high), (left, high)]
    yield area("Regions", across, HOT_TINT, in_legend=False)
    yield area("Regions", [corner, (hot, 0.0), (cold, 0.0)], COLD_TINT, in_legend=False)
    yield area(
        "Regions", [(left, 0.0), (far, 0.0), (far, bottom), (left, bottom)], GREY_TINT, in_legend=False
    )
    lines = [[(cold, 0.0), (cold, top)], [(left, hot - left), (hot, 0.0)]]
    yield Series("Pinch", strokes(lines), GUIDE)
    names = {"temperatures cross": ((left, bottom / 2), "middle right")}
    under_the_top = top + bottom / 2
    regions = (
        ("above", right - cold, (right, under_the_top), "middle left"),
        ("across", cold - left, (cold, under_the_top), "middle left"),
        ("below", cold - left, (left, -bottom / 2), "middle right"),
    )
    for name, room, place, position in regions:
        if (share := room / (right - left)) > 0.12:
            names[f"{name} the pinch" if share > 0.4 else name] = place, position
    places, positions = zip(*names.values(), strict=True)
    labels = [f"  {name}  " for name in names]
    yield Series("Regions", places, UNSEEN, labels=labels, position=positions, in_legend=False)


def _labelled(forces: Sequence[DrivingForce], x: tuple[float, float], y: tuple[float, float]) -> set[str]:
    """The exchangers whose names have room: first those across the pinch, and then the largest."""
    width, height = LABEL[0] * (x[1] - x[0]), LABEL[1] * (y[1] - y[0])
    placed: dict[str, Point] = {}
    for force in sorted(forces, key=lambda f: (-f.regions.get("across", 0), -sum(f.regions.values()))):
        t, difference = _middle(force.line)
        if all(abs(t - a) > width or abs(difference - b) > height for a, b in placed.values()):
            placed[force.unit] = t, difference
    return set(placed)


def _exchangers(forces: Sequence[DrivingForce], labelled: Collection[str]) -> Iterator[Series]:
    for region, (name, pen) in REGIONS.items():
        if chosen := [force for force in forces if force.region == region]:
            hover = [text for force in chosen for text in ["", *[_story(force)] * len(force.line)]][1:]
            yield Series(name, strokes(f.line for f in chosen), pen._replace(symbol=None, fill=None), hover)
            labels = [shortened(f.unit, 14) if f.unit in labelled else "" for f in chosen]
            marker = pen._replace(dash=None, width=1.5)
            middles, stories = [_middle(f.line) for f in chosen], [_story(f) for f in chosen]
            clear_of_the_line = ["top left" if _rises(f.line) else "top right" for f in chosen]
            yield Series(name, middles, marker, stories, labels, clear_of_the_line, in_legend=False)


def _middle(line: Sequence[Point]) -> Point:
    (x0, y0), (x1, y1) = line[(len(line) - 1) // 2], line[len(line) // 2]
    return (x0 + x1) / 2, (y0 + y1) / 2


def _rises(line: Sequence[Point]) -> bool:
    (x0, y0), (x1, y1) = line[0], line[-1]
    return (x1 - x0) * (y1 - y0) > 0


def _story(force: DrivingForce) -> str:
    shares = (f"{REGIONS[region][0]}: {power(heat)}" for region, heat in force.regions.items())
    return "\n".join([shortened(force.unit, 40), *shares, f"Least approach: {force.least_approach:.1f} K"])
