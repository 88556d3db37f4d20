"""A project as the exchangers that a flowsheet needs for it, each between one hot and one cold stream."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import accumulate, pairwise
from typing import NamedTuple

from ..model.changes import Feedwater, NewExchanger, Section
from ..model.stream import Stream
from ..projects.portfolio import reworked
from ..projects.project import Project
from ..projects.situation import Situation
from ..projects.steam import Boiler
from ..projects.stretches import Stretch
from ..targeting.approach import course
from .findings import Findings

SLIVER = 1e-3
"""Of a project's duty: so little heat gets no exchanger of its own, and is no gap between two."""
BY_HAND = {
    "loop": "A loop needs a fluid and a circuit of its own, which must be drawn by hand.",
    "recompression": "A compressor on a column's vapour means redrawing the column by hand.",
    "heat_pump": "A heat pump needs a refrigerant and a cycle of its own, which must be drawn by hand.",
    "column_pressure": "A column at another pressure must be set up, and checked, by hand.",
}
DEPENDENT = "It works only together with a project that is not drawn."


class Scheme(NamedTuple):
    number: int
    project: Project
    exchangers: tuple[NewExchanger, ...]
    why_not: str | None = None
    """Why no flowsheet could take it."""


def schemes(findings: Findings, numbers: Sequence[int]) -> list[Scheme]:
    """Of the projects with these numbers, from 1. Unless they are all, each is worked out again."""
    listed = [findings.projects[number - 1] for number in numbers]
    built: Sequence[Project | None] = listed
    if listed and len(listed) < len(findings.projects):
        assert findings.current
        situation = Situation(findings.plant, findings.process, findings.current, findings.bill.ladder)
        built = reworked(listed, situation)
    streams = {stream.name: stream for stream in findings.streams}
    taken = [end for project in built if project for end in (project.source, project.sink) if end]
    found = []
    for number, old, new in zip(numbers, listed, built, strict=True):
        reason = BY_HAND.get(old.kind) or (_gap(new, taken) if new else DEPENDENT)
        exchangers = tuple(_exchangers(number, new, streams)) if new and not reason else ()
        found.append(Scheme(number, new or old, exchangers, reason))
    return found


def _gap(project: Project, taken: Sequence[Stretch]) -> str | None:
    """A new exchanger stands ahead of the old unit, so it can't take heat from the middle of its duty."""
    for own in filter(None, (project.source, project.sink)):
        first = own.sides[0]
        before = [side for other in taken if other.run is own.run for side in other.sides]
        whole = next(side for side in own.run.sides if side.stream == first.stream)
        served = sum(side.duty for side in before if side.stream == first.stream and side.start < first.start)
        if first.start - whole.start - served > SLIVER * project.duty:
            return (
                f"It takes only the last part of the duty of {first.stream}. "
                f"Draw that as two units in series, which meet at {own.stream.t_supply:z.1f} °C."
            )
    return None


def _exchangers(number: int, project: Project, streams: Mapping[str, Stream]) -> Iterator[NewExchanger]:
    """In the order in which the hot fluid meets them: one for each pair of old units that face each other."""
    hot, water = _sections(project.source, streams), None
    if isinstance(boiler := project.details, Boiler):
        name, share = f"steam of project {number}", boiler.level.dt_contribution
        cold = [Section(replace(project.cold, name=name, dt_contribution=share), 0.0, project.cold.duty)]
        water = Feedwater(*boiler)
    else:
        assert project.sink
        cold = _sections(project.sink, streams)
    cuts = sorted({*_edges(hot), *(1 - edge for edge in _edges(cold))})
    pairs = [(_part(hot, a, b), _part(cold, 1 - b, 1 - a)) for a, b in pairwise(cuts) if b - a > SLIVER]
    surfaces = [course(giving.curve, taking.curve).conductance(giving.duty) for giving, taking in pairs]
    for place, (pair, surface) in enumerate(zip(pairs, surfaces, strict=True), 1):
        tag = f"{'WHB' if water else 'HX'}-{number}" + f".{place}" * (len(pairs) > 1)
        yield NewExchanger(tag, *pair, project.area * surface / sum(surfaces), water)


def _sections(stretch: Stretch, streams: Mapping[str, Stream]) -> list[Section]:
    return [Section(streams[side.stream], side.start, side.end) for side in stretch.sides]


def _edges(sections: Sequence[Section]) -> list[float]:
    """Where a fluid passes from one to the next, as shares of their duty."""
    heats = list(accumulate((section.duty for section in sections), initial=0.0))
    return [heat / heats[-1] for heat in heats]


def _part(sections: Sequence[Section], first: float, last: float) -> Section:
    """What lies between two shares of the duty, which no edge parts."""
    total, edges = sum(section.duty for section in sections), _edges(sections)
    index = max(n for n, edge in enumerate(edges[:-1]) if edge <= (first + last) / 2)
    stream, start, end = sections[index]
    lengths = (max(share - edges[index], 0.0) * total for share in (first, last))
    return Section(stream, *(min(start + length, end) for length in lengths))
