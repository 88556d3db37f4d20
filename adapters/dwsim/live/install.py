"""Finds DWSIM on this machine, and tells which .NET runtime its folder needs."""

import json
import os
import sys
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal

from capepinch.model.errors import CapePinchError, listing

from ...curves.flash import SimulatorMissing

LIBRARY = "DWSIM.Automation.dll"
IN_BUNDLE = ("", "Contents/MacOS", "Contents/MonoBundle")
"""Where the libraries lie in a folder that may be a macOS application."""


@dataclass(frozen=True)
class Runtime:
    kind: Literal["netfx", "mono", "coreclr"]
    framework: str | None = None
    """The least version of .NET that must be installed beside DWSIM."""
    application: Path | None = None
    """The program to take the runtime from, where DWSIM brings its own."""


def find(named: Path | None = None) -> Path:
    """The folder that the user named, else DWSIM_HOME, else the first usual one that holds DWSIM."""
    if named is not None:
        if home := _libraries(named):
            return home
        raise CapePinchError(f"there is no {LIBRARY} in {named}. Name the folder that DWSIM is installed in.")
    if setting := os.environ.get("DWSIM_HOME", "").strip('" '):
        if home := _libraries(Path(setting)):
            return home
        raise SimulatorMissing(f"there is no {LIBRARY} in DWSIM_HOME, {setting}")
    folders = usual_folders()
    if home := next(filter(None, map(_libraries, folders)), None):
        return home
    raise SimulatorMissing(
        f"DWSIM is not in {listing(map(str, folders))}. Set DWSIM_HOME to its folder, or use --simulator"
    )


def usual_folders() -> list[Path]:
    if sys.platform == "win32":
        places = {"LOCALAPPDATA": ("Programs", ""), "ProgramFiles": ("",), "ProgramFiles(x86)": ("",)}
        parents = [Path(os.environ[key], sub) for key in places if key in os.environ for sub in places[key]]
        return [
            folder
            for parent in parents
            for folder in (parent / "DWSIM", *sorted(parent.glob("DWSIM?*"), reverse=True))
        ]
    if sys.platform == "darwin":
        return [Path("/Applications/DWSIM.app"), Path.home() / "Applications/DWSIM.app"]
    return [Path("/opt/dwsim"), Path("/usr/local/lib/dwsim"), Path("/usr/lib/dwsim")]


def _libraries(folder: Path) -> Path | None:
    places = (Path(os.path.expanduser(folder), inner) for inner in IN_BUNDLE)  # noqa: PTH111 (can't raise)
    return next((place.resolve() for place in places if os.path.isfile(place / LIBRARY)), None)  # noqa: PTH113


def runtime_of(home: Path) -> Runtime:
    """Chosen by what the folder holds: some editions of version 10 still run on .NET Framework."""
    for config in sorted(home.glob("DWSIM*.runtimeconfig.json")):
        options = _runtime_options(config)
        if "includedFrameworks" in options:
            application = config.with_name(config.name.replace(".runtimeconfig.json", ".dll"))
            return Runtime("coreclr", application=application)
        for framework in options.get("frameworks", [options.get("framework", {})]):
            if framework.get("name") == "Microsoft.NETCore.App":
                return Runtime("coreclr", framework=framework.get("version"))
    if b".NETCoreApp,Version=" in (home / LIBRARY).read_bytes():
        return Runtime("coreclr")
    return Runtime("netfx" if sys.platform == "win32" else "mono")


def _runtime_options(config: Path) -> dict[str, Any]:
    try:
        return dict(json.loads(config.read_bytes())["runtimeOptions"])
    except (OSError, ValueError, LookupError, TypeError):
        return {}
