"""Adds a new network to the findings: one that meets the targets, or the cheapest in all."""

from dataclasses import dataclass, replace

from ..economics.bill import account
from ..economics.ladder import Load
from ..model.errors import CapePinchError, listing, located
from ..model.settings.arguments import switch, whole
from ..model.settings.study import Study
from ..networks.fewest_units.synthesis import synthesize
from ..networks.progress import Watch
from ..networks.steam_generator import steam_generator
from ..networks.supplies import loads_of
from .findings import Findings

UNFOLLOWED = {
    "emat": "its units keep ΔTmin, so lower that instead",
    "dual_streams": "it heats no hot stream and cools no cold one, so change those streams yourself",
}
"""The settings that no network can follow, and why."""


@dataclass(frozen=True)
class Request:
    least_cost: bool = False
    steam_generator: bool = False
    drop: int = 0

    def __post_init__(self) -> None:
        for name in ("least_cost", "steam_generator"):
            object.__setattr__(self, name, switch(getattr(self, name), name))
        object.__setattr__(self, "drop", whole(self.drop, "the number of units to drop", least=0))

    def check(self, study: Study) -> None:
        """Refuse, before any work is done, what a network can't follow."""
        alone = {"steam_together": "its steam generator raises the first level alone"}
        refuse_unfollowed("a design", study, UNFOLLOWED | (alone if self.steam_generator else {}))
        if self.steam_generator and not study.steam:
            raise CapePinchError("a steam generator needs a steam level. Give one.")
        if self.least_cost and (self.steam_generator or self.drop):
            raise CapePinchError(
                "a least-cost design has no steam generator and no offers to drop units, since both start "
                "from the energy targets. Omit one or the other."
            )


def refuse_unfollowed(job: str, study: Study, unfollowed: dict[str, str]) -> None:
    if reasons := [f"{name} ({why})" for name, why in unfollowed.items() if name in study.further_methods]:
        raise CapePinchError(f"{job} can't follow {listing(reasons)}. Omit that, or use analyze.")


def with_network(found: Findings, request: Request, watch: Watch) -> Findings:
    process, ladder, generator = found.process, found.bill.ladder, None
    watch.start()
    with located(found.source):
        if request.least_cost:
            from ..networks.least_cost import cheapest_network

            network = cheapest_network(process, ladder, watch)
        else:
            if request.steam_generator:
                names = {stream.name for stream in found.streams}
                generator = steam_generator(found.steam[0], process.available_heat, found.study.dt_min, names)
            network = synthesize(process, ladder, generator, request.drop, watch)
    raised = [Load(ladder.raising(steam.level), steam.heat) for steam in found.steam[: bool(generator)]]
    bill = replace(found.bill, design=account([*loads_of(network.exchangers), *raised], ladder))
    return replace(found, network=network, bill=bill, warnings=(*found.warnings, *network.notices))
