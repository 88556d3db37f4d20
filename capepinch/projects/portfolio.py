"""The projects that are worth most together, and the best of the rest as ideas.

Each project gets the heat that the earlier ones leave, so all can be built. A beam search picks them, since
the best single project is not always the best start.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from ..diagnosis.existing import Current
from ..economics.ladder import Ladder
from ..model.plant import Plant
from ..model.quantities import Unwritten
from ..model.settings.costs import Costs
from ..model.stream import Stream
from ..targeting.process import Process
from .ideas import ideas, objection
from .offers import Free, Offers, after
from .project import Project
from .situation import Situation

MOST_PROJECTS = 8
BEAM = 4
NOTABLE = 0.01
"""A further project must add this share to the worth of the plan."""


@dataclass(frozen=True)
class Portfolio:
    projects: tuple[Project, ...] = ()
    """All can be built together. The best comes first."""
    ideas: tuple[Project, ...] = ()
    """Each stands alone, and says why it is no project."""
    lines: Unwritten[tuple[Stream, ...]] = ()
    """The heaters, or coolers, in series that a project or an idea names as one stream."""


class _Plan(NamedTuple):
    worth: float
    projects: tuple[Project, ...]
    free: Free


def portfolio(plant: Plant, process: Process, today: Current | None, ladder: Ladder) -> Portfolio:
    """Empty where the source doesn't tell what the plant buys today."""
    if today is None:
        return Portfolio()
    situation = Situation(plant, process, today, ladder)
    offers = Offers(situation)
    chosen = _ranked(_best_plan(offers, situation))
    others = ideas(list(offers.among(offers.at_first)), chosen, situation)
    ends = (end for project in (*chosen, *others) for end in (project.source, project.sink) if end)
    lines = {end.stream.name: end.line for end in ends if end.members[1:]}
    return Portfolio(chosen, others, tuple(lines.values()))


def reworked(chosen: Sequence[Project], situation: Situation) -> list[Project | None]:
    """Some of a plant's projects, each worked out again without the others. None is one that then fails."""
    offers, costs = Offers(situation), situation.study.costs
    free, again = offers.at_first, {}
    for old in sorted(chosen, key=lambda project: project.turn):
        alike = (new for new in offers.among(free) if _place(new) == _place(old))
        if new := max(alike, key=lambda project: _worth(project, costs), default=None):
            again[old], free = replace(new, turn=old.turn), after(new, free)
    return [again.get(old) for old in chosen]


def _place(project: Project) -> tuple[object, ...]:
    return project.kind, project.source.run.sides, project.sink and project.sink.run.sides


def _worth(project: Project, costs: Costs) -> float:
    """Its net value, with capital written off within the payback limit.

    So a dearer plan wins only if the extra investment pays back in time as well.
    """
    return project.saving - project.cost / max(costs.payback_limit, 1e-9)


def _best_plan(offers: Offers, plant: Situation) -> tuple[Project, ...]:
    costs = plant.study.costs

    def extensions(plan: _Plan) -> Iterator[_Plan]:
        paying = (
            p for p in offers.among(plan.free) if p.payback <= costs.payback_limit and not objection(p, plant)
        )
        best_of: dict[tuple[object, ...], Project] = {}
        for project in sorted(paying, key=lambda project: -_worth(project, costs)):
            best_of.setdefault(_place(project), project)
        for project in list(best_of.values())[: BEAM + 2]:
            if (worth := _worth(project, costs)) >= NOTABLE * plan.worth:
                yield _Plan(plan.worth + worth, (*plan.projects, project), after(project, plan.free))

    best = _Plan(0.0, (), offers.at_first)
    beam = [best]
    for _ in range(MOST_PROJECTS):
        distinct = {frozenset(plan.projects): plan for old in reversed(beam) for plan in extensions(old)}
        # The beam starts wider: a small preheater may have to come before a large project on its stream.
        beam = sorted(distinct.values(), key=lambda plan: -plan.worth)[: BEAM if best.projects else BEAM + 2]
        if beam and beam[0].worth > best.worth * (1 + 1e-9):
            best = beam[0]
    return best.projects


def _ranked(projects: Iterable[Project]) -> tuple[Project, ...]:
    numbered = (replace(project, turn=turn) for turn, project in enumerate(projects))
    return tuple(sorted(numbered, key=lambda project: -project.net_value))
