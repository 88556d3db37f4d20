"""From the ladder and the cost of area to the problem of the search."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace

from ...economics.exchanger_cost import exchanger_laws
from ...economics.ladder import KINDS, Ladder
from ...model.stream import Kind, Stream
from ..supplies import Supply, last_resort, supply_of, unused_name
from .problem import Problem, Service

BACKSTOP = 30
"""How many times dearer than the study's own utilities the search finds a level beyond them."""
WITHOUT_GLIDE = 4
"""How many times its price the search adds to a default level that can't run over its range."""
SIMPLICITY = 3e-5
"""What a unit or a branch has to save at least, as a share of the utility bill of an average stream."""


def priced_problem(
    streams: Sequence[Stream],
    ladder: Ladder,
    forbidden: Collection[tuple[str, str]],
    special: Sequence[Supply],
    yearly: float,
    *,
    glide: bool,
) -> Problem:
    """With `glide`, a utility runs over its whole range in each unit; without, it stays at its supply.

    The `special` supplies are open to some streams only, or to none but the units that have them today.
    `yearly` is the share of an investment that counts against one year.
    """
    costs, names = ladder.study.costs, {stream.name for stream in streams}
    services = [
        *(Service(supply, supply.branch(1.0)) for supply in special),
        *(service for kind in KINDS for service in _services(kind, streams, ladder, glide)),
        Service(None, Stream(unused_name("stack", names), 0, 0, 1, kind="cold")),
    ]
    services.sort(key=lambda each: (each.stream.kind != "hot", each.price))
    laws = [
        law._replace(fixed=yearly * law.fixed, per_size=yearly * law.per_size)
        for law in exchanger_laws(costs)
    ]
    bills = (s.duty * (level.price or 1.0) for s in streams if not (level := ladder.level_for(s)).backstop)
    penalty = SIMPLICITY * (sum(bills) or sum(stream.duty for stream in streams)) / len(streams)
    problem = Problem(streams, services, ladder.study.dt_min, costs.htc, laws, forbidden)
    return replace(problem, unit_penalty=penalty, branch_penalty=penalty)


def _services(kind: Kind, streams: Sequence[Stream], ladder: Ladder, glide: bool) -> Iterator[Service]:
    own, names = ladder.study.utilities, {stream.name for stream in streams}
    dearest = max(
        (level.price for each in KINDS for level in ladder.levels[each] if level.utility in own), default=0.0
    )
    for level in ladder.levels[kind]:
        supply, surcharge = supply_of(level, names), BACKSTOP * (dearest or 1.0) * level.backstop
        yield Service(supply, supply.branch(1.0, supply.span * glide), surcharge)
        if glide and supply.span and level.utility not in own:
            yield Service(supply, supply.branch(1.0), surcharge + WITHOUT_GLIDE * level.price)
    supply = last_resort(kind, streams, ladder)
    yield Service(supply, supply.branch(1.0), BACKSTOP * max(dearest, supply.level.price, 1.0))
