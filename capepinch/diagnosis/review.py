"""The diagnosis of an existing plant, put together."""

from collections.abc import Iterator
from dataclasses import dataclass

from ..model.plant import Notice, Plant
from ..model.selection import forbidden_pairs
from ..model.settings.study import Study
from ..targeting.cascade import Targets
from .bookings import Booking, Cut, book, pinch_cut
from .driving_force import DrivingForce, driving_forces
from .existing import Current, current, imbalances, refrigeration
from .proposals import Proposal, propose

CROSS = 0.1
"""K by which the temperatures must cross inside an exchanger before we say so."""


@dataclass(frozen=True)
class Diagnosis:
    cut: Cut
    excess: float
    """Today's heating less the target without restrictions, in kW: what the bookings add up to."""
    bookings: tuple[Booking, ...]
    driving_forces: tuple[DrivingForce, ...]
    proposals: tuple[Proposal, ...]


def review(
    plant: Plant, study: Study, goal: Targets
) -> tuple[Current | None, Diagnosis | None, tuple[Notice, ...]]:
    """Compare the plant with its unrestricted target, if the source tells which exchangers it has."""
    if plant.exchangers is None:
        return None, None, ()
    today, cut = current(plant.streams, plant.exchangers), pinch_cut(goal)
    streams = {stream.name: stream for stream in plant.streams if stream.included}
    forbidden = forbidden_pairs(plant.streams, study)
    diagnosis = Diagnosis(
        cut=cut,
        excess=today.hot_utility - goal.hot_utility,
        bookings=tuple(book(streams, today.exchangers, cut, study.dt_min)),
        driving_forces=tuple(driving_forces(streams, today.exchangers, cut, study.dt_min)),
        proposals=tuple(propose(streams, today.exchangers, study.dt_min, study.costs, forbidden)),
    )
    return (
        today,
        diagnosis,
        (*imbalances(today), *_hidden_crosses(today, diagnosis), *refrigeration(today, streams)),
    )


def _hidden_crosses(today: Current, diagnosis: Diagnosis) -> Iterator[Notice]:
    matches = [(unit.hot.stream, unit.cold.stream) for unit in today.exchangers if unit.hot and unit.cold]
    for streams, force in zip(matches, diagnosis.driving_forces, strict=True):
        cold, difference = min(force.line, key=lambda point: point[1])
        if difference < -CROSS and min(force.line[0][1], force.line[-1][1]) > -CROSS:
            message = (
                f"Its ends look fine, but inside it the temperatures cross by {-difference:.1f} K, with the "
                f"cold side at {cold:.1f} °C. A real exchanger would carry less, and the plant buy more."
            )
            yield Notice("internal-cross", message, force.unit, streams)
