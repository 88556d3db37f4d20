"""What changed from the first case to each of the others."""

from collections.abc import Callable, Iterator, Sequence

from ...analysis.compare import Case, StreamChange
from ...analysis.findings import Findings
from ...model.errors import listing
from ...model.stream import Stream
from ...model.units import power
from ..blocks import Block, heading, note, paragraph, table
from ..figures import about, headline_duty, tonnes_an_hour
from ..trust import alarm, trust

SHOWN = 12
"""Of the streams that changed, unless all are asked for."""
Figure = Callable[[Findings], float | None]


def comparison(cases: Sequence[Case], verbose: bool = False) -> Iterator[Block]:
    for case in cases:
        if warning := alarm(case.findings):
            yield paragraph(f"{case.name}: {warning}", "yellow")
    yield from side_by_side(cases)
    for case in cases[1:]:
        yield from changes(cases[0], case, verbose)


def side_by_side(cases: Sequence[Case]) -> Iterator[Block]:
    """With two cases, a third column has the change. A figure that no case has is left out."""
    found, scale = [case.findings for case in cases], max(headline_duty(case.findings) for case in cases)
    currencies = dict.fromkeys(each.bill.currency for each in found)

    def duty(kilowatts: float) -> str:
        return power(kilowatts if abs(kilowatts) > 1e-6 * scale else 0.0, scale)

    figures: list[tuple[str, Figure, Callable[[float], str]]] = [
        ("Heating today", lambda x: x.current.hot_utility if x.current else None, duty),
        ("Cooling today", lambda x: x.current.cold_utility if x.current else None, duty),
        ("Least heating", lambda x: x.targets.hot_utility, duty),
        ("Least cooling", lambda x: x.targets.cold_utility, duty),
        ("Pinch, °C shifted", lambda x: next(iter(x.targets.pinches), None), "{:z.1f}".format),
        ("Bill today, a year", lambda x: x.bill.today.cost if x.bill.today else None, about),
        ("Bill at the target", lambda x: x.bill.target.cost, about),
        *(
            (f"Steam, {label}", _steam(label), tonnes_an_hour)
            for label in dict.fromkeys(
                target.level.label for each in found for target in each.steam if target.flow
            )
        ),
        ("Projects", lambda x: len(x.projects) if x.current else None, "{:.0f}".format),
        ("They cost", lambda x: sum(p.cost for p in x.projects) if x.current else None, about),
        ("They save a year", lambda x: sum(p.saving for p in x.projects) if x.current else None, about),
    ]
    rows = []
    for label, value_of, written in figures:
        values = [value_of(each) for each in found]
        if any(value is not None for value in values):
            cells = ["" if value is None else written(value) for value in values]
            rows.append([label, *cells, *([_difference(values[0], values[1], written)] * (len(cases) == 2))])
    rows.append(["Trust", *map(trust, found), *[""] * (len(cases) == 2)])
    yield heading("Side by side", f"(money is estimated, in {listing(currencies)})")
    yield table(["", *(f">{case.name}" for case in cases), *[">Change"] * (len(cases) == 2)], rows)


def changes(base: Case, case: Case, verbose: bool = False) -> Iterator[Block]:
    yield heading(f"From {base.name} to {case.name}")
    if case.settings:
        yield paragraph(f"The study differs in {listing(case.settings, most=12)}.")
    largest = sorted(
        case.streams,
        key=lambda x: -abs((x.after.duty if x.after else 0) - (x.before.duty if x.before else 0)),
    )
    if shown := largest if verbose else largest[:SHOWN]:
        yield table(["Stream", "Before", "After"], map(_stream_row, shown))
    else:
        yield paragraph("No stream has changed.")
    if len(largest) > len(shown):
        yield note(f"And {len(largest) - len(shown)} more.")
    old, new = ({project.name: project for project in each.findings.projects} for each in (base, case))
    for name, project in new.items():
        if name not in old:
            yield paragraph(f"New project: {name}, saving {about(project.saving)} a year.")
        elif about(project.saving) != about(old[name].saving):
            yield paragraph(f"{name} saves {about(project.saving)} a year, not {about(old[name].saving)}.")
    yield from (paragraph(f"No longer a project: {name}.") for name in old if name not in new)
    known = {(notice.code, notice.unit) for notice in base.findings.warnings}
    if fresh := [n for n in case.findings.warnings if n.doubt and (n.code, n.unit) not in known]:
        said = listing(
            dict.fromkeys(
                f"{notice.code} at {notice.unit}" if notice.unit else notice.code for notice in fresh
            )
        )
        yield paragraph(f"New warnings: {said}. `capepinch analyze` gives them in full.", "yellow")


def _steam(label: str) -> Figure:
    return lambda found: next((target.flow for target in found.steam if target.level.label == label), None)


def _difference(before: float | None, after: float | None, written: Callable[[float], str]) -> str:
    if before is None or after is None or written(before) == written(after):
        return ""
    return "+" * (after > before) + written(after - before)


def _stream_row(change: StreamChange) -> tuple[str, str, str]:
    before, after = change.before, change.after

    def told(stream: Stream | None, use: str | None, other: Stream | None) -> str:
        if stream is None:
            return "none"
        parts = [power(stream.duty), f"{stream.t_supply:z.1f} → {stream.t_target:z.1f} °C"]
        parts += [use] if use and use != "targeted" else []
        traits = {"dt_contribution": "{:g} K", "htc": "film {:g}", "zone": "zone {}", "soft": "soft"}
        own = (
            (form, getattr(stream, name))
            for name, form in traits.items()
            if other and getattr(stream, name) != getattr(other, name)
        )
        return ", ".join([*parts, *(form.format(value) for form, value in own if value not in (None, False))])

    name = ", now ".join(dict.fromkeys(stream.name for stream in (before, after) if stream))
    old, new = told(before, change.use_before, after), told(after, change.use_after, before)
    return name, old, new if new != old else "the same ends"
