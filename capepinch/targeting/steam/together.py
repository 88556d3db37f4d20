"""Several steam levels raised together, for the most value.

With G(T) the waste heat above shifted temperature T, and w(T) what a kilogram of a level takes above it,

    maximise Σ value · flow,   such that   Σ flow · w(T) ≤ G(T) for every T.
"""

from dataclasses import dataclass
from typing import Annotated, Literal, NamedTuple

import numpy as np

from ...model.quantities import Key, Kilowatts, MassFlow, PerYear, Spread, Unwritten
from ...model.steam import Steam
from ...model.steam_choice import Turbine
from ..cascade import Array, Profile, Segments, surplus
from ..linear_program import Program, entries
from ..process import Process
from .exergy import exergy
from .raising import need_of, stages
from .turbine import expand

Basis = Literal["value", "shaft power", "exergy"]
LEAST_WORTH = 1e-7
"""As a share of the best level's: so that heat which only a worthless level can take is still shown."""
MOST_NEW_LIMITS = 200
"""Temperatures that one round adds to the program."""


@dataclass(frozen=True)
class Share:
    """One level's part."""

    level: Annotated[Steam, Spread(name="label", pressure_bar="boiling_pressure", t_sat_C="boiling_point")]
    flow: MassFlow
    heat: Kilowatts
    exergy: Kilowatts
    shaft_power: Kilowatts | None
    value: PerYear | None

    def worth(self, basis: Basis) -> float:
        return {"value": self.value, "shaft power": self.shaft_power, "exergy": self.exergy}[basis] or 0.0


class Total(NamedTuple):
    flow: MassFlow
    heat: Kilowatts
    exergy: Kilowatts
    shaft_power: Kilowatts | None
    value: PerYear | None


@dataclass(frozen=True)
class SteamMix:
    basis: Basis
    """What is greatest: the value if the levels have one, else the power of a turbine, else the exergy."""
    currency: str
    total: Annotated[Total, Spread()]
    shares: Annotated[tuple[Share, ...], Key("levels")]
    best_alone: Unwritten[Share]
    """The best that one of the levels does by itself."""

    @property
    def worth(self) -> float:
        return sum(share.worth(self.basis) for share in self.shares)


def raise_together(process: Process) -> SteamMix | None:
    if "steam_together" not in (study := process.study).further_methods:
        return None
    waste, levels, dt_min, turbine, hours = (
        process.waste_heat,
        study.steam,
        study.dt_min,
        study.turbine,
        study.costs.hours,
    )
    basis: Basis = "value" if levels[0].value is not None else "shaft power" if turbine else "exergy"
    lines = [need_of(level, dt_min, waste) for level in levels]
    alone = np.array([_flow_alone(line, waste) for line in lines])
    singles = [
        share_of(level, flow, turbine, hours) for level, flow in zip(levels, alone.tolist(), strict=True)
    ]
    worth = np.array([single.worth(basis) for single in singles])
    most = [Profile(line.temperatures, line.heat * flow) for line, flow in zip(lines, alone, strict=True)]
    flows = alone * _best_shares(most, waste, worth)
    shares = tuple(
        share_of(level, flow, turbine, hours) for level, flow in zip(levels, flows.tolist(), strict=True)
    )
    columns = ([getattr(share, name) for share in shares] for name in Total._fields)
    total = Total._make(None if None in column else sum(column) for column in columns)
    return SteamMix(basis, study.costs.currency, total, shares, singles[int(worth.argmax())])


def share_of(level: Steam, flow: float, turbine: Turbine | None, hours: float) -> Share:
    return Share(
        level,
        flow,
        heat=flow * sum(stages(level)),
        exergy=flow * exergy(level),
        shaft_power=expand(level, flow, turbine).power if turbine else None,
        value=None if level.value is None else flow * 3.6 * hours * level.value,
    )


def _both_sides(profile: Profile, t: Array) -> Array:
    return np.concatenate((profile.above(t), profile.below(t)))


def _flow_alone(line: Profile, waste: Profile) -> float:
    t = np.union1d(line.temperatures, waste.temperatures)
    has, need = _both_sides(waste, t), _both_sides(line, t)
    return float((has[need > 0] / need[need > 0]).min())


def _best_shares(lines: list[Profile], waste: Profile, worth: Array) -> Array:
    """Each level's flow, as a share of what it raises alone, which `lines` show.

    All the lines have far too many corners to hold at once, and few of them bind. So the program starts
    without any, and takes in those that its answer oversteps, until there are none.
    """
    gain = (worth / (worth.max() or 1.0)).clip(min=LEAST_WORTH)
    program = Program(-gain, "the steam levels together", upper=1)
    shares, held = np.ones(len(lines)), np.empty(0)
    while len(t := np.setdiff1d(_overstepped(lines, shares, waste), held)):
        held = np.concatenate((held, t))
        # As shares of the heat at each point too, all entries lie between 0 and 1.
        has = _both_sides(waste, t)
        usage = np.array([_both_sides(line, t)[has > 0] / has[has > 0] for line in lines]).T
        usage = np.unique(usage[usage.sum(axis=1) > 1], axis=0)
        program.constrain(entries(usage), np.full(len(usage), -np.inf), np.ones(len(usage)))
        shares = program.solve()
    return np.where(shares > 1e-9, shares, 0.0)


def _overstepped(lines: list[Profile], shares: Array, waste: Profile) -> Array:
    """The temperatures at which the lines together need more than there is: the worst of each stretch."""
    pieces = [
        (line.temperatures[1:], line.temperatures[:-1], share * np.diff(line.heat))
        for line, share in zip(lines, shares, strict=True)
    ]
    low, high, heat = np.concatenate(pieces, axis=1)
    if not heat.any():
        return np.empty(0)
    together = surplus(Segments(low, high, heat, np.zeros(len(heat), dtype=bool)).where(heat != 0))
    t = np.union1d(waste.temperatures, together.temperatures)
    has, need = _both_sides(waste, t), _both_sides(together, t)
    use = np.divide(need, has, out=np.zeros_like(need), where=has > 0).reshape(2, -1).max(axis=0)
    around = np.pad(use, 1)
    peaks = np.flatnonzero((use > 1 + 1e-9) & (use >= around[:-2]) & (use >= around[2:]))
    found: Array = t[peaks[np.argsort(-use[peaks])[:MOST_NEW_LIMITS]]]
    return found
