"""From a solution to named units on real streams."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from ...model.plant import Side
from ..network import Layout, Mixer, Unit
from .problem import Problem, Solution
from .state import COLD, HOT, NEW_STAGE, SAME_BRANCH, Record


def layout_of(solution: Solution, problem: Problem, existing: Sequence[str] = ()) -> tuple[Layout, list[int]]:
    """The layout, and the number that each of its units has in the solution.

    `existing` are the names of today's units. The others are named by their kind, from the hottest on.
    """
    units = {
        number: _unit(record, problem)
        for number, record in enumerate(solution.units)
        if record["duty"] > 0 and not _is_vent(record, problem)
    }
    streams = {stream.name: stream for stream in problem.streams}

    def order(number: int) -> tuple[bool, bool, float, float]:
        unit = units[number]
        hot, cold = unit.flows(streams)
        return not unit.cold, not unit.hot, -round(hot.t_supply, 3), -round(cold.t_supply, 3)

    numbers, count = sorted(units, key=order), Counter[str]()
    for number in numbers:
        unit = units[number]
        prefix = "HX" if unit.hot and unit.cold else "CLR" if unit.hot else "HTR"
        shell = int(solution.units["shell"][number])
        is_new = not 0 <= shell < len(existing)
        name = None if is_new else existing[shell]
        while name is None or (is_new and name in existing):
            count[prefix] += 1
            name = f"{prefix}{count[prefix]}"
        units[number] = replace(unit, name=name)
    mixers = (mixer for stream in range(len(streams)) for mixer in _mixers(solution, stream, problem, units))
    return Layout(tuple(problem.streams), tuple(units[n] for n in numbers), tuple(mixers)), numbers


def _is_vent(record: Record, problem: Problem) -> bool:
    service = int(record["member"][COLD]) - len(problem.streams)
    return service >= 0 and not problem.services[service].supply


def _unit(record: Record, problem: Problem) -> Unit:
    duty, sides, service = float(record["duty"]), list[Side | None](), None
    for side in (HOT, COLD):
        number, start, end = (
            int(record["member"][side]),
            float(record["start"][side]),
            float(record["end"][side]),
        )
        if number < len(problem.streams):
            stream, share = problem.streams[number], duty / (end - start)
            sides.append(Side(stream.name, start, min(end, stream.duty), share if share < 1 - 1e-9 else 1.0))
        else:
            service = problem.services[number - len(problem.streams)]
            sides.append(None)
    served = sides[HOT] or sides[COLD]
    return service.unit("", served, duty) if service and served else Unit("", sides[HOT], sides[COLD])


def _mixers(solution: Solution, stream: int, problem: Problem, units: Mapping[int, Unit]) -> Iterator[Mixer]:
    stages: list[list[list[Side]]] = []
    for number, joint, _ in solution.slots[stream, : solution.slot_count[stream]].tolist():
        if joint == NEW_STAGE:
            stages.append([])
        if joint != SAME_BRANCH:
            stages[-1].append([])
        if (unit := units.get(number)) and (
            side := unit.hot if problem.streams[stream].kind == "hot" else unit.cold
        ):
            stages[-1][-1].append(side)
    for stage in stages:
        branches = [branch for branch in stage if branch]
        ends = [branch[-1].end for branch in branches]
        if ends and max(ends) - min(ends) > 1e-9 * max(ends):
            yield Mixer(tuple(branch[-1] for branch in branches), branches[0][0].start)
