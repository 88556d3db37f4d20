"""The answer in plain sentences, for a reader who has never heard of a pinch."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from ..analysis.findings import Findings
from ..model.errors import listing
from ..model.steam import Steam
from ..model.units import power
from .figures import about, headline_duty, percent, saving, significant, tonnes_an_hour
from .sections.answer import steam_sentence
from .sections.diagnosis import cause_of
from .sections.projects import lead
from .sections.retrofit import step_title
from .trust import reservations

NOTABLE = 1e-3
"""A smaller share of the heating or the cooling gets no sentence."""


class Topic(NamedTuple):
    title: str
    sentences: tuple[str, ...]
    ranked: bool
    """Whether the sentences are the items of a numbered list."""


def topics(result: Findings) -> list[Topic]:
    """Each topic on which there is something to say."""
    wording = {
        "What to build": _projects,
        "Today": _today,
        "Target": _target,
        "Saving": _saving,
        "The pinch": _pinch,
        "Look first at": _culprits,
        "Design": _design,
        "Retrofit": _retrofit,
        "Utilities": _utilities,
        "Steam": _steam,
        "How far to trust it": reservations,
    }
    found = (Topic(title, tuple(words(result)), words is _culprits) for title, words in wording.items())
    return [topic for topic in found if topic.sentences]


def _duty(kilowatts: float, result: Findings) -> str:
    return power(kilowatts, headline_duty(result))


def _both(heating: float, cooling: float, result: Findings) -> str:
    duties = {"heating": significant(heating, result), "cooling": significant(cooling, result)}
    return " and ".join(f"{_duty(kw, result)} of {use}" if kw else f"no {use}" for use, kw in duties.items())


def _today(result: Findings) -> Iterator[str]:
    if (today := result.current) is None or (paid := result.bill.today) is None:
        yield "The source lists streams but no exchangers, so what the plant buys today is not known."
        return
    yield f"The plant takes {_both(today.hot_utility, today.cold_utility, result)}."
    parts = {"refrigeration": paid.refrigeration, "steam that it raises": paid.steam_raised}
    if cooling := [
        f"{_duty(kw, result)} is {what}" for what, kw in parts.items() if kw > NOTABLE * today.cold_utility
    ]:
        yield f"Of the cooling, {listing(cooling)}."
    if (free := today.hot_utility - paid.fired) > NOTABLE * today.hot_utility:
        yield f"Of the heating, {_duty(free, result)} is so cold that the surroundings can give it."
    if today.heat_recovery:
        yield f"Its exchangers recover {_duty(today.heat_recovery, result)}."
    machines = f" and {power(paid.power)} of power" if significant(paid.power, result) else ""
    yield f"Its utilities{machines} {_yearly(paid.cost, result)}."
    if (chillers := paid.power - result.plant.flowsheet.power) > 0.1 * paid.power:
        yield f"Of that power, {power(chillers)} is an estimate for refrigerators that aren't drawn."


def _target(result: Findings) -> Iterator[str]:
    goal, dt_min = result.targets, result.study.dt_min
    needs = _both(goal.hot_utility, goal.cold_utility, result)
    included = [stream for stream in result.streams if stream.included]
    if len(kinds := {stream.kind for stream in included}) == 1:
        yield f"It has only {kinds.pop()} streams, so it can recover no heat. It needs {needs}."
        return
    own = any(stream.contribution(dt_min) != dt_min / 2 for stream in included)
    approach = (
        "each stream's own least temperature difference"
        if own
        else f"at least {dt_min:g} K between their sides"
    )
    yield f"With the best heat recovery it would need {needs}, in exchangers that keep {approach}."
    if result.restrictions and (penalty := result.restrictions.penalty):
        yield f"Forbidden matches account for {_duty(penalty, result)} of the heating."


def _saving(result: Findings) -> Iterator[str]:
    gain, today = saving(result), result.current
    if gain is None or today is None:
        if result.targets.heat_recovery:
            yield "Whatever heating the plant buys above the target can be saved."
        yield f"At the target, heat and power would {_yearly(result.bill.target.cost, result)}."
        return
    if gain.heating > 0:
        less = f"{_duty(gain.heating, result)} less heating ({percent(gain.heating / today.hot_utility)})"
        if gain.cooling:
            less += (
                f" and {_duty(abs(gain.cooling), result)} {'less' if gain.cooling > 0 else 'more'} cooling"
            )
        yield f"That is {less}."
    elif gain.heating < 0:
        closer = "work with a smaller temperature difference"
        yield f"None in heating: the plant already buys {_duty(-gain.heating, result)} less than that."
        yield f"Some of its exchangers {f'are forbidden, or {closer}' if result.restrictions else closer}."
    else:
        yield "None in heating, which is already at its target."
    if gain.money > 0:
        steam = ", with its steam," * bool(result.bill.steam)
        co2 = f" and {about(gain.co2)} t of CO₂" * (gain.co2 > 0)
        worth = f"{about(gain.money)} {result.bill.currency}{co2}"
        yield f"The target{steam} would save about {worth} a year, before the cost of new equipment."
        if gain.heating <= 0 and not result.bill.steam:
            yield "That comes from serving each part of a duty at its cheapest level."
    elif gain.money < 0:
        yield f"The target is no bargain: it would {_yearly(-gain.money, result)} more."


def _yearly(cost: float, result: Findings) -> str:
    return f"{'cost' if cost >= 0 else 'earn'} about {about(abs(cost))} {result.bill.currency} a year"


def _pinch(result: Findings) -> Iterator[str]:
    if result.targets.pinches and not (result.restrictions and result.restrictions.penalty):
        pinch = result.targets.pinches[0]
        yield f"It lies at about {pinch:.0f} °C. Above it no heat is to spare, and below it none is lacking."
        yield "So cooling above it, heating below it and passing heat across it all waste energy."


def _culprits(result: Findings) -> Iterator[str]:
    if result.diagnosis and (gain := saving(result)) and gain.heating > 0:
        for booking in [booking for booking in result.diagnosis.bookings if booking.heat > 0][:3]:
            yield f"{booking.unit}, for {_duty(booking.heat, result)}: {cause_of(booking, result)}."


def _projects(result: Findings) -> Iterator[str]:
    if not result.network:
        yield from lead(result)
        yield from (f"The best is this: {best.name}." for best in result.projects[:1])


def _design(result: Findings) -> Iterator[str]:
    if not (network := result.network):
        return
    count, bought = len(network.exchangers), _both(network.hot_utility, network.cold_utility, result)
    yield f"A new network of {count} {'unit' if count == 1 else 'units'} would buy {bought}."
    if generator := network.generator:
        yield f"It would also raise {tonnes_an_hour(generator.flow)} of steam ({generator.level})."
    if math.isfinite(capital := network.estimate.capital):
        yield f"Built from nothing, it would cost about {about(capital)} {network.currency}."


def _retrofit(result: Findings) -> Iterator[str]:
    if not (found := result.retrofit):
        return
    steps = [step for step in found.steps if step.saving]
    for step in steps[:1] + steps[1:][-1:]:
        cost = f"for about {about(step.cost)}" if step.cost else "without investment"
        saved = f"about {about(step.saving)} {found.currency} a year"
        yield f"{step_title(step)}, the plant could save {saved}, {cost}."
    if not steps:
        yield "No change to today's network was found that pays back."


def _utilities(result: Findings) -> Iterator[str]:
    if not (plan := result.utilities):
        return
    if used := [f"{_duty(load.duty, result)} of {load.utility.name}" for load in plan.loads if load.duty]:
        cost = f"{about(plan.cost)} {result.study.costs.currency}"
        yield f"At the target, the cheapest mix is {listing(used)}: about {cost} a year."
    for unmet in plan.unmet:
        lack = f"No utility on offer is {unmet.kind} enough for {_duty(unmet.duty, result)}"
        yield f"{lack}; that takes one at {unmet.t_needed:.1f} °C."


def _steam(result: Findings) -> Iterator[str]:
    raised = [_raised(target.flow, target.level) for target in result.steam if target.flow]
    if result.steam:
        yield steam_sentence(result)
    if len(raised) > 1 or (raised and not result.bill.steam):
        yield f"The heat left over at the target could raise {', or else '.join(raised)}."
    if (mix := result.steam_together) and len(raised) > 1:
        flows = [_raised(share.flow, share.level) for share in mix.shares if share.flow]
        yield f"Raised together for the most {mix.basis}, the levels give {listing(flows)}."
    if (curve := result.steam_curve) and curve.best:
        yield f"Steam at {about(curve.best.level.boiling_pressure)} bar gives the most {curve.basis}."
    if (lines := result.steam_lines) and (first := lines.candidates[0]).duty:
        yield f"Of the steam lines given, {first.line.name} pays best, and takes {_duty(first.duty, result)}."


def _raised(flow: float, level: Steam) -> str:
    if level.name:
        return f"{tonnes_an_hour(flow)} of {level.name} ({level.boiling_pressure:.4g} bar)"
    return f"{tonnes_an_hour(flow)} at {level.label}"
