"""Where a command's answer goes: data to standard output or to files, messages to standard error."""

import argparse
import sys
from collections.abc import Iterable, Sequence
from pathlib import Path

from ..analysis.findings import Findings
from ..files import collision, refuse_overwrite, write_atomically
from ..model.plant import Notice
from ..report import terminal
from ..report.characters import printable
from ..report.json_form import to_text
from ..report.saving import SUFFIXES, save
from ..report.sections import overview
from ..report.sections.doubts import warnings
from ..report.sheets import Row, csv_text, save_rows
from .options import Once, add_reading, add_source, add_targeting, ending_in

NO_RESULT = {".dwxmz", ".dwxml", ".fsd", ".csv", ".tsv", ".xls", ".xlsx", ".xlsb", ".ods", ".toml"}


def add_json_output(parser: "argparse._ActionsContainer") -> None:
    parser.add_argument(
        "--json", action=Once, type=json_path, metavar="PATH|-", help="write JSON; - prints it instead"
    )


def add_result_outputs(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("output")
    add_json_output(group)
    group.add_argument(
        "--report",
        action="append",
        default=[],
        type=ending_in(*SUFFIXES),
        metavar="FILE",
        help=".html or .xlsx",
    )
    group.add_argument(
        "-v", "--verbose", action="store_true", help="show every unit and every warning in full"
    )


def add_analysis(parser: argparse.ArgumentParser) -> None:
    """All the arguments of a command that takes one source to one result."""
    add_targeting(parser)
    add_result_outputs(parser)
    add_reading(parser)
    add_source(parser)


def add_table_output(parser: "argparse._ActionsContainer") -> None:
    parser.add_argument(
        "-o", "--output", action=Once, type=ending_in(".csv", ".xlsx"), metavar="FILE", help=".csv or .xlsx"
    )


def protect_inputs(args: argparse.Namespace) -> None:
    """Refuse, before any work is done, an output that is the source or the study."""
    flags = vars(args)
    written = [flags.get("json"), flags.get("output"), *flags.get("report", ())]
    for output in distinct(args, written):
        refuse_overwrite(output, ["/dev/stdin" if args.source == "-" else args.source, args.study])


def distinct(args: argparse.Namespace, outputs: Iterable[Path | None]) -> list[Path]:
    """The files to be written, of which no two may be the same."""
    files = [Path("/dev/stdout") if output == Path("-") else output for output in outputs if output]
    if pair := collision(files):
        args.usage_error(printable(f"the outputs {pair[0]} and {pair[1]} are the same file; rename one"))
    return [file for file in files if file != Path("/dev/stdout")]


def deliver(result: Findings, args: argparse.Namespace) -> None:
    to_standard_output = args.json == Path("-")
    if args.json:
        if to_standard_output:
            sys.stdout.write(to_text(result))
        else:
            write_atomically(args.json, to_text(result).encode())
    for report in args.report:
        save(result, report)
    if not to_standard_output:
        terminal.write(overview(result, args.verbose), sys.stdout)
    wrote([*args.report, *([args.json] if args.json and not to_standard_output else [])])


def deliver_rows(
    rows: Sequence[Row], notices: Sequence[Notice], output: Path | None, sheet_name: str
) -> None:
    if output:
        save_rows(rows, output, sheet_name)
    elif sys.stdout.isatty():
        sys.stdout.writelines(f"{printable(line)}\n" for line in csv_text(rows).split("\r\n")[:-1])
    else:
        sys.stdout.flush()
        sys.stdout.buffer.write(csv_text(rows).replace("\r\n", "\n").encode())
        sys.stdout.flush()
    terminal.write(warnings(notices, verbose=False), sys.stderr)
    wrote([output] if output else [])


def wrote(paths: Iterable[Path]) -> None:
    for path in paths:
        say(f"Wrote {path}")


def say(message: str) -> None:
    print(printable(message), file=sys.stderr)


def json_path(text: str) -> Path:
    """`--json plant.dwxmz other.dwxmz` is a slip that would cost a flowsheet."""
    if Path(text).suffix.lower() in NO_RESULT:
        raise argparse.ArgumentTypeError(f"{text!r} is no name for JSON; use a .json file, or - to print it")
    return Path(text)
