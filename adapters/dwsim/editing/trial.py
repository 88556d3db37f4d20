"""What DWSIM's solution of a changed plant shows beside that of the untouched one."""

import math
from collections.abc import Iterator, Mapping

from capepinch.model.changes import Drift

from ...duty import State
from .. import balance, stand_ins
from ..document import Document

TRICKLE = 1e-3
"""A product below this share of all products is judged against that share, and not by its temperature."""


def heat_taken(document: Document) -> dict[str, float]:
    """The enthalpy that each unit adds to its streams, in kW."""
    return {unit.id: balance.gain(unit.passage) for unit in document.units()}


def states(document: Document) -> dict[str, State]:
    return {s.stream_id or "": s for unit in document.units() for s in (*unit.inlets, *unit.outlets)}


def drifts(
    before: Document, after: Document, outlets: Mapping[str, str]
) -> tuple[Drift | None, Drift | None]:
    """The greatest drift of any product in temperature, and in flow.

    `outlets` are products that now pass an exchanger, whose temperature is meant to change.
    """
    products, now = list(_products(before)), states(after)
    least = TRICKLE * sum(product.molar_flow or 0.0 for product in products)
    warmer, other = [], []
    for old in products:
        name, label = old.stream_id or "", old.label or ""
        new, flow = now[outlets.get(name, name)], old.molar_flow or 0.0
        if flow > least and name not in outlets:
            warmer.append(Drift(label, abs(new.temperature - old.temperature)))
        if least > 0:
            other.append(Drift(label, _moved(old, new) / max(flow, least)))
    return _greatest(warmer), _greatest(other)


def _products(document: Document) -> Iterator[State]:
    units = list(document.units())
    used = {state.stream_id for unit in units for state in unit.inlets}
    leaving = (state for unit in units for state in unit.outlets if state.stream_id not in used)
    return (state for state in leaving if not stand_ins.stand_in(state.stream_id))


def _moved(old: State, new: State) -> float:
    """The sum of the changes in each compound's flow, in kmol/s."""

    def flow(state: State, compound: str) -> float:
        return (state.molar_flow or 0.0) * state.composition.get(compound, 0.0)

    return sum(abs(flow(new, name) - flow(old, name)) for name in {*old.composition, *new.composition})


def _greatest(drifts: list[Drift]) -> Drift | None:
    return max(drifts, key=lambda drift: math.inf if math.isnan(drift.size) else drift.size, default=None)
