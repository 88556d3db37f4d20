"""What every kind of project needs to know about the plant, and how a project is valued."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

from ..diagnosis.existing import Current
from ..economics.exchanger_cost import exchanger_laws
from ..economics.ladder import Ladder, Load, yearly_cost
from ..economics.levels import Nature
from ..model.errors import listing
from ..model.plant import Plant
from ..model.selection import barred, forbidden_pairs
from ..model.settings.study import Study
from ..model.stream import Kind, Stream
from ..model.units import figure
from ..targeting.approach import course
from ..targeting.curve_doubts import margins
from ..targeting.process import Process
from .project import Item, Project, ProjectKind
from .stretches import Run, Stretch, runs

CLOSEST = 1.0
"""K. Whatever ΔTmin, no project is sized for a closer approach, since its area would have no bound."""
NARROW = 30.0
"""K. A condenser or a reboiler that spans less has the film coefficient of latent heat."""


@dataclass(frozen=True, eq=False)
class Situation:
    plant: Plant
    process: Process
    today: Current
    ladder: Ladder

    @property
    def study(self) -> Study:
        return self.process.study

    @cached_property
    def runs(self) -> tuple[Run, ...]:
        streams = {stream.name: stream for stream in self.plant.streams}
        return tuple(
            runs(streams, self.today.exchangers, self.ladder, barred(self.plant.streams, self.study))
        )

    @cached_property
    def _forbidden(self) -> frozenset[tuple[str, str]]:
        return forbidden_pairs(self.plant.streams, self.study)

    @cached_property
    def _margins(self) -> dict[str, float]:
        return margins(self.plant)

    @cached_property
    def doubted(self) -> dict[str, str]:
        """The code of the warning that doubts a stream's duty or its end temperatures."""
        return {name: n.code for n in self.plant.notices if n.doubt == "duty" for name in n.streams}

    def allows(self, source: Stretch, sink: Stretch) -> bool:
        return self._forbidden.isdisjoint((a.stream, b.stream) for a in source.sides for b in sink.sides)

    def margin(self, *stretches: Stretch) -> float:
        return sum(max(self._margins.get(side.stream, 0.0) for side in each.sides) for each in stretches)

    def approach(self, source: Stretch, sink: Stretch) -> float:
        """The least K between two fluids that meet directly."""
        shares = sum(each.stream.contribution(self.study.dt_min) for each in (source, sink))
        return max(shares, CLOSEST) + self.margin(source, sink)

    def approach_to_medium(self, stretch: Stretch) -> float:
        """The least K between a fluid and water, oil or a refrigerant."""
        dt_min = self.study.dt_min
        return max(stretch.stream.contribution(dt_min) + dt_min / 2, CLOSEST) + self.margin(stretch)

    def exchanger(self, what: str, hot: Stream, cold: Stream) -> Item:
        """A counterflow exchanger for two fluids of one duty."""
        area = course(hot.curve, cold.curve).conductance(hot.duty) * (
            1 / self._film(hot) + 1 / self._film(cold)
        )
        return Item.priced(what, area, "m²", *exchanger_laws(self.study.costs))

    def saturated(self, t: float, like: Stream) -> Stream:
        """A medium that boils or condenses at `t` °C, opposite a fluid."""
        kind: Kind = "cold" if like.kind == "hot" else "hot"
        return Stream("medium", t, t, like.duty, kind=kind, htc=self.study.costs.htc_latent)

    def project(
        self,
        kind: ProjectKind,
        name: str,
        description: str,
        source: Stretch,
        sink: Stretch | None,
        equipment: Sequence[Item],
        *,
        fluids: tuple[Stream, Stream] | None = None,
        power: float = 0.0,
        also_claims: Sequence[Stretch] = (),
        relieved: Sequence[Load] | None = None,
        added: Sequence[Load] = (),
        details: tuple[object, ...] | None = None,
    ) -> Project:
        """Value a project: its stretches buy nothing any more, but it takes `power` and the `added` loads.

        `fluids` and `relieved` stand in for the stretches' own, where it changes them.
        """
        costs, ends = self.study.costs, [each for each in (source, sink) if each]
        spared = [load for each in ends for load in each.loads] if relieved is None else relieved
        change = [*spared, *(Load(level, -duty) for level, duty in added)]
        fired, raised = _sum(change, "fired"), 0.0 - _sum(change, "steam raised")
        saving = yearly_cost(change) - power * costs.per_year(costs.power_price)
        net_power = sum(duty * level.power for level, duty in change) - power
        kilograms = (fired + raised) * costs.co2_factor + net_power * costs.power_co2_factor
        hot, cold = fluids or (ends[0].stream, ends[-1].stream)
        return Project(
            name=name,
            kind=kind,
            description=" ".join([description, *self._caveats(ends)]),
            source=source,
            sink=sink,
            hot=hot,
            cold=cold,
            claims=(*(each for each in ends if not any(c.holds(each) for c in also_claims)), *also_claims),
            fired_saved=fired,
            refrigeration_saved=_sum(change, "refrigeration"),
            steam_raised=raised,
            power=power,
            saving=saving,
            co2_saved=kilograms * costs.hours / 1000,
            net_value=saving - costs.annual(sum(item.cost for item in equipment)),
            margin=self.margin(*ends),
            equipment=tuple(equipment),
            details=details,
        )

    def _caveats(self, ends: Sequence[Stretch]) -> Iterator[str]:
        if margin := self.margin(*ends):
            rough = listing(s.stream for each in ends for s in each.sides if s.stream in self._margins)
            yield f"It keeps {margin:.0f} K beyond ΔTmin, because the curve of {rough} is in doubt."
        for stream in (each.stream for each in ends):
            if stream.role == "outlet":
                yield f"Check that the fluid may leave at {stream.t_target:z.0f} °C; its heat is an estimate."
            elif stream.role == "heater" and stream.t_supply < 0:
                yield "Check that the plant doesn't do so already: so cold a heater is often an exchanger."

    def _film(self, stream: Stream) -> float:
        costs = self.study.costs
        is_latent = (
            stream.role in ("condenser", "reboiler") and abs(stream.t_target - stream.t_supply) < NARROW
        )
        return stream.htc or (costs.htc_latent if is_latent else costs.htc)


def _sum(loads: Iterable[Load], nature: Nature) -> float:
    return math.fsum(duty for level, duty in loads if level.nature == nature)


def span(stream: Stream) -> str:
    """
    >>> span(Stream("C", 20, 80.2, cp=1)), span(Stream("C", 99.9, 100, cp=1))
    ('from 20 to 80 °C', 'at 100 °C')
    """
    start, end = (f"{t:z.0f}" for t in (stream.t_supply, stream.t_target))
    return f"at {start} °C" if start == end else f"from {start} to {end} °C"


def surface(item: Item) -> str:
    return f"{figure(float(f'{item.size:.2g}'), 2)} m²" + f" in {item.items} shells" * (item.items > 1)
