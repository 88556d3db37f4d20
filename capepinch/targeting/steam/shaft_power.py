"""The power that each steam level could give in the study's turbine."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Annotated

from ...model.errors import listing
from ...model.plant import Notice
from ...model.quantities import (
    Spread,
    Unwritten,
)
from ...model.steam import Steam
from ...model.steam_choice import Turbine
from ..process import Process
from .pressure import SteamCurve
from .turbine import Expansion, expand

DRY_ENOUGH = 0.88
"""The usual least vapour fraction at a turbine's exhaust; wetter steam erodes the blades."""


@dataclass(frozen=True)
class ShaftPower:
    turbine: Annotated[Turbine, Spread(efficiency="efficiency", exhaust_pressure_bar="exhaust_pressure")]
    levels: tuple[Expansion, ...]
    """Each raised alone."""
    notices: Unwritten[tuple[Notice, ...]]


def shaft_power(process: Process, curve: SteamCurve | None) -> ShaftPower | None:
    if (turbine := process.study.turbine) is None:
        return None
    raised = [target.level for target in process.steam if target.flow]
    raised += [curve.best.level] if curve and curve.best else []
    levels = tuple(expand(target.level, target.flow, turbine) for target in process.steam)
    return ShaftPower(turbine, levels, tuple(_wet_exhausts(raised, turbine)))


def _wet_exhausts(levels: Sequence[Steam], turbine: Turbine) -> Iterator[Notice]:
    dryness = {level.label: expand(level, 1.0, turbine).dryness or 1.0 for level in levels}
    if wet := [f"{label} ({100 * (1 - x):.0f} % water)" for label, x in dryness.items() if x < DRY_ENOUGH]:
        message = (
            f"The turbine's exhaust is wetter than blades usually stand with steam at {listing(wet)}. "
            "Superheat the steam, or raise the exhaust pressure."
        )
        yield Notice("wet-exhaust", message)
