"""`capepinch analyze` on every corpus flowsheet with duties, as a whole process with estimated curves."""

import statistics
import sys
from pathlib import Path

from timing import CAPEPINCH, CORPUS, openpinch_import, process, verdict

from capepinch.analysis import sources
from capepinch.model.errors import CapePinchError
from capepinch.model.settings.study import Study


def has_duties(path: Path) -> bool:
    try:
        sources.read(path, Study(curves="linear"))
    except CapePinchError:
        return False
    return True


def main() -> int:
    files = sorted(path for folder in ("dwsim", "coco") for path in (CORPUS / folder).iterdir())
    runs = {path.name: process([CAPEPINCH, "analyze", path]) for path in filter(has_duties, files)}
    median = statistics.median(run.seconds for run in runs.values())
    slowest = max(runs, key=lambda name: runs[name].seconds)
    largest = max(runs, key=lambda name: runs[name].megabytes)
    yardstick = openpinch_import()
    print(f"{len(runs)} flowsheets: median {median:.2f} s, slowest {runs[slowest].seconds:.2f} s")
    print(f"OpenPinch imports in {yardstick:.2f} s")
    holds = [
        verdict("median flowsheet over that import", median / yardstick, at_most=0.5),
        verdict(f"slowest over that import ({slowest})", runs[slowest].seconds / yardstick, at_most=10),
        verdict(f"most memory, MB ({largest})", runs[largest].megabytes, at_most=1000),
    ]
    return int(not all(holds))


if __name__ == "__main__":
    sys.exit(main())
