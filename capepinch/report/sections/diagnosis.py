"""Which of today's units waste heat."""

from collections.abc import Iterator

from ...analysis.findings import Findings
from ...diagnosis.bookings import CAUSES, Booking, Cause
from ...model.units import power
from ..blocks import Block, heading, paragraph, table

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


def mixers(result: Findings, verbose: bool) -> Iterator[Block]:
    for mixer in result.diagnosis.mixers if result.diagnosis else ():
        yield paragraph(
            f"{mixer.unit} mixes feeds at {mixer.hottest_feed:.0f} and {mixer.coldest_feed:.0f} °C, and so "
            f"passes about {power(mixer.heat)} across the pinch. Exchanging their heat before they mix "
            "could lower the target."
        )


def cause_of(booking: Booking, result: Findings) -> str:
    return (CAUSES if result.targets.pinches else CAUSES | WITHOUT_PINCH)[booking.cause]
