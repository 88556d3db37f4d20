"""A site: what its plants could save through the mains, who raises and who uses the steam."""

from collections.abc import Iterator

from ...analysis.findings import Findings
from ...model.errors import listing
from ...model.units import figure, power, power_unit
from ...total_site.site import Share, Site
from ..blocks import Block, heading, note, paragraph, table
from ..figures import about, percent
from .bill import prices

SHOWN = 15
"""Plants, unless all are asked for."""


def cautions(site: Site) -> Iterator[str]:
    if site.left_out:
        names = listing(each.source for each in site.left_out)
        yield f"These figures are partial, since they leave out {names}. The warnings tell why."
    if stale := [plant.name for plant in site.plants if plant.trust in ("stale", "absurd")]:
        yield f"Check {listing(stale)} before you act: a tenth or more of the heat there is in doubt."


def lead(site: Site, currency: str) -> Iterator[str]:
    alone, gain = site.separate_hot_utility, site.separate_hot_utility - site.hot_utility
    if gain <= 1e-6 * alone:
        why = (
            "no plant's waste heat can raise a main that another could use"
            if alone
            else "they need no heating"
        )
        yield f"The mains save nothing: at the plants' own targets, {why}."
    else:
        yield (
            f"Sharing the mains would save {power(gain)} of heating, or {percent(gain / alone)} of what the "
            f"{len(site.plants)} plants need at their own targets."
        )
        money = site.bill.separate.cost - site.bill.target.cost
        yearly = f"{about(abs(money))} {currency} a year"
        if money >= 0:
            yield f"That is about {yearly}, before the cost of boilers, exchangers and pipes."
        else:
            yield f"But it is no bargain: it takes dearer utilities, and so costs about {yearly} more."
    if site.hot_utility > 1e-6 * alone and not site.new_mains:
        yield "A new steam main would add little or nothing."
    for offer in site.new_mains:
        pressures = listing(f"{pressure:g}" for pressure in offer.pressures)
        what = "New mains" if offer.pressures[1:] else "A new main"
        yield f"{what} at {pressures} bar would save {power(offer.saving)} more."


def targets(result: Findings, site: Site) -> Iterator[Block]:
    today, scale = result.current, max(site.separate_hot_utility, site.separate_cold_utility)
    cases = [
        *([("Today", today.hot_utility, today.cold_utility, site.bill.today)] if today else []),
        (
            "Each plant at its own target",
            site.separate_hot_utility,
            site.separate_cold_utility,
            site.bill.separate,
        ),
        ("Through the mains", site.hot_utility, site.cold_utility, site.bill.target),
        ("Pooled, as one plant", site.direct_hot_utility, site.direct_cold_utility, None),
    ]
    yield heading("Site targets")
    yield table(
        ["", ">Heating", ">Cooling", f">{result.bill.currency} a year", ">t CO₂"],
        (
            (
                name,
                power(hot, scale),
                power(cold, scale),
                *((about(paid.cost), about(paid.co2)) if paid else ("", "")),
            )
            for name, hot, cold, paid in cases
        ),
    )
    if unknown := [plant.name for plant in site.plants if plant.current_hot_utility is None]:
        yield note(f"Today's figures are not known, since no exchangers are given for {listing(unknown, 3)}.")
    if site.bill.today and site.bill.today.steam_raised:
        yield note(
            f"Today's cost is net of the {power(site.bill.today.steam_raised)} of steam that is raised now. "
            "At the targets, steam earns only where a plant of this site uses it, so they may cost more."
        )
    yield note(f"Pooled is a bound, as if any stream could meet any other. {prices(result.study.costs)}")


def mains(site: Site, verbose: bool) -> Iterator[Block]:
    if not site.mains:
        yield paragraph("The study has no steam or hot water to share. Name a main with --main.", "yellow")
        return
    unit, size = power_unit(max(main.raised for main in site.mains) or site.separate_hot_utility)

    def duty(kilowatts: float) -> str:
        return figure(kilowatts / size) if kilowatts else ""

    def who(shares: tuple[Share, ...]) -> str:
        return listing((f"{each.plant} ({power(each.duty)})" for each in shares), most=1000 if verbose else 4)

    yield heading("The mains", f"(loads in {unit})")
    yield table(
        ["Main", ">°C", ">Raised", ">t/h", ">Used", ">Let down"],
        (
            (
                x.name,
                f"{x.t_supply:.0f}",
                duty(x.raised),
                about(3.6 * x.raised_flow) if x.raised_flow else "",
                duty(x.used),
                duty(x.let_down),
            )
            for x in site.mains
        ),
    )
    for main in site.mains:
        parts = [
            f"{verb} by {who(shares)}"
            for verb, shares in (("raised", main.raised_by), ("used", main.used_by))
            if shares
        ]
        if parts:
            yield paragraph(f"{main.name}: {'; '.join(parts)}.")
    if site.shaft_power:
        yield paragraph(
            f"Through turbines, the let-down could give about {power(site.shaft_power)} of shaft power, "
            "which would take as much heat out of the steam."
        )


def plants(site: Site, verbose: bool) -> Iterator[Block]:
    largest = sorted(site.plants, key=lambda x: (-x.raised - x.used, -x.separate_hot_utility))
    scale = max(max(x.separate_hot_utility, x.raised) for x in largest)
    unit, size = power_unit(scale)
    shown = largest if verbose else largest[:SHOWN]

    def duties(*values: float | None) -> Iterator[str]:
        return ("" if kw is None else figure(kw / size if kw > 1e-5 * scale else 0, 3) for kw in values)

    yield heading("The plants", f"(in {unit})")
    yield table(
        ["Plant", ">Heating\ntoday", ">Alone", ">On the\nsite", ">Raises", ">Uses", "Trust"],
        (
            (
                x.name,
                *duties(
                    x.current_hot_utility,
                    x.separate_hot_utility,
                    x.hot_utility,
                    x.raised or None,
                    x.used or None,
                ),
                x.trust,
            )
            for x in shown
        ),
    )
    if firing := [x.name for x in largest if x.hot_utility > x.separate_hot_utility + 1e-4 * scale]:
        yield note(
            f"More heat is bought in {listing(firing)} than alone. It tops up a main that cooler waste heat "
            "has begun to warm, and so saves more elsewhere."
        )
    if len(largest) > len(shown):
        yield note(f"-v shows the other {len(largest) - len(shown)} plants.")


def site_overview(result: Findings, site: Site, verbose: bool) -> Iterator[Block]:
    yield from (paragraph(text, "yellow") for text in cautions(site))
    yield heading("Total site", "(estimates)")
    yield paragraph(" ".join(lead(site, result.bill.currency)), "bold")
    yield from targets(result, site)
    yield from mains(site, verbose)
    yield from plants(site, verbose)
