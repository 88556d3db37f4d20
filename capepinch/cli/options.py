"""The options that several commands share, so that they are spelled alike."""

import argparse
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

from ..analysis import study_file
from ..analysis.methods import extract, live_request
from ..model.errors import CapePinchError
from ..model.plant import Plant
from ..model.settings.study import Study
from ..model.steam import Steam
from ..model.steam_choice import SteamLine, Turbine
from ..model.utility import Utility
from . import specs

AS_TYPED = (
    *("dt_min", "exclude", "include", "soft", "zone", "curves", "forbidden"),
    *("dual_streams", "emat", "steam_together", "steam_curve"),
)
"""The flags whose values are settings of a study as they stand."""


class Once(argparse.Action):
    """For a file, where argparse would let a second flag replace the first without a word."""

    def __call__(
        self, parser: argparse.ArgumentParser, args: argparse.Namespace, value: Any, flag: str | None = None
    ) -> None:
        if getattr(args, self.dest) is not None:
            parser.error(f"{flag} is given twice; it takes one file")
        setattr(args, self.dest, value)


def add_source(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "source", metavar="SOURCE", help="a flowsheet or a stream table; - for standard input"
    )
    group = parser.add_argument_group("with a simulator")
    group.add_argument("--live", action="store_true", help="ask the simulator; runs the flowsheet's scripts")
    group.add_argument("--solve", action="store_true", help="solve the flowsheet first")
    group.add_argument("--simulator", metavar="DIR", help="the simulator's install folder")


def add_reading(parser: argparse.ArgumentParser) -> None:
    """What decides the streams."""
    group = parser.add_argument_group("streams")
    group.add_argument(
        "--study", action=Once, metavar="FILE", help="a TOML file of settings; flags override it"
    )
    group.add_argument("--exclude", action="append", metavar="TAG", help="leave out a unit or stream")
    group.add_argument("--include", action="append", metavar="TAG", help="put back one that was left out")
    group.add_argument("--soft", action="append", metavar="TAG", help="a hot stream that needs no cooling")
    group.add_argument("--zone", help="target this zone alone")
    group.add_argument("--curves", choices=("estimated", "linear"), help="linear switches estimation off")
    group = parser.add_argument_group("tables that are ambiguous")
    group.add_argument("--sheet", metavar="NAME", help="the sheet of a workbook")
    group.add_argument("--encoding", metavar="NAME", help="of a text file, such as cp1252")
    group.add_argument(
        "--decimal", choices=("point", "comma", ".", ","), metavar="point|comma", help="the decimal mark"
    )


def add_targeting(parser: argparse.ArgumentParser, *, dt_min: bool = True, methods: bool = True) -> None:
    """What decides the targets; with `methods`, also what only a whole result at one ΔTmin can show."""
    group = parser.add_argument_group("targets")
    if dt_min:
        group.add_argument(
            "--dt-min", type=specs.difference, metavar="K", help="the least approach (default: 10)"
        )
    group.add_argument(
        "--steam",
        action="append",
        type=specs.STEAM,
        metavar="SPEC",
        help="a level to raise, like p=10,feed=80,final=250 or tsat=100 or p=9barg (default: 4, 10, 40 bar)",
    )
    group.add_argument(
        "--forbid",
        dest="forbidden",
        action="append",
        nargs=2,
        metavar=("HOT", "COLD"),
        help="keep two streams, tags or zones from exchanging heat",
    )
    if methods and dt_min:
        _add_methods(parser)


def _add_methods(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("utilities and restrictions")
    listed = partial(group.add_argument, action="append", metavar="SPEC")
    switch = partial(group.add_argument, action="store_true", default=None)
    listed("--utility", type=specs.UTILITY, help=f"one to buy, like {specs.UTILITY.example} or hot,p=10")
    switch("--dual-streams", help="find third streams that carry heat around the forbidden matches")
    group.add_argument(
        "--emat", type=specs.difference, metavar="K", help="let exchangers go this close, below ΔTmin"
    )
    group = parser.add_argument_group("choice of steam")
    listed = partial(group.add_argument, action="append", metavar="SPEC")
    switch = partial(group.add_argument, action="store_true", default=None)
    listed("--steam-line", type=specs.STEAM_LINE, help=f"one to rank, like {specs.STEAM_LINE.example}")
    switch("--steam-together", help="also raise the levels together, for the most value")
    switch("--steam-curve", help="the flow against pressure, and the best pressure")
    group.add_argument(
        "--turbine", type=specs.TURBINE, metavar="SPEC", help=f"shaft power, like {specs.TURBINE.example}"
    )


def study_of(args: argparse.Namespace) -> Study:
    """The study file, if any, with the flags laid over it."""
    flags: dict[str, Any] = vars(args)

    def each(flag: str, make: Callable[[int, specs.Values], object]) -> list[object] | None:
        return [make(n, values) for n, values in enumerate(flags.get(flag) or (), 1)] or None

    return study_file.load(
        args.study,
        **{name: flags.get(name) for name in AS_TYPED},
        table={name: flags[name] for name in ("sheet", "encoding", "decimal")},
        steam=each("steam", lambda _, values: Steam(**values)),
        utilities=each("utility", lambda n, values: Utility(**{"name": f"utility {n}", **values})),
        steam_lines=each("steam_line", _steam_line),
        turbine=Turbine(**args.turbine) if flags.get("turbine") else None,
    )


def _steam_line(position: int, typed: specs.Values) -> SteamLine:
    values = {"name": f"line {position}", **typed}
    of_level = [name for name, _ in (*specs.LEVEL.values(), *specs.WAYS.values())]
    if level := {name: values.pop(name) for name in of_level if name in values}:
        if "t_supply" in values:
            raise CapePinchError(
                f"steam line {values['name']!r}: give either supply and target, or a steam level, not both."
            )
        values["steam"] = Steam(**level, dt_contribution=values.pop("dt_contribution", None))
    return SteamLine(**values)


def plant_of(args: argparse.Namespace, study: Study) -> Plant:
    if not args.live and (args.solve or args.simulator):
        args.usage_error("--solve and --simulator go with --live")
    return extract(args.source, study, live_request(args.live, args.solve, args.simulator))


def ending_in(*suffixes: str) -> Callable[[str], Path]:
    """An argument type for an output file, so that a wrong ending is refused before any work is done."""

    def output(text: str) -> Path:
        if Path(text).suffix.lower() not in suffixes:
            raise argparse.ArgumentTypeError(f"{text!r} must end in {' or '.join(suffixes)}")
        return Path(text)

    return output
