"""Which of today's units waste heat, and the new exchangers that would save the most."""

import math
from collections.abc import Iterator

from ...analysis.findings import Findings
from ...diagnosis.bookings import CAUSES, Booking, Cause
from ...model.units import figure, power, power_unit
from ..blocks import Block, heading, note, table

SHOWN = 5
WITHOUT_PINCH: dict[Cause, str] = {
    "across": "heat lost between its sides",
    "heating_below": "heating that waste heat could give",
    "cooling_above": "cooling of heat that the process needs",
}


def waste(result: Findings, verbose: bool) -> Iterator[Block]:
    if not result.diagnosis or not (bookings := result.diagnosis.bookings):
        return
    scale = max(abs(booking.heat) for booking in bookings)
    largest = sorted(bookings, key=lambda booking: -abs(booking.heat))
    rest = [] if verbose or len(bookings) <= SHOWN + 1 else largest[SHOWN:]
    rows = [(b.unit, power(b.heat, scale), cause_of(b, result)) for b in bookings if b not in rest]
    if rest:
        rows.append((f"{len(rest)} more", power(sum(booking.heat for booking in rest), scale), ""))
    several = len(result.targets.pinches) > 1
    aside = f"(against the pinch at {result.diagnosis.cut.temperature:.1f} °C)" if several else ""
    yield heading("Where today's extra heating goes", aside)
    yield table(["Unit", ">Heat", "Cause"], rows)


def new_matches(result: Findings, verbose: bool) -> Iterator[Block]:
    if not result.diagnosis or not (proposals := result.diagnosis.proposals):
        return
    unit, size = power_unit(max(proposal.duty for proposal in proposals))
    rows = [
        (
            f"{p.hot.stream}, {p.hot_in:.0f}→{p.hot_out:.0f} °C",
            f"{p.cold.stream}, {p.cold_in:.0f}→{p.cold_out:.0f} °C",
            figure(p.duty / size),
            figure(p.area, 3) if math.isfinite(p.area) else "-",
            f"{p.payback:.1f}" if p.payback < 100 else ">100",
        )
        for p in proposals
    ]
    yield heading("New exchangers", f"(together they save {power(sum(p.duty for p in proposals))})")
    yield table(["Hot side", "Cold side", f">{unit}", ">m²", ">Payback, y"], rows)
    yield note("Area and payback are estimates, at the prices of the bill.")


def cause_of(booking: Booking, result: Findings) -> str:
    return (CAUSES if result.targets.pinches else CAUSES | WITHOUT_PINCH)[booking.cause]
