"""Which of a plant's streams a study targets."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import chain, product

from .errors import CapePinchError, listing
from .plant import Exchanger, Notice, Plant
from .settings.keep import keeping, kept
from .settings.names import Names
from .settings.override import overridden
from .settings.study import Study
from .stream import Stream
from .units import power


def select(plant: Plant, study: Study) -> Plant:
    """The plant with the study's overrides and its choice of streams applied, and said."""
    if twins := tuple(_named_twins(plant.streams, study)):
        plant = replace(plant, notices=(*plant.notices, *twins))
    if study.overrides:
        plant = overridden(plant, study.overrides)
    if not (study.include or study.exclude or study.keep or study.soft or study.zone):
        return plant
    names = Names(plant.streams)
    _refuse_exchanger_names(plant, study)
    wanted, unwanted = _wanted_and_unwanted(names, study)
    outside = _outside(plant.streams, study.zone) - wanted
    hot = {stream.name for stream in plant.streams if stream.kind == "hot"}
    soft = (names.find(study.soft, "soft") & hot) | names.exactly(study.soft)
    restored = {stream.name for stream in plant.streams if stream.name in wanted and not stream.included}

    def chosen(stream: Stream) -> Stream:
        left_out = stream.name in unwanted or stream.name in outside
        included = (stream.included or stream.name in restored) and not left_out
        if included == stream.included and stream.name not in soft:
            return stream
        return replace(stream, included=included, soft=stream.soft or stream.name in soft)

    # An adapter's remark on why it left a stream out no longer holds once the user has put it back.
    notices = [n for n in plant.notices if n.doubt or not n.streams or not restored.issuperset(n.streams)]
    # Nor does a doubt about streams that the user has left out.
    notices = [n for n in notices if not (n.doubt and n.streams and unwanted.issuperset(n.streams))]
    for stream in plant.streams:
        if stream.name in unwanted:
            message = f"{stream.name} ({power(stream.duty)}) is left out of all figures, as asked."
            notices.append(Notice("excluded", message, stream.unit, (stream.name,)))
        elif stream.name in restored:
            message = f"{stream.name} ({power(stream.duty)}) is targeted as a process stream, as asked."
            notices.append(Notice("included", message, stream.unit, (stream.name,)))
    if outside:
        message = f"Only zone {study.zone!r} is targeted; {len(outside)} streams of other zones are left out."
        notices.append(Notice("other-zones", message, streams=tuple(sorted(outside))))
    left_out = {s.name for s in plant.streams if s.included} & (unwanted | outside)
    notices += _cut_matches(plant.exchangers or (), left_out)
    plant = _as_drawn(
        replace(plant, streams=tuple(map(chosen, plant.streams)), notices=tuple(notices)), wanted
    )
    return keeping(plant, study) if study.keep else plant


def _wanted_and_unwanted(names: Names, study: Study) -> tuple[set[str], set[str]]:
    """A stream that is named outright is taken out of another setting's pattern."""
    spared = names.exactly([*study.include, *study.keep])
    if both := spared & names.exactly(study.exclude):
        other = "included" if both & names.exactly(study.include) else "kept"
        raise CapePinchError(f"{listing(sorted(both))}: both {other} and excluded. Choose one.")
    unwanted = names.find(study.exclude, "exclude") - spared
    return names.find(study.include, "include") - unwanted, unwanted


def _named_twins(streams: Sequence[Stream], study: Study) -> Iterator[Notice]:
    """A name that comes from a shared tag means several units, or another one once the drawing changes."""
    labels = (
        *study.include,
        *study.exclude,
        *study.keep,
        *study.soft,
        *chain.from_iterable(study.forbidden),
        *(each.name for each in study.overrides),
    )
    named = {label.strip().casefold() for label in labels}
    by_tag: dict[str, list[Stream]] = defaultdict(list)
    for stream in streams if named else ():
        if stream.unit and stream.unit_id:
            by_tag[stream.unit].append(stream)
    for tag, twins in by_tag.items():
        meant = [s.name for s in twins if named & {s.name.casefold(), tag.casefold()}]
        if meant and len({stream.unit_id for stream in twins}) > 1:
            each = (f"{s.name} is {s.unit_id} ({power(s.duty)})" for s in twins)
            message = (
                f"The study names {listing(meant)}, but several units have this tag: {listing(each)}. "
                "Check that the right one is meant. Rename one in the flowsheet, or name it by its id."
            )
            yield Notice("twin-named", message, tag)


def _as_drawn(plant: Plant, wanted: set[str]) -> Plant:
    """The plant without what was inferred about the streams that the user includes: cycles and cold boxes."""
    exchangers, notices = plant.exchangers, plant.notices
    for box in (box for box in plant.cold_boxes if box.streams & wanted):
        others = (unit for unit in exchangers or () if not (unit.hot and unit.hot.stream in box.streams))
        exchangers = (*others, *box.drawn)
        notices = tuple(notice for notice in notices if set(notice.streams) != box.streams)
    services = {name: service for name, service in plant.flowsheet.services.items() if name not in wanted}
    return replace(
        plant, exchangers=exchangers, notices=notices, flowsheet=replace(plant.flowsheet, services=services)
    )


def _refuse_exchanger_names(plant: Plant, study: Study) -> None:
    """In a table, an exchanger is only a part of its streams, and can't stand for them."""
    known = {label for stream in plant.streams for label in (stream.name, stream.unit)}
    for unit in plant.exchangers or ():
        if unit.name in (*study.exclude, *study.keep) and unit.name not in known:
            setting = "keep" if unit.name in study.keep else "exclude"
            sides = listing(side.stream for side in (unit.hot, unit.cold) if side)
            raise CapePinchError(f"{setting}: {unit.name!r} is an exchanger on {sides}. Name the streams.")


def _cut_matches(exchangers: Sequence[Exchanger], left_out: set[str]) -> Iterator[Notice]:
    for unit in exchangers:
        if unit.hot and unit.cold and (unit.hot.stream in left_out) != (unit.cold.stream in left_out):
            gone, other = (unit.hot, unit.cold) if unit.hot.stream in left_out else (unit.cold, unit.hot)
            message = (
                f"With {gone.stream} left out, the {power(other.duty)} that it exchanges with {other.stream} "
                "counts as bought today, as from a utility. If it is none, today's figures and the saving "
                "are too high by up to that much."
            )
            yield Notice("counted-as-bought", message, unit.name, (other.stream,))


def forbidden_pairs(streams: Sequence[Stream], study: Study) -> frozenset[tuple[str, str]]:
    """The names of every hot and cold stream that the study keeps apart."""
    if not (study.forbidden or study.keep):
        return frozenset()
    names, kinds = Names(streams, zones=True), {stream.name: stream.kind for stream in streams}

    def meant(label: str, kind: str) -> list[str]:
        if found := [name for name in names.find([label], "forbidden") if kinds[name] == kind]:
            return found
        raise CapePinchError(f"forbidden: {label!r} has no {kind} stream. Write each pair as [hot, cold].")

    pairs = {
        pair for hot, cold in study.forbidden for pair in product(meant(hot, "hot"), meant(cold, "cold"))
    }
    for stream in kept(streams, study):
        others = [name for name, kind in kinds.items() if kind != stream.kind]
        pairs.update(
            product([stream.name], others) if stream.kind == "hot" else product(others, [stream.name])
        )
    return frozenset(pairs)


def barred(streams: Sequence[Stream], study: Study) -> set[str]:
    """The streams that no project may touch. An outlet is outside the targets, and still open to projects."""
    if not (study.exclude or study.keep or study.zone):
        return set()
    wanted, unwanted = _wanted_and_unwanted(names := Names(streams), study)
    return unwanted | names.find(study.keep, "keep") | (_outside(streams, study.zone) - wanted)


def _outside(streams: Sequence[Stream], zone: str | None) -> set[str]:
    if zone is None:
        return set()
    outside = {s.name for s in streams if (s.zone or "").strip().casefold() != zone.strip().casefold()}
    if len(outside) == len(streams):
        zones = sorted({stream.zone for stream in streams if stream.zone})
        advice = f"Its zones are {listing(zones, most=20)}." if zones else "It has no zones."
        raise CapePinchError(f"no stream is in zone {zone!r}. {advice}")
    return outside
