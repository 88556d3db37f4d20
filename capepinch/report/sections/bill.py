"""What the plant pays, level by level, today and at its target."""

from collections.abc import Iterator

from ...analysis.findings import Findings
from ...model.settings.costs import Costs
from ...model.units import figure, power, power_unit
from ..blocks import Block, heading, note, table
from ..figures import about, headline_duty, significant


def bill(result: Findings, verbose: bool) -> Iterator[Block]:
    found = result.bill
    columns = {"Today": found.today, "Target": found.target, "Design": found.design}
    accounts = {title: account for title, account in columns.items() if account}
    unit, size = power_unit(headline_duty(result))

    def duty(kilowatts: float | None) -> str:
        return figure(kilowatts / size) if kilowatts and significant(kilowatts, result) else ""

    rungs = [x for x in found.levels if verbose or duty(x.today) or duty(x.target)]
    loads = [">Today"] * bool(found.today) + [">Target"]
    yield heading("The bill", f"(estimates; loads in {unit}, prices in {found.currency} per kW and year)")
    yield table(
        ["Level", ">°C", ">Price", *loads],
        (
            [
                x.name,
                f"{x.t_supply:.0f}",
                about(x.price),
                *[duty(x.today)] * bool(found.today),
                duty(x.target),
            ]
            for x in rungs
        ),
    )
    yearly = {f"Cost, {found.currency} a year": "cost", "CO₂, t a year": "co2"}
    rows = [[label, *(about(getattr(a, name)) for a in accounts.values())] for label, name in yearly.items()]
    for label, name in {"Power": "power", "Power from expanders": "power_made"}.items():
        if any(getattr(account, name) for account in accounts.values()):
            rows.append([label, *(power(getattr(account, name)) for account in accounts.values())])
    yield table(["In all", *(f">{title}" for title in accounts)], rows)
    earns = any(x.price < 0 for x in rungs)
    yield note(prices(result.study.costs) + " Steam that is raised earns, if the site can use it." * earns)


def prices(costs: Costs) -> str:
    """What the money rests on."""
    flat = {"heating": costs.heating_price, "cooling": costs.cooling_price}
    parts = [f"all {job} at {price:,g} per kW and year" for job, price in flat.items() if price is not None]
    parts += [f"fuel at {costs.fuel_price:,g} a MWh"] * (costs.heating_price is None)
    parts.append(f"power at {costs.power_price:,g} a MWh")
    text = (
        f"Money is in {costs.currency}, from {', '.join(parts)}, {costs.hours:,g} hours a year and "
        f"surroundings at {costs.ambient:g} °C."
    )
    own = (costs.fuel_price, costs.power_price, *flat.values())
    usual = own == (Costs.fuel_price, Costs.power_price, None, None)
    return text + " These are defaults; --fuel-price and --power-price set this site's." * usual
