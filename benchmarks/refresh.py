"""What the report unit adds to a solve of the toluene plant, against the solve itself. Needs DWSIM."""

import os
import statistics
import sys
import tempfile
import time
from importlib.resources import files
from pathlib import Path
from typing import Any

from timing import verdict

from capepinch_adapters.dwsim.live import engine, inside, install
from capepinch_adapters.dwsim.report_unit.attaching import attach, detach
from capepinch_adapters.dwsim.report_unit.bridge import KEPT
from capepinch_adapters.dwsim.report_unit.parts import BLOCK

TOLUENE = Path(str(files("capepinch_flowsheets") / "toluene.dwxmz"))
FURNACE_KELVINS = (713.15, 723.15) * 5


def processor_seconds() -> float:
    """Of DWSIM, and of the Python that waits beside it for the next solve."""
    from System import AppDomain

    child = AppDomain.CurrentDomain.GetData(f"{KEPT}process")
    return sum(os.times()[:4]) + (child.TotalProcessorTime.TotalSeconds if child else 0)


def solves(automation: Any, flowsheet: Any) -> list[tuple[float, float]]:
    """Seconds on the clock, and of processor, for each change of the furnace."""
    furnace = inside.concrete(flowsheet.GetFlowsheetSimulationObject("Furnace"))
    times = []
    for kelvin in FURNACE_KELVINS:
        furnace.OutletTemperature = kelvin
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
    solves(automation, bare)  # .NET compiles the solver while it first runs
    alone, refreshed = solves(automation, bare), solves(automation, attached)
    shown = inside.concrete(attached.GraphicObjects[BLOCK]).Text
    if "OUT OF DATE" in shown or "estimated" in shown:
        sys.exit(f"The refresh left out some of its work:\n{shown}")
    holds = []
    for kind, name in enumerate(("clock", "processor")):
        solve = statistics.median(times[kind] for times in alone)
        first, *later = (times[kind] - solve for times in refreshed)
        print(f"{name} time: a solve takes {solve:.2f} s, and a session's first refresh {first:.2f} s")
        holds.append(verdict("  a later refresh, s", statistics.median(later), at_most=1))
    return int(not holds[0])


if __name__ == "__main__":
    sys.exit(main())
