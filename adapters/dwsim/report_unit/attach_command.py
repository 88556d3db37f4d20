"""Add a unit to a DWSIM flowsheet that shows the steam target after every solve.

No simulator is needed. In a flowsheet that has the unit, it is updated, and settings not given here stay.
"""

import argparse
import sys
from pathlib import Path
from typing import Any

from capepinch.model.steam import Steam
from capepinch.options import STEAM, wrote

from .detach_command import add_files
from .inputs import SATURATED

STORED_OF_STEAM = {"pressure", "t_sat", "t_feed", "t_final"}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_files(parser)
    group = parser.add_argument_group("the unit's inputs")
    group.add_argument("--dt-min", type=float, metavar="K", help="the least approach (default: 10)")
    group.add_argument(
        "--steam",
        action="append",
        type=STEAM,
        metavar="SPEC",
        help="the level to raise, like p=10,feed=80,final=250 or tsat=100 (default: 4 bar)",
    )
    group.add_argument("--exclude", action="append", metavar="TAG", help="leave out a unit or stream")
    group.add_argument("--include", action="append", metavar="TAG", help="put back one that was left out")
    parser.add_argument("--portable", action="store_true", help="don't store the path of this Python")


def run(args: argparse.Namespace) -> int:
    from .attaching import attach

    changes: dict[str, Any] = {"python": "" if args.portable else sys.executable, **_steam(args)}
    if args.dt_min is not None:
        changes["dt_min"] = args.dt_min
    for name in ("exclude", "include"):
        if tags := getattr(args, name):
            changes[name] = tuple(filter(None, tags))  # --exclude "" empties the stored list
    print(attach(Path(args.flowsheet), args.output, **changes).text)
    wrote([args.output])
    return 0


def _steam(args: argparse.Namespace) -> dict[str, float]:
    if not args.steam:
        return {}
    if len(args.steam) > 1:
        args.usage_error("the report unit holds one level: give --steam once")
    if set(args.steam[0]) - STORED_OF_STEAM:
        args.usage_error("the report unit stores only p, tsat, feed and final of --steam")
    steam = Steam(**args.steam[0])
    t_final = SATURATED if steam.t_final is None else steam.t_final
    return {"pressure": steam.boiling_pressure, "t_feed": steam.t_feed, "t_final": t_final}
