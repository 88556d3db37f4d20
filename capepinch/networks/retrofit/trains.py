"""One stream for each fluid that passes several units in a row.

A flowsheet gives each side of each unit as a stream of its own, with fixed ends. Only once they are joined
can an exchanger take duty from the heater behind it.
"""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Annotated, NamedTuple

from ...model.plant import Side
from ...model.quantities import Key, Unwritten
from ...model.stream import Stream
from ..supplies import unused_name

CHAINED = 0.05
"""K by which one unit's outlet may miss the next one's inlet."""


class Train(NamedTuple):
    stream: Unwritten[Stream]
    parts: Annotated[Mapping[str, float], Key("starts_kW")]
    """The streams that it joins, each with the kW along its curve at which that one starts."""

    @property
    def name(self) -> Annotated[str, Key()]:
        return self.stream.name

    def place(self, side: Side) -> Side:
        """Where a side on one of the parts lies on the whole."""
        before = self.parts[side.stream]
        return Side(self.name, before + side.start, before + side.end, side.share)


def trains(
    rows: Sequence[Sequence[str]], streams: Mapping[str, Stream], apart: Collection[str]
) -> Iterator[Train]:
    """`rows` name the streams that follow each other. Those that are `apart` are never joined."""
    for row in rows:
        runs: list[list[Stream]] = [[]]
        for stream in (streams.get(name) if name not in apart else None for name in row):
            if not (stream and runs[-1] and _goes_on(runs[-1][-1], stream)):
                runs.append([])
            if stream:
                runs[-1].append(stream)
        yield from (_joined(run, streams) for run in runs if len(run) > 1)


def _goes_on(first: Stream, second: Stream) -> bool:
    alike = all(getattr(first, key) == getattr(second, key) for key in ("kind", "htc", "dt_contribution"))
    return alike and not (first.soft or second.soft) and abs(first.t_target - second.t_supply) <= CHAINED


def _joined(run: Sequence[Stream], taken: Collection[str]) -> Train:
    curve, parts = [run[0].curve[0]], {}
    onward = min if run[0].kind == "hot" else max
    for stream in run:
        parts[stream.name] = before = curve[-1][1]
        curve += [(onward(t, curve[-1][0]), before + heat) for t, heat in stream.curve[1:]]
    name = unused_name(f"{run[0].name} {'…' if len(run) > 2 else '+'} {run[-1].name}", taken)
    return Train(replace(run[0], name=name, curve=tuple(curve), unit=None, unit_id=None, role=None), parts)
