"""What the report unit adds to a solve of the toluene plant, against the solve itself. Needs DWSIM."""

import os
import sys
import tempfile
import time
from importlib.resources import files
from pathlib import Path
from typing import Any

import numpy as np
from timing import verdict

from capepinch_adapters.dwsim.live import engine, inside, install
from capepinch_adapters.dwsim.report_unit.attaching import attach, detach
from capepinch_adapters.dwsim.report_unit.bridge import KEPT
from capepinch_adapters.dwsim.report_unit.parts import BLOCK

TOLUENE = Path(str(files("capepinch_flowsheets") / "toluene.dwxmz"))
CHANGES = {"Xylene cooler": (303.15, 298.15) * 5, "Furnace": (713.15, 723.15) * 5}
"""Outlet temperatures in K. The first changes one duty, and the second the whole reaction loop."""


def processor_seconds() -> float:
    """Of DWSIM, and of the Python that waits beside it for the next solve."""
    from System import AppDomain

    child = AppDomain.CurrentDomain.GetData(f"{KEPT}process")
    return sum(os.times()[:4]) + (child.TotalProcessorTime.TotalSeconds if child else 0)


def solves(automation: Any, flowsheet: Any, tag: str) -> list[tuple[float, float]]:
    """Seconds on the clock, and of processor, for each change of a unit."""
    unit = inside.concrete(flowsheet.GetFlowsheetSimulationObject(tag))
    times = []
    for kelvin in CHANGES[tag]:
        unit.OutletTemperature = kelvin
        clock, processor = time.perf_counter(), processor_seconds()
        engine.solve(automation, flowsheet)
        times.append((time.perf_counter() - clock, processor_seconds() - processor))
    return times


def main() -> int:
    automation = engine.start(install.find())
    with tempfile.TemporaryDirectory() as folder:
        paths = Path(folder, "bare.dwxmz"), Path(folder, "attached.dwxmz")
        detach(TOLUENE, paths[0])
        attach(*paths, python=sys.executable)
        bare, attached = (automation.LoadFlowsheet2(str(path)) for path in paths)
    solves(automation, bare, "Furnace")  # .NET compiles the solver while it first runs
    added = {}
    for tag in CHANGES:
        solve = np.median(solves(automation, bare, tag), axis=0)
        added[tag] = np.array(solves(automation, attached, tag)) - solve
    shown = inside.concrete(attached.GraphicObjects[BLOCK]).Text
    if "OUT OF DATE" in shown or "estimated" in shown:
        sys.exit(f"The refresh left out some of its work:\n{shown}")
    small = added["Xylene cooler"]
    later = {
        f"a refresh after a change of the {tag}": np.median(times[1:], axis=0) for tag, times in added.items()
    }
    for what, (clock, processor) in {
        "the solve alone": solve,
        "the first refresh": small[0],
        **later,
    }.items():
        print(f"{what}: {clock:.2f} s on the clock, {processor:.2f} s of processor")
    return int(not verdict("a refresh after a small change, s", np.median(small[1:, 0]), at_most=1))


if __name__ == "__main__":
    sys.exit(main())
