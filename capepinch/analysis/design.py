"""Adds to the findings a network that meets the targets."""

from dataclasses import replace

from ..model.errors import CapePinchError, listing, located, number
from ..model.settings.study import Study
from ..networks import steam_generator as generator
from ..networks.fewest_units import synthesis
from .findings import Findings

TIME_LIMIT = 45.0  # s


def check_request(study: Study, steam_generator: bool, drop: int, time_limit: float) -> None:
    """Refuse, before any work is done, what a network can't follow."""
    unfollowed = {
        "emat": "its units keep ΔTmin, so lower that instead",
        "dual_streams": "it heats no hot stream and cools no cold one, so change those streams yourself",
    }
    if steam_generator:
        unfollowed["steam_together"] = "its steam generator raises the first level alone"
    if reasons := [f"{name} ({why})" for name, why in unfollowed.items() if name in study.further_methods]:
        raise CapePinchError(f"a design can't follow {listing(reasons)}. Omit that, or use analyze.")
    if not isinstance(steam_generator, bool):
        raise CapePinchError(f"steam_generator is true or false, not {steam_generator!r}.")
    if steam_generator and not study.steam:
        raise CapePinchError("a steam generator needs a steam level. Give one.")
    if number(drop, "the number of units to drop", least=0) % 1:
        raise CapePinchError(f"the number of units to drop must be whole, not {drop}.")
    number(time_limit, "the time limit", least=0)


def with_network(result: Findings, steam_generator: bool, drop: int, time_limit: float) -> Findings:
    streams, study, boiler = result.streams, result.study, None
    with located(result.source):
        if steam_generator:
            waste = result.process.available_heat
            boiler = generator.steam_generator(
                result.steam[0], waste, study.dt_min, {s.name for s in streams}
            )
        network, notices = synthesis.synthesize(streams, study, result.targets, boiler, drop, time_limit)
    return replace(result, network=network, warnings=(*result.warnings, *notices))
