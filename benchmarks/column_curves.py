"""Estimated condenser and reboiler curves against DWSIM's own flashes: a table of docs/curves.md.

Needs DWSIM. It takes every native column of the corpus as saved, or those of the files that are named.
The reference is drawn here, with none of the estimator's or the sampler's code.
"""

import os
import sys
import tempfile
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

import numpy as np
from curve_accuracy import GOOD, Case, Outcome, duties_in, outcome, report
from live_targets import without_scripts
from timing import CORPUS, verdict

from capepinch.model.stream import ABSOLUTE_ZERO
from capepinch_adapters.archive import flowsheet_xml
from capepinch_adapters.duty import Duty, State
from capepinch_adapters.dwsim.document import ROOT_TAG, Document
from capepinch_adapters.dwsim.fluids import StoredFluids
from capepinch_adapters.dwsim.live import engine, inside, install

SHARES = np.linspace(0, 1, 21)
SAME_END = 1.0
"""K. The engine must give the stored ends back, or its thermodynamics are not those of the file."""
SECONDS = 10


class NoReference(Exception):
    pass


class Fluid:
    """One composition in DWSIM. Flashes give °C and kJ/kg."""

    def __init__(self, flasher: inside.Flasher, like: State, moles: Mapping[str, float]) -> None:
        self._flasher, self._fluid = flasher, (like.stream_id or "", like.package or "", tuple(moles.items()))

    def flash(self, spec: str, bar: float, value: float) -> tuple[float, float]:
        answer = self._flasher.flash(self._fluid, spec, bar * 1e5, float(value), SECONDS)
        if isinstance(answer, str) or not np.isfinite(answer).all():
            raise NoReference("a flash fails")
        return answer[0] + ABSOLUTE_ZERO, answer[1]

    def phase(self, number: int) -> tuple[dict[str, float], float]:
        """Mole fractions and molar mass after the last flash. Phase 0 is all, 1 liquid, 2 vapour."""
        compounds = list(self._flasher.stream.Phases[number].Compounds.Values)
        moles = {each.Name: each.MoleFraction or 0.0 for each in compounds}
        return moles, sum(moles[each.Name] * each.ConstantProperties.Molar_Weight for each in compounds)


def feed_of(flasher: inside.Flasher, duty: Duty) -> tuple[Fluid, float]:
    """What enters, and the vapour fraction at which it leaves."""
    outlet, entering = duty.outlet, float(duty.kind == "hot")
    product = Fluid(flasher, outlet, duty.inlet.composition)
    if duty.inlet_known or (duty.kind == "hot" and outlet.vapour_fraction < 0.999):
        return product, outlet.vapour_fraction or 0.0
    # A shortcut column: the product, and as much of the phase in equilibrium with it as the duty makes.
    product.flash("PVF", outlet.pressure, abs(entering - 1e-4))
    other, _ = product.phase(1 if entering else 2)
    low, high = 0.0, 1.0
    for _ in range(14):
        share = (low + high) / 2
        moles = {name: share * y + (1 - share) * outlet.composition.get(name, 0) for name, y in other.items()}
        feed, leaving = Fluid(flasher, outlet, moles), abs(entering - share)
        first, last = (feed.flash("PVF", outlet.pressure, fraction)[1] for fraction in (entering, leaving))
        heat = abs(last - first) * feed.phase(0)[1] * outlet.molar_flow / (1 - share)
        low, high = (share, high) if heat < duty.heat else (low, share)
    return feed, leaving


def reference(flasher: inside.Flasher, duty: Duty) -> Case:
    fluid, leaving = feed_of(flasher, duty)
    inlet, outlet, sign = duty.inlet, duty.outlet, 1 if duty.kind == "cold" else -1
    first, last = (
        fluid.flash("PVF", inlet.pressure, duty.kind == "hot"),
        fluid.flash("PVF", outlet.pressure, leaving),
    )
    if leaving < 1e-6 and last[0] - outlet.temperature > SAME_END:  # a condenser that subcools
        last = fluid.flash("PT", outlet.pressure, outlet.temperature - ABSOLUTE_ZERO)
    misses = last[0] - outlet.temperature, (first[0] - inlet.temperature) * duty.inlet_known
    if max(map(abs, misses)) > SAME_END:
        raise NoReference("the engine misses a stored end")
    pressures, enthalpies = (
        np.interp(SHARES, (0, 1), ends) for ends in ((inlet.pressure, outlet.pressure), (first[1], last[1]))
    )
    temperatures = [fluid.flash("PH", p, h)[0] for p, h in zip(pressures, enthalpies, strict=True)]
    if max(abs(temperatures[0] - first[0]), abs(temperatures[-1] - last[0])) > SAME_END:
        raise NoReference("the engine's kinds of flash disagree at an end")
    if (sign * np.diff(temperatures)).min() < -SAME_END / 2:
        raise NoReference("the flashes run backwards")
    return duty, list(zip(SHARES, temperatures, strict=True))


def outcomes(automation: Any, path: Path) -> Iterator[Outcome | str]:
    """For each end of a native column, its outcome, or why it has none."""
    root = flowsheet_xml(path, ROOT_TAG)
    units = list(Document(root).units())
    native = {unit.id for unit in units if unit.kind in ("DistillationColumn", "ShortcutColumn")}
    usual = ("condenser", "hot"), ("reboiler", "cold")
    ends = [d for d in duties_in(root) if d.unit_id in native and (d.role, d.kind) in usual] if native else []
    if not ends or any(unit.kind == "CapeOpenUO" for unit in units):
        return
    try:
        with tempfile.TemporaryDirectory() as folder:
            flasher = inside.Flasher(automation.LoadFlowsheet2(str(without_scripts(path, folder))))
    except Exception:
        yield from ["the engine can't load the file"] * len(ends)
        return
    for duty in ends:
        try:
            if not (duty.inlet.pressure and duty.outlet.pressure and duty.inlet.composition):
                raise NoReference("the file lacks its pressure or composition")
            yield outcome(path.name, StoredFluids(root), reference(flasher, duty))
        except NoReference as reason:
            yield str(reason)


def main(names: list[str]) -> int:
    automation = engine.start(install.find())
    paths = [CORPUS / "dwsim" / name for name in names] or sorted((CORPUS / "dwsim").iterdir())
    everything = [each for path in paths for each in outcomes(automation, path)]
    compared = [each for each in everything if isinstance(each, Outcome)]
    report(f"Of {len({each.place.rpartition(' ')[0] for each in compared})} columns", compared)
    for reason in sorted({each for each in everything if isinstance(each, str)}):
        print(f"No reference for {everything.count(reason)} curves: {reason}")
    return int(not verdict("worst error, K", max(each.error for each in compared), at_most=GOOD))


if __name__ == "__main__":
    status = main(sys.argv[1:])
    sys.stdout.flush()
    os._exit(status)  # a regular exit would wait for flashes that hang
