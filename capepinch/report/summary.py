"""The answer in plain sentences, for a reader who has never heard of a pinch."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from ..analysis.findings import Findings
from ..model.errors import listing
from ..model.settings.costs import Costs
from ..model.steam import Steam
from ..model.units import power
from .figures import about, headline_duty, percent, saving, significant, tonnes_an_hour
from .sections.diagnosis import cause_of
from .trust import reservations

CHILLED = 10.0
"""°C below which no cooling water reaches."""


class Topic(NamedTuple):
    title: str
    sentences: tuple[str, ...]
    ranked: bool
    """Whether the sentences are the items of a numbered list."""


def topics(result: Findings) -> list[Topic]:
    """Each topic on which there is something to say."""
    wording = {
        "Today": _today,
        "Target": _target,
        "Saving": _saving,
        "The pinch": _pinch,
        "Look first at": _culprits,
        "First steps": _new_exchangers,
        "Design": _design,
        "Utilities": _utilities,
        "Steam": _steam,
        "How far to trust it": reservations,
    }
    found = (Topic(title, tuple(words(result)), words is _culprits) for title, words in wording.items())
    return [topic for topic in found if topic.sentences]


def prices(costs: Costs) -> str:
    """What the money and the CO₂ rest on."""
    text = (
        f"Money and CO₂ are estimates, from heating at {costs.heating_price:,g} and cooling at "
        f"{costs.cooling_price:,g} {costs.currency} per kW and year, {costs.hours:,g} hours a year, "
        f"and {costs.co2_factor:g} kg of CO₂ per kWh of heating."
    )
    if (costs.heating_price, costs.cooling_price) == (Costs.heating_price, Costs.cooling_price):
        return f"{text} The prices are defaults, not this site's."
    return text


def _duty(kilowatts: float, result: Findings) -> str:
    return power(kilowatts, headline_duty(result))


def _both(heating: float, cooling: float, result: Findings) -> str:
    duties = {"heating": significant(heating, result), "cooling": significant(cooling, result)}
    return " and ".join(f"{_duty(kw, result)} of {use}" if kw else f"no {use}" for use, kw in duties.items())


def _worth(heating: float, cooling: float, costs: Costs) -> str:
    money, co2 = about(costs.utilities(heating, cooling)), about(costs.co2(heating))
    return f"about {money} {costs.currency} and {co2} t of CO₂ a year"


def _today(result: Findings) -> Iterator[str]:
    if (today := result.current) is None:
        yield "The source lists streams but no exchangers, so what the plant buys today is not known."
        return
    yield f"The plant buys {_both(today.hot_utility, today.cold_utility, result)}."
    if today.heat_recovery:
        yield f"Its exchangers recover {_duty(today.heat_recovery, result)}."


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
    gain, today, costs = saving(result), result.current, result.study.costs
    if gain and today and gain.heating > 0:
        less = f"{_duty(gain.heating, result)} less heating ({percent(gain.heating / today.hot_utility)})"
        if gain.cooling:
            way = "less" if gain.cooling > 0 else "more"
            less += f" and {_duty(abs(gain.cooling), result)} {way} cooling"
        worth = _worth(gain.heating, gain.cooling, costs)
        yield f"That is {less}: {worth}, before the cost of new exchangers."
        yield from _below_ambient(result)
    elif gain and gain.heating < 0:
        closer = "work with a smaller temperature difference"
        yield f"None: the plant already buys {_duty(-gain.heating, result)} less heating than that."
        yield f"Some of its exchangers {f'are forbidden, or {closer}' if result.restrictions else closer}."
    elif gain:
        yield "None: the plant's heating is already at its target."
    elif result.targets.heat_recovery:
        yield "Whatever heating the plant buys above the target can be saved."
        yield f"Each kW of it, with a kW of cooling, is worth {_worth(1, 1, costs)}."
        yield from _below_ambient(result)


def _below_ambient(result: Findings) -> Iterator[str]:
    if any(s.included and min(s.t_supply, s.t_target) < CHILLED for s in result.streams):
        yield (
            f"Some streams are below {CHILLED:g} °C, and these prices don't hold for refrigeration, "
            "nor for heat that the surroundings could give."
        )


def _pinch(result: Findings) -> Iterator[str]:
    if result.targets.pinches and not (result.restrictions and result.restrictions.penalty):
        pinch = result.targets.pinches[0]
        yield f"It lies at about {pinch:.0f} °C. Above it no heat is to spare, and below it none is lacking."
        yield "So cooling above it, heating below it and passing heat across it all waste energy."


def _culprits(result: Findings) -> Iterator[str]:
    if result.diagnosis and (gain := saving(result)) and gain.heating > 0:
        for booking in [booking for booking in result.diagnosis.bookings if booking.heat > 0][:3]:
            yield f"{booking.unit}, for {_duty(booking.heat, result)}: {cause_of(booking, result)}."


def _new_exchangers(result: Findings) -> Iterator[str]:
    if not result.diagnosis or not (proposals := result.diagnosis.proposals):
        return
    best = min(proposals, key=lambda proposal: proposal.payback)
    match = f"A new exchanger from {best.hot.stream} to {best.cold.stream}"
    yield f"{match} would save {_duty(best.duty, result)}{_payback(best.cost, best.saving)}."
    if len(proposals) > 1:
        duty = _duty(sum(p.duty for p in proposals), result)
        payback = _payback(sum(p.cost for p in proposals), sum(p.saving for p in proposals))
        yield f"The {len(proposals)} proposed would together save {duty}{payback}."


def _payback(cost: float, yearly_saving: float) -> str:
    if cost >= 100 * yearly_saving:
        return ", but take over a century to pay back"
    years = cost / yearly_saving
    return " and pay back within a year" if years < 1 else f" and pay back in about {years:.1f} years"


def _design(result: Findings) -> Iterator[str]:
    if not (network := result.network):
        return
    count, bought = len(network.exchangers), _both(network.hot_utility, network.cold_utility, result)
    yield f"A new network of {count} {'unit' if count == 1 else 'units'} would buy {bought}."
    if generator := network.generator:
        yield f"It would also raise {tonnes_an_hour(generator.flow)} of steam ({generator.level})."
    if math.isfinite(capital := network.estimate.capital):
        yield f"Built from nothing, it would cost about {about(capital)} {network.currency}."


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
    impossible = listing(target.level.label for target in result.steam if not target.flow)
    if raised:
        yield f"The heat left over at the target could raise {', or else '.join(raised)}."
        if impossible:
            yield f"It is too cool for {impossible}."
        if (mix := result.steam_together) and len(raised) > 1:
            flows = [_raised(share.flow, share.level) for share in mix.shares if share.flow]
            yield f"Raised together for the most {mix.basis}, the levels give {listing(flows)}."
    elif impossible and result.targets.grand_composite.heat[-1]:
        yield f"The heat left over at the target is too cool to raise steam ({impossible})."
    elif impossible:
        yield "No heat is left over at the target, so none can raise steam."
    if (curve := result.steam_curve) and curve.best:
        yield f"Steam at {about(curve.best.level.boiling_pressure)} bar gives the most {curve.basis}."
    if (lines := result.steam_lines) and (first := lines.candidates[0]).duty:
        yield f"Of the steam lines given, {first.line.name} pays best, and takes {_duty(first.duty, result)}."


def _raised(flow: float, level: Steam) -> str:
    if level.name:
        return f"{tonnes_an_hour(flow)} of {level.name} ({level.boiling_pressure:.4g} bar)"
    return f"{tonnes_an_hour(flow)} at {level.label}"
