"""The utilities to buy, the flows of those that glide, and how hot the heating has to be."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise

from ...analysis.findings import Findings
from ...model.errors import listing
from ...model.units import figure, power
from ...targeting.utilities.plan import Band, Load, UtilityPlan
from ..blocks import Block, heading, note, paragraph, table

MOST_BANDS = 5


def utilities(result: Findings, verbose: bool) -> Iterator[Block]:
    if not (plan := result.utilities):
        return
    scale = max([load.duty for load in plan.loads] + [unmet.duty for unmet in plan.unmet])
    rows: list[tuple[str, ...]] = [
        (
            load.utility.name,
            load.utility.kind,
            _course(load),
            power(load.duty, scale),
            _flow(load),
            figure(load.cost),
        )
        for load in plan.loads
    ]
    for unmet in plan.unmet:
        rows.append(("UNMET", unmet.kind, f"needs {unmet.t_needed:.1f}", power(unmet.duty, scale), "", "-"))
    rows.append(("Total, without the unmet" if plan.unmet else "Total", "", "", "", "", figure(plan.cost)))
    yield heading("Utilities at least cost")
    yield table(["Utility", "Kind", "°C", ">Load", ">Least flow", f">{plan.currency}/year"], rows)
    if unpriced := [load.utility.name for load in plan.loads if load.utility.price is None]:
        yield note(f"The prices of the default levels are taken for {listing(unpriced)}.")
    if plan.pinches:
        word = "pinches" if len(plan.pinches) > 1 else "pinch"
        yield paragraph(f"Utility {word} at {listing(f'{t:.1f}' for t in plan.pinches)} °C shifted.")
    for load in plan.loads:
        if len(load.steps) > 1:
            steps = (f"{_cp(step.cp)} to {step.t_to:.1f} °C" for step in load.steps)
            most = len(load.steps) if verbose else 4
            yield paragraph(f"{load.utility.name} over its whole range, in steps: {listing(steps, most)}.")
    yield from _bands(plan, scale, verbose)


def _course(load: Load) -> str:
    inlet = f"{load.utility.t_inlet:.1f}"
    return f"{inlet}→{load.t_outlet:.1f}" if load.steps else inlet


def _flow(load: Load) -> str:
    if load.cp is not None:
        return _cp(load.cp)
    return f"{figure(load.steam_flow)} kg/s" if load.steam_flow else ""


def _cp(cp: float) -> str:
    return f"{figure(cp)} kW/K" if math.isfinite(cp) else "unbounded"


def _bands(plan: UtilityPlan, scale: float, verbose: bool) -> Iterator[Block]:
    rows = [
        (job, f"{band.t_from:.1f}", f"{band.t_to:.1f}", power(band.duty, scale))
        for job, bands in (("Heating", plan.heating_bands), ("Cooling", plan.cooling_bands))
        for band in (bands if verbose else _merged(bands))
    ]
    if rows:
        yield heading("How hot and how cold they have to be", "(utility temperatures, band by band)")
        yield table(["", ">From °C", ">To °C", ">Duty"], rows)


def _merged(bands: Sequence[Band]) -> list[Band]:
    """At most a few bands, by joining the neighbours that lose the least: a small duty over a short way."""
    merged = list(bands)
    while len(merged) > MOST_BANDS:
        losses = [b.duty * abs(a.t_from - b.t_from) for a, b in pairwise(merged)]
        first, second = merged[(n := losses.index(min(losses))) : n + 2]
        merged[n : n + 2] = [Band(first.t_from, second.t_to, first.duty + second.duty)]
    return merged
