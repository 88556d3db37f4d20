"""The command line.

A command is a module with a docstring, `add_arguments(parser)` and `run(args)`, which returns the exit
status. Other packages add theirs through the entry-point group `capepinch.commands`.
"""

import argparse
import atexit
import gc
import sys
import warnings
from collections.abc import Sequence
from importlib import import_module

from ..analysis.sources import installed
from ..files import cure
from ..model.errors import CapePinchError
from ..model.version import __version__
from ..report.characters import printable, tolerate_any_encoding
from .outlets import forgiving

BUILT_IN = (
    "analyze",
    "open",
    "streams",
    "sweep",
    "design",
    "retrofit",
    "apply",
    "screen",
    "site",
    "compare",
    "example",
)
REFUSED, INTERRUPTED = 1, 130


def main(argv: Sequence[str] | None = None) -> int:
    words = list(sys.argv[1:] if argv is None else argv)
    if argv is None:  # the process is ours, and Python's last collection would take a sixth of a short run
        atexit.register(gc.freeze)
        gc.set_threshold(50_000)  # and the usual 700 would make it sift the same modules again and again
        warnings.formatwarning = lambda message, *_, **__: f"capepinch: {printable(str(message))}\n"
    with forgiving("stderr"):
        return _run(words)


def _run(words: list[str]) -> int:
    try:
        with forgiving("stdout"):
            tolerate_any_encoding(sys.stdout, sys.stderr)
            args = _parser(words[0] if words else "").parse_args(words)
            return int(args.run(args))
    except CapePinchError as error:
        message, status = str(error), REFUSED
    except OSError as error:
        message, status = f"{error.filename or 'a file'}: {error.strerror or error}. {cure(error)}", REFUSED
    except KeyboardInterrupt:
        message, status = "interrupted.", INTERRUPTED
    print("capepinch:", "\n".join(map(printable, message.splitlines())), file=sys.stderr)
    return status


def _parser(chosen: str) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="capepinch",
        description="Pinch analysis and steam targets from DWSIM and COCO flowsheets, or from stream tables.",
        epilog="Start with `capepinch example`. `capepinch COMMAND --help` tells more about each.",
    )
    parser.add_argument("--version", action="version", version=f"capepinch {__version__}")
    subparsers = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for name, module in _commands(chosen).items():
        command = import_module(module)
        about = command.__doc__ or name
        subparser = subparsers.add_parser(
            name, help=about.splitlines()[0], description=about, allow_abbrev=False
        )
        command.add_arguments(subparser)
        subparser.set_defaults(run=command.run, usage_error=subparser.error)
    return parser


def _commands(chosen: str) -> dict[str, str]:
    """The module of each command; of the chosen one alone, if it is known, so that no other is imported."""
    modules = {name: f"{__name__}.commands.{name}" for name in BUILT_IN}
    if chosen not in modules:
        modules |= {point.name: point.module for point in installed("capepinch.commands")}
    return {chosen: modules[chosen]} if chosen in modules else modules
