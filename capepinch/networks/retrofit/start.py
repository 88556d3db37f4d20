"""From today's network to the problem of the search, and to the solution that it starts from."""

import math
from collections.abc import Iterator
from dataclasses import replace

from ...economics.exchanger_cost import exchanger_cost
from ...economics.ladder import KINDS, Ladder
from ...model.settings.costs import Costs
from ..annealing.pricing import priced_problem
from ..annealing.problem import Installed, Problem, Service, Solution
from ..annealing.state import NEW_BRANCH, NEW_STAGE, SAME_BRANCH
from ..supplies import for_cycles
from .equipment import Existing
from .today import Today

REPIPING = 0.5
"""What it costs to move an exchanger to other pipes, as a share of a new one of its size. Assumed."""
SPARE = 1e-6
"""The share of area that a unit is granted beyond today's need, for rounding."""
RELUCTANCE = 1e-3
"""What a kW more or less in an existing unit has to save at least, as a share of the bill for a kW."""


def repiping_cost(existing: Existing, costs: Costs) -> float:
    return REPIPING * exchanger_cost(existing.area, costs)


def problem_of(today: Today, ladder: Ladder) -> Problem:
    """Capital is spread over the years within which it has to pay back."""
    costs, names = ladder.study.costs, {stream.name for stream in today.streams}
    own = dict.fromkeys(each.supply for each in today.units if each.supply)
    cycles = [supply for kind in KINDS if (supply := for_cycles(kind, today.streams, ladder, names))]
    yearly = 1 / max(costs.payback_limit, 1e-6)
    problem = priced_problem(today.streams, ladder, today.forbidden, [*own, *cycles], yearly, glide=False)
    installed = [
        Installed(
            each.area * (1 + SPARE),
            each.resistance,
            each.approach,
            yearly * repiping_cost(each, costs) if math.isfinite(each.area) else 0.0,
            (each.sides[0].start, each.sides[-1].start),
            (each.sides[0].end, each.sides[-1].end),
            each.unit.duty,
            bool(each.fixed),
        )
        for each in today.units
    ]
    bill = sum(each.unit.duty * abs(each.supply.level.price) for each in today.units if each.supply)
    reluctance = RELUCTANCE * bill / sum(stream.duty for stream in today.streams)
    return replace(
        problem,
        services=list(_at_hand(problem, today, ladder)),
        existing=installed,
        change_penalty=reluctance,
    )


def _at_hand(problem: Problem, today: Today, ladder: Ladder) -> Iterator[Service]:
    """Beyond the mildest, a default level serves a stream only if it does so today, or if it would finish it.

    The plant may not have the others, and a row of refrigerants that it lacks is no saving.
    """
    bought = {(each.sides[0].stream, each.supply.level) for each in today.units if each.supply}
    bought |= {(stream.name, ladder.level_for(stream)) for stream in today.streams}
    everywhere = [*ladder.study.utilities, *(ladder.levels[kind][0].utility for kind in KINDS)]
    for service in problem.services:
        supply = service.supply
        if not supply or supply.assumed or supply.only is not None or supply.level.utility in everywhere:
            yield service
        elif only := frozenset(name for name, level in bought if level == supply.level):
            yield service._replace(supply=supply._replace(only=only))


def solution_of(today: Today, problem: Problem) -> Solution:
    solution, count = problem.empty(), len(today.streams)
    members: dict[object, int] = {stream.name: n for n, stream in enumerate(today.streams)}
    members |= {service.supply: n for n, service in enumerate(problem.services, count)}
    for number, each in enumerate(today.units):
        record = solution.units[number]
        record["duty"], record["shell"], record["in_use"] = each.unit.duty, number, True
        record["member"] = [members[s.stream if s else each.supply] for s in (each.unit.hot, each.unit.cold)]
    free = len(today.units)
    for n, (stream, stages) in enumerate(zip(today.streams, today.stages, strict=True)):
        slots: list[tuple[int, int, float]] = []
        for stage in stages:
            units = [[today.units[number].unit for number in branch] for branch in stage]
            total = sum(unit.duty for branch in units for unit in branch)
            for branch, (first, *rest) in zip(units, stage, strict=True):
                side = branch[0].hot if stream.kind == "hot" else branch[0].cold
                assert side
                weight = side.share * total / sum(unit.duty for unit in branch)
                slots.append((first, NEW_STAGE if branch is units[0] else NEW_BRANCH, weight))
                slots += [(number, SAME_BRANCH, weight) for number in rest]
        vented = stream.duty - sum(today.units[number].unit.duty for number, _, _ in slots)
        if stream.soft and vented > 1e-9 * stream.duty:
            record = solution.units[free]
            record["duty"], record["member"], record["in_use"] = vented, (n, members[None]), True
            slots.append((free, NEW_STAGE, 1.0))
            free += 1
        solution.slots[n, : len(slots)], solution.slot_count[n] = slots, len(slots)
    return solution
