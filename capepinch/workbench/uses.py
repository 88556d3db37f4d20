"""The switch of each stream, and the ban of a project's match, as the names in a study."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import chain, product
from typing import Literal

from ..analysis.findings import Findings
from ..model.errors import CapePinchError
from ..model.plant import Plant
from ..model.selection import barred
from ..model.settings.names import Names
from ..model.settings.study import Study
from ..model.stream import Stream
from ..projects.project import Project

Use = Literal["use", "keep", "leave out"]


def uses(found: Findings) -> dict[str, Use]:
    """By the streams' names. An outlet is in use for as long as it is open to projects."""
    kept = {name for notice in found.warnings if notice.code == "kept" for name in notice.streams}
    closed = barred(found.streams, found.study)

    def use(stream: Stream) -> Use:
        if stream.name in kept:
            return "keep"
        return "leave out" if stream.left_out or stream.name in closed else "use"

    return {stream.name: use(stream) for stream in found.streams}


def switched(study: Study, found: Findings, read: Plant, name: str, use: Use) -> Study:
    """The study with one stream put to this use. `read` is the plant before any selection."""
    names = Names(read.streams)
    stream = next(each for each in read.streams if each.name == name)
    keep = _without(study.keep, _kept_with(found, name), names)
    exclude, include = (_without(labels, {name}, names) for labels in (study.exclude, study.include))
    bare = replace(study, keep=keep, exclude=exclude, include=include)
    out_anyway = stream.left_out or name in barred(read.streams, bare)
    own = (_label(stream, names),)
    if use == "leave out":
        return bare if out_anyway else replace(bare, exclude=exclude + own)
    return replace(bare, include=include + own * out_anyway, keep=keep + own * (use == "keep"))


def matches(project: Project) -> tuple[tuple[str, str], ...]:
    """The pairs of hot and cold streams that it brings together. A boiler has none."""
    sinks = project.sink.sides if project.sink else ()
    return tuple((hot.stream, cold.stream) for hot, cold in product(project.source.sides, sinks))


def without_strangers(study: Study, plant: Plant) -> tuple[Study, list[str]]:
    """The study without the settings that name what the plant doesn't have, and those names."""
    lists = {name: getattr(study, name) for name in ("exclude", "include", "keep", "soft")}
    labels = chain(*lists.values(), *study.forbidden, (each.name for each in study.overrides))
    strangers = list(_unknown(dict.fromkeys(labels), Names(plant.streams, zones=True)))
    rest = {name: tuple(x for x in labels if x not in strangers) for name, labels in lists.items()}
    rest["overrides"] = tuple(each for each in study.overrides if each.name not in strangers)
    pairs = [pair for pair in study.forbidden if not set(pair).intersection(strangers)]
    return replace(forbidding(study, pairs), **rest), strangers  # type: ignore[arg-type]


def forbidding(study: Study, pairs: Sequence[tuple[str, str]]) -> Study:
    """With these bans alone. Dual streams go with the last ban, which they were to go around."""
    return replace(study, forbidden=tuple(pairs), dual_streams=study.dual_streams and bool(pairs))


def _unknown(labels: Iterable[str], names: Names) -> Iterator[str]:
    for label in labels:
        try:
            names.find([label], "")
        except CapePinchError:
            yield label


def _without(labels: Sequence[str], streams: set[str], names: Names) -> tuple[str, ...]:
    """A tag or a pattern that covers one of the streams gives way to the names of its others."""
    rest: list[str] = []
    for label in labels:
        meant = names.find([label], "")
        rest += sorted(meant - streams) if meant & streams else [label]
    return tuple(dict.fromkeys(rest))


def _kept_with(found: Findings, name: str) -> set[str]:
    """A stream, and those that stay as they are because they exchange heat with it."""
    kept = {each for each, use in uses(found).items() if use == "keep"}
    pairs = [{u.hot.stream, u.cold.stream} for u in found.plant.exchangers or () if u.hot and u.cold]
    group = {name}
    while more := {each for pair in pairs if pair & group and pair <= kept for each in pair} - group:
        group |= more
    return group


def _label(stream: Stream, names: Names) -> str:
    """Its name, unless that is a tag which several units share."""
    labels = filter(None, (stream.name, stream.unit_id))
    return next((label for label in labels if names.find([label], "") == {stream.name}), stream.name)
