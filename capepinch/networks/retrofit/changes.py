"""What to change in the plant, in words."""

from collections.abc import Iterator, Sequence
from typing import Literal

from ...model.errors import listing
from ...model.units import figure, power
from ..network import Unit
from .steps import Revamp

Kind = Literal["hot", "cold"]


def instructions(revamps: Sequence[Revamp], idle: Sequence[Unit]) -> Iterator[str]:
    """What has to be built first, and then how the rest runs."""
    for new in (revamp for revamp in revamps if revamp.change == "new"):
        what = "exchanger" if new.hot and new.cold else "cooler" if new.hot else "heater"
        yield f"Add the {what} {new.name}, of {_area(new.area)}, {_job(new, revamps)}."
    for moved in (revamp for revamp in revamps if revamp.change == "re-piped"):
        more = f", with {_area(moved.added_area)} more" if moved.added_area else ""
        yield f"Re-pipe {moved.name}{more}, {_job(moved, revamps)}."
    for grown in (revamp for revamp in revamps if revamp.change == "more area"):
        had = _area(grown.area - grown.added_area)
        yield f"Add {_area(grown.added_area)} to the {had} of {grown.name}, which {_duty(grown)}."
    adjusted = [revamp for revamp in revamps if revamp.change == "duty"]
    for match in (revamp for revamp in adjusted if revamp.hot and revamp.cold):
        is_too_large = match.surplus_area > 0.02 * match.area
        yield f"{match.name} {_duty(match)}{', with some flow bypassed' * is_too_large}."
    if unused := [unit.name for unit in idle if unit.hot and unit.cold]:
        yield f"Bypass {listing(unused, most=len(unused))}."
    for served in (revamp for revamp in adjusted if not (revamp.hot and revamp.cold)):
        if abs(served.duty - served.duty_today) > 0.01 * served.duty_today:
            yield f"{served.name} {_duty(served)}."
    if unused := [unit.name for unit in idle if not (unit.hot and unit.cold)]:
        yield f"Turn off {listing(unused, most=len(unused))}."


def _area(area: float) -> str:
    return f"{figure(area, 3)} m²"


def _duty(unit: Revamp) -> str:
    now, before = power(unit.duty), power(unit.duty_today)
    if now == before:
        return f"keeps its {now}"
    return f"{'rises' if unit.duty > unit.duty_today else 'falls'} from {before} to {now}"


def _job(unit: Revamp, units: Sequence[Revamp]) -> str:
    hot, cold = (_place(unit, kind, units) for kind in ("hot", "cold"))
    return f"for {power(unit.duty)} from {hot} to {cold}"


def _place(unit: Revamp, kind: Kind, units: Sequence[Revamp]) -> str:
    """A side of a unit, with its temperatures and its neighbour on the stream."""

    def of(each: Revamp, key: str) -> float:
        return float(getattr(each, f"{kind}_{key}"))

    if (stream := getattr(unit, kind)) is None:
        return unit.utility or "a utility"
    others = [each for each in units if getattr(each, kind) == stream and each is not unit]
    slack = 1e-6 * of(unit, "end")
    before = [each for each in others if of(each, "start") < of(unit, "start") - slack]
    behind = [each for each in others if of(each, "start") > of(unit, "start") + slack]
    beside = [each.name for each in others if each not in before and each not in behind]
    where = [f"{of(unit, 'in'):.1f}→{of(unit, 'out'):.1f} °C"]
    if of(unit, "share") < 1:
        where.append(f"on a branch with {figure(100 * of(unit, 'share'), 3)} % of the flow")
    if beside:
        where.append(f"beside {listing(beside)}")
    elif before:
        where.append(f"behind {max(before, key=lambda each: of(each, 'start')).name}")
    elif behind:
        where.append(f"ahead of {min(behind, key=lambda each: of(each, 'start')).name}")
    return f"{stream} ({', '.join(where)})"
