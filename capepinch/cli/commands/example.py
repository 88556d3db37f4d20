"""List the shipped examples, or copy one into this folder."""

import argparse
import sys

from ...api.examples import catalogue, example, find
from ...report import terminal
from ...report.blocks import note, table
from ..outputs import wrote


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("name", nargs="?", metavar="NAME")


def run(args: argparse.Namespace) -> int:
    if args.name is None:
        rows = [(name, entry.about) for name, entry in catalogue().items()]
        hint = note("`capepinch example NAME` copies one into this folder.")
        terminal.write([table(["Example", "What it shows"], rows), hint], sys.stdout)
    else:
        wrote(example(args.name))
        print(f"Now try: {find(args.name).command}", file=sys.stderr)
    return 0
