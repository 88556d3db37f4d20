"""Estimated curves against DWSIM, by property package: the tables of docs/curves.md.

There are two references. One is the engine's pressure-enthalpy flashes along the corpus's duties. The
other needs no engine: where a file stores three states of one fluid at one pressure, the curve between
the outer two must pass through the middle one.
"""

import json
import sys
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import combinations, pairwise
from typing import NamedTuple
from xml.etree.ElementTree import Element

import numpy as np
from timing import CORPUS, verdict

from capepinch.model.errors import CapePinchError
from capepinch_adapters.archive import flowsheet_xml
from capepinch_adapters.curves.estimate import estimate
from capepinch_adapters.curves.flash import FlashError
from capepinch_adapters.curves.line import line
from capepinch_adapters.duty import Duty, Shape, State
from capepinch_adapters.dwsim.document import ROOT_TAG, Document
from capepinch_adapters.dwsim.extraction import extract
from capepinch_adapters.dwsim.fluids import StoredFluids

GOOD = 2.0
"""K."""
BENT = 1.0
"""K. As with the flashes, only cases count that a straight line misses by more."""
SAME_PRESSURE = 0.02

Case = tuple[Duty, Sequence[tuple[float, float]]]
"""A duty, and true points on its curve as (share of the duty, °C)."""


class Outcome(NamedTuple):
    place: str
    package: str
    error: float
    error_of_line: float
    doubted: bool


def duties_in(root: Element) -> list[Duty]:
    duties = []

    def noted(duty: Duty) -> Shape:
        duties.append(duty)
        return line(duty)

    with suppress(CapePinchError):
        extract(root, noted)
    return duties


def flashed(root: Element, listed: Iterable[dict]) -> Iterator[Case]:
    duties = {(duty.unit_id, duty.role): duty for duty in duties_in(root)}
    yield from ((duties[d["unit_id"], d["role"]], d["flashes"]) for d in listed if "flashes" in d)


def stored(root: Element) -> Iterator[Case]:
    """For each fluid, the triple of states that lies furthest from a straight line."""
    fluids = defaultdict(dict)
    for unit in Document(root).units():
        for state in (*unit.inlets, *unit.outlets):
            if unit.solved and state.mass_flow > 0 and state.pressure and state.enthalpy:
                composition = frozenset((name, round(x, 4)) for name, x in state.composition.items())
                fluids[state.package, composition][state.enthalpy] = state
    for states in fluids.values():
        triples = combinations([states[enthalpy] for enthalpy in sorted(states)], 3)
        cases = [heating(*triple) for triple in triples if on_one_curve(*triple)]
        yield from sorted((case for case in cases if off_line(case) > BENT), key=off_line)[-1:]


def on_one_curve(*states: State) -> bool:
    cold, middle, hot = states
    pressures = [state.pressure for state in states]
    in_order = all(
        a.temperature < b.temperature
        or (a.temperature == b.temperature and a.vapour_fraction < b.vapour_fraction)
        for a, b in pairwise(states)
    )
    inside = 0.02 < (middle.enthalpy - cold.enthalpy) / (hot.enthalpy - cold.enthalpy) < 0.98
    return in_order and inside and max(pressures) < (1 + SAME_PRESSURE) * min(pressures)


def heating(cold: State, middle: State, hot: State) -> Case:
    heat = hot.enthalpy - cold.enthalpy
    duty = Duty(f"{cold.label} to {hot.label}", "", "", "heater", "cold", heat, cold, hot)
    return duty, [((middle.enthalpy - cold.enthalpy) / heat, middle.temperature)]


def worst_error(shape: Shape, points: Sequence[tuple[float, float]]) -> float:
    (temperatures, heats), (shares, true) = np.transpose(shape.curve), np.transpose(points)
    return float(np.abs(np.interp(shares, heats / heats[-1], temperatures) - true).max())


def off_line(case: Case) -> float:
    return worst_error(line(case[0]), case[1])


def outcome(file: str, fluids: StoredFluids, case: Case) -> Outcome:
    duty, points = case
    try:
        package = fluids.fluid(duty).package
        name = package.equilibrium if package.faithful else "with a stand-in"
    except FlashError:
        name = "without constants"
    shape = estimate(fluids, duty)
    doubted = any(notice.doubt for notice in shape.notices)
    return Outcome(f"{file}: {duty.name}", name, worst_error(shape, points), off_line(case), doubted)


def report(title: str, outcomes: Sequence[Outcome]) -> None:
    groups = defaultdict(list)
    for each in outcomes:
        groups[each.package].append(each)
    print(f"\n{title}\n\n| Package | Curves | Within 2 K | Median, K | Worst, K | Straight line, median, K |")
    print("|---|--:|--:|--:|--:|--:|")
    for name, group in [*sorted(groups.items(), key=lambda item: -len(item[1])), ("All", outcomes)]:
        errors = np.array([each.error for each in group])
        figures = f"{sum(errors <= GOOD)} | {np.median(errors):.2f} | {errors.max():.1f}"
        print(f"| {name} | {len(group)} | {figures} | {np.median([e.error_of_line for e in group]):.1f} |")
    print(f"\nGood curves with a warning: {sum(each.doubted and each.error <= GOOD for each in outcomes)}")
    for miss in (each for each in outcomes if each.error > GOOD):
        print(f"{miss.error:5.1f} K {'with a' if miss.doubted else 'WITHOUT'} warning, {miss.place}")


def main() -> int:
    expected = json.loads((CORPUS / "expected.json").read_bytes())
    by_flashes, by_states = [], []
    for path in sorted((CORPUS / "dwsim").iterdir()):
        root = flowsheet_xml(path, ROOT_TAG)
        fluids, listed = StoredFluids(root), expected[f"dwsim/{path.name}"]["duties"] or []
        by_flashes += [outcome(path.name, fluids, case) for case in flashed(root, listed)]
        by_states += [outcome(path.name, fluids, case) for case in stored(root)]
    report("Against the engine's flashes", by_flashes)
    report("Against a third stored state", by_states)
    errors = np.array([each.error for each in by_flashes])
    holds = [
        verdict("\nshare within 2 K of the flashes", float(np.mean(errors <= GOOD)), at_least=0.9),
        verdict("median of the worst error, K", float(np.median(errors)), at_most=0.3),
    ]
    return int(not all(holds))


if __name__ == "__main__":
    sys.exit(main())
