"""A comparison as one page, with the curves of its cases laid over each other."""

from collections.abc import Iterator, Sequence
from itertools import cycle

from ...analysis.compare import Case
from ...model.errors import listing
from ...model.units import power_unit
from ..charts.chart import DASHES, Axis, Chart, Pen, Series, shortened
from ..charts.composite import points
from ..html import elements, frame
from ..html.markup import tag
from ..palette import COLD, HOT, INK, MUTED, SKY, STEAM
from .tables import comparison


def overlays(cases: Sequence[Case]) -> Iterator[tuple[str, Chart]]:
    curves = [(shortened(case.name, 40), case.findings.curves) for case in cases]
    unit, size = power_unit(max(float(each.heat.max(initial=0)) for _, three in curves for each in three))
    composites = [
        Series(f"{name}: {kind}", points(curve, size), Pen(colour, dash, 2))
        for (name, (hot, cold, _)), dash in zip(curves, cycle(DASHES))
        for kind, curve, colour in (("hot", hot, HOT), ("cold", cold, COLD))
    ]
    axes = Axis(f"Heat flow, {unit}"), Axis("Temperature, °C")
    yield (
        "composite",
        Chart("Composite curves", "Each case has its own kind of line.", *axes, composites, 500),
    )
    grand = [
        Series(name, points(three.grand_composite, size), Pen(colour, dash, 2))
        for (name, three), dash, colour in zip(
            curves, cycle(DASHES), cycle((INK, HOT, SKY, STEAM, COLD, MUTED))
        )
    ]
    axes = Axis(f"Net heat flow, {unit}"), Axis("Shifted temperature, °C")
    caption = "The upper end of each is its least heating, and the lower end its least cooling."
    yield "grand_composite", Chart("Grand composite curves", caption, *axes, grand, 500)


def page(cases: Sequence[Case]) -> str:
    body = (
        tag("section", elements.blocks(comparison(cases, verbose=True))),
        tag("section", tag("h2", "The curves"), (elements.chart(*each) for each in overlays(cases))),
    )
    scripts = frame.plotly_script(None), frame.script("charts.js")
    return frame.document(
        "Comparison", listing((case.name for case in cases), 3), None, body, scripts=scripts
    )
