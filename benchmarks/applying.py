"""`apply --live` on the corpus's DWSIM files, predicted beside simulated: results/applying.md.

Needs DWSIM. Takes the names of files; without any, all that need no CAPE-OPEN unit or script to solve.
What follows `--` goes to the command.
"""

import json
import os
import signal
import subprocess
import sys
import tempfile
from collections import Counter
from pathlib import Path
from typing import Any

from live_targets import without_scripts
from timing import CAPEPINCH, CORPUS, verdict

import capepinch as cp
from capepinch_adapters.archive import flowsheet_xml
from capepinch_adapters.dwsim.document import ROOT_TAG, Document

SECONDS = 240
WITHIN = 0.02
REFUSALS = {
    "plant itself is the cause": "don't load or solve unchanged",
    "no project that pays": "solve, and have no project",
    "none of these projects": "solve, and have no project that can be drawn",
    "layout of DWSIM 4": "have the layout of DWSIM 4",
}


def can_be_tried(path: Path) -> bool:
    if {"CapeOpenUO", "CustomUO", "ExcelUO"} & {
        u.kind for u in Document(flowsheet_xml(path, ROOT_TAG)).units()
    }:
        return False
    try:
        return bool(cp.analyze(path, curves="linear").streams)
    except cp.CapePinchError:
        return False


def applied(path: Path, flags: list[str]) -> dict[str, Any] | str:
    """The command's JSON, or why there is no copy."""
    with tempfile.TemporaryDirectory() as folder:
        command = [CAPEPINCH, "apply", without_scripts(path, folder), "-o", Path(folder, "copy.dwxml")]
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
        with subprocess.Popen(
            [*command, "--live", "--json", "-", *flags], start_new_session=True, **pipes
        ) as run:
            try:
                data, said = run.communicate(timeout=SECONDS)
            except subprocess.TimeoutExpired:
                os.killpg(run.pid, signal.SIGKILL)
                return f"were given up after {SECONDS} s"
    return json.loads(data) if data else next((v for k, v in REFUSALS.items() if k in said), said.strip())


def error_of(project: dict[str, Any]) -> float:
    pairs = [(project[f"simulated_{key}"], project[f"predicted_{key}"]) for key in ("kW", "steam_kg_s")]
    return max(abs((found or 0) / predicted - 1) for found, predicted in pairs if predicted)


def row(name: str, result: dict[str, Any]) -> str:
    projects = result["projects"]
    kinds = Counter("boiler" if p["kind"] == "steam" else p["kind"] for p in projects)
    cells = [name, ", ".join(f"{count} {kind}{'s' * (count > 1)}" for kind, count in kinds.items())]
    cells += [f"{sum(p[key] or 0 for p in projects):,.1f}" for key in ("predicted_kW", "simulated_kW")]
    approaches = [p["simulated_approach_K"] for p in projects if p["simulated_approach_K"] is not None]
    drift = f"{result['temperature_drift_K'] or 0:.2f} K, {100 * (result['flow_drift'] or 0):.2f} %"
    cells += [
        f"{100 * max(map(error_of, projects)):.2f} %",
        f"{min(approaches, default=float('nan')):.1f}",
        drift,
    ]
    return (
        f"| {' | '.join(cells)} | {result['status']}{': ' + result['failure'] if result['failure'] else ''} |"
    )


def main(words: list[str]) -> int:
    names, flags = (
        (words[: words.index("--")], words[words.index("--") + 1 :]) if "--" in words else (words, [])
    )
    paths = [CORPUS / "dwsim" / name for name in names] or filter(
        can_be_tried, sorted((CORPUS / "dwsim").iterdir())
    )
    print("| Plant | Drawn | Predicted, kW | Simulated, kW | Worst project | Approach, K | Drift | Status |")
    print("|---|---|--:|--:|--:|--:|--:|---|")
    copies, without = [], Counter[str]()
    for path in paths:
        if isinstance(result := applied(path, flags), str):
            without[result] += 1
            print(f"{path.stem}: {result}", file=sys.stderr, flush=True)
        else:
            copies.append(result)
            print(row(path.stem, result), flush=True)
    print(f"\n{len(copies)} plants got a copy;", "; ".join(f"{n} {why}" for why, n in without.items()))
    good = [each for each in copies if not each["failure"] and max(map(error_of, each["projects"])) <= WITHIN]
    boilers = sum(project["kind"] == "steam" for each in good for project in each["projects"])
    holds = [
        verdict("copies that solve, with savings within 2 %", len(good) / len(copies), at_least=0.9),
        verdict("waste-heat boilers among them", boilers, at_least=3),
    ]
    return int(not all(holds))


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
