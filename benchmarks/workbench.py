"""How long the workbench takes from a change of a control to the new report on the screen. Needs Chromium.

The corpus flowsheets with duties are sorted by their number of streams, and every Nth is taken: the
argument, by default 6. The composite curves are in sight, so the time includes drawing them again.
"""

import os
import shutil
import signal
import statistics
import subprocess
import sys
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

from playwright.sync_api import Page, sync_playwright
from timing import CAPEPINCH, CORPUS, verdict

from capepinch.analysis import sources
from capepinch.model.errors import CapePinchError
from capepinch.model.settings.study import Study

QUIET = ["--disable-gpu", "--disable-background-networking", "--disable-component-update", "--disable-sync"]
CHANGES = {
    "ΔTmin": ("#slider", "15"),
    "a price": ("#set-fuel_price", "40"),
    "a steam level": ("#set-pressure0", "6"),
    "a ban": ("[data-action=forbid]", None),
    "a stream": (".stream [value=keep]", None),
}
TIMED = """async ([selector, value]) => {
    const control = document.querySelector(selector), report = document.getElementById("report");
    if (!control) return null;
    const start = performance.now(), before = report.dataset.digest;
    if (value === null) control.click();
    else {
        control.value = value;
        control.dispatchEvent(new Event("input", {bubbles: true}));
        control.dispatchEvent(new KeyboardEvent("keydown", {key: "Enter", bubbles: true}));
    }
    do await new Promise(requestAnimationFrame); while (document.body.ariaBusy);
    await new Promise((painted) => setTimeout(painted));
    return report.dataset.digest === before ? null : (performance.now() - start) / 1000;
}"""
"""Null for a change that this plant doesn't offer, or refuses."""
SWEPT = "() => !document.querySelector('.unswept')"


def size(path: Path) -> int:
    try:
        return len(sources.read(path, Study(curves="linear")).streams)
    except CapePinchError:
        return 0


def timed(page: Page, path: Path) -> Iterator[tuple[str, float]]:
    command = [CAPEPINCH, "open", path, "--no-browser"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as server:
        try:
            page.goto(server.stdout.readline())
            for name, change in CHANGES.items():
                page.wait_for_function(SWEPT)
                page.locator("#composite").scroll_into_view_if_needed()
                page.wait_for_timeout(200)
                if seconds := page.evaluate(TIMED, change):
                    yield name, seconds
        finally:
            server.send_signal(signal.SIGINT)


def main(step: int = 6) -> int:
    sizes = {path: size(path) for folder in ("dwsim", "coco") for path in sorted((CORPUS / folder).iterdir())}
    plants = sorted(filter(sizes.get, sizes), key=sizes.get, reverse=True)[::step]
    by_change, by_plant = defaultdict(list), defaultdict(list)
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=QUIET)
        page = browser.new_page(viewport={"width": 1366, "height": 768})
        for path in plants:
            for name, seconds in timed(page, path):
                by_change[name].append(seconds)
                by_plant[path].append(seconds)
    print(f"{len(plants)} flowsheets, at a load of {os.getloadavg()[1]:.1f} on {os.cpu_count()} cores")
    slowest = max(by_plant, key=lambda path: max(by_plant[path]))
    print(f"The slowest change: {max(by_plant[slowest]):.2f} s, {slowest.name} ({sizes[slowest]} streams)")
    holds = [
        verdict(f"{name}, median of {len(times)} plants, s", statistics.median(times), at_most=0.3)
        for name, times in by_change.items()
    ]
    return int(not all(holds))


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])))
