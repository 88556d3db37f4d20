"""Show how utilities, pinch, steam and cost change with ΔTmin."""

import argparse
import math
import sys

from ...analysis.sources import name_of
from ...analysis.sweep import DEFAULT_RANGE, MOST_POINTS, check_study, sweep_over
from ...model.errors import located
from ...report import terminal
from ...report.sections.doubts import warnings
from ...report.sections.sweep import least_cost_sentence, sweep_table
from .. import options, outputs, searching


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--dt-min",
        dest="dt_range",
        type=_range,
        default=DEFAULT_RANGE,
        metavar="FROM:TO:STEP",
        help="a range in K, or a list like 5,10,20 (default: 1:50:1)",
    )
    outputs.add_table_output(parser)
    options.add_targeting(parser, dt_min=False)
    options.add_reading(parser)
    options.add_source(parser)


def run(args: argparse.Namespace) -> int:
    outputs.protect_inputs(args)
    study = options.study_of(args)
    check_study(study)
    plant = options.plant_of(args, study)
    with located(name_of(args.source)), searching.progress_bar("Sweeping") as progress:
        found = sweep_over(plant, study, args.dt_range, progress)
    if args.output or not sys.stdout.isatty():
        outputs.deliver_rows(found.rows, found.notices, args.output, "Sweep")
        outputs.say(least_cost_sentence(found, study))
    else:
        terminal.write(sweep_table(found, study), sys.stdout)
        terminal.write(warnings(found.notices, verbose=False), sys.stderr)
    return 0


def _range(text: str) -> list[float]:
    """
    >>> _range("1:2:0.5"), _range("5,10")
    ([1.0, 1.5, 2.0], [5.0, 10.0])
    """
    try:
        if ":" not in text:
            return [float(word) for word in text.split(",")]
        start, stop, step = map(float, (text if text.count(":") > 1 else f"{text}:1").split(":"))
        steps = math.floor((stop - start) / step + 1e-9)
    except (ValueError, ArithmeticError):
        raise argparse.ArgumentTypeError(f"{text!r} is neither like 1:50:0.2 nor like 5,10,20") from None
    if not 0 <= steps < MOST_POINTS:
        raise argparse.ArgumentTypeError(f"{text!r} must give between 1 and {MOST_POINTS:,} values")
    return [round(start + n * step, 10) for n in range(steps + 1)]
