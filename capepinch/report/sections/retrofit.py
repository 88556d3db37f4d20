"""A retrofit: its steps, what to change for each, and the network pinch."""

from collections.abc import Iterator

from ...analysis.findings import Findings
from ...model.errors import listing
from ...model.units import figure, power, power_unit
from ...networks.retrofit.steps import Retrofit, Step
from ..blocks import Block, heading, note, paragraph, table
from ..figures import about, headline_duty, significant

TOLD = 3
"""Without --verbose, the changes are listed for so many steps."""


def retrofit(result: Findings, verbose: bool) -> Iterator[Block]:
    if not (found := result.retrofit):
        return
    worth = [step for step in found.steps if step.saving]
    yield heading("Retrofit", f"(estimates, in {found.currency}; each step starts from today's plant)")
    if worth:
        yield _steps(result, worth)
    yield paragraph(_limit(result, found))
    yield from _network_pinch(result, found)
    for step in worth[: None if verbose else TOLD]:
        yield heading(step_title(step))
        yield table([">", "What to change"], ((str(n), change) for n, change in enumerate(step.changes, 1)))
    if len(worth) > TOLD and not verbose:
        yield note("--verbose tells what to change in the further steps.")
    for train in found.trains if worth else ():
        yield note(f"{train.name} is the one fluid of {listing(train.parts, most=len(train.parts))}.")


def retrofit_hint(result: Findings, verbose: bool) -> Iterator[Block]:
    """Where today's exchangers pass heat across the pinch, no added exchanger alone reaches the target."""
    if result.retrofit or not (result.diagnosis and result.current):
        return
    matches = {unit.name for unit in result.current.exchangers if unit.hot and unit.cold}
    across = [b for b in result.diagnosis.bookings if b.cause == "across" and b.unit in matches]
    heat = min(sum(booking.heat for booking in across), result.diagnosis.excess)
    notable, cure = 0.01 * headline_duty(result), "`capepinch retrofit` finds what changing them would save."
    if heat > notable:
        names = listing((booking.unit for booking in across), 3)
        yield paragraph(f"Existing exchangers stand in the way of {power(heat)}: {names}. {cure}")
    elif matches and result.diagnosis.excess > notable:
        yield paragraph(f"The projects leave today's exchangers as they are. {cure}")


def step_title(step: Step) -> str:
    return f"With {new_exchangers(step.new_units)}"


def new_exchangers(count: int) -> str:
    return f"{count or 'no'} new exchanger{'s' * (count > 1)}"


def years(payback: float) -> str:
    return "<0.1" if 0 < payback < 0.05 else f"{payback:.1f}"


def _steps(result: Findings, steps: list[Step]) -> Block:
    assert result.current
    unit, size = power_unit(headline_duty(result))

    def bought(heating: float, cooling: float) -> list[str]:
        return [figure(significant(duty, result) / size) for duty in (heating, cooling)]

    rows = [["today", *bought(result.current.hot_utility, result.current.cold_utility), "", "", "", ""]]
    for step in steps:
        money = about(step.cost), about(step.saving), years(step.payback), about(step.co2_saved)
        rows.append([str(step.new_units), *bought(step.hot_utility, step.cold_utility), *money])
    duties = f">Heating,\n{unit}", f">Cooling,\n{unit}"
    money = ">Investment", ">Saving\na year", ">Payback,\nyears", ">CO₂ saved,\nt a year"
    return table([">New\nexchangers", *duties, *money], rows)


def _limit(result: Findings, found: Retrofit) -> str:
    last, limit = found.steps[-1], f"within {result.study.costs.payback_limit:g} years"
    if not last.saving:
        return f"No change was found that pays back {limit}; --payback sets that limit."
    audited = "Each network passed the audit."
    if last.new_units == found.most_new:
        return f"{audited} More new exchangers may save more; --new-units allows them."
    return f"{audited} No further exchanger was found that pays back {limit}; --payback sets that limit."


def _network_pinch(result: Findings, found: Retrofit) -> Iterator[Block]:
    if not (pinch := found.network_pinch):
        return
    heating, cooling = (
        power(significant(duty, result), headline_duty(result))
        for duty in (pinch.hot_utility, pinch.cold_utility)
    )
    reach = (
        f"With any amount of area, today's matches would leave {heating} of heating and {cooling} of cooling."
    )
    if pinch.exchangers:
        places = (f"{each.name} ({each.hot:.1f} against {each.cold:.1f} °C)" for each in pinch.exchangers)
        yield paragraph(f"The network pinch is in {listing(places)}. {reach} Only a new match gets past it.")
    else:
        yield paragraph(
            f"{reach} There is no network pinch: what they lack is a path from a cooler to a heater."
        )
