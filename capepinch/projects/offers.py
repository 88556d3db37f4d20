"""Asks every kind of project what it can do with the heat that is still free."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache
from operator import attrgetter

from ..economics.ladder import yearly_cost
from .column_pressure import column_pressure
from .exchanger import exchanger
from .heat_pump import heat_pump
from .loop import loop
from .project import Project
from .recompression import recompression
from .situation import Situation
from .steam import steam
from .stretches import Stretch

Match = Callable[[Stretch, Stretch, Situation], Iterator[Project]]
"""A kind that passes heat from a source to a sink. It yields its variants, or nothing."""
MATCHES: tuple[Match, ...] = exchanger, loop, recompression, heat_pump, column_pressure
USES: tuple[Callable[[Stretch, Situation], Iterator[Project]], ...] = (steam,)
"""The kinds that need only a source."""

MOST_STRETCHES = 16
"""Of each kind, the largest so many are tried at each step."""
WORTHWHILE = 0.005
"""A project must move this share of today's heating or cooling, whichever is less but not nothing."""

Free = tuple[Stretch, ...]


class Offers:
    def __init__(self, plant: Situation) -> None:
        self._plant = plant
        self.at_first: Free = tuple(run.whole for run in plant.runs)
        self._least = WORTHWHILE * min(
            filter(None, (plant.today.hot_utility, plant.today.cold_utility)), default=0
        )
        self._matches = cache(self._all_matches)
        self._uses = cache(lambda source: [each for use in USES for each in use(source, plant)])

    def among(self, free: Free) -> Iterator[Project]:
        """Each stands alone, and claims only what is free."""
        sources = self._largest(each for each in free if each.run.stream.kind == "hot")
        sinks = self._largest(each for each in free if each.run.stream.kind == "cold")
        found = [project for source in sources for project in self._uses(source)]
        for source in (*sources, *(tail for each in sources for tail in each.refrigerated())):
            found += (project for sink in sinks for project in self._matches(source, sink))
        return (p for p in found if p.duty >= self._least and fits(p, free))

    def _largest(self, stretches: Iterable[Stretch]) -> list[Stretch]:
        large = (each for each in stretches if each.duty >= self._least)
        return sorted(large, key=attrgetter("duty"), reverse=True)[:MOST_STRETCHES]

    def _all_matches(self, source: Stretch, sink: Stretch) -> Sequence[Project]:
        if yearly_cost([*source.loads, *sink.loads]) <= 0 or not self._plant.allows(source, sink):
            return ()
        return [project for match in MATCHES for project in match(source, sink, self._plant)]


def fits(project: Project, free: Free) -> bool:
    return all(any(each.holds(claim) for each in free) for claim in project.claims)


def after(project: Project, free: Free) -> Free:
    for claim in project.claims:
        free = tuple(rest for each in free for rest in (each.around(claim) if each.holds(claim) else (each,)))
    return free
