"""What to build, what it costs and what it saves; and the ideas that fall short."""

import math
from collections.abc import Iterator

from ...analysis.findings import Findings
from ...model.errors import listing
from ...model.stream import Stream
from ...model.units import power
from ...projects.column_pressure import Repressuring
from ...projects.loop import Medium
from ...projects.project import Item, Project
from ..blocks import Block, Sketch, Step, heading, note, paragraph
from ..figures import about, percent, saving

SHOWN_IDEAS = 3
BEYOND = {
    "recompression": "compressors",
    "heat_pump": "compressors",
    "column_pressure": "new column pressures",
}
"""The kinds that can do better than the target, which only exchanges heat."""


def projects(result: Findings, verbose: bool) -> Iterator[Block]:
    if result.current is None:
        return
    yield heading("Projects", "(estimates; all can be built together)" * bool(result.projects))
    yield paragraph(" ".join(lead(result)), "bold" * bool(result.projects))
    for number, project in enumerate(result.projects, 1):
        details = "; ".join(_priced(item, result) for item in project.equipment) if verbose else ""
        figures = _figures(project, result)
        yield Step(f"{number}.", project.name, project.description, figures, details, _sketch(project))
    if verbose and result.projects:
        laws = dict.fromkeys(item.cost_basis for project in result.projects for item in project.equipment)
        yield note(
            f"Costs are installed, in carbon steel, and may be off by half. They follow: {'; '.join(laws)}."
        )


def ideas(result: Findings, verbose: bool) -> Iterator[Block]:
    if shown := result.ideas if verbose else result.ideas[:SHOWN_IDEAS]:
        yield heading("Ideas", "(each alone; not recommended as they stand)")
        for idea in shown:
            text = f"{idea.description} {idea.why_not}" if verbose else f"{idea.name}. {idea.why_not}"
            yield Step("-", idea.name, text, _figures(idea, result), "", None)


def lead(result: Findings) -> Iterator[str]:
    """Invest so much, save so much, and how much of the target that is."""
    chosen, limit = result.projects, result.study.costs.payback_limit
    if result.current is None:
        return
    if not chosen:
        which = "that we can recommend " * any(idea.payback <= limit for idea in result.ideas)
        yield f"No project {which}pays back within {limit:g} years."
        return
    cost, gain = sum(p.cost for p in chosen), sum(p.saving for p in chosen)
    steps = "one step" if len(chosen) == 1 else f"{len(chosen)} steps"
    yield f"Invest about {about(cost)} {result.bill.currency} to save about {about(gain)} a year, in {steps}."
    if (goal := saving(result)) and goal.money >= gain * (1 - 1e-6):
        yield f"That is {percent(gain / goal.money)} of what the target would save."
        return
    means = [BEYOND[p.kind] for p in chosen if p.kind in BEYOND]
    means += ["the heat of outlets" for p in chosen if any(c.stream.role == "outlet" for c in p.claims)]
    target = (
        f"the {about(goal.money)} that the target would save" if goal and goal.money > 0 else "the target"
    )
    why = (
        f", which doesn't count {listing(dict.fromkeys(means))}"
        if means
        else ", which puts least heating first"
    )
    yield (
        f"That is more than {target}{why}." if goal and goal.money > 0 else f"That goes beyond {target}{why}."
    )


def _figures(project: Project, result: Findings) -> str:
    changes = {
        "less fired heat": project.fired_saved,
        "less refrigeration": project.refrigeration_saved,
        "more refrigeration": -project.refrigeration_saved,
        "of steam": project.steam_raised,
    }
    effect = listing(f"{power(kw)} {what}" for what, kw in changes.items() if kw > 1e-3 * project.duty)
    money = f"Costs {about(project.cost)} {result.bill.currency}, "
    money += f"{'saves' if project.saving > 0 else 'loses'} {about(abs(project.saving))} a year"
    if math.isfinite(project.payback) and not project.why_not:
        money += f", pays back in {max(project.payback, 0.1):.1f} years"
    return f"{money}: {effect or f'{power(project.duty)} recovered'}."


def _priced(item: Item, result: Findings) -> str:
    shared = f" in {item.items} {'shells' if item.size_unit == 'm²' else 'units'}" * (item.items > 1)
    return (
        f"{item.what}, {about(item.size)} {item.size_unit}{shared}, {about(item.cost)} {result.bill.currency}"
    )


def _sketch(project: Project) -> Sketch:
    def fluid(stream: Stream) -> tuple[str, str, str]:
        return stream.name, f"{stream.t_supply:z.0f} °C", f"{stream.t_target:z.0f} °C"

    hot, cold, duty, details = fluid(project.hot), fluid(project.cold), power(project.duty), project.details
    if isinstance(details, Medium):
        return Sketch(hot, cold, f"{duty}\n{details.medium}", "loop")
    if isinstance(details, Repressuring) and details.new_pressure:
        return Sketch(hot, cold, f"{duty}\ncolumn at {details.new_pressure:.3g} bar", "exchanger")
    if project.power:
        return Sketch(hot, cold, f"{duty}\n{power(project.power)} of power", "compressor")
    return Sketch(hot, cold, duty, "exchanger")
