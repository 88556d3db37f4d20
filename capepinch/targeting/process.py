"""The streams under a study, with what every method starts from."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from ..model.settings.keep import kept
from ..model.settings.study import Study
from ..model.stream import Stream
from .cascade import Profile, Targets, targets
from .forbidden.bans import bans_of, restricted_targets
from .forbidden.transport import Ban
from .needs import waste_heat
from .steam.raising import SteamTarget, raise_steam


@dataclass(frozen=True, eq=False)
class Process:
    """Each figure is worked out when it is first asked for, and respects the forbidden matches."""

    streams: Sequence[Stream]
    """All that were read, also those left out of the targets."""
    study: Study

    @cached_property
    def included(self) -> list[Stream]:
        return [stream for stream in self.streams if stream.included]

    @cached_property
    def kept(self) -> list[Stream]:
        """They stay on their utilities: counted in the targets, but open to no match and to no steam."""
        return kept(self.streams, self.study)

    @cached_property
    def free(self) -> "Process":
        """All that is not kept."""
        if not (names := {stream.name for stream in self.kept}):
            return self
        streams = [replace(each, included=False) if each.name in names else each for each in self.streams]
        return Process(streams, replace(self.study, keep=()))

    @cached_property
    def bans(self) -> tuple[Ban, ...]:
        bans = bans_of(self.streams, self.study) if self.study.forbidden else ()
        if not self.kept:
            return bans
        some, every = (frozenset(stream.name for stream in each) for each in (self.kept, self.streams))
        return *bans, Ban("kept", "any", some, every), Ban("any", "kept", every, some)

    @cached_property
    def unrestricted(self) -> Targets:
        """The targets if no match were forbidden. Their cascade is empty at the pinch."""
        return (
            self._with_kept(self.free.unrestricted) if self.kept else targets(self.streams, self.study.dt_min)
        )

    @cached_property
    def targets(self) -> Targets:
        if self.kept:
            return self._with_kept(self.free.targets)
        return (
            restricted_targets(self.streams, self.study.dt_min, self.bans) if self.bans else self.unrestricted
        )

    @cached_property
    def waste_heat(self) -> Profile:
        """The most heat that can be drawn above each shifted temperature without more heating."""
        return waste_heat(self.free.streams, self.study.dt_min, self.free.bans)

    @property
    def available_heat(self) -> Profile:
        """The curve under which steam must fit. The grand composite will do, unless matches are forbidden."""
        return self.waste_heat if self.free.bans else self.targets.grand_composite

    @cached_property
    def steam(self) -> tuple[SteamTarget, ...]:
        """Each level raised alone."""
        return tuple(raise_steam(self.available_heat, level, self.study.dt_min) for level in self.study.steam)

    def _with_kept(self, goal: Targets) -> Targets:
        hot = [stream for stream in self.kept if stream.kind == "hot"]
        return replace(
            goal,
            hot_utility=goal.hot_utility + sum(stream.duty for stream in self.kept if stream.kind == "cold"),
            cold_utility=goal.cold_utility + sum(stream.duty for stream in hot if not stream.soft),
            vented=goal.vented + sum(stream.duty for stream in hot if stream.soft),
        )
