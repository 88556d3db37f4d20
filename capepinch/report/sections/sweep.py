"""A sweep over ΔTmin, as a table to read."""

import math
from collections.abc import Iterator

from ...analysis.sweep import Sweep
from ...model.settings.study import Study
from ...model.units import figure, power_unit
from ..blocks import Block, heading, note, paragraph, table
from ..sheets import Row
from .network import area, money


def sweep_table(sweep: Sweep, study: Study) -> Iterator[Block]:
    unit, size = power_unit(max(max(row["hot_utility_kW"], row["cold_utility_kW"]) for row in sweep.rows))
    headings = [">ΔTmin\nK", f">Heating\n{unit}", f">Cooling\n{unit}", ">Pinch\n°C"]
    for level in study.steam:
        headings += [f">{level.label}\nkg/s", ">\nratio"]

    def cells(row: Row) -> Iterator[str]:
        yield f"{row['dt_min_K']:g}"
        yield from (figure(row[name] / size) for name in ("hot_utility_kW", "cold_utility_kW"))
        yield _shown(row["pinch_shifted_C"], ".1f")
        for flow, _, ratio in sweep.steam_columns:
            yield from (figure(row[flow], 3), _shown(row[ratio], ".3f"))

    yield table(headings, (list(cells(row)) for row in sweep.rows))
    yield note(
        "The pinch is shifted. Each steam level is raised alone; its ratio is its heat over the heating."
    )
    yield from cost_table(sweep, study)


def cost_table(sweep: Sweep, study: Study) -> Iterator[Block]:
    parts = ("capital", "energy", "total")
    yield heading("Cost targets", f"(estimates, in {study.costs.currency} a year)")
    yield table(
        [">ΔTmin, K", ">Units", ">m²", *(f">{part.capitalize()}" for part in parts)],
        (
            [f"{row['dt_min_K']:g}", str(row["unit_target"]), area(row["area_target_m2"])]
            + [money(row[f"{part}_cost_per_year"]) for part in parts]
            for row in sweep.rows
        ),
    )
    yield paragraph(least_cost_sentence(sweep, study))


def least_cost_sentence(sweep: Sweep, study: Study) -> str:
    if not (best := sweep.cheapest):
        if any(row["total_cost_per_year"] is not None for row in sweep.rows):
            return "No ΔTmin is the cheapest, since at none can the utilities do all the heating and cooling."
        return "The cost can't be estimated: with an approach of zero, the area is infinite."
    cost = f"{money(best['total_cost_per_year'])} {study.costs.currency} a year"
    if all(math.isclose(row["total_cost_per_year"] or 0, best["total_cost_per_year"]) for row in sweep.rows):
        return f"The estimated total cost is {cost} at every ΔTmin of this sweep."
    swept = [row["dt_min_K"] for row in sweep.rows]
    edge = " That is an end of the sweep, so look beyond it." * (best["dt_min_K"] in (min(swept), max(swept)))
    return f"The estimated total cost is least at ΔTmin {best['dt_min_K']:g} K: {cost}.{edge}"


def _shown(value: float | None, form: str) -> str:
    return "-" if value is None else format(value, form)
