"""Has an adapter draw projects into a copy of a flowsheet, and sets the simulator's figures beside ours."""

import math
from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Literal

from ..model.changes import Drawing, Editor, NewExchanger, Section, Trial
from ..model.errors import CapePinchError
from ..model.plant import Notice
from ..model.quantities import Kelvin, Kilowatts, MassFlow, PerYear, Unwritten, Written
from ..targeting.approach import course
from .findings import Findings
from .schemes import BY_HAND, Scheme, schemes

AGREEMENT = 0.02
"""The share by which a simulated saving, a flow of steam or a product's flows may be off."""
APPROACH_SLACK, MOST_DRIFT = 2.0, 1.0
"""K by which an exchanger may miss ΔTmin, which is the accuracy of curves, and a product may move."""

Status = Literal["not yet solved", "confirmed", "disagrees", "failed"]


@dataclass(frozen=True)
class DrawnProject:
    number: int
    kind: str
    description: str
    hot: tuple[str, ...]
    cold: tuple[str, ...]
    """Names of the plant's streams. A boiler has no cold one."""
    exchangers: tuple[str, ...]
    """Their tags in the copy."""
    stand_ins: tuple[str, ...]
    """Its condensers and reboilers, whose own duties don't fall in the copy."""
    cost: Written[float]
    saving: PerYear
    """Estimates, as the project has them."""
    required_approach: Kelvin
    listed: Kilowatts
    """Its duty among all the plant's projects. Without some of them, it may get more or less heat."""
    predicted: Kilowatts
    predicted_approach: Kelvin
    predicted_steam: MassFlow | None
    simulated: Kilowatts | None = None
    """Its part in the fall of its old units' duties; of the unit that is furthest from the prediction."""
    simulated_approach: Kelvin | None = None
    simulated_steam: MassFlow | None = None

    @property
    def saving_is_off(self) -> bool:
        return _is_off(self.simulated, self.predicted)

    @property
    def steam_is_off(self) -> bool:
        return _is_off(self.simulated_steam, self.predicted_steam or 0.0)

    @property
    def is_too_close(self) -> bool:
        least = max(self.required_approach - APPROACH_SLACK, 0.0)
        return self.simulated_approach is not None and not self.simulated_approach > least


@dataclass(frozen=True)
class LeftOut:
    number: int
    kind: str
    name: str
    why_not: str


@dataclass(frozen=True)
class TrimUnit:
    """The duty of an old heater, cooler or drum."""

    name: str
    before: Kilowatts
    predicted: Kilowatts
    simulated: Kilowatts | None


@dataclass(frozen=True)
class Application:
    source: str
    currency: str
    projects: tuple[DrawnProject, ...]
    left_out: tuple[LeftOut, ...]
    trim_units: tuple[TrimUnit, ...] = ()
    changes: tuple[str, ...] = ()
    """What else had to change."""
    failure: str | None = None
    """Why the simulator couldn't solve the copy."""
    warnings: tuple[Notice, ...] = ()
    """Those of the analysis that cast doubt on a project that is drawn."""
    trial: Unwritten[Trial | None] = None

    @property
    def status(self) -> Written[Status]:
        if self.trial is None:
            return "failed" if self.failure else "not yet solved"
        off = any(p.saving_is_off or p.steam_is_off or p.is_too_close for p in self.projects)
        return "disagrees" if off or self.products_have_moved else "confirmed"

    @property
    def temperature_drift(self) -> Kelvin | None:
        return self.trial.temperature_drift.size if self.trial and self.trial.temperature_drift else None

    @property
    def flow_drift(self) -> Written[float | None]:
        return self.trial.flow_drift.size if self.trial and self.trial.flow_drift else None

    @property
    def products_have_moved(self) -> bool:
        return not ((self.temperature_drift or 0.0) <= MOST_DRIFT and (self.flow_drift or 0.0) <= AGREEMENT)


def chosen(findings: Findings, numbers: Collection[int] | None) -> list[int]:
    """The numbers of the projects that are meant, which count from 1; by default all."""
    count = len(findings.projects)
    if not count:
        raise CapePinchError(
            "it has no project that pays, so no copy is written. `capepinch analyze` shows the ideas, and "
            "--payback admits slower ones."
        )
    if numbers is None:
        return list(range(1, count + 1))
    if not numbers or max(numbers) > count:
        wish = f"there is no project {max(numbers)}" if numbers else "no project is named"
        raise CapePinchError(
            f"{wish}. `capepinch analyze` lists {f'1 to {count}' if count > 1 else 'only 1'}."
        )
    return sorted(set(numbers))


def apply(findings: Findings, editor: Editor, numbers: Collection[int] | None, *, live: bool) -> Application:
    """Draw what can be drawn. Where that is nothing, the application has no projects."""
    drawable, left_out = _sorted_out(findings, editor, chosen(findings, numbers))
    application = Application(findings.source, findings.bill.currency, (), left_out)
    if not drawable:
        return application
    exchangers = [exchanger for scheme in drawable for exchanger in scheme.exchangers]
    drawing = editor.draw(exchangers)
    outcome = editor.solve() if live else None
    trial = outcome if isinstance(outcome, Trial) else None
    taken = _taken(exchangers, drawing)
    return replace(
        application,
        projects=tuple(_projects(findings, drawable, drawing, trial, taken)),
        trim_units=tuple(_trim_units(findings, taken, trial)),
        changes=drawing.remarks,
        failure=outcome if isinstance(outcome, str) else None,
        warnings=tuple(_warnings(findings, exchangers)),
        trial=trial,
    )


def _sorted_out(
    findings: Findings, editor: Editor, numbers: list[int]
) -> tuple[list[Scheme], tuple[LeftOut, ...]]:
    """A project assumes those before it, so the rest is worked out again whenever one drops out."""
    left_out, wanted = [], schemes(findings, numbers)
    while reasons := {s.number: reason for s in wanted if (reason := s.why_not or _obstacle(editor, s))}:
        # What waits for a project that can't be drawn gets another try without that one.
        out = [s for s in wanted if s.number in reasons]
        out = [s for s in out if s.project.kind in BY_HAND or not s.why_not] or out
        left_out += [LeftOut(s.number, s.project.kind, s.project.name, reasons[s.number]) for s in out]
        wanted = schemes(findings, [scheme.number for scheme in wanted if scheme not in out])
    return wanted, tuple(sorted(left_out, key=lambda project: project.number))


def _obstacle(editor: Editor, scheme: Scheme) -> str | None:
    return next(filter(None, map(editor.obstacle, scheme.exchangers)), None)


def _sections(exchanger: NewExchanger) -> tuple[Section, ...]:
    """Those on the plant's own streams."""
    return (exchanger.hot,) if exchanger.water else (exchanger.hot, exchanger.cold)


def _taken(exchangers: Sequence[NewExchanger], drawing: Drawing) -> dict[str, float]:
    """The kW that all new exchangers take over from each old unit that is piped."""
    taken: dict[str, float] = defaultdict(float)
    for stream, start, end in (section for exchanger in exchangers for section in _sections(exchanger)):
        if stream.name not in drawing.stand_ins and stream.role != "outlet":
            taken[stream.name] += end - start
    return dict(taken)


def _warnings(findings: Findings, exchangers: Sequence[NewExchanger]) -> Iterator[Notice]:
    names = {section.stream.name for exchanger in exchangers for section in _sections(exchanger)}
    return (n for n in findings.warnings if n.code == "twin-named" or (n.doubt and names & set(n.streams)))


def _trim_units(findings: Findings, taken: Mapping[str, float], trial: Trial | None) -> Iterator[TrimUnit]:
    for stream in findings.streams:
        if stream.name in taken:
            simulated = stream.duty - trial.relief[stream.name] if trial else None
            yield TrimUnit(stream.name, stream.duty, max(stream.duty - taken[stream.name], 0.0), simulated)


def _projects(
    findings: Findings,
    drawn: Sequence[Scheme],
    drawing: Drawing,
    trial: Trial | None,
    taken: Mapping[str, float],
) -> Iterator[DrawnProject]:
    done, dt_min = 0, findings.study.dt_min
    for scheme in drawn:
        own = scheme.exchangers
        places, done = slice(done, done + len(own)), done + len(own)
        hot = tuple(dict.fromkeys(e.hot.stream.name for e in own))
        cold = tuple(dict.fromkeys(e.cold.stream.name for e in reversed(own) if not e.water))
        project = DrawnProject(
            scheme.number,
            scheme.project.kind,
            scheme.project.description,
            hot,
            cold,
            drawing.tags[places],
            stand_ins=tuple(name for name in (*hot, *cold) if name in drawing.stand_ins),
            cost=scheme.project.cost,
            saving=scheme.project.saving,
            required_approach=min(
                e.hot.stream.contribution(dt_min) + e.cold.stream.contribution(dt_min) for e in own
            ),
            listed=findings.projects[scheme.number - 1].duty,
            predicted=sum(exchanger.hot.duty for exchanger in own),
            predicted_approach=min(course(e.hot.curve, e.cold.curve).least_approach for e in own),
            predicted_steam=own[0].water.flow if own[0].water else None,
        )
        yield _with_trial(project, own, places, trial, taken) if trial else project


def _with_trial(
    project: DrawnProject,
    own: Sequence[NewExchanger],
    places: slice,
    trial: Trial,
    taken: Mapping[str, float],
) -> DrawnProject:
    def saving(exchanger: NewExchanger, duty: float) -> float:
        names = [section.stream.name for section in _sections(exchanger)]
        falls = [exchanger.hot.duty * trial.relief[name] / taken[name] for name in names if name in taken]
        return max([duty, *falls], key=lambda fall: (math.isnan(fall), abs(fall - exchanger.hot.duty)))

    ratings = trial.exchangers[places]
    approaches = [course(*rating.curves).least_approach for rating in ratings if rating.curves]
    return replace(
        project,
        simulated=sum(map(saving, own, (rating.duty for rating in ratings))),
        simulated_approach=min(approaches) if len(approaches) == len(own) else None,
        simulated_steam=trial.steam.get(own[0].cold.stream.name),
    )


def _is_off(simulated: float | None, predicted: float) -> bool:
    return simulated is not None and not abs(simulated - predicted) <= AGREEMENT * predicted
