"""A site of ten flowsheets and of a hundred, each against only reading them."""

import sys
import time

from timing import CORPUS, verdict

import capepinch as cp
from capepinch.model.settings.study import Study
from capepinch.screening.run import Screening


def main() -> int:
    read = Screening(Study()).read(sorted((CORPUS / "dwsim").iterdir()))
    readable = sorted(path for path, plant in read.items() if not isinstance(plant, str))
    ratios = {}
    for count in (10, 100):
        files = [readable[n * len(readable) // count] for n in range(count)]
        start = time.perf_counter()
        Screening(Study()).read(files)
        middle = time.perf_counter()
        cp.site(files)
        reading, whole = middle - start, time.perf_counter() - middle
        print(f"{count} plants: {whole:.1f} s, against {reading:.1f} s to read them")
        ratios[count] = whole / reading
    return int(not verdict("a hundred plants, times the reading", ratios[100], at_most=1.3))


if __name__ == "__main__":
    sys.exit(main())
