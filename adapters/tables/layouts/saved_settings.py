"""The settings that a saved result or report was made with, and that this analysis doesn't apply."""

import tomllib
from collections.abc import Iterator, Mapping
from typing import Any

from capepinch.model.errors import listing
from capepinch.model.plant import Notice
from capepinch.model.settings.study import Study
from capepinch.options import study_text

from ..problems import shortened
from ..sheet import Sheet, as_text, cell_at

KEPT = ("format", "dt_min_K", "exclude", "include", "override", "soft", "zone", "curves", "table")
"""Keys of a study that the saved streams already show, or that have a warning of their own."""
NO_EXCHANGERS = Notice("exchangers-not-read", "A result gives its streams, but not today's exchangers.")


def of_result(document: Mapping[str, Any], dt_min: float, study: Study) -> Iterator[Notice]:
    """A result holds no study, but has a section for each method that was asked for."""
    yield from _dt_min(dt_min, study)
    restrictions = document.get("restrictions")
    restrictions = restrictions if isinstance(restrictions, Mapping) else {}
    pairs = _entries(restrictions.get("forbidden"), "hot", "cold")
    dropped = [_forbidden(pairs)] if not set(pairs) <= set(study.forbidden) else []
    asked = {**document, "dual_streams": restrictions.get("dual_streams") is not None}
    keys = {"utilities": "utility", "emat": "emat_K", "steam_lines": "steam_line"}
    methods = (*keys, "dual_streams", "steam_together", "steam_curve", "turbine")
    dropped += [keys.get(m, m) for m in methods if asked.get(m) and m not in study.further_methods]
    levels = _entries(document.get("steam"), "name", "t_feed_C", "pathway")
    if "steam" in document and levels not in (_levels(study), _levels(Study())):
        dropped.append("steam")
    if not study.keep and any(isinstance(x, Mapping) and x.get("kept") for x in document["streams"]):
        dropped.append("keep")
    yield from _settings(dropped, "Give its study and flags again.")
    if document.get("current"):
        yield NO_EXCHANGERS


def of_report(inputs: Sheet, targets: Sheet, study: Study) -> Iterator[Notice]:
    """A report holds its study, one line to a row."""
    lines = [as_text(cell_at(row, 0)) for row in inputs.rows]
    if "study.toml" not in lines:
        return
    cure = "Its sheet 'Inputs' holds them: copy them to a study, and give --study."
    try:
        then = tomllib.loads("\n".join(lines[lines.index("study.toml") + 1 :]))
    except (ValueError, RecursionError):
        yield from _settings(["all that it had"], cure)
        return
    now, default = (tomllib.loads(study_text(each)) for each in (study, Study()))
    if isinstance(dt_min := then.get("dt_min_K"), int | float):
        yield from _dt_min(dt_min, study)
    dropped = [key for key in then if key not in KEPT and then[key] not in (now.get(key), default.get(key))]
    pairs = then.get("forbidden")
    pairs = [tuple(map(str, p)) for p in pairs if isinstance(p, list)] if isinstance(pairs, list) else []
    if any(pair not in study.forbidden for pair in pairs):
        dropped = [_forbidden(pairs), *dropped]
    yield from _settings([key for key in dropped if key != "forbidden"], cure)
    if any(cell_at(row, 0) == "Today" for row in targets.rows):
        yield NO_EXCHANGERS


def _dt_min(then: float, study: Study) -> Iterator[Notice]:
    if then != study.dt_min:
        message = (
            f"The result was made at ΔTmin {then:g} K, but {study.dt_min:g} K is used now. See --dt-min."
        )
        yield Notice("other-dt-min", message)


def _settings(dropped: list[str], cure: str) -> Iterator[Notice]:
    if dropped:
        message = (
            f"The result was made with settings that are not applied now: {listing(dropped, 12)}. {cure}"
        )
        yield Notice("other-settings", message)


def _forbidden(pairs: list[tuple[str, ...]]) -> str:
    return f"forbidden ({listing((' with '.join(map(shortened, pair)) for pair in pairs), 3)})"


def _entries(listed: object, *keys: str) -> list[tuple[str, ...]]:
    entries = (each for each in listed if isinstance(each, Mapping)) if isinstance(listed, list) else ()
    return [tuple(as_text(entry.get(key)) for key in keys) for entry in entries]


def _levels(study: Study) -> list[tuple[str, ...]]:
    return [(level.label, as_text(float(level.t_feed)), level.pathway) for level in study.steam]
