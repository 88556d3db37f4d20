"""Which model draws a duty's curve: the file's own, unless it fails or another explains the ends better."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from capepinch.model.plant import Notice
from capepinch.model.stream import Curve

from ..duty import Duty, Shape
from .columns import fit_column
from .ends import Fit, fit
from .fallback import stand_in
from .flash import FlashError
from .line import DOUBTFUL, changes_phase, doubt
from .models.fluid import ACTIVITY, CUBIC, STEAM_TABLES, Fluid, Package
from .models.mixture import PURE, Mixture
from .models.water import Water
from .pinning import bow, pinned
from .sensible import one_phase
from .trace import trace

GOOD = 0.3
"""K. With a misfit below this, no other model is tried."""
NEARLY_PURE = 0.999

Failures = dict[str, FlashError]
"""The first failure of each model of equilibrium."""


class Trial(NamedTuple):
    package: Package
    fit: Fit


def flashed(duty: Duty, fluid: Fluid) -> Shape:
    """The curve by the best model whose flashes succeed. Raises `FlashError` if there is none."""
    own = fluid.package.equilibrium
    failures: Failures = {}
    for trial in _trials(duty, fluid, failures):
        model = trial.package.equilibrium
        try:
            shape = trace(trial.fit.duty, trial.fit.model, "estimated")
        except FlashError as error:
            failures.setdefault(model, error)
            continue
        curve = pinned(shape.curve, *trial.fit.ends)
        notices = _doubts(duty, fluid, trial, curve) or shape.notices
        if own in failures and model != own:
            notices = (stand_in(duty, f"estimated by {model}", failures[own]), *notices)
        return Shape(curve, "estimated", notices)
    raise failures.get(own) or next(iter(failures.values()))


def _trials(duty: Duty, fluid: Fluid, failures: Failures) -> Iterator[Trial]:
    """Models fitted to the duty's ends, the best first. A good one is offered at once."""
    waiting = []
    for package in _candidates(fluid):
        try:
            trial = Trial(package, _fitted(duty, replace(fluid, package=package)))
        except FlashError as error:
            failures.setdefault(package.equilibrium, error)
            continue
        if trial.fit.misfit < GOOD and package.equilibrium in (fluid.package.equilibrium, STEAM_TABLES):
            yield trial
        else:
            waiting.append(trial)
    yield from sorted(waiting, key=lambda trial: _handicapped(trial, fluid.package))


def _candidates(fluid: Fluid) -> Iterator[Package]:
    """The steam tables for water, the file's own model, that with other settings, and then simpler ones."""
    own = fluid.package
    if fluid.water >= PURE:
        yield Package(own.name, STEAM_TABLES, "ideal")
    if own.equilibrium != STEAM_TABLES:
        yield own
    if len(fluid.compounds) > 1 and own.equilibrium in (*CUBIC, *ACTIVITY):
        yield replace(own, two_liquids=not own.two_liquids)
    if own.equilibrium in ACTIVITY:
        yield replace(own, enthalpy="ideal" if own.enthalpy == "Lee-Kesler" else "Lee-Kesler")
    simpler = replace(own, faithful=False, two_liquids=False)
    if own.equilibrium not in CUBIC:
        yield replace(simpler, equilibrium="Peng-Robinson", enthalpy="cubic")
    if own.equilibrium != "Raoult":
        yield replace(simpler, equilibrium="Raoult", enthalpy="ideal")


def _fitted(duty: Duty, fluid: Fluid) -> Fit:
    if fluid.package.equilibrium == STEAM_TABLES and duty.inlet_known:
        return fit(duty, Water())
    if fluid.package.equilibrium == STEAM_TABLES:
        raise FlashError("the steam tables give a column no glide")
    if duty.role in ("condenser", "reboiler"):
        return fit_column(duty, fluid)
    return fit(duty, Mixture(fluid, (duty.inlet.temperature, duty.outlet.temperature)))


def _handicapped(trial: Trial, own: Package) -> float:
    """Another model may meet two end states by chance, so it must meet them much better."""
    if trial.package == own:
        return trial.fit.misfit
    if trial.package.equilibrium in (own.equilibrium, STEAM_TABLES):
        return 1.5 * trial.fit.misfit + 0.1
    return (3 * trial.fit.misfit + DOUBTFUL) / (1 if own.faithful else 2)


def _doubts(duty: Duty, fluid: Fluid, trial: Trial, curve: Curve) -> tuple[Notice, ...]:
    package, fitted = trial
    # Pinned at both ends, a curve is seldom off by a third of its span, or in one phase by its bow.
    room = bow(curve) if one_phase(duty) and one_phase(fitted.duty) else abs(curve[-1][0] - curve[0][0]) / 3
    if (error := min(fitted.misfit, room)) > DOUBTFUL:
        reason = f"{package.equilibrium} does not match the stored end states; it may be off by {error:.0f} K"
        return (doubt(duty, reason),)
    if not duty.inlet_known and max(fluid.fractions) > NEARLY_PURE and room > DOUBTFUL:
        return (doubt(duty, "the temperature of its inlet hangs on mere traces in a pure product"),)
    # Two states that a stand-in meets say little of the dew and bubble points between them, except
    # in a column, whose ends lie on or between those points.
    confirmed = duty.role in ("condenser", "reboiler") and fitted.misfit <= GOOD
    if package.faithful or confirmed or len(fluid.compounds) == 1 or not changes_phase(duty):
        return ()
    reason = f"{package.equilibrium} stands in for the file's {package.name}"
    return (doubt(duty, reason),) if room > DOUBTFUL else ()
