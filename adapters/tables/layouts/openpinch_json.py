"""A problem in OpenPinch's JSON."""

from collections.abc import Iterator, Mapping
from itertools import pairwise
from typing import Any

from capepinch.model.errors import CapePinchError, listing, number, suggestion
from capepinch.model.plant import Notice, Plant
from capepinch.model.settings.study import Study
from capepinch.model.stream import temperature

from ..headings.units_of_measure import unit_of
from ..problems import Problems, quoted
from ..settings import refuse_settings
from ..utilities import not_read
from .stream_table.duties import RowDuty, duty_of
from .stream_table.openpinch_sheet import by_its_conventions
from .stream_table.segments import Segment, Traits, direction, streams_of

Json = Mapping[str, Any]

QUANTITIES = {  # key: the measure, the option that sets the unit of bare numbers, and that option's default
    "t_supply": ("temperature", "INPUT_UNIT_TEMPERATURE", "degC"),
    "t_target": ("temperature", "INPUT_UNIT_TEMPERATURE", "degC"),
    "temperature": ("temperature", "INPUT_UNIT_TEMPERATURE", "degC"),
    "heat_flow": ("heat flow", "INPUT_UNIT_HEAT_FLOW", "kW"),
    "cumulative_heat": ("heat flow", "INPUT_UNIT_HEAT_FLOW", "kW"),
    "heat_capacity_flowrate": ("heat capacity flow", "", "kW/K"),
    "dt_cont": ("temperature difference", "INPUT_UNIT_DELTA_T", "K"),
    "htc": ("film coefficient", "INPUT_UNIT_HTC", "kW/m2/K"),
}
OTHER_KEYS = {"zone", "name", "segments", "profile", "active", "price", "fluid_name", "fluid_phase"}
KNOWN_KEYS = {*QUANTITIES, *OTHER_KEYS, "p_supply", "p_target", "h_supply", "h_target"}


def read(document: Json, study: Study) -> Plant | None:
    if not isinstance(document.get("streams"), list):
        return None
    refuse_settings(study, "an OpenPinch problem", "decimal", "headings", "pair")
    options = document.get("options")
    values = _Values(options if isinstance(options, Mapping) else {}, study.table.period)
    _refuse_multipliers(document.get("zone_tree"))
    problems, segments = Problems("stream"), list[Segment]()
    for place, entry in enumerate(document["streams"], 1):
        name = str(entry.get("name") or "") if isinstance(entry, Mapping) else ""
        try:
            segments += _segments(_object(entry, "a stream"), place, name, values)
        except CapePinchError as error:
            problems.fault(place, name, error)
    streams = streams_of(by_its_conventions(segments, problems), problems)
    if values.assumed:
        units = listing(f"{key} in {unit}" for key, unit in values.assumed.items())
        problems.notices.append(Notice("assumed-units", f"Bare numbers are read as in OpenPinch: {units}."))
    if isinstance(utilities := document.get("utilities"), list) and utilities:
        names = [quoted(str(each.get("name"))) for each in utilities if isinstance(each, Mapping)]
        problems.notices.append(not_read(names))
    return Plant(streams, notices=tuple(problems.notices), origin="OpenPinch problem")


class _Values:
    """Reads a bare number, {"value", "unit"}, or {"values", "unit"} with one value for each period."""

    def __init__(self, options: Json, period: str | None) -> None:
        self.options = options
        self.assumed: dict[str, str] = {}
        ids = options.get("PROBLEM_PERIOD_IDS")
        self.periods = [str(each) for each in ids] if isinstance(ids, list) else []
        choices = listing(map(quoted, self.periods), 20)
        if period is None and len(self.periods) > 1:
            raise CapePinchError(
                f"it has the periods {choices}. Choose one in a study file:\n"
                f'  [table]\n  period = "{self.periods[0]}"'
            )
        if period is not None and period not in self.periods:
            known = f"It has {choices}." if self.periods else "It has none: remove period from [table]."
            raise CapePinchError(f"there is no period {quoted(period)}. {known}")
        self.index = self.periods.index(period) if period else 0

    def of(self, entry: Json, key: str) -> float | None:
        measure, option, default = QUANTITIES[key]
        value, spelling = entry.get(key), None
        if isinstance(value, Mapping):
            value, spelling = value.get("value", value.get("values")), value.get("unit", value.get("units"))
        if isinstance(value, list):
            if len(value) not in (1, len(self.periods)) or not value:
                raise CapePinchError(
                    f"{key} has {len(value)} values, not one for each of PROBLEM_PERIOD_IDS."
                )
            value = value[min(self.index, len(value) - 1)]
        if value is None:
            return None
        if not spelling:
            spelling = self.assumed[key] = str(self.options.get(option) or default)
        if not (unit := unit_of(str(spelling)[:100], measure)):
            raise CapePinchError(f"{key} is in {quoted(str(spelling))}, which is no known unit of {measure}.")
        return unit.convert(number(value, key))

    def needed(self, entry: Json, key: str) -> float:
        if (value := self.of(entry, key)) is None:
            raise CapePinchError(f"{key} is missing.")
        return value


def _segments(entry: Json, place: int, name: str, values: _Values) -> list[Segment]:
    if unknown := next((key for key in entry if key not in KNOWN_KEYS), None):
        raise CapePinchError(f"the key {quoted(unknown)} is unknown.{suggestion(unknown, KNOWN_KEYS)}")
    if not isinstance(active := entry.get("active", True), bool):
        raise CapePinchError("active must be true or false.")
    segments = []
    for part, t_supply, t_target, duty in _pieces(entry, values):
        own, htc = (values.of(entry if part.get(key) is None else part, key) for key in ("dt_cont", "htc"))
        traits = Traits(str(entry.get("zone") or "") or None, own, htc or None, included=active)
        kind = direction(temperature(t_supply), temperature(t_target))
        segments.append(Segment(place, name, t_supply, t_target, duty.heat, kind, traits, duty.mismatch))
    whole = direction(segments[0].t_supply, segments[-1].t_target)
    return [segment._replace(kind=segment.kind or whole) for segment in segments]


def _pieces(entry: Json, values: _Values) -> Iterator[tuple[Json, float, float, RowDuty]]:
    """Supply and target temperature and heat of each straight piece, after the object that holds it."""
    if entry.get("profile") is not None:
        listed = _objects(_object(entry["profile"], "profile").get("points"), "points", least=2)
        points = [(values.needed(p, "temperature"), values.needed(p, "cumulative_heat")) for p in listed]
        yield from (
            (entry, t0, t1, RowDuty(q1 - q0, "the profile")) for (t0, q0), (t1, q1) in pairwise(points)
        )
        return
    for part in (
        [entry] if entry.get("segments") is None else _objects(entry["segments"], "segments", least=1)
    ):
        figures = {key: values.needed(part, key) for key in ("t_supply", "t_target")}
        for field, key in (("duty", "heat_flow"), ("cp", "heat_capacity_flowrate")):
            if (value := values.of(part, key)) is not None:
                figures[field] = value
        yield part, figures["t_supply"], figures["t_target"], duty_of(figures)


def _object(value: object, what: str) -> Json:
    if not isinstance(value, Mapping):
        raise CapePinchError(f"{what} must be an object in braces.")
    return value


def _objects(value: object, key: str, least: int) -> list[Json]:
    if not isinstance(value, list) or len(value) < least:
        raise CapePinchError(f"{key} must be a list of {least} or more.")
    return [_object(each, f"each of {key}") for each in value]


def _refuse_multipliers(tree: object) -> None:
    zones = [tree]
    for zone in zones:
        if isinstance(zone, Mapping):
            if zone.get("dt_cont_multiplier") not in (None, 1):
                raise CapePinchError(
                    f"the zone {quoted(str(zone.get('name')))} has a dt_cont_multiplier, which is not read. "
                    "Multiply its streams' dt_cont by it, and remove it."
                )
            zones += children if isinstance(children := zone.get("children"), list) else []
