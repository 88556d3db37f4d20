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
from ..cascade import Array, Profile, snapped
from ..linear_program import entries, minimize
from ..process import Process
from .exergy import exergy
from .raising import stages, water_line
from .turbine import expand

Basis = Literal["value", "shaft power", "exergy"]
LEAST_WORTH = 1e-7
"""As a share of the best level's: so that heat which only a worthless level can take is still shown."""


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
    lines = [_line(level, dt_min, waste) for level in levels]
    t = np.unique(np.concatenate([profile.temperatures for profile in (waste, *lines)]))
    has, *takes = (np.concatenate((profile.above(t), profile.below(t))) for profile in (waste, *lines))
    alone = np.array([(has[need > 0] / need[need > 0]).min() for need in takes])
    singles = [
        share_of(level, flow, turbine, hours) for level, flow in zip(levels, alone.tolist(), strict=True)
    ]
    worth = np.array([single.worth(basis) for single in singles])
    # As shares of each level's flow alone, and of the heat at each point, all entries lie between 0 and 1.
    usage = (np.array(takes).T * alone)[has > 0] / has[has > 0, None]
    flows = alone * _best_shares(usage[usage.sum(axis=1) > 1], worth)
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


def _best_shares(usage: Array, worth: Array) -> Array:
    if not len(usage):
        return np.ones(len(worth))
    limits = np.vstack((usage, np.eye(len(worth))))
    gain = (worth / (worth.max() or 1.0)).clip(min=LEAST_WORTH)
    ones = np.ones(len(limits))
    shares = minimize(-gain, entries(limits), -np.inf * ones, ones, "the steam levels together")
    return np.where(shares > 1e-9, shares, 0.0)


def _line(level: Steam, dt_min: float, waste: Profile) -> Profile:
    if level.pathway == "countercurrent":
        return water_line(level, dt_min, through=waste.temperatures)
    outlet = snapped([level.t_outlet + level.contribution(dt_min)] * 2)
    return Profile(outlet, np.array([0.0, sum(stages(level))]))
