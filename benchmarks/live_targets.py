"""Targets from DWSIM's own flashes beside those from the saved file alone: results/live_targets.md.

Needs DWSIM. Takes the names of files in the corpus; without any, ten plants.
"""

import sys
import tempfile
from pathlib import Path
from xml.etree.ElementTree import ElementTree

from timing import CORPUS, verdict

import capepinch as cp
from capepinch_adapters.archive import flowsheet_xml
from capepinch_adapters.dwsim.document import ROOT_TAG

STEAM = cp.Steam(t_sat=100)
PLANTS = {
    "Acetone": "dwsim8_Turton_Design_For_Production_Of_Acetone.dwxmz",
    "Dimethyl ether": "dwsim8_dme_chandravidhan.dwxmz",
    "Ethanol distillery": "cases_ethanol_distillery.dwxmz",
    "Ethylene oxide": "dwsim8_EthyleneOxideFlowsheet.dwxmz",
    "Gas processing": "dwsim8_Gas_Processing_Plant.dwxmz",
    "Hydrodealkylation": "dwsim8_HDA.dwxmz",
    "Maleic anhydride": "dwsim8_maleic_anhydride.dwxmz",
    "Methanol from CO2": "dwsim8_Methanol_Synthesis_by_CO2_Hydrogenation.dwxmz",
    "Natural gas liquids": "dwsim10_NaturalGasProcessingUnit.dwxml",
    "Steam reforming": "cases_steam_methane_reforming_h2.dwxmz",
}


def without_scripts(path: Path, folder: str) -> Path:
    """A copy of a stranger's flowsheet that DWSIM can load without running any of its code."""
    root = flowsheet_xml(path, ROOT_TAG)
    for element in list(root.iter()):
        if element.tag in ("ScriptItems", "ScriptText", "PythonScript", "PropertyOverrides"):
            element.clear()
    copy = Path(folder, "plant.dwxml")
    ElementTree(root).write(copy, encoding="utf-8")
    return copy


def figures(result: cp.Result) -> tuple[float, float, float]:
    return result.targets.hot_utility, result.targets.cold_utility, result.steam[0].heat


def compare(name: str, path: Path) -> float:
    """Print a plant's row, and give its largest difference as a percentage of all its duties."""
    with tempfile.TemporaryDirectory() as folder:
        live = cp.analyze(without_scripts(path, folder), steam=STEAM, live=True)
    for notice in live.warnings:
        if notice.code in ("simulator-missing", "simulator-failed"):
            sys.exit(f"{name}: {notice.message}")
    pairs = list(zip(figures(live), figures(cp.analyze(path, steam=STEAM)), strict=True))
    streams = [stream for stream in live.streams if stream.included]
    flashed = sum(stream.curve_source == "simulator" for stream in streams)
    difference = 100 * max(abs(a - b) for a, b in pairs) / sum(stream.duty for stream in streams)
    cells = [name, f"{flashed} of {len(streams)}", *(f"{a:,.1f} / {b:,.1f}" for a, b in pairs)]
    print("|", " | ".join(cells), f"| {difference:.2f} % |", flush=True)
    return difference


def main(names: list[str]) -> int:
    plants = {name: name for name in names} or PLANTS
    print("| Plant | Curves flashed | Heating, kW | Cooling, kW | Steam heat, kW | Largest difference |")
    print("|---|---:|---:|---:|---:|---:|")
    worst = max(compare(name, CORPUS / "dwsim" / file) for name, file in plants.items())
    return int(not verdict("largest difference, % of a plant's duties", worst, at_most=1))


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
