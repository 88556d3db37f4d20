"""A flowsheet's units in terms that no simulator owns: what an adapter hands to assembly."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple

from capepinch.model.plant import Notice
from capepinch.model.stream import Role

from ..duty import State

KELVIN = 273.15

UNSOLVED = Notice(
    "unsolved", "It was saved unsolved, so any duty is missing. Solve it and save again.", doubt="missing"
)
NO_VALUE = Notice(
    "bad-value",
    "Its duty has no value, so it is missing. Solve it and save again, or add the duty to the table "
    "that `capepinch streams` writes.",
    doubt="missing",
)
NO_DUTY = Notice("no-duty", "It neither gives nor takes heat.")

Function = Literal["conveys", "compresses", "expands", "processes"]
"""What a unit does to its fluid besides any heat. Pumps, valves, mixers, splitters, heaters, coolers and
exchangers convey it; whatever separates it, reacts it or is unknown processes it."""


@dataclass(frozen=True, eq=False)
class Transfer:
    """Heat into or out of one fluid in one unit: a duty that has no name yet."""

    role: Role
    heat: float
    """kW into the fluid; negative where the fluid gives heat."""
    inlet: State
    outlet: State
    inlet_known: bool = True
    part: str | None = None
    """Follows the tag in the stream's name, where the role doesn't say enough: 'pumparound 2'."""
    energy_stream: str | None = None
    """The id of the energy stream that carries this heat, if one is drawn."""
    included: bool = True
    notices: tuple[Notice, ...] = ()
    """About this transfer alone. Assembly fills in their `unit` and `streams`."""

    def noting(self, *notices: Notice) -> "Transfer":
        return replace(self, notices=(*self.notices, *notices))


class Passage(NamedTuple):
    """Material streams that mix inside a unit. An exchanger has two passages, most units one."""

    inlets: tuple[State, ...]
    outlets: tuple[State, ...]


@dataclass(frozen=True)
class Equipment:
    """One unit. An `exchanger_hot` and an `exchanger_cold` transfer in it are matched with each other."""

    id: str
    tag: str
    transfers: tuple[Transfer, ...] = ()
    notices: tuple[Notice, ...] = ()
    """About the whole unit. Assembly fills in their `unit` and `streams`."""
    passages: tuple[Passage, ...] = ()
    """The wiring, by `State.stream_id`, from which utilities, loops and separate plants are told."""
    function: Function = "processes"
    cocurrent: bool = False
    area: float | None = None
    """m² of an exchanger, where the source states it."""
    joins: tuple[str, ...] = ()
    """The energy streams that it makes into one, as an energy mixer or recycle does."""
    residual: float | None = None
    """kW: enthalpy in, plus heat and work, less enthalpy out. None where the source doesn't tell."""
    throughput: float = 0.0
    """The heat and work that the unit handles, in kW."""
    work: float = 0.0
    """kW that a compressor or a pump puts into its fluid; negative for an expander."""


def blend(states: Sequence[State]) -> State:
    """Streams taken as one. The temperature is their mean by mass: exact only where they agree."""
    flowing = [state for state in states if state.mass_flow] or list(states[:1])
    if len(flowing) == 1:
        return flowing[0]
    masses = [state.mass_flow or 0.0 for state in flowing]
    moles = [state.molar_flow or 0.0 for state in flowing]
    amounts: Counter[str] = Counter()
    for state, flow in zip(flowing, moles, strict=True):
        amounts.update({name: flow * fraction for name, fraction in state.composition.items()})
    temperature = _mean([state.temperature for state in flowing], masses)
    return State(
        temperature=flowing[0].temperature if temperature is None else temperature,
        pressure=min((state.pressure for state in flowing if state.pressure), default=None),
        vapour_fraction=_mean([state.vapour_fraction for state in flowing], moles),
        enthalpy=_mean([state.enthalpy for state in flowing], masses),
        mass_flow=sum(masses),
        composition={name: amount / sum(moles) for name, amount in amounts.items()} if sum(moles) else {},
        package=flowing[0].package,
        molar_flow=sum(moles),
    )


def _mean(values: Sequence[float | None], weights: Sequence[float]) -> float | None:
    known = [value * weight for value, weight in zip(values, weights, strict=True) if value is not None]
    total = sum(weights)
    return sum(known) / total if len(known) == len(values) and total else None
