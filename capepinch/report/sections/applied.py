"""What `apply` has drawn, and what the simulator made of it: for the terminal, and for the drawing itself."""

import math
from collections.abc import Iterator, Mapping

from ...analysis.apply import Application, DrawnProject, LeftOut
from ...model.errors import listing
from ...model.units import figure, power, power_unit
from ...projects.project import Project
from ..blocks import Block, heading, note, paragraph, table
from ..figures import about
from .doubts import warnings

NOT_YET_SOLVED = "The copy is not yet solved, and still holds the old plant's results."


def overview(application: Application) -> Iterator[Block]:
    yield paragraph(application.source, "bold")
    trouble = application.status in ("failed", "disagrees")
    yield paragraph(" ".join(_verdict(application)), "yellow" if trouble else "")
    yield from _projects(application)
    yield from _trim_units(application)
    if application.changes:
        yield heading("Other changes")
        yield from map(paragraph, application.changes)
    if application.left_out:
        yield heading("Not drawn")
        yield from (paragraph(_left_out(project)) for project in application.left_out)
    if application.warnings:
        yield heading("What to doubt")
        yield from warnings(application.warnings, verbose=True)


def drawing_note(application: Application) -> list[str]:
    """Paragraphs for the text block in the copy."""
    verdict = list(_verdict(application))
    if application.trial is None and not application.failure:
        verdict = ["When these were added, the copy was not yet solved: the figures are predictions."]
    return [
        "Added by capepinch, to recover heat",
        *(_added(project, application.currency) for project in application.projects),
        *_stand_ins(application),
        *application.changes,
        *(f"Not drawn: {_left_out(project)}" for project in application.left_out),
        " ".join(verdict),
    ]


def nothing_drawn(application: Application) -> str:
    reasons = (f"  {_left_out(project)}" for project in application.left_out)
    return "\n".join(["none of these projects can be drawn, so no copy is written.", *reasons])


def by_hand(projects: Mapping[int, Project]) -> str:
    """The refusal for a source that can't be edited."""
    refusal = "only DWSIM files can be changed, so no copy is written."
    if not projects:
        return f"{refusal} There is no project to build by hand either."
    return "\n".join(
        [
            f"{refusal} Make these changes by hand:",
            *(
                f"  {n}. {project.description} It passes {power(project.duty)}."
                for n, project in projects.items()
            ),
            "Put each exchanger just upstream of the old heater or cooler, and have that hold its outlet.",
        ]
    )


def _verdict(application: Application) -> Iterator[str]:
    if application.failure:
        yield f"The simulator solves the untouched plant, but not the copy: {application.failure}."
        yield "The copy is written all the same, so that you can look into it."
    elif not (trial := application.trial):
        yield f"{NOT_YET_SOLVED} Open it in the simulator and solve it, or add --live."
    else:
        verb = "confirms" if application.status == "confirmed" else "DISAGREES with"
        yield f"The simulator has solved the copy, and {verb} the prediction."
        yield from (fault for project in application.projects for fault in _faults(project))
        drifts = [
            f"{factor * drift.size:.2f} {unit}" + f" ({drift.product})" * (not factor * drift.size < 0.005)
            for drift, factor, unit in (
                (trial.temperature_drift, 1, "K"),
                (trial.flow_drift, 100, "% in flow"),
            )
            if drift
        ]
        if drifts:
            yield f"The greatest drift of any product is {', and '.join(drifts)}."


def _faults(project: DrawnProject) -> Iterator[str]:
    name = f"Project {project.number}"
    if project.saving_is_off:
        yield f"{name} saves {_number(project.simulated)} kW in place of {figure(project.predicted)} kW."
    if project.steam_is_off:
        flows = _number(project.simulated_steam), _number(project.predicted_steam)
        yield f"{name} raises {flows[0]} kg/s of steam in place of {flows[1]} kg/s."
    if project.is_too_close:
        found, required = project.simulated_approach, project.required_approach
        yield f"{name} has a least approach of {found:.1f} K, where {required:g} K was asked for."
    if project.simulated_approach is None:
        yield f"{name} has no least approach, because the simulator's flashes failed along it."


def _projects(application: Application) -> Iterator[Block]:
    unit, size = power_unit(max(project.predicted for project in application.projects))
    solved = application.trial is not None
    yield heading("Projects drawn", "(predicted / simulated)" if solved else "(predicted)")

    def pair(predicted: str, simulated: str) -> str:
        return f"{predicted} / {simulated}" if solved else predicted

    rows = [
        (
            str(p.number),
            ", ".join(p.exchangers),
            _route(p),
            pair(figure(p.predicted / size), _number(p.simulated, size)),
            pair(
                f"{p.predicted_approach:.1f}",
                "?" if p.simulated_approach is None else f"{p.simulated_approach:.1f}",
            ),
        )
        for p in application.projects
    ]
    yield table(("", "Tag", "Heat", f">Saves, {unit}", ">Least\napproach, K"), rows)
    for p in application.projects:
        if p.predicted_steam is not None:
            flows = pair(figure(p.predicted_steam), _number(p.simulated_steam))
            yield paragraph(f"Project {p.number} raises {flows} kg/s of steam.")
        if not math.isclose(p.predicted, p.listed, rel_tol=0.005):
            yield paragraph(
                f"Project {p.number} was worked out again without those that are not drawn; "
                f"beside them it would pass {power(p.listed)}."
            )
    yield from map(note, _stand_ins(application))


def _trim_units(application: Application) -> Iterator[Block]:
    if units := application.trim_units:
        name, size = power_unit(max(unit.before for unit in units))
        decimals = len(figure(max(unit.before for unit in units) / size).partition(".")[2]) or 1
        shown = 3 if application.trial else 2
        yield heading("The old units, before and after", f"({name})")
        rows = (
            (
                u.name,
                *(
                    f"{(duty or 0) / size:z,.{decimals}f}"
                    for duty in (u.before, u.predicted, u.simulated)[:shown]
                ),
            )
            for u in units
        )
        yield table(("Unit", *(">Before", ">Predicted", ">Simulated")[:shown]), rows)


def _stand_ins(application: Application) -> Iterator[str]:
    if names := dict.fromkeys(name for project in application.projects for name in project.stand_ins):
        yield (
            f"A column's end can't be piped, so a loose stream stands in for {listing(names, most=20)}. "
            "It shows the temperatures; the column's own duty stays as it was."
        )


def _added(project: DrawnProject, currency: str) -> str:
    steam = "" if project.predicted_steam is None else f", raising {figure(project.predicted_steam)} kg/s"
    simulated = "" if project.simulated is None else f" (simulated: {_number(project.simulated)} kW)"
    what = f"{power(project.predicted)}{simulated}{steam}"
    why = f"It should save about {about(project.saving)} {currency} a year, for about {about(project.cost)}."
    return f"{project.number}. {listing(project.exchangers, most=20)}: {_route(project)}, {what}. {why}"


def _route(project: DrawnProject) -> str:
    return f"{listing(project.hot, most=20)} to {listing(project.cold, most=20) or 'steam'}"


def _left_out(project: LeftOut) -> str:
    return f"{project.number}. {project.name}. {project.why_not}"


def _number(value: float | None, size: float = 1.0) -> str:
    return figure(value / size) if value is not None and math.isfinite(value) else "?"
