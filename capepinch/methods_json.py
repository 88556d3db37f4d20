"""The JSON form of the further methods. Each section is there only if the study asks for it."""

import math
from typing import Any

from .result import Result
from .targeting.emat import Crossing
from .targeting.forbidden.dual_streams import DualStream
from .targeting.forbidden.penalties import Restrictions
from .targeting.steam.lines import Candidate, SteamChoice
from .targeting.steam.pressure import SteamCurve
from .targeting.steam.together import Share, SteamMix
from .targeting.utilities.plan import Band, Load, Unmet, UtilityPlan

Json = dict[str, Any]


def sections(result: Result) -> Json:
    study = result.study
    currency = study.costs.currency
    found = {
        "restrictions": result.restrictions and _restrictions(result.restrictions),
        "utilities": result.utilities and _utilities(result.utilities, study.dt_min, currency),
        "emat": result.emat and _emat(result.emat),
        "steam_lines": result.steam_lines and _steam_lines(result.steam_lines, currency),
        "steam_together": result.steam_together and _steam_together(result.steam_together, currency),
        "steam_curve": result.steam_curve and _steam_curve(result.steam_curve),
        "turbine": _turbine(result),
    }
    return {key: section for key, section in found.items() if section}


def _restrictions(restrictions: Restrictions) -> Json:
    ways = restrictions.dual_streams
    return {
        "unrestricted_hot_utility_kW": restrictions.unrestricted.hot_utility,
        "unrestricted_cold_utility_kW": restrictions.unrestricted.cold_utility,
        "penalty_kW": restrictions.penalty,
        "forbidden": [
            {"hot": m.hot, "cold": m.cold, "penalty_alone_kW": m.alone, "saving_if_lifted_kW": m.if_lifted}
            for m in restrictions.matches
        ],
        "dual_streams": ways and [_dual_stream(option) for option in ways.options],
    }


def _dual_stream(option: DualStream) -> Json:
    return {
        "hot": option.hot,
        "cold": option.cold,
        "carrier": option.carrier,
        "form": option.form,
        "partner": option.partner,
        "load_kW": option.load,
        "greatest_load_kW": option.greatest_load,
        "t_start_C": option.t_start,
        "t_turn_C": option.t_turn,
        "saving_kW": option.saving,
        "hot_utility_kW": option.hot_utility,
    }


def _utilities(plan: UtilityPlan, dt_min: float, currency: str) -> Json:
    return {
        "loads": [_load(load, dt_min) for load in plan.loads],
        "cost_per_year": plan.cost,
        "currency": currency,
        "pinches_shifted_C": list(plan.pinches),
        "unmet_kW": sum((unmet.duty for unmet in plan.unmet), 0.0),
        "unmet": [_unmet(unmet) for unmet in plan.unmet],
        "stepped_flows": [
            {"name": load.utility.name, "t_from_C": s.t_from, "t_to_C": s.t_to, "cp_kW_K": _finite(s.cp)}
            for load in plan.loads
            for s in load.steps
        ],
        "heating_bands": [_band(band) for band in plan.heating_bands],
        "cooling_bands": [_band(band) for band in plan.cooling_bands],
    }


def _load(load: Load, dt_min: float) -> Json:
    source = load.utility
    return {
        "name": source.name,
        "kind": source.kind,
        "duty_kW": load.duty,
        "price_per_kW_year": load.price,
        "cost_per_year": load.cost,
        "t_supply_C": source.t_inlet,
        "t_target_C": source.t_limit,
        "t_outlet_C": load.t_outlet,
        "dt_contribution_K": source.contribution(dt_min),
        "least_cp_kW_K": _finite(load.cp),
        "pressure_bar": source.pressure,
        "flow_kg_s": load.steam_flow,
    }


def _unmet(unmet: Unmet) -> Json:
    return {
        "kind": unmet.kind,
        "duty_kW": unmet.duty,
        "streams": list(unmet.streams),
        "nearest_utility": unmet.nearest and unmet.nearest.name,
        "t_needed_C": unmet.t_needed,
    }


def _band(band: Band) -> Json:
    return {"t_from_C": band.t_from, "t_to_C": band.t_to, "duty_kW": band.duty}


def _emat(crossing: Crossing) -> Json:
    return {
        "emat_K": crossing.emat,
        "hot_utility_at_emat_kW": crossing.hot_utility,
        "crossings": [{"pinch_shifted_C": t, "heat_kW": heat} for t, heat in crossing.pinches],
    }


def _steam_lines(choice: SteamChoice, currency: str) -> Json:
    ranked = [{"rank": n, **_candidate(each)} for n, each in enumerate(choice.candidates, 1)]
    return {"knee_shifted_C": choice.knee, "currency": currency, "lines": ranked}


def _candidate(each: Candidate) -> Json:
    return {
        "name": each.line.name,
        "today": each.line.today,
        "t_supply_C": each.t_supply,
        "t_target_C": each.t_target,
        "duty_kW": each.duty,
        "greatest_duty_kW": each.greatest_duty,
        "flow_kg_s": each.flow,
        "surface_kW_K": each.surface,
        "limiting_surface_kW_K": each.limiting_surface,
        "exact_surface_kW_K": each.exact_surface,
        "profit_per_year": each.profit,
    }


def _steam_together(mix: SteamMix, currency: str) -> Json:
    levels = [{"name": s.level.label, **_share(s), "value_per_year": s.value} for s in mix.shares]
    totals = {
        key: None if levels[0][key] is None else sum(level[key] for level in levels)
        for key in ("flow_kg_s", "heat_kW", "exergy_kW", "shaft_power_kW", "value_per_year")
    }
    return {"basis": mix.basis, "currency": currency, **totals, "levels": levels}


def _steam_curve(curve: SteamCurve) -> Json:
    return {
        "basis": curve.basis,
        "t_feed_C": float(curve.pattern.t_feed),
        "t_final_C": curve.pattern.t_final,
        "best": curve.best and _share(curve.best),
        "points": [_share(point) for point in curve.points],
    }


def _share(share: Share) -> Json:
    return {
        "pressure_bar": share.level.boiling_pressure,
        "t_sat_C": share.level.boiling_point,
        "flow_kg_s": share.flow,
        "heat_kW": share.heat,
        "exergy_kW": share.exergy,
        "shaft_power_kW": share.shaft_power,
    }


def _turbine(result: Result) -> Json | None:
    if (turbine := result.study.turbine) is None:
        return None
    levels = [
        {"name": t.level.label, "shaft_power_kW": e.power, "work_kJ_kg": e.work, "exhaust_dryness": e.dryness}
        for t, e in zip(result.steam, result.shaft_power, strict=True)
    ]
    return {
        "efficiency": turbine.efficiency,
        "exhaust_pressure_bar": turbine.exhaust_pressure,
        "levels": levels,
    }


def _finite(value: float | None) -> float | None:
    return None if value == math.inf else value
