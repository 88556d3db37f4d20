"""The process that the bridge starts after a solve. Flowsheets store this module's name: it must stay.

Version 1 of the conversation is lines of percent-encoded words. Ours begin with `capepinch`.

    ready                                                      we have started
        flowsheet PATH                                         the XML of its objects
    flash SPEC PASCAL VALUE SECONDS STREAM PACKAGE COMPOUND X ...      any number of times
        state KELVIN ENTHALPY  |  error TEXT
    report TEXT OUTPUT VALUE ...  |  refused TEXT
        again                                                  after the next solve; we go on from `ready`

Staying for the next solve spares our start, and the flashes of the duties that have not changed.
"""

from __future__ import annotations

import os
import sys
import threading
from pathlib import Path
from typing import TYPE_CHECKING
from urllib.parse import quote, unquote

from capepinch.model.errors import CapePinchError

if TYPE_CHECKING:
    from ..live.flashes import Fluid

IDLE_SECONDS = 600.0
"""How long we wait for another solve. We also end as soon as DWSIM does."""


def say(*words: object) -> None:
    print("capepinch", *(quote(str(word), safe="") for word in words), flush=True)


def hear() -> list[str]:
    line = sys.stdin.buffer.readline().decode("utf-8-sig")  # .NET Framework may put a mark in front
    if not line:
        raise SystemExit("the bridge has gone")
    return [unquote(word) for word in line.rstrip("\r\n").split(" ")]


def ask(fluid: Fluid, spec: str, pressure: float, value: float, seconds: float) -> tuple[float, float] | str:
    stream, package, composition = fluid
    say("flash", spec, pressure, value, seconds, stream, package, *(w for pair in composition for w in pair))
    kind, *words = hear()
    return (float(words[0]), float(words[1])) if kind == "state" else words[0]


def main(arguments: list[str]) -> None:
    say("ready")
    # Imported only now, so that it happens while the bridge gathers the flowsheet's data.
    from .refreshing import Refresher

    refresher = Refresher(ask)
    while True:
        _, path = hear()
        try:
            if arguments != ["1"]:
                raise CapePinchError("this report unit is from a later capepinch. Upgrade capepinch.")
            report = refresher.report(Path(path).read_bytes())
        except CapePinchError as error:
            say("refused", error)
        else:
            say("report", report.text, *(word for output in report.outputs.items() for word in output))
        if not _wanted_again():
            return
        say("ready")


def _wanted_again() -> bool:
    timer = threading.Timer(IDLE_SECONDS, os._exit, [0])
    timer.daemon = True
    timer.start()
    line = sys.stdin.buffer.readline()
    timer.cancel()
    return line.strip() == b"again"


if __name__ == "__main__":
    main(sys.argv[1:])
