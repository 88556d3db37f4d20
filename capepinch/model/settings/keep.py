"""The units that a study keeps as they are."""

from collections.abc import Sequence
from dataclasses import replace

from ..errors import CapePinchError, listing
from ..plant import Notice, Plant
from ..stream import Stream
from ..units import power
from .names import Names
from .study import Study

WHOLLY = 1e-3
"""A stream is all in its exchangers if they leave less than this share of it."""


def kept(streams: Sequence[Stream], study: Study) -> list[Stream]:
    """The heaters, coolers and the like that stay on their utilities."""
    names = Names(streams).find(study.keep, "keep") if study.keep else ()
    return [stream for stream in streams if stream.included and stream.name in names]


def keeping(plant: Plant, study: Study) -> Plant:
    """A kept exchanger buys nothing and offers nothing, so both its sides simply leave the targets."""
    streams = {stream.name: stream for stream in plant.streams if stream.included}
    named = {stream.name for stream in kept(plant.streams, study)}
    pairs = [(u.hot, u.cold) for u in plant.exchangers or () if u.hot and u.cold]
    pairs = [pair for pair in pairs if all(side.stream in streams for side in pair)]
    aside: set[str] = set()
    while (
        more := {s.stream for pair in pairs for s in pair if any(x.stream in named | aside for x in pair)}
        - aside
    ):
        aside |= more
    for name in sorted(aside):
        covered = sum(side.duty for pair in pairs for side in pair if side.stream == name)
        if covered < (1 - WHOLLY) * streams[name].duty:
            raise CapePinchError(
                f"keep: {listing(sorted(named & aside))} can't stay apart from the rest, since {name} passes "
                "both an exchanger and a heater or cooler. Forbid the matches that you don't want instead."
            )
    if streams.keys() <= named | aside:
        raise CapePinchError("keep: that is every stream, so nothing is left to target. Keep fewer.")
    notices = []
    if bought := [stream for name, stream in streams.items() if name in named - aside]:
        each = listing((f"{stream.name} ({power(stream.duty)})" for stream in bought), most=20)
        message = f"As asked, these stay on their utilities, which count today and in the target: {each}."
        notices.append(Notice("kept", message, streams=tuple(stream.name for stream in bought)))
    if aside:
        message = (
            f"As asked, the exchange between {listing(sorted(aside), most=20)} stays as it is. It buys "
            "nothing, and is left out of the targets and the recovery."
        )
        notices.append(Notice("kept", message, streams=tuple(sorted(aside))))
    chosen = (replace(stream, included=False) if stream.name in aside else stream for stream in plant.streams)
    return replace(plant, streams=tuple(chosen), notices=(*plant.notices, *notices))
