"""The diagnosis of an existing plant, put together."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Annotated

from ..economics.ladder import Ladder
from ..model.plant import Notice, Plant
from ..model.quantities import (
    Key,
    Spread,
    Unwritten,
)
from ..model.selection import forbidden_pairs
from ..targeting.curve_doubts import margins
from ..targeting.process import Process
from .bookings import Booking, Cut, book, pinch_cut
from .driving_force import DrivingForce, driving_forces
from .existing import Current, imbalances
from .mixers import WastefulMixer, wasteful_mixers
from .proposals import Proposal, propose

CROSS = 0.1
"""K by which the temperatures must cross inside an exchanger before we say so."""


@dataclass(frozen=True)
class Diagnosis:
    cut: Annotated[Cut, Spread(pinch_shifted_C="temperature")]
    excess: Annotated[float, Key("excess_heating_kW")]
    """Today's heating less the target without restrictions, in kW: what the bookings add up to."""
    bookings: tuple[Booking, ...]
    driving_forces: tuple[DrivingForce, ...]
    proposals: tuple[Proposal, ...]
    mixers: tuple[WastefulMixer, ...]
    notices: Unwritten[tuple[Notice, ...]]


def diagnose(plant: Plant, process: Process, today: Current, ladder: Ladder) -> Diagnosis:
    """Compare today's network with the unrestricted target."""
    study, goal, units = process.study, process.unrestricted, today.exchangers
    streams, cut = {stream.name: stream for stream in process.free.included}, pinch_cut(goal)
    free = [unit for unit in units if (side := unit.hot or unit.cold) and side.stream in streams]
    forces = tuple(driving_forces(streams, free, cut, study.dt_min))
    forbidden = forbidden_pairs(process.streams, study)
    return Diagnosis(
        cut=cut,
        excess=today.hot_utility - goal.hot_utility,
        bookings=tuple(book(streams, free, cut, study.dt_min)),
        driving_forces=forces,
        proposals=tuple(propose(process.streams, units, ladder, forbidden, margins(plant))),
        mixers=tuple(wasteful_mixers(plant.flowsheet.mixers, goal, study.dt_min)),
        notices=(*imbalances(today), *_hidden_crosses(today, forces)),
    )


def _hidden_crosses(today: Current, forces: Sequence[DrivingForce]) -> Iterator[Notice]:
    matches = [(unit.hot.stream, unit.cold.stream) for unit in today.exchangers if unit.hot and unit.cold]
    for streams, force in zip(matches, forces, strict=True):
        cold, difference = min(force.line, key=lambda point: point[1])
        if difference < -CROSS and min(force.line[0][1], force.line[-1][1]) > -CROSS:
            message = (
                f"Its ends look fine, but inside it the temperatures cross by {-difference:.1f} K, with the "
                f"cold side at {cold:.1f} °C. A real exchanger would carry less, and the plant buy more."
            )
            yield Notice("internal-cross", message, force.unit, streams)
