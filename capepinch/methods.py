"""The methods beyond the cascade and single steam levels. A plain analysis never imports them."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from .model.errors import CapePinchError, listing
from .model.plant import Notice
from .result import Result
from .targeting.cascade import Profile, targets
from .targeting.emat import crossing
from .targeting.forbidden.dual_streams import dual_streams
from .targeting.forbidden.penalties import Restrictions, bans_of, penalties
from .targeting.forbidden.transport import Ban
from .targeting.needs import waste_heat
from .targeting.steam.lines import choose, line_notices
from .targeting.steam.pressure import steam_curve
from .targeting.steam.together import raise_together
from .targeting.steam.turbine import expand
from .targeting.utilities.loads import least_cost
from .targeting.utilities.notices import utility_notices

DRY_ENOUGH = 0.88
"""The usual least vapour fraction at a turbine's exhaust; wetter steam erodes the blades."""


def extended(result: Result) -> Result:
    """The result with every further method that its study asks for."""
    streams, study = result.streams, result.study
    bans = bans_of(streams, study)
    if bans or study.steam_lines or study.steam_curve or "steam_together" in study.further_methods:
        waste = waste_heat(streams, study.dt_min, bans)
        result = _with_steam_choice(result, waste)
        if bans:
            result = replace(result, restrictions=_restrictions(result, bans, waste))
    if study.utilities:
        if taken := {utility.name for utility in study.utilities} & {s.name for s in streams if s.included}:
            raise CapePinchError(
                f"{listing(sorted(taken))}: both a utility and a process stream. Exclude the stream if it "
                "is that utility, or else rename the utility."
            )
        result = replace(
            result, utilities=least_cost(streams, study.dt_min, study.utilities, study.costs, bans)
        )
    if study.emat is not None:
        result = replace(result, emat=crossing(streams, study.dt_min, study.emat, result.targets))
    if study.turbine:
        expansions = (expand(target.level, target.flow, study.turbine) for target in result.steam)
        result = replace(result, shaft_power=tuple(expansions))
    return replace(result, warnings=(*result.warnings, *_notices(result, bans)))


def _restrictions(result: Result, bans: Sequence[Ban], waste: Profile) -> Restrictions:
    streams, dt_min = result.streams, result.study.dt_min
    unrestricted, matches = targets(streams, dt_min), penalties(streams, dt_min, bans)
    penalty = result.targets.hot_utility - unrestricted.hot_utility
    costly = [ban for ban, match in zip(bans, matches, strict=True) if match.if_lifted or match.alone]
    ways = dual_streams(streams, dt_min, bans, costly, penalty) if result.study.dual_streams else None
    return Restrictions(unrestricted, penalty, matches, waste, ways)


def _with_steam_choice(result: Result, waste: Profile) -> Result:
    study = result.study
    if study.steam_lines:
        result = replace(result, steam_lines=choose(waste, study.steam_lines, study.dt_min))
    if "steam_together" in study.further_methods:
        mix = raise_together(waste, study.steam, study.dt_min, study.turbine, study.costs.hours)
        result = replace(result, steam_together=mix)
    if study.steam_curve:
        result = replace(result, steam_curve=steam_curve(waste, study.steam[0], study.dt_min, study.turbine))
    return result


def _notices(result: Result, bans: Sequence[Ban]) -> Iterator[Notice]:
    if result.utilities:
        yield from utility_notices(result.utilities)
    if result.steam_lines:
        yield from line_notices(result.steam_lines)
    hot, cold = (
        {s.name for s in result.streams if s.included and s.kind == kind} for kind in ("hot", "cold")
    )
    if idle := [f"{b.hot} – {b.cold}" for b in bans if hot.isdisjoint(b.givers) or cold.isdisjoint(b.takers)]:
        message = f"Forbidding {listing(idle)} changes nothing, since one side is left out of the targets."
        yield Notice("forbidden-left-out", message)
    if result.restrictions and (ways := result.restrictions.dual_streams) and ways.untried:
        message = (
            f"{ways.untried:,} candidates for dual streams, those that could carry least, were not tried. "
            "Forbid fewer matches, or target one zone, to try them all."
        )
        yield Notice("dual-streams-untried", message)
    yield from _wet_exhausts(result)


def _wet_exhausts(result: Result) -> Iterator[Notice]:
    if (turbine := result.study.turbine) is None:
        return
    levels = [target.level for target in result.steam if target.flow]
    if result.steam_curve and result.steam_curve.best:
        levels.append(result.steam_curve.best.level)
    dryness = {level.label: expand(level, 1.0, turbine).dryness or 1.0 for level in levels}
    if wet := [f"{label} ({100 * (1 - x):.0f} % water)" for label, x in dryness.items() if x < DRY_ENOUGH]:
        message = (
            f"The turbine's exhaust is wetter than blades usually stand with steam at {listing(wet)}. "
            "Superheat the steam, or raise the exhaust pressure."
        )
        yield Notice("wet-exhaust", message)
