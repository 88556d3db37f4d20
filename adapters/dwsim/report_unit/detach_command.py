"""Take the report unit out of a DWSIM flowsheet."""

import argparse
from pathlib import Path

from capepinch.options import wrote


def add_files(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("flowsheet", metavar="FLOWSHEET", help="a .dwxmz or .dwxml file")
    parser.add_argument(
        "-o",
        "--output",
        type=Path,
        required=True,
        metavar="COPY",
        help="the file to write; name the flowsheet itself to change it in place",
    )


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_files(parser)


def run(args: argparse.Namespace) -> int:
    from .attaching import detach

    detach(Path(args.flowsheet), args.output)
    wrote([args.output])
    return 0
