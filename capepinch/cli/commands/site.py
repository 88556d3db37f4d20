"""Find what several plants could save by sharing steam mains."""

import argparse
from pathlib import Path

from ...files import refuse_overwrite
from ...screening.counting import counted
from ...screening.finding import find
from ...screening.gathering import analysed_site
from ...screening.run import TIMEOUT, Screening
from .. import options, outputs


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "paths",
        nargs="+",
        metavar="SOURCE",
        help="a file for each plant, folders or patterns; or one table with zones",
    )
    options.add_settings(parser, "site")
    options.add_targeting(parser, methods=False)
    options.add_settings(parser, "utilities and restrictions", without=("emat", "dual_streams"))
    outputs.add_result_outputs(parser)
    group = parser.add_argument_group("work")
    group.add_argument("-j", "--jobs", type=int, metavar="N", help="files at once (default: all cores)")
    group.add_argument(
        "--timeout", type=float, default=TIMEOUT, metavar="S", help="for one file (default: 300)"
    )
    options.add_reading(parser)


def run(args: argparse.Namespace) -> int:
    written = outputs.distinct(args, [args.json, *args.report])
    files, passed_over = find(args.paths)
    for output in written:
        refuse_overwrite(output, [*files, "/dev/stdin" if files == [Path("-")] else None, args.study])
    screening = Screening(options.study_of(args), args.timeout, args.jobs)
    with counted("Reading", len(files)) as count:
        result = analysed_site(files, screening, lambda _: count())
    outputs.deliver(result, args)
    if passed_over:
        outputs.say(f"Passed over {len(passed_over)} files of other kinds")
    return 0
