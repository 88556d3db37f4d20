"""Reading a DWSIM file to a Plant with straight lines, against a bare unzip and ElementTree parse."""

import statistics
import sys
import zipfile
from contextlib import suppress
from functools import partial
from pathlib import Path
from xml.etree.ElementTree import fromstring

from timing import CORPUS, in_turns, verdict

from capepinch.analysis import sources
from capepinch.model.errors import CapePinchError
from capepinch.model.settings.study import Study

LINEAR = Study(curves="linear")


def parse(path: Path) -> None:
    if not zipfile.is_zipfile(path):
        fromstring(path.read_bytes())
        return
    with zipfile.ZipFile(path) as archive:
        fromstring(archive.read(next(name for name in archive.namelist() if name.endswith(".xml"))))


def read(path: Path) -> None:
    with suppress(CapePinchError):  # a file without duties is read to its end all the same
        sources.read(path, LINEAR)


def main() -> int:
    times = {
        path.name: in_turns(partial(read, path), partial(parse, path), turns=7)
        for path in sorted((CORPUS / "dwsim").iterdir())
    }
    ratios = {name: ours / bare for name, (ours, bare) in times.items()}
    ours, bare = (sum(column) for column in zip(*times.values(), strict=True))
    print(f"{len(times)} files: {bare:.2f} s to unzip and parse, {ours:.2f} s to read")
    worst = max(ratios, key=ratios.__getitem__)
    holds = [
        verdict("reading over parsing, all files together", ours / bare, at_most=2),
        verdict("reading over parsing, median file", statistics.median(ratios.values()), at_most=2),
        verdict(f"reading over parsing, worst file ({worst})", ratios[worst], at_most=2),
    ]
    return int(not all(holds))


if __name__ == "__main__":
    sys.exit(main())
