"""A main as a line of heat against temperature: a cold stream where it is raised, a hot one where used."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..economics.ladder import Ladder
from ..model import water
from ..model.settings.main import Main
from ..model.steam import Steam
from ..model.steam_choice import Turbine
from ..model.stream import Kind, Stream
from ..targeting.cascade import Profile, snapped
from ..targeting.steam.raising import stages, water_line
from ..targeting.steam.turbine import expand

EFFICIENCY = 0.75
"""Isentropic, of a turbine between two mains."""
HOT_WATER = 180.0
"""°C. A utility that glides from below this is taken for hot water."""
SPACING = 16
"""Every so many points of IF97's line are kept, which follows it within 0.1 K or so."""


@dataclass(frozen=True, eq=False)
class Line:
    main: Main
    contribution: float

    @cached_property
    def profile(self) -> Profile:
        """The share of its heat that lies above each real temperature."""
        if not (steam := self.main.steam):
            top = self.main.t_main
            return Profile(
                snapped([top, top if self.main.t_target is None else self.main.t_target]),
                np.array([0.0, 1.0]),
            )
        line = water_line(steam, 0.0)
        is_corner = np.isin(line.temperatures, snapped([steam.t_feed, steam.boiling_point]))
        kept = is_corner | (np.arange(len(is_corner)) % SPACING == 0)
        return Profile(line.temperatures[kept], line.heat[kept] / line.heat[-1])

    def shifted(self, kind: Kind) -> Profile:
        shift = self.contribution * (1 if kind == "cold" else -1)
        return Profile(snapped(self.profile.temperatures + shift), self.profile.heat)

    def stream(self, kind: Kind, duty: float) -> Stream:
        t, share = self.profile.temperatures, self.profile.heat
        t, share = (t, share) if kind == "hot" else (t[::-1], 1 - share[::-1])
        curve = zip(t.tolist(), (duty * share).tolist(), strict=True)
        return Stream(f"main {self.main.name}", curve=curve, kind=kind, dt_contribution=self.contribution)

    @cached_property
    def steam(self) -> Steam | None:
        """A main that is given by one temperature, at which water boils above 1 bar, is saturated steam."""
        t = self.main.t_main
        is_steam = self.main.t_target in (None, t) and 100 <= t < water.CRITICAL_TEMPERATURE - 1
        return self.main.steam or (Steam(t_sat=t, t_feed=t) if is_steam else None)

    def flow(self, duty: float) -> float | None:
        """kg/s, if it is steam."""
        return duty / sum(stages(self.steam)) if self.steam else None

    def shaft_power(self, duty: float, lower: "Line", efficiency: float) -> float:
        """The kW of a turbine that lets so much heat down to a lower steam main."""
        if not (self.steam and lower.steam):
            return 0.0
        return expand(
            self.steam, self.flow(duty) or 0.0, Turbine(efficiency, lower.steam.boiling_pressure)
        ).power


def lines_of(mains: Iterable[Main], dt_min: float) -> list[Line]:
    """Hottest first."""
    return [
        Line(main, main.contribution(dt_min)) for main in sorted(mains, key=lambda m: (-m.t_main, m.name))
    ]


def default_mains(ladder: Ladder) -> Iterator[Main]:
    """The ladder's steam and hot water. A furnace, or oil hotter than steam can be, is no main."""
    for level in ladder.levels["hot"]:
        utility = level.utility
        if level.nature == "fired" and not level.backstop:
            name, own = utility.name, utility.dt_contribution
            if utility.pressure is not None:
                yield Main(name, pressure=utility.pressure, dt_contribution=own)
            elif utility.t_inlet < (
                water.CRITICAL_TEMPERATURE if utility.t_inlet - utility.t_limit <= 1 else HOT_WATER
            ):
                yield Main(name, utility.t_inlet, utility.t_limit, dt_contribution=own)
