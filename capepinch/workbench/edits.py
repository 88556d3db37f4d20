"""From what a form of the page holds to the study that it asks for."""

import hashlib
from argparse import ArgumentTypeError
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import fields, replace
from itertools import count
from typing import Any, cast, get_args

from ..cli.specs import number_in
from ..model.errors import CapePinchError, located
from ..model.settings.declaration import key_of
from ..model.settings.study import Study
from ..model.steam import Steam
from ..projects.project import Project
from .bench import Answer
from .uses import Use, forbidding, matches, switched

Form = Mapping[str, str]

PRICES = {
    "fuel_price": "Fuel, {} per MWh",
    "power_price": "Electricity, {} per MWh",
    "heating_price": "All heating, {} per kW and year",
    "cooling_price": "All cooling, {} per kW and year",
    "hours": "Hours a year",
    "payback_limit": "Longest payback, years",
    "ambient": "Surroundings, °C",
}
LEVEL = {"pressure": "bar abs.", "t_sat": "boils, °C", "t_feed": "feed, °C", "t_final": "final, °C"}
NEW_PRESSURES = (10, 4, 40, 2, 20, 60)  # bar
OUTDATED = "That is no longer on the page, since the plant has changed. Look again."


def key(thing: object) -> str:
    """What stands for a name in a form. A name itself may hold characters that a page can't."""
    return hashlib.sha256(ascii(thing).encode()).hexdigest()[:12]


def ticks(projects: Sequence[Project]) -> list[str]:
    """The name of each project's box. It is not its number, which any change may give to another."""
    names = [project.name for project in projects]
    return [f"project-{key((name, names[:place].count(name)))}" for place, name in enumerate(names)]


def _dt_min(now: Answer, form: Form) -> Study:
    return replace(now.study, **_numbers(now.study, ["dt_min"], form))


def _prices(now: Answer, form: Form) -> Study:
    costs = replace(now.study.costs, **_numbers(now.study.costs, PRICES, form))
    utilities = []
    for each in now.findings.study.utilities:
        with located(each.name):
            utilities.append(replace(each, **_numbers(each, ["price"], form, key(each.name))))
    if tuple(utilities) == now.findings.study.utilities:  # which may be the table's own, and then stay there
        return replace(now.study, costs=costs)
    return replace(now.study, costs=costs, utilities=tuple(utilities))


def _steam(now: Answer, form: Form) -> Study:
    levels = []
    for place, level in enumerate(now.study.steam):
        if form.get("without") != str(place):
            with located(f"level {place + 1}"):
                levels.append(replace(level, **_numbers(level, LEVEL, form, str(place))))
    if "add" in form:
        taken = {level.pressure for level in levels}
        pressure = next(p for each in (NEW_PRESSURES, count(1)) for p in each if p not in taken)
        levels.append(Steam(pressure, value=levels[-1].value if levels else None))
    return replace(now.study, steam=tuple(levels))


def _stream(now: Answer, form: Form) -> Study:
    names = {key(stream.name): stream.name for stream in now.findings.streams}
    if (name := names.get(form.get("stream", ""))) is None or form.get("use") not in get_args(Use):
        raise CapePinchError(OUTDATED)
    return switched(now.study, now.findings, now.saved.plant(now.study), name, cast(Use, form["use"]))


def _forbid(now: Answer, form: Form) -> Study:
    for pairs in map(matches, now.findings.projects):
        if key(pairs) == form.get("match"):
            return forbidding(now.study, [*now.study.forbidden, *pairs])
    raise CapePinchError(OUTDATED)


def _allow(now: Answer, form: Form) -> Study:
    return forbidding(now.study, [pair for pair in now.study.forbidden if key(pair) != form.get("match")])


def _numbers(settings: Any, names: Collection[str], form: Form, row: str = "") -> dict[str, Any]:
    """The fields of a dataclass that the form holds. They may carry a unit, as they may after a flag."""
    values: dict[str, float | None] = {}
    for declared in fields(settings):
        if declared.name in names and (text := form.get(f"{declared.name}{row}")) is not None:
            values[declared.name] = _number(text, key_of(declared))
            if values[declared.name] is None and declared.default is not None:
                raise CapePinchError(f"{key_of(declared)} needs a number.")
    return values


def _number(text: str, study_key: str) -> float | None:
    if "," in text:
        raise CapePinchError(f"{text!r} could be read in two ways. Write a decimal point, and no commas.")
    try:
        return number_in(study_key)(text) if text.strip() else None
    except ArgumentTypeError as error:
        raise CapePinchError(str(error)) from None


EDITS: dict[str, Callable[[Answer, Form], Study]] = {
    "dt-min": _dt_min,
    "prices": _prices,
    "steam": _steam,
    "stream": _stream,
    "forbid": _forbid,
    "allow": _allow,
}
