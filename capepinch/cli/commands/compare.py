"""Set cases side by side: versions of a flowsheet, or one flowsheet under several studies."""

import argparse
import sys
from pathlib import Path

from ...analysis.compare import analysed
from ...api.compare import study_name
from ...files import refuse_overwrite, write_atomically
from ...report import terminal
from ...report.comparison.tables import comparison
from ...report.sheets import json_lines, save_rows
from ...screening.rows import case_rows
from .. import options, outputs


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("sources", nargs="+", metavar="SOURCE", help="the first is the base")
    group = parser.add_argument_group("output")
    group.add_argument(
        "--report",
        action=options.Once,
        type=options.ending_in(".html", ".htm"),
        metavar="FILE",
        help="an .html page, with the curves laid over each other",
    )
    outputs.add_table_output(group)
    outputs.add_json_output(group)
    group.add_argument("-v", "--verbose", action="store_true", help="show every stream that changed")
    options.add_targeting(parser, methods=False)
    options.add_reading(parser, studies=True)


def run(args: argparse.Namespace) -> int:
    files, written = args.study or [None], outputs.distinct(args, [args.report, args.output, args.json])
    for output in written:
        refuse_overwrite(output, [*args.sources, *files])
    each_case = (argparse.Namespace(**vars(args) | {"study": file}) for file in files)
    cases = analysed(args.sources, [(study_name(each.study), options.study_of(each)) for each in each_case])
    rows = case_rows(cases)
    if args.report:
        from ...report.comparison.page import page

        write_atomically(args.report, page(cases).encode())
    if args.output:
        save_rows(rows, args.output, "Cases")
    if args.json == Path("-"):
        sys.stdout.write(json_lines(rows))
    else:
        if args.json:
            write_atomically(args.json, json_lines(rows).encode())
        terminal.write(comparison(cases, args.verbose), sys.stdout)
    outputs.wrote(written)
    return 0
