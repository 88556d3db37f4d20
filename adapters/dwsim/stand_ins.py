"""Loose streams that `apply` draws in place of a condenser or reboiler, which can't be piped.

Their heat is the column's own. So they are no streams of the plant: an exchanger on one is read as a match
with the column's end. The mark is in their ids, which survive saving and renaming.
"""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from capepinch.model.plant import Exchanger, Notice, Plant, Side
from capepinch.model.stream import Stream

from ..duty import State
from ..flowsheet.equipment import Equipment

MARKED = re.compile(r"MAT-capepinch-(\d{1,9})-for-(condenser|reboiler)-of-(.+)", re.DOTALL)


class StandIn(NamedTuple):
    order: int
    """Rises along the stream's way through its exchangers."""
    role: str
    column: str


class Use(NamedTuple):
    """One side of an exchanger that lies on a stand-in."""

    stand_in: StandIn
    exchanger: Equipment
    heat: float


def mark(role: str, column: str) -> str:
    """The end of a stand-in's id. Users' files store it, so it must stay."""
    return f"-for-{role}-of-{column}"


def stand_in(stream_id: str | None) -> StandIn | None:
    found = MARKED.fullmatch(stream_id or "")
    return StandIn(int(found[1]), found[2], found[3]) if found else None


def set_aside(equipment: Sequence[Equipment]) -> tuple[list[Equipment], list[Use]]:
    """The equipment without its stand-ins, and the heat that exchangers pass to or from them."""

    def marked(state: State) -> StandIn | None:
        return stand_in(state.stream_id)

    kept, uses = list(equipment), []
    for index, unit in enumerate(equipment):
        passages = tuple(p for p in unit.passages if not any(map(marked, (*p.inlets, *p.outlets))))
        if passages != unit.passages:
            uses += [Use(found, unit, abs(t.heat)) for t in unit.transfers if (found := marked(t.inlet))]
            transfers = tuple(t for t in unit.transfers if not marked(t.inlet))
            kept[index] = replace(unit, passages=passages, transfers=transfers)
    return kept, sorted(uses, key=lambda use: use.stand_in)


def matched(plant: Plant, uses: Sequence[Use]) -> Plant:
    """The plant with a match on a column's end for each exchanger on its stand-in."""
    if not uses:
        return plant
    streams = {(stream.unit_id, str(stream.role)): stream for stream in plant.streams}
    served: dict[str, float] = defaultdict(float)
    sides: dict[tuple[str, str], dict[str, Side]] = defaultdict(dict)
    notices = []
    for (_, role, column), unit, heat in uses:
        end = streams.get((column, role))
        if end and served[end.name] < end.duty:
            start = served[end.name]
            served[end.name] = min(start + heat, end.duty)
            sides[unit.id, unit.tag][end.kind] = Side(end.name, start, served[end.name])
        notices.append(_notice(unit, role, end))
    matches = []
    for (name, tag), pair in sides.items():
        for kind in ("hot", "cold"):
            if piped := streams.get((name, f"exchanger_{kind}")):
                pair.setdefault(kind, Side(piped.name, 0.0, piped.duty))
        if len(pair) == 2:
            matches.append(Exchanger(tag, pair["hot"], pair["cold"]))
    joined = {side.stream for match in matches for side in (match.hot, match.cold) if side}
    old = [n for n in plant.notices if n.code != "twin-duties" or not joined.intersection(n.streams)]
    return replace(plant, exchangers=(*(plant.exchangers or ()), *matches), notices=(*old, *notices))


def _notice(unit: Equipment, role: str, end: Stream | None) -> Notice:
    if end is None:
        message = (
            f"One side stands in for a {role} that is gone or unsolved, so the other counts as bought. "
            "Solve the column, or delete the exchanger."
        )
        return Notice("stand-in", message, unit.tag, doubt="missing")
    message = (
        f"One side stands in for {end.name}, and counts as a part of that duty. "
        "The stand-in doesn't follow changes to the column."
    )
    return Notice("stand-in", message, unit.tag, (end.name,))
