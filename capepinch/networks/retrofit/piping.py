"""The order of today's units along a stream: splits in series, each with its branches."""

from collections.abc import Collection, Iterator, Mapping, Sequence

from ...model.plant import Side
from ...model.stream import Stream

Stage = list[list[int]]
"""The branches of one split, each with the numbers of its units from the inlet on."""
ROUNDING = 1e-6


def stages(stream: Stream, sides: Mapping[int, Side], movable: Collection[int]) -> list[Stage] | None:
    """None if splits lie inside each other, or the units don't cover the stream.

    The `movable` heaters and coolers need not start where the units before them end. They only stand for
    the heat that branches of unequal length leave, and so go behind the mixer.
    """
    slack, found, inlet = ROUNDING * stream.duty, list[Stage](), 0.0
    waiting = sorted(sides, key=lambda number: sides[number].start)
    while waiting:
        stage = [[number] for number in waiting if abs(sides[number].start - inlet) <= slack]
        whole = [branch for branch in stage if sides[branch[0]].share > 1 - ROUNDING]
        if whole:
            stage = whole[:1]
        elif abs(sum(sides[first].share for (first,) in stage) - 1) > ROUNDING:
            if waiting[0] not in movable:
                return None
            stage = [waiting[:1]]
        waiting = [number for number in waiting if [number] not in stage]
        while following := _following(stage, waiting, sides, slack):
            following[0].append(following[1])
            waiting.remove(following[1])
        found.append(stage)
        inlet += sum(sides[number].duty for branch in stage for number in branch)
    return found if stream.soft or abs(inlet - stream.duty) <= slack else None


def lined_up(order: Sequence[Stage], sides: Mapping[int, Side]) -> Iterator[tuple[int, Side]]:
    """Each unit's place if it starts exactly where those before it end, as the search has it."""
    inlet = 0.0
    for stage in order:
        flow = sum(sides[branch[0]].share for branch in stage)
        for branch in stage:
            start, share = inlet, sides[branch[0]].share / flow
            for number in branch:
                end = start + sides[number].duty / share
                yield number, Side(sides[number].stream, start, end, share)
                start = end
        inlet += sum(sides[number].duty for branch in stage for number in branch)


def _following(
    stage: Stage, waiting: Collection[int], sides: Mapping[int, Side], slack: float
) -> tuple[list[int], int] | None:
    """A branch and the unit that it goes on through, unless all branches have ended together."""
    ends = [sides[branch[-1]].end for branch in stage]
    for branch in stage if max(ends) - min(ends) > slack else ():
        last = sides[branch[-1]]
        for number in waiting:
            if (
                abs(sides[number].start - last.end) <= slack
                and abs(sides[number].share - last.share) <= ROUNDING
            ):
                return branch, number
    return None
