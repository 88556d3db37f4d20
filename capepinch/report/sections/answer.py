"""The top of the view: what was read, the energy targets, the pinch and the steam."""

from collections import Counter
from collections.abc import Iterator

from ...analysis.findings import Findings
from ...economics.bill import HOT_WATER
from ...model.errors import listing
from ...model.steam import DEFAULT_LEVELS
from ...model.stream import CurveSource
from ...model.units import figure, power, power_unit
from ..blocks import Block, heading, note, paragraph, table
from ..figures import about, significant, tonnes_an_hour

CURVES: dict[CurveSource, str] = {
    "estimated": "estimated",
    "linear": "straight",
    "simulator": "from the simulator",
}


def title(result: Findings) -> Iterator[Block]:
    yield paragraph(result.source, "bold")
    included = [stream for stream in result.streams if stream.included]
    kinds, sources = Counter(s.kind for s in included), Counter(s.curve_source for s in included)
    facts = [result.plant.origin or "", f"streams: {kinds['hot']} hot, {kinds['cold']} cold"]
    if left_out := sum(stream.left_out for stream in result.streams):
        facts.append(f"{left_out} left out")
    facts.append(f"ΔTmin {result.study.dt_min:g} K")
    if own := sum(stream.dt_contribution is not None for stream in included):
        who = "one has its" if own == 1 else f"{'all' if own == len(included) else own} have their"
        facts[-1] += f", but {who} own contribution"
    yield note("; ".join(filter(None, facts)))
    if counts := [f"{sources[source]} {words}" for source, words in CURVES.items() if sources[source]]:
        yield note(f"Curves: {listing(counts)}")


def energy(result: Findings, verbose: bool) -> Iterator[Block]:
    goal, today = result.targets, result.current
    least = {"Heating": goal.hot_utility, "Cooling": goal.cold_utility, "Recovery": goal.heat_recovery}
    yield heading("Energy targets")
    if today is None:
        scale = max(goal.hot_utility, goal.cold_utility) or goal.heat_recovery
        yield table(["", ">Target"], [(name, power(value, scale)) for name, value in least.items()])
    else:
        scale = max(today.hot_utility, today.cold_utility) or today.heat_recovery
        bought = {"Heating": today.hot_utility, "Cooling": today.cold_utility}
        rows = [
            (name, power(now, scale), power(least[name], scale), *_saving(now, least[name], scale))
            for name, now in bought.items()
        ]
        rows.append(("Recovery", power(today.heat_recovery, scale), power(goal.heat_recovery, scale), "", ""))
        yield table(["", ">Today", ">Target", ">Saving", ">"], rows)
        if goal.hot_utility - today.hot_utility > 1e-6 * scale:
            yield paragraph("Today beats the target: an exchanger works closer than ΔTmin or is forbidden.")
    if kept := result.process.kept:
        yield paragraph(
            f"These figures count the utilities of what is kept: {listing(s.name for s in kept)}."
        )
    if goal.vented:
        yield paragraph(f"Soft streams vent {power(goal.vented)}, which needs no cooling.")
    yield paragraph(pinch_sentence(result))


def pinch_sentence(result: Findings) -> str:
    goal, half = result.process.free.targets, result.study.dt_min / 2
    included = result.process.free.included
    if len(kinds := {stream.kind for stream in included}) == 1:
        return f"No pinch: there are only {kinds.pop()} streams, so no heat can be recovered."
    if not goal.pinches:
        needs = [word for word, kw in (("heating", goal.hot_utility), ("cooling", goal.cold_utility)) if kw]
        if len(needs) > 1:
            return "No pinch: it is the forbidden matches that call for both utilities."
        return f"No pinch: a threshold problem, which needs {f'only {needs[0]}' if needs else 'no utility'}."
    if len(goal.pinches) > 1:
        return f"Pinches at {listing(f'{t:.1f}' for t in goal.pinches)} °C shifted."
    (pinch,) = goal.pinches
    if any(stream.contribution(2 * half) != half for stream in included):
        return f"Pinch at {pinch:.1f} °C shifted."
    return f"Pinch at {pinch:.1f} °C shifted: hot streams {pinch + half:.1f} °C, cold {pinch - half:.1f} °C."


def steam(result: Findings, verbose: bool) -> Iterator[Block]:
    if not result.steam:
        return
    raised = [target for target in result.steam if target.flow]
    yield heading("Steam from waste heat", "(each level alone: the flows don't add up)" * (len(raised) > 1))
    yield paragraph(steam_sentence(result))
    if not raised:
        if verbose or result.study.steam != DEFAULT_LEVELS:
            easiest = min(result.steam, key=lambda target: target.level.t_outlet)
            yield paragraph(f"At {easiest.level.label}, {easiest.limit}.")
        return
    unit, size = power_unit(max(target.heat for target in raised))
    rows = []
    for target in result.steam:
        level = target.level
        ways = ["constant properties"] * bool(level.constant) + ["co-current"] * (
            level.pathway == "cocurrent"
        )
        label = ", ".join([level.label, f"feed {level.t_feed:g} °C", *ways])
        flows = figure(target.flow), figure(target.flow * 3.6)
        limit = target.limit if target.flow or verbose else "the waste heat is too cool"
        rows.append((label, *flows, figure(target.heat / size), limit))
    yield table(["Level", ">kg/s", ">t/h", f">{unit}", "Limit (water temperature)"], rows)


def steam_sentence(result: Findings) -> str:
    """The best level that is of use; where there is none, what the waste heat could still do."""
    bill, labels = result.bill, listing(target.level.label for target in result.steam)
    if best := bill.steam:
        worth = f"{about(best.value)} {bill.currency} a year"
        text = f"The best level is {best.name}: {tonnes_an_hour(best.flow)}, worth about {worth}"
        if best.net_value == best.value:
            return f"{text}."
        way = "more" if best.net_value >= 0 else "less"
        return f"{text}, which is {about(abs(best.net_value))} {way} than the steam raised today."
    if any(target.flow for target in result.steam):
        return "The steam earns nothing, since it can replace none of the heating levels that cost money."
    if not result.process.available_heat.heat[-1]:
        return f"None at {labels}: no heat is left over at the target."
    water = f"hot water at {HOT_WATER[0]:g} °C"
    if significant(bill.hot_water, result):
        return f"None at {labels}, but the waste heat could make {power(bill.hot_water)} of {water}."
    return f"None at {labels}: the waste heat is too cool even for {water}."


def _saving(today: float, target: float, scale: float) -> tuple[str, str]:
    saving = today - target if abs(today - target) > 1e-6 * scale else 0.0
    return power(saving, scale), f"{100 * saving / today:.0f} %" if today and saving > 0 else ""
