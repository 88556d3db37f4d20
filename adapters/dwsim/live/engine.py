"""Starts DWSIM in this process, through pythonnet."""

import json
import os
import sys
import tempfile
from pathlib import Path
from typing import Any

from capepinch.model.errors import CapePinchError

from ...curves.flash import SimulatorMissing
from . import inside
from .install import LIBRARY, Runtime, runtime_of


class SolveFailed(CapePinchError):
    """DWSIM loaded a flowsheet, and couldn't solve it."""

    def __init__(self, message: str, reason: str = "") -> None:
        super().__init__(message)
        self.reason = reason


def start(home: Path) -> Any:
    """DWSIM's `Automation3`, with the update check off. A process can hold only one .NET runtime."""
    try:
        import pythonnet
    except ImportError:
        raise SimulatorMissing(
            "pythonnet is not installed. Install capepinch with its extra [dwsim]"
        ) from None
    runtime = runtime_of(home)
    try:
        if pythonnet.get_runtime_info() is None:
            _load(runtime, home)
        _reference(home)
        return automation()
    except Exception as error:
        needs = f".NET {runtime.framework}" if runtime.framework else runtime.kind
        reason = inside.first_line(error.__cause__ or error).rstrip(".")
        raise SimulatorMissing(f"DWSIM in {home} doesn't start on {needs}: {reason}") from None


def _load(runtime: Runtime, home: Path) -> None:
    import pythonnet

    os.environ.setdefault("DOTNET_CLI_TELEMETRY_OPTOUT", "1")
    if runtime.application:
        pythonnet.load("coreclr", entry_dll=str(runtime.application), dotnet_root=str(home))
    elif runtime.framework:
        # DWSIM's own settings may ask for a desktop framework, which automation doesn't need.
        framework = {"name": "Microsoft.NETCore.App", "version": runtime.framework}
        with tempfile.TemporaryDirectory() as folder:
            config = Path(folder, "runtimeconfig.json")
            config.write_text(
                json.dumps({"runtimeOptions": {"rollForward": "Major", "framework": framework}})
            )
            pythonnet.load("coreclr", runtime_config=str(config))
    else:
        # When mono crashes it leaves a report in the working folder, and waits for a debugger's backtrace.
        os.environ.setdefault("MONO_CRASH_NOFILE", "1")
        os.environ.setdefault("MONO_DEBUG", "no-gdb-backtrace")
        # Otherwise its collector, started by a thread with the GIL, waits for ever for one that wants it.
        os.environ.setdefault("MONO_THREADS_SUSPEND", "preemptive")
        pythonnet.load(runtime.kind)


def _reference(home: Path) -> None:
    import clr

    sys.path.append(str(home))  # where pythonnet looks for the libraries that these depend on
    clr.AddReference(str(home / "DWSIM.GlobalSettings.dll"))
    clr.AddReference(str(home / LIBRARY))
    from DWSIM.GlobalSettings import Settings

    Settings.CheckForUpdates = False


def automation() -> Any:
    """The entry to a DWSIM that is loaded."""
    from DWSIM.Automation import Automation3

    return Automation3()


def solve(automation: Any, flowsheet: Any) -> None:
    """Solve, and refuse a flowsheet that fails: it then holds a mixture of old and new results."""
    try:
        errors = list(automation.CalculateFlowsheet4(flowsheet))
    except Exception as error:
        errors = [error]
    if errors or not flowsheet.Solved:
        reason = inside.solve_failure(flowsheet) or (errors and inside.first_line(errors[0]).rstrip("."))
        reason = str(reason or "it gives no reason")
        cure = "Mend the flowsheet, or omit --solve to use its saved results."
        raise SolveFailed(f"DWSIM can't solve it: {reason}. {cure}", reason)
