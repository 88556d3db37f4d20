"""What the forbidden matches cost, together and one by one, and the ways around them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Annotated

from ...model.errors import listing
from ...model.plant import Notice
from ...model.quantities import (
    Key,
    Kilowatts,
    Spread,
    Unwritten,
)
from ...model.stream import Stream
from ..cascade import Targets
from ..process import Process
from .bans import beyond
from .dual_streams import DualStream, dual_streams
from .transport import Ban, Transport


@dataclass(frozen=True)
class Penalty:
    """What one forbidden match adds to the least heating, in kW. Penalties don't add up."""

    hot: str
    cold: str
    alone: Annotated[float, Key("penalty_alone_kW")]
    """If it were the only one."""
    if_lifted: Annotated[float, Key("saving_if_lifted_kW")]
    """What allowing it would save, while the others stay."""


@dataclass(frozen=True)
class Restrictions:
    unrestricted: Annotated[
        Targets,
        Spread(unrestricted_hot_utility_kW="hot_utility", unrestricted_cold_utility_kW="cold_utility"),
    ]
    penalty: Kilowatts
    """The heating that all forbidden matches together add."""
    matches: Annotated[tuple[Penalty, ...], Key("forbidden")]
    dual_streams: tuple[DualStream, ...] | None
    """None unless the study asks for them."""
    notices: Unwritten[tuple[Notice, ...]]


def restrictions(process: Process) -> Restrictions | None:
    if not (bans := process.free.bans):
        return None
    streams, study = process.free.streams, process.study
    matches = penalties(streams, study.dt_min, bans)
    penalty = process.targets.hot_utility - process.unrestricted.hot_utility
    costly = [ban for ban, match in zip(bans, matches, strict=True) if match.if_lifted or match.alone]
    ways, untried = (
        dual_streams(streams, study.dt_min, bans, costly, penalty) if study.dual_streams else (None, 0)
    )
    return Restrictions(process.unrestricted, penalty, matches, ways, tuple(_notices(process, untried)))


def penalties(streams: Sequence[Stream], dt_min: float, bans: Sequence[Ban]) -> tuple[Penalty, ...]:
    problem = Transport.of(streams, dt_min, bans)
    under, tolerance = problem.shortfall(problem.points()), problem.tolerance
    free, restricted = float(under([])[-1]), float(under(slice(None))[-1])
    if restricted - free <= tolerance:
        return tuple(Penalty(ban.hot, ban.cold, 0.0, 0.0) for ban in bans)
    decisive = under.decisive()

    def without(n: int) -> float:
        return float(under([*range(n), *range(n + 1, len(bans))])[-1]) if decisive[n] else restricted

    return tuple(
        Penalty(
            ban.hot,
            ban.cold,
            alone=beyond(float(under([n])[-1]), free, tolerance),
            if_lifted=beyond(restricted, without(n), tolerance),
        )
        for n, ban in enumerate(bans)
    )


def _notices(process: Process, untried: int) -> Iterator[Notice]:
    hot, cold = ({s.name for s in process.included if s.kind == kind} for kind in ("hot", "cold"))
    idle = [
        f"{b.hot} – {b.cold}" for b in process.bans if hot.isdisjoint(b.givers) or cold.isdisjoint(b.takers)
    ]
    if idle:
        message = f"Forbidding {listing(idle)} changes nothing, since one side is left out of the targets."
        yield Notice("forbidden-left-out", message)
    if untried:
        message = (
            f"{untried:,} candidates for dual streams, those that could carry least, were not tried. "
            "Forbid fewer matches, or target one zone, to try them all."
        )
        yield Notice("dual-streams-untried", message)
