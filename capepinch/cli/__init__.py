"""The command line.

A command is a module with a docstring, `add_arguments(parser)` and `run(args)`, which returns the exit
status. Other packages add theirs through the entry-point group `capepinch.commands`.
"""

import argparse
import atexit
import errno
import gc
import os
import sys
from collections.abc import Sequence
from importlib import import_module

from ..analysis.sources import installed
from ..model.errors import CapePinchError
from ..model.version import __version__
from ..report.characters import printable, tolerate_any_encoding

BUILT_IN = ("analyze", "streams", "sweep", "design", "screen", "example")
DONE, REFUSED, INTERRUPTED = 0, 1, 130


def main(argv: Sequence[str] | None = None) -> int:
    words = list(sys.argv[1:] if argv is None else argv)
    if argv is None:  # the process is ours, and Python's last collection would take a sixth of a short run
        atexit.register(gc.freeze)
        gc.set_threshold(50_000)  # and the usual 700 would make it sift the same modules again and again
    tolerate_any_encoding(sys.stdout, sys.stderr)
    try:
        args = _parser(words[0] if words else "").parse_args(words)
        status = int(args.run(args))
        sys.stdout.flush()
    except CapePinchError as error:
        print("capepinch:", *map(printable, str(error).splitlines()[:1]), file=sys.stderr)
        sys.stderr.writelines(f"{printable(line)}\n" for line in str(error).splitlines()[1:])
        return REFUSED
    except OSError as error:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # or Python's last flush fails too
        if _reader_has_left(error):
            return DONE
        place = error.filename or "the output"
        print(printable(f"capepinch: {place}: {error.strerror or error}. Check the disk."), file=sys.stderr)
        return REFUSED
    except KeyboardInterrupt:
        print("capepinch: interrupted.", file=sys.stderr)
        return INTERRUPTED
    return status


def _reader_has_left(error: OSError) -> bool:
    """As `head` does once it has seen enough. Windows calls a closed pipe an invalid argument."""
    return isinstance(error, BrokenPipeError) or (os.name == "nt" and error.errno == errno.EINVAL)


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
    modules = {name: f"{__name__}.{name}" for name in BUILT_IN}
    if chosen not in modules:
        modules |= {point.name: point.module for point in installed("capepinch.commands")}
    return {chosen: modules[chosen]} if chosen in modules else modules
