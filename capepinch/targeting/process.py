"""The streams under a study, with what every method starts from."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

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
    def bans(self) -> tuple[Ban, ...]:
        return bans_of(self.streams, self.study) if self.study.forbidden else ()

    @cached_property
    def unrestricted(self) -> Targets:
        """The targets if no match were forbidden. Their cascade is empty at the pinch."""
        return targets(self.streams, self.study.dt_min)

    @cached_property
    def targets(self) -> Targets:
        if not self.bans:
            return self.unrestricted
        return restricted_targets(self.streams, self.study.dt_min, self.bans)

    @cached_property
    def waste_heat(self) -> Profile:
        """The most heat that can be drawn above each shifted temperature without more heating."""
        return waste_heat(self.streams, self.study.dt_min, self.bans)

    @property
    def available_heat(self) -> Profile:
        """The curve under which steam must fit. The grand composite will do, unless matches are forbidden."""
        return self.waste_heat if self.bans else self.targets.grand_composite

    @cached_property
    def steam(self) -> tuple[SteamTarget, ...]:
        """Each level raised alone."""
        return tuple(raise_steam(self.available_heat, level, self.study.dt_min) for level in self.study.steam)
