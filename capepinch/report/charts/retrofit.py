"""The steps of a retrofit: saving against investment, and the grid diagram of each."""

from collections.abc import Iterator, Sequence

from ...analysis.findings import Findings
from ...networks.retrofit.steps import Step
from ..figures import about
from ..palette import STEAM
from ..sections.retrofit import step_title, years
from .chart import GUIDE, Axis, Chart, Pen, Series
from .grid import grid

MARKS = {"new": "New", "re-piped": "Re-piped", "more area": "More area"}


def retrofit_charts(result: Findings) -> Iterator[tuple[str, Chart]]:
    if not (found := result.retrofit) or not (steps := [step for step in found.steps if step.saving]):
        return
    yield "retrofit", _savings(steps, found.currency)
    for step in steps:
        marks = {r.name: MARKS[r.change] for r in step.revamps if r.change in MARKS}
        streams = {stream.name: stream for stream in step.streams}
        chart = grid(step_title(step), streams, step.exchangers, marks, result.study.dt_min)
        yield f"retrofit_grid_{step.new_units}", chart


def _savings(steps: Sequence[Step], currency: str) -> Chart:
    right, top = (
        1.12 * max(values) or 1.0 for values in zip(*((s.cost, s.saving) for s in steps), strict=True)
    )
    hover = [
        f"{step_title(s)}\n{about(s.cost)} {currency} saves {about(s.saving)} a year\n"
        f"Payback {years(s.payback)} years"
        for s in steps
    ]
    points, labels = [(s.cost, s.saving) for s in steps], [str(step.new_units) for step in steps]
    series = [Series("Steps", points, Pen(STEAM, None, symbol="circle", size=11), hover, labels)]
    for span, dash in ((1, GUIDE), (3, GUIDE._replace(dash="dash"))):
        end = min(right, span * top)
        series.append(
            Series(f"Pays back in {span} year{'s' * (span > 1)}", [(0, 0), (end, end / span)], dash)
        )
    caption = "Each point is a whole retrofit of today's plant, with its number of new exchangers."
    x = Axis(f"Investment, {currency}", (-0.02 * right, right))
    return Chart(
        "Saving against investment", caption, x, Axis(f"Saving, {currency} a year", (0, top)), series, 360
    )
