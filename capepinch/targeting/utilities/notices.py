"""What the user must know about a choice of utilities."""

import math
from collections.abc import Iterator, Sequence

from ...model import water
from ...model.errors import listing
from ...model.plant import Notice
from ...model.units import power
from .plan import Load, Unmet


def utility_notices(loads: Sequence[Load], lacking: Sequence[Unmet]) -> Iterator[Notice]:
    for unmet in lacking:
        yield Notice("utility-unmet", shortfall_sentence(unmet), streams=unmet.streams)
    for load in loads:
        if load.cp == math.inf:
            message = (
                f"{load.utility.name} meets a change of phase at exactly its supply temperature, so no "
                "finite flow carries its load. Move its supply temperature, or take it as constant."
            )
            yield Notice("utility-flow-unbounded", message)


def shortfall_sentence(unmet: Unmet) -> str:
    hot = unmet.kind == "hot"
    job, flaw, better = ("heating", "cool", "hotter") if hot else ("cooling", "warm", "colder")
    # Rounded to the safe side, so that the figure that we advise really works.
    needed = (math.ceil if hot else math.floor)(round(unmet.t_needed * 10, 5)) / 10
    nearest, steam = unmet.nearest, ""
    why = f"No {unmet.kind} utility is given"
    if nearest:
        why = f"{nearest.name}, at {nearest.t_inlet:.1f} °C, is too {flaw}"
        if nearest.pressure and water.TRIPLE_TEMPERATURE < needed < water.CRITICAL_TEMPERATURE:
            bar = (math.ceil if hot else math.floor)(water.saturation_pressure(needed) * 100) / 100
            steam = f" (steam of {bar:g} bar)" if bar else ""
    return (
        f"{why}: {power(unmet.duty)} of {job} for {listing(unmet.streams)} is unmet, and is not in the cost. "
        f"A utility at {needed:.1f} °C{steam} or {better} would do."
    )
