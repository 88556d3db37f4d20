"""A designed network: its units, its audit, its cost, and the offers to make it smaller."""

import math
from collections.abc import Iterator

from ...analysis.findings import Findings
from ...model.errors import listing
from ...model.plant import Side
from ...model.units import figure, power, power_unit
from ...networks.network import Network, Unit
from ..blocks import Block, heading, note, paragraph, table

SHOWN = 40


def network(result: Findings, verbose: bool) -> Iterator[Block]:
    if not (design := result.network):
        return
    count = len(design.exchangers)
    aim = _against(count, design.target.units) if design.target else "for the least total cost"
    yield heading("Network", f"({_units(count)}, {aim})")
    if count:
        yield from _exchangers(design, verbose)
    yield paragraph(_verdict(design))
    yield from _generator(design)
    if count:
        yield from _costs(design, result)
        yield from _offers(design)


def money(amount: float | None) -> str:
    """An estimate, to four digits.

    >>> money(1234567.0), money(math.inf)
    ('1,235,000', '-')
    """
    return f"{float(f'{amount:.4g}'):,.0f}" if amount is not None and math.isfinite(amount) else "-"


def area(value: float | None) -> str:
    return figure(value, 3) if value is not None and math.isfinite(value) else "-"


def _units(count: int) -> str:
    return f"{count} unit{'s' * (count != 1)}"


def _against(count: int, target: int) -> str:
    if count == target:
        return "on the unit target"
    return f"{abs(count - target)} {'above' if count > target else 'below'} the unit target of {target}"


def _exchangers(design: Network, verbose: bool) -> Iterator[Block]:
    units = design.exchangers
    label, size = power_unit(max(unit.duty for unit in units))
    largest = {unit.name for unit in sorted(units, key=lambda unit: -unit.duty)[: None if verbose else SHOWN]}
    rows = [
        (
            unit.name,
            *_side(unit, unit.hot, rating.hot),
            *_side(unit, unit.cold, rating.cold),
            figure(unit.duty / size),
            area(rating.area),
        )
        for unit, rating in zip(units, design.ratings, strict=True)
        if unit.name in largest
    ]
    yield table(["Unit", "Hot side", ">°C", "Cold side", ">°C", f">{label}", ">m²"], rows)
    if len(rows) < len(units):
        yield note(f"These are the {len(rows)} largest; --verbose shows all.")
    if design.split_streams:
        yield note("A percentage is the share of a split stream's flow that passes through the unit.")
    streams = {stream.name: stream for stream in design.streams}
    for mixer in design.mixers if len(rows) == len(units) else ():
        names = [unit.name for unit in units if unit.hot in mixer.branches or unit.cold in mixer.branches]
        stream = streams[mixer.stream]
        mixed = stream.temperature_at(mixer.outlet)
        if any(abs(stream.temperature_at(side.end) - mixed) > 0.1 for side in mixer.branches):
            yield note(f"Behind {' and '.join(names)}, {stream.name} mixes to {mixed:.1f} °C.")


def _side(unit: Unit, side: Side | None, ends: tuple[float, float]) -> tuple[str, str]:
    temperatures = f"{ends[0]:.1f}→{ends[1]:.1f}"
    if not side:
        return unit.utility or "", "" if unit.assumed else temperatures
    branch = f" ({figure(100 * side.share, 3)} %)" if side.share < 1 else ""
    return side.stream + branch, temperatures


def _verdict(design: Network) -> str:
    across = design.audit.across_pinch
    label, size = power_unit(max(design.hot_utility, design.cold_utility))
    heating, cooling = (
        f"{figure(load / size)} {label}" for load in (design.hot_utility, design.cold_utility)
    )
    utilities = f"It needs {heating} of heating and {cooling} of cooling"
    if design.taken:
        utilities += f", each {power(design.taken.penalty)} more for {_units(design.taken.dropped)} fewer"
    if design.objective == "least_cost" and (
        approaches := [s.least_approach for s in design.datasheets if s.least_approach]
    ):
        utilities += f", and its closest approach is {min(approaches):.1f} K"
    return (
        f"{utilities}. It passed the audit: all balances close, every unit keeps its approach from end to "
        f"end, and {power(across) if across else 'no heat'} crosses the pinch."
    )


def _generator(design: Network) -> Iterator[Block]:
    if not (generator := design.generator):
        return
    yield heading("Steam generator", f"({figure(generator.flow)} kg/s at {generator.level})")
    rows = [
        (
            stage.capitalize(),
            unit.hot.stream if unit.hot else unit.utility or "heating",
            unit.name,
            power(unit.duty),
        )
        for stage, water in generator.stages.items()
        for unit in design.exchangers
        if unit.cold and unit.cold.stream == water.name
    ]
    yield table(["Stage", "Heated by", "Unit", ">Heat"], rows)


def _costs(design: Network, result: Findings) -> Iterator[Block]:
    costs = result.study.costs
    yield heading("Cost", f"(estimates, in {costs.currency})")
    rows = [
        (label, str(e.units), area(e.area), *map(money, (e.capital, e.annual_capital, e.energy, e.total)))
        for label, e in (("Design", design.estimate), ("Target", design.target))
        if e
    ]
    yield table(["", ">Units", ">m²", ">Capital", ">Capital/y", ">Energy/y", ">Total/y"], rows)
    text = (
        f"Capital is paid off in {costs.life:g} years at {costs.interest:g} %; a study's [costs] sets prices."
    )
    if assumed := [unit.name for unit in design.exchangers if unit.assumed]:
        text += f" The area of {listing(assumed)} assumes a utility that is hot or cold enough."
    yield note(text + " The value of the steam is not in these figures." * bool(design.generator))


def _offers(design: Network) -> Iterator[Block]:
    if not design.offers:
        return
    yield heading("Fewer units for more energy", "(--drop N takes an offer)")
    rows = [
        (str(offer.dropped), str(offer.estimate.units), power(offer.penalty), money(offer.estimate.total))
        for offer in design.offers
    ]
    yield table([">Drop", ">Units", ">More heating and cooling", f">Total, {design.currency}/y"], rows)
