"""Rank many plants by what a retrofit could earn."""

import argparse
import sys
from collections import Counter
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from ...files import refuse_overwrite, write_atomically
from ...model.errors import CapePinchError, listing
from ...report import terminal
from ...report.sheets import Row, json_lines
from ...screening import ranking
from ...screening.cluster import connected
from ...screening.counting import counted
from ...screening.finding import find
from ...screening.places import check_checkpoint, create, is_ranking, own_checkpoint, report_folder
from ...screening.run import TIMEOUT, Screening, report_name
from .. import options, outputs

OVER_THRESHOLD = 3


class Threshold(NamedTuple):
    column: str
    value: float


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "paths", nargs="+", metavar="PATH", help="files, folders, or patterns like **/*.dwxmz"
    )
    group = parser.add_argument_group("output")
    endings = options.ending_in(".csv", ".xlsx", ".html", ".jsonl")
    group.add_argument(
        "-o",
        "--output",
        action=options.Once,
        type=endings,
        metavar="FILE",
        help=".csv, .xlsx, .html or .jsonl",
    )
    group.add_argument(
        "--json",
        action=options.Once,
        type=outputs.json_path,
        metavar="PATH|-",
        help="write JSON lines; - prints them",
    )
    group.add_argument(
        "--fail-above",
        type=_threshold,
        metavar="KW|N%",
        help=f"exit with status {OVER_THRESHOLD} if a plant could save more heating than this",
    )
    group.add_argument(
        "--rank-by",
        choices=list(ranking.ORDERS),
        default="value",
        help="the net value of the projects (default), or the saving of heat at the target",
    )
    group = parser.add_argument_group("work")
    group.add_argument("-j", "--jobs", type=int, metavar="N", help="files at once (default: all cores)")
    group.add_argument(
        "--timeout", type=float, default=TIMEOUT, metavar="S", help="for one file (default: 300)"
    )
    group.add_argument("--scheduler", metavar="ADDRESS", help="run on this dask.distributed cluster")
    group.add_argument(
        "--checkpoint", type=Path, metavar="FILE", help="keep finished rows here, for later runs"
    )
    options.add_targeting(parser)
    options.add_reading(parser)


def run(args: argparse.Namespace) -> int:
    study, reports = options.study_of(args), report_folder(args.output)
    written = outputs.distinct(args, [args.output, args.json, args.checkpoint, reports])
    if args.checkpoint:
        check_checkpoint(args.checkpoint, [*args.paths, args.study])
    files, passed_over = find(args.paths, ignore=[args.checkpoint, *filter(is_ranking, written)])
    for output in written:
        refuse_overwrite(output, [*files, args.study])
    if reports:
        outputs.distinct(args, [*written, *(reports / report_name(str(file)) for file in files)])
        create(reports)
    checkpoint = args.checkpoint or own_checkpoint(args.paths)
    if checkpoint is None:
        outputs.say("The cache can't be written, so an interrupted run would start again. Use --checkpoint.")
    screening = Screening(study, args.timeout, args.jobs, checkpoint, reports, args.rank_by)
    for remark in screening.remarks():
        outputs.say(remark)
    with connected(args.scheduler) as client:
        rows, resumed = _with_progress(screening, files, client)
    _deliver(rows, screening, args)
    if checkpoint and not args.checkpoint:
        checkpoint.unlink(missing_ok=True)
    _account(rows, resumed, passed_over)
    if not any(row["status"] == "ok" for row in rows):
        raise CapePinchError(f"no file could be analysed. {rows[0]['source']}: {rows[0]['reason']}")
    return _verdict(rows, args.fail_above)


def _with_progress(screening: Screening, files: Sequence[Path], client: object) -> tuple[list[Row], int]:
    resumed = 0
    with counted("Screening", len(files)) as count:

        def advance(from_checkpoint: bool) -> None:
            nonlocal resumed
            resumed += from_checkpoint
            count()

        return screening.run(files, client, advance), resumed


def _deliver(rows: Sequence[Row], screening: Screening, args: argparse.Namespace) -> None:
    if args.json == Path("-"):
        sys.stdout.write(json_lines(rows))
    elif args.json:
        _write(args.json, json_lines(rows))
    if screening.reports:
        _write(args.output, ranking.page(rows, screening.study, screening.reports.name, screening.rank_by))
    elif args.output and args.output.suffix.lower() == ".jsonl":
        _write(args.output, json_lines(rows))
    elif args.output or not (args.json or sys.stdout.isatty()):
        outputs.deliver_rows(rows, (), args.output, "Ranking")
    if sys.stdout.isatty() and args.json != Path("-"):
        terminal.write(ranking.leaders(rows, screening.rank_by), sys.stdout)


def _write(path: Path, text: str) -> None:
    write_atomically(path, text.encode())
    outputs.wrote([path])


def _account(rows: Sequence[Row], resumed: int, passed_over: Sequence[Path]) -> None:
    counts = listing(f"{n} {status}" for status, n in Counter(row["status"] for row in rows).items())
    outputs.say(f"Screened {len(rows)} files: {counts}" + f"; {resumed} from the checkpoint" * bool(resumed))
    if passed_over:
        kinds = listing(sorted({path.suffix.lower() or "no ending" for path in passed_over}))
        outputs.say(f"Passed over {len(passed_over)} files of other kinds: {kinds}")


def _verdict(rows: Sequence[Row], limit: Threshold | None) -> int:
    over = [row["source"] for row in rows if limit and (row[limit.column] or 0) > limit.value]
    if limit and (untested := [row["source"] for row in rows if row[limit.column] is None]):
        outputs.say(f"There is no saving to hold against the threshold for {listing(untested)}")
    if over:
        outputs.say(f"The saving is above the threshold for {listing(over)}")
    return OVER_THRESHOLD if over else 0


def _threshold(text: str) -> Threshold:
    number, percent = text.strip().removesuffix("%"), text.strip().endswith("%")
    try:
        if (value := float(number)) >= 0:
            return Threshold("saving_percent" if percent else "saving_kW", value)
    except ValueError:
        pass
    raise argparse.ArgumentTypeError(f"{text!r} is neither kW, like 500, nor a share of today's, like 10%")
