"""The JSON form of a result. Keys are only ever added; a change of meaning takes a new `format`."""

import json
import math
from typing import Any

from ..diagnosis.existing import Current
from ..diagnosis.proposals import Proposal
from ..diagnosis.review import Diagnosis
from ..model.plant import Balance, Notice
from ..model.stream import Stream
from ..model.version import __version__
from ..result import Result
from ..targeting.cascade import Targets
from ..targeting.composites import composites
from ..targeting.steam.raising import SteamTarget

FORMAT = 1
Json = dict[str, Any]


def to_text(result: Result) -> str:
    return json.dumps(to_dict(result), indent=1, allow_nan=False) + "\n"


def to_dict(result: Result) -> Json:
    dt_min = result.study.dt_min
    return {
        "format": FORMAT,
        "version": __version__,
        "source": result.source,
        "origin": result.plant.origin,
        "dt_min_K": dt_min,
        "streams": [_stream(stream, dt_min) for stream in result.streams],
        "targets": _targets(result.targets),
        "current": result.current and _current(result.current),
        "steam": [_steam(target) for target in result.steam],
        **_methods(result),
        "curves": _curves(result),
        "balance": _balance(result.plant.balances),
        "diagnosis": result.diagnosis and _diagnosis(result.diagnosis, result.study.costs.currency),
        **({"network": result.network.to_dict()} if result.network else {}),
        "warnings": [_warning(notice) for notice in result.warnings],
    }


def _stream(stream: Stream, dt_min: float) -> Json:
    return {
        "name": stream.name,
        "unit": stream.unit,
        "unit_id": stream.unit_id,
        "role": stream.role,
        "kind": stream.kind,
        "duty_kW": stream.duty,
        "curve": [list(point) for point in stream.curve],
        "curve_source": stream.curve_source,
        "dt_contribution_K": stream.contribution(dt_min),
        "own_dt_contribution": stream.dt_contribution is not None,
        "htc_kW_m2K": stream.htc,
        "zone": stream.zone,
        "soft": stream.soft,
        "included": stream.included,
    }


def _targets(goal: Targets) -> Json:
    return {
        "hot_utility_kW": goal.hot_utility,
        "cold_utility_kW": goal.cold_utility,
        "heat_recovery_kW": goal.heat_recovery,
        "vented_kW": goal.vented,
        "pinches_shifted_C": list(goal.pinches),
    }


def _current(today: Current) -> Json:
    return {
        "hot_utility_kW": today.hot_utility,
        "cold_utility_kW": today.cold_utility,
        "heat_recovery_kW": today.heat_recovery,
        "residual_kW": today.residual,
    }


def _steam(target: SteamTarget) -> Json:
    level = target.level
    return {
        "name": level.label,
        "pressure_bar": level.boiling_pressure,
        "t_feed_C": float(level.t_feed),
        "t_sat_C": level.boiling_point,
        "t_final_C": level.t_outlet,
        "pathway": level.pathway,
        "properties": "constant" if level.constant else "IF97",
        "flow_kg_s": target.flow,
        "heat_kW": target.heat,
        "preheat_kW": target.preheat,
        "boiling_kW": target.boiling,
        "superheat_kW": target.superheat,
        "limit": target.limit,
        "limit_shifted_C": target.limit_temperature,
    }


def _methods(result: Result) -> Json:
    if not (result.study.forbidden or result.study.further_methods):
        return {}
    from ..methods_json import sections

    return sections(result)


def _curves(result: Result) -> Json:
    """Points of [°C, kW], hottest first."""
    hot, cold = composites(result.streams, result.study.dt_min, result.targets)
    named = {"hot_composite": hot, "cold_composite": cold, "grand_composite": result.targets.grand_composite}
    return {
        name: [[t, q] for t, q in zip(curve.temperatures.tolist(), curve.heat.tolist(), strict=True)]
        for name, curve in named.items()
    }


def _balance(balances: tuple[Balance, ...]) -> Json | None:
    units = [
        {"unit": b.unit, "unit_id": b.unit_id, "residual_kW": b.residual, "throughput_kW": b.throughput}
        for b in balances
    ]
    return {"residual_kW": sum(b.residual for b in balances), "units": units} if units else None


def _diagnosis(diagnosis: Diagnosis, currency: str) -> Json:
    return {
        "pinch_shifted_C": diagnosis.cut.temperature,
        "excess_heating_kW": diagnosis.excess,
        "bookings": [
            {"unit": b.unit, "cause": b.cause, "heat_kW": b.heat, "streams": list(b.streams)}
            for b in diagnosis.bookings
        ],
        "driving_forces": [
            {
                "unit": force.unit,
                "line": [list(point) for point in force.line],
                "least_approach_K": force.least_approach,
                "region": force.region,
                "regions_kW": dict(force.regions),
            }
            for force in diagnosis.driving_forces
        ],
        "proposals": [_proposal(proposal, currency) for proposal in diagnosis.proposals],
    }


def _proposal(proposal: Proposal, currency: str) -> Json:
    return {
        "hot": proposal.hot.stream,
        "cold": proposal.cold.stream,
        "duty_kW": proposal.duty,
        "hot_in_C": proposal.hot_in,
        "hot_out_C": proposal.hot_out,
        "cold_in_C": proposal.cold_in,
        "cold_out_C": proposal.cold_out,
        "area_m2": _finite(proposal.area),
        "currency": currency,
        "cost": _finite(proposal.cost),
        "saving_per_year": proposal.saving,
        "payback_years": _finite(proposal.payback),
    }


def _warning(notice: Notice) -> Json:
    return {
        "code": notice.code,
        "unit": notice.unit,
        "message": notice.message,
        "streams": list(notice.streams),
        "doubt": notice.doubt,
    }


def _finite(value: float) -> float | None:
    return value if math.isfinite(value) else None
