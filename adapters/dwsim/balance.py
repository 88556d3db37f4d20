"""The enthalpy balance over a unit's streams, set against the duty that the unit itself recorded."""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence

from capepinch.model.errors import listing
from capepinch.model.plant import Notice
from capepinch.model.units import figure, power

from ..duty import State
from ..flowsheet.equipment import Passage
from .document import Document

AGREEMENT = 0.01
"""The share of a duty within which two figures for it confirm each other."""
ROUNDING = 1e-3
"""kJ/kg. Less heat than this is a flash's rounding."""
NOTICEABLE = 0.5
"""kJ/kg, about a quarter of a kelvin. The least imbalance that shows heat where none is recorded."""
TRACE, MASS_BALANCE = 1e-9, 1e-4
"""Shares of a unit's flow: a stream so small is a solver's rounding, and so is a gap so small."""


def gain(passage: Passage) -> float:
    """Enthalpy out less enthalpy in, in kW; NaN if a stream with flow has no enthalpy."""
    return _enthalpy_flow(passage.outlets) - _enthalpy_flow(passage.inlets)


def reacting_gain(passage: Passage, document: Document) -> float:
    """The gain with the heats of formation, for a unit in which compounds react; NaN if one is unknown."""
    if not all(map(document.knows_formation, reactants(passage))):
        return math.nan
    fed, made = (sum(map(document.formation, _flowing(states))) for states in passage)
    return gain(passage) + made - fed


def reactants(passage: Passage) -> list[str]:
    """The compounds that are made or used up."""
    change: dict[str, float] = defaultdict(float)
    for sign, states in zip((-1, 1), passage, strict=True):
        for state in _flowing(states):
            for compound, fraction in state.composition.items():
                change[compound] += sign * fraction * (state.molar_flow or 0.0)
    least = MASS_BALANCE * sum(state.molar_flow or 0.0 for state in passage.inlets)
    return [compound for compound, amount in change.items() if abs(amount) > least]


def conserves_mass(passage: Passage) -> bool:
    return agree(flow(passage.inlets), flow(passage.outlets), MASS_BALANCE)


def stream_models(passage: Passage, document: Document) -> list[str]:
    """The property models of the streams with flow. Across two, a balance mixes their zeros of enthalpy."""
    return document.models(state.package for states in passage for state in _flowing(states))


def heat_taken(passage: Passage) -> float:
    """The heat that takes the feed to the product's specific enthalpy, in kW.

    Unlike the gain, it doesn't depend on the zero of enthalpy where the two flows differ.
    """
    fed, made = flow(passage.inlets), flow(passage.outlets)
    if not fed or not made:
        return math.nan if fed else 0.0
    return _enthalpy_flow(passage.outlets) * fed / made - _enthalpy_flow(passage.inlets)


def flow(states: Iterable[State]) -> float:
    return sum(state.mass_flow or 0.0 for state in states)


def _flowing(states: Sequence[State]) -> list[State]:
    least = TRACE * abs(flow(states))
    return [state for state in states if not abs(state.mass_flow or 0.0) <= least]


def _enthalpy_flow(states: Sequence[State]) -> float:
    flowing = _flowing(states)
    return sum((s.mass_flow or 0.0) * (math.nan if s.enthalpy is None else s.enthalpy) for s in flowing)


def residual(supplied: float, gained: float) -> float | None:
    """Heat and work in, less the streams' gain; None if either is unknown."""
    return supplied - gained if math.isfinite(supplied - gained) else None


def agree(one: float, other: float, within: float = AGREEMENT) -> bool:
    return math.isclose(one, other, rel_tol=within)


def exceeds(heat: float, specific: float, passage: Passage) -> bool:
    """Whether the heat is more than so many kJ for each kilogram that passes."""
    return abs(heat) > specific * flow(passage.inlets)


def settle(
    recorded: float | None, passage: Passage, package: str | None, document: Document
) -> tuple[float, tuple[Notice, ...]]:
    """The heat into a fluid, in kW, and what to doubt about it. `package` is the unit's own.

    The streams' balance counts, since the curve must run between their states. The unit's record
    stands in where that balance can't be right: it has no value, spans two property models, or
    runs against both the record and the temperature.
    """
    taken = heat_taken(passage)
    models = stream_models(passage, document)
    spans_models = len(models) > 1
    notices = tuple(_unequal_flows(passage))
    if recorded is not None and math.isnan(taken):
        message = f"Its streams hold no enthalpy, so the recorded {power(abs(recorded))} can't be checked."
        return recorded, (Notice("stale-balance", f"{message} Solve the flowsheet again.", doubt="duty"),)
    if recorded is None or agree(recorded, taken) or not exceeds(recorded - taken, ROUNDING, passage):
        facts = "Part of its duty may be an artefact."
        return taken, (*notices, *([_mixed(facts, models)] if spans_models else []))
    warming = passage.outlets[0].temperature - passage.inlets[0].temperature
    by_record = spans_models or recorded * taken < 0 < recorded * warming
    facts = (
        f"It records {spoken(recorded)}, but its streams show {spoken(taken)}; "
        f"the {'first' if by_record else 'second'} is used."
    )
    models = list(dict.fromkeys([*models, *document.models([package])]))
    stale = Notice("stale-balance", f"{facts} Solve the flowsheet again and save it.", doubt="duty")
    return recorded if by_record else taken, (*notices, _mixed(facts, models) if models[1:] else stale)


def _mixed(facts: str, models: Sequence[str]) -> Notice:
    message = f"{facts} It and its streams mix property packages ({listing(models)}): give them the same one."
    return Notice("mixed-packages", message, doubt="duty")


def spoken(heat: float) -> str:
    """Heat into a fluid, in words that need no sign."""
    return f"{power(abs(heat))} {'taken' if heat > 0 else 'given'}" if heat else "no heat"


def _unequal_flows(passage: Passage) -> Iterable[Notice]:
    fed, made = flow(passage.inlets), flow(passage.outlets)
    if not agree(fed, made):
        message = (
            f"{figure(fed)} kg/s enters and {figure(made)} kg/s leaves; the duty is that of what enters. "
            "Tighten the recycle's tolerance and solve again."
        )
        yield Notice("unequal-flows", message, doubt="duty")
