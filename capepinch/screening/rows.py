"""What the ranking tells about one file, and the order of the files."""

from collections.abc import Iterable
from typing import Literal

from ..analysis.compare import Case
from ..analysis.findings import Findings
from ..report.figures import saving
from ..report.sheets import Row
from ..report.trust import absurdity, duty_in_doubt, trust

Status = Literal["ok", "refused", "timeout", "crashed"]
Order = Literal["value", "saving"]

COLUMNS = {
    "source": "string",
    "status": "string",
    "trust": "string",
    "current_hot_utility_kW": "float",
    "current_cold_utility_kW": "float",
    "hot_utility_kW": "float",
    "cold_utility_kW": "float",
    "saving_kW": "float",
    "credible_saving_kW": "float",
    "saving_percent": "float",
    "saving_per_year": "float",
    "currency": "string",
    "saving_co2_t_per_year": "float",
    "steam_level": "string",
    "steam_kg_s": "float",
    "steam_heat_kW": "float",
    "worst_unit": "string",
    "worst_unit_kW": "float",
    "best_match_hot": "string",
    "best_match_cold": "string",
    "best_match_kW": "float",
    "doubtful_share": "float",
    "warnings": "string",
    "reason": "string",
    "credible_net_value_per_year": "float",
    "projects": "float",
    "project_cost": "float",
    "project_saving_per_year": "float",
    "project_payback_years": "float",
    "best_project": "string",
}
"""With their pandas types. Columns are only ever added, at the end."""


def failure(status: Status, reason: str) -> Row:
    return dict.fromkeys(COLUMNS) | {"status": status, "reason": reason}


def summary(result: Findings) -> Row:
    goal, absurd = result.targets, absurdity(result)
    row: Row = dict.fromkeys(COLUMNS) | {
        "status": "ok",
        "trust": trust(result),
        "hot_utility_kW": goal.hot_utility,
        "cold_utility_kW": goal.cold_utility,
        "doubtful_share": result.doubtful_share,
        "warnings": " ".join(sorted({notice.code for notice in result.warnings})) or None,
        "reason": absurd,
    }
    if result.steam:
        most = max(result.steam, key=lambda target: target.heat)
        row.update(
            steam_level=most.level.label if most.flow else None, steam_kg_s=most.flow, steam_heat_kW=most.heat
        )
    return row | _saving(result, absurd=bool(absurd)) | _units(result) | _projects(result)


def case_rows(cases: Iterable[Case]) -> list[Row]:
    """The same columns for the cases of a comparison, in their order, and each one's name."""
    return [summary(case.findings) | {"source": case.findings.source, "case": case.name} for case in cases]


def ranked(rows: Iterable[Row], by: Order = "value") -> list[Row]:
    """The greatest credible net value, or saving of heat, first; but stale plants after all others with one.

    Absurd plants, and then files without a result, come last.
    """
    figures = ("credible_net_value_per_year",) * (by == "value") + (
        "credible_saving_kW",
        "saving_kW",
        "steam_heat_kW",
    )

    def order(row: Row) -> tuple[object, ...]:
        tier = row["status"] != "ok", row["trust"] == "absurd", not row[figures[0]]
        return *tier, row["trust"] == "stale", *(-(row[name] or 0) for name in figures), row["source"]

    return sorted(rows, key=order)


def _projects(result: Findings) -> Row:
    """No project rests on a duty that is in doubt. In an absurd plant, none is believed."""
    if result.current is None:
        return {}
    chosen = result.projects
    cost, gain = sum((p.cost for p in chosen), 0.0), sum((p.saving for p in chosen), 0.0)
    return {
        "credible_net_value_per_year": 0.0
        if absurdity(result)
        else max(sum((p.net_value for p in chosen), 0.0), 0.0),
        "projects": len(chosen),
        "project_cost": cost,
        "project_saving_per_year": gain,
        "project_payback_years": cost / gain if chosen else None,
        "best_project": chosen[0].name if chosen else None,
    }


def _saving(result: Findings, absurd: bool) -> Row:
    if (today := result.current) is None or (gain := saving(result)) is None:
        return {}
    return {
        "current_hot_utility_kW": today.hot_utility,
        "current_cold_utility_kW": today.cold_utility,
        "saving_kW": gain.heating,
        "credible_saving_kW": 0.0 if absurd else max(gain.heating - duty_in_doubt(result), 0.0),
        "saving_percent": 100 * gain.heating / today.hot_utility if today.hot_utility else 0.0,
        "saving_per_year": gain.money,
        "currency": result.study.costs.currency,
        "saving_co2_t_per_year": gain.co2,
    }


def _units(result: Findings) -> Row:
    row: Row = {}
    if (diagnosis := result.diagnosis) and diagnosis.bookings and diagnosis.bookings[0].heat > 0:
        row.update(worst_unit=diagnosis.bookings[0].unit, worst_unit_kW=diagnosis.bookings[0].heat)
    if diagnosis and diagnosis.proposals:
        best = max(diagnosis.proposals, key=lambda proposal: proposal.duty)
        row.update(best_match_hot=best.hot.stream, best_match_cold=best.cold.stream, best_match_kW=best.duty)
    return row
