"""Build the projects into a copy of a DWSIM flowsheet; with --live, have DWSIM confirm them.

The exit status is 1 if the copy doesn't solve, or disagrees with the prediction.
"""

import argparse
import json
import sys
from pathlib import Path

from ...api.apply import apply
from ...files import refuse_homeless, write_atomically
from ...report import terminal
from ...report.sections.applied import overview
from .. import options, outputs


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("source", metavar="FLOWSHEET", help="a solved .dwxmz or .dwxml file")
    parser.add_argument(
        "-o",
        "--output",
        action=options.Once,
        type=Path,
        required=True,
        metavar="COPY",
        help="the file to write",
    )
    parser.add_argument(
        "--project",
        action="append",
        type=_project,
        metavar="N",
        help="its number in the list of `analyze`; may be repeated (default: all that can be drawn)",
    )
    outputs.add_json_output(parser)
    options.add_simulator(parser, "solve the plant and then the copy", solve=False)
    options.add_targeting(parser, methods=False)
    options.add_reading(parser)


def run(args: argparse.Namespace) -> int:
    outputs.protect_inputs(args)
    if args.simulator and not args.live:
        args.usage_error("--simulator goes with --live")
    if args.json:
        refuse_homeless(args.json)
    study = options.study_of(args)
    applied = apply(
        args.source, args.output, projects=args.project, study=study, live=args.live, simulator=args.simulator
    )
    data, written = json.dumps(applied.to_dict(), indent=1) + "\n", [args.output]
    if args.json == Path("-"):
        sys.stdout.write(data)
    else:
        terminal.write(overview(applied), sys.stdout)
        if args.json:
            write_atomically(args.json, data.encode())
            written.append(args.json)
    outputs.wrote(written)
    return int(applied.status in ("failed", "disagrees"))


def _project(text: str) -> int:
    if not (text.isdecimal() and len(text) < 9 and int(text)):
        raise argparse.ArgumentTypeError(f"{text!r} is no project's number; they count from 1")
    return int(text)
