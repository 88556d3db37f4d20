"""The settings beside the report, and the buttons that start long work."""

from collections.abc import Iterator
from typing import get_args

from ...analysis.findings import Findings
from ...analysis.retrofit import NEW_UNITS
from ...analysis.sources import editable
from ...model.steam import Steam
from ...model.stream import Stream
from ...model.units import power
from ...report.figures import about
from ...report.html.markup import Content, Html, tag
from ..bench import Answer
from ..edits import LEVEL, PRICES, key, ticks
from ..uses import Use, matches, uses
from .document import button, form

WIDEST = 50  # K on the slider; more may be typed
USES = "Keep: it stays as it is, and its utility still counts. Leave out: it counts nowhere."
SIMULATOR = "Start the simulator, run the flowsheet's scripts, and confirm the copy"


def controls(answer: Answer) -> Iterator[Html]:
    found = answer.findings
    yield _dt_min(found)
    yield group("Prices", _prices(found))
    yield group("Steam levels", _steam(found))
    yield group("Streams", _streams(found))
    if found.current or found.study.forbidden:
        yield group("Projects", _projects(answer), _forbidden(found), shown=True)
    yield group("Networks", _networks(found))


def group(title: str, *content: Content, shown: bool = False) -> Html:
    name = f"group-{title.lower().replace(' ', '-')}"
    return tag("details", tag("summary", title), content, id=name, open="" if shown else None)


def _number(name: str, value: float | None, **attributes: object) -> Html:
    """Text, so that it may carry a unit, and so that no browser drops a decimal comma without a word."""
    text = "" if value is None else repr(float(value)).removesuffix(".0")
    return tag(
        "input", type="text", id=f"set-{name}", name=name, value=text, spellcheck="false", **attributes
    )


def _line(label: str, name: str, value: float | None, **attributes: object) -> Html:
    words = tag("label", label, for_=f"set-{name}")
    return tag("div", words, _number(name, value, **attributes), class_="line")


def _dt_min(found: Findings) -> Html:
    now = found.study.dt_min
    limits = {"min": 0, "max": max(WIDEST, round(now)), "value": f"{now:g}"}
    slider = tag(
        "input", type="range", id="slider", data_for="set-dt_min", aria_label="ΔTmin slider", **limits
    )
    return form("dt-min", _line("ΔTmin, K", "dt_min", now), slider, action="dt-min")


def _prices(found: Findings) -> Html:
    costs = found.study.costs
    lines = [
        _line(label.format(costs.currency), name, value)
        for name, label in PRICES.items()
        if (value := getattr(costs, name)) is not None
    ]
    for each in found.study.utilities:
        label = f"{each.name}, {costs.currency} per kW and year"
        lines.append(_line(label, f"price{key(each.name)}", each.price, placeholder="default"))
    return form("prices", lines, action="prices")


def _steam(found: Findings) -> Html:
    def row(place: int, level: Steam) -> Html:
        def field(name: str) -> Html:
            hint = "saturated" if name == "t_final" else None
            label = f"Level {place + 1}: {LEVEL[name]}"
            entry = _number(f"{name}{place}", getattr(level, name), placeholder=hint, aria_label=label)
            return tag("label", LEVEL[name], entry)

        names = "t_sat" if level.pressure is None else "pressure", "t_feed", "t_final"
        remove = button("×", "steam", name="without", value=place, aria_label=f"Remove level {place + 1}")
        return tag("div", level.name and tag("b", level.name), map(field, names), remove, class_="level")

    rows = (row(*each) for each in enumerate(found.study.steam))
    hint = tag("p", "A value may carry a unit, like 150 psig or 482 F.", class_="note")
    return form("steam", rows, button("Add a level", "steam", name="add", value=1), hint, action="steam")


def _streams(found: Findings) -> Iterator[Html]:
    def row(stream: Stream, now: Use) -> Html:
        own = key(stream.name)
        choices = (
            tag(
                "label",
                tag("input", type="radio", name="use", value=use, checked="" if use == now else None),
                tag("span", use),
            )
            for use in get_args(Use)
            if use != "keep" or stream.role != "outlet"
        )
        facts = f"{stream.t_supply:z.0f} → {stream.t_target:z.0f} °C, {power(stream.duty)}"
        return form(
            f"stream-{own}",
            tag("div", tag("b", stream.name), tag("small", facts)),
            tag("input", type="hidden", name="stream", value=own),
            tag("div", choices, class_="switch", role="radiogroup", aria_label=stream.name),
            action="stream",
            class_=f"stream {stream.kind}",
        )

    yield tag("p", USES, class_="note")
    now = uses(found)
    yield from (row(stream, now[stream.name]) for stream in found.streams)


def _projects(answer: Answer) -> Iterator[Html]:
    found, can_draw = answer.findings, editable(answer.saved.suffix)
    rows = []
    for number, (project, own) in enumerate(zip(found.projects, ticks(found.projects), strict=True), 1):
        pairs, label = matches(project), f"Forbid {project.name}"
        tick = tag("input", type="checkbox", name=own, checked="") if can_draw else None
        told = tag(
            "span", f"{number}. {project.name}", tag("small", f"saves about {about(project.saving)} a year")
        )
        forbid = (
            button("Forbid", "forbid", name="match", value=key(pairs), aria_label=label) if pairs else None
        )
        rows.append(tag("div", tag("label", tick, told), forbid, id=own, class_="project"))
    drawing = button("Draw the ticked ones into a copy", "apply"), button(SIMULATOR, "apply-in-simulator")
    if rows:
        yield form("projects", rows, tag("div", drawing, class_="buttons") if can_draw else None)
    elif found.current:
        yield tag("p", "No project pays with these settings.", class_="note")


def _forbidden(found: Findings) -> Html:
    def row(hot: str, cold: str) -> Html:
        match = f"{hot} with {cold}"
        allow = button("Allow", "allow", name="match", value=key((hot, cold)), aria_label=f"Allow {match}")
        return tag("div", tag("span", f"Forbidden: {match}"), allow, class_="project")

    return form("forbidden", (row(*pair) for pair in found.study.forbidden))


def _networks(found: Findings) -> Iterator[Html]:
    designs = button("Design for the targets", "design"), button("Design for least cost", "least-cost")
    yield form("design", tag("div", designs, class_="buttons"))
    if found.current:
        most = _line("Most new exchangers", "new_units", NEW_UNITS)
        yield form(
            "new-units", most, tag("div", button("Retrofit today's network", "retrofit"), class_="buttons")
        )
