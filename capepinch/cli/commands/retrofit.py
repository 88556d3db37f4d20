"""Find the best that today's network can become with 0, 1, 2 and more new exchangers."""

import argparse

from ...analysis.methods import evaluate
from ...analysis.retrofit import NEW_UNITS, checked, with_retrofit
from ...analysis.sources import name_of
from .. import options, outputs, searching


def add_arguments(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("retrofit")
    about = f"the most exchangers that may be new or re-piped (default: {NEW_UNITS})"
    group.add_argument("--new-units", type=int, default=NEW_UNITS, metavar="N", help=about)
    searching.add_time_limit(group)
    outputs.add_analysis(parser)


def run(args: argparse.Namespace) -> int:
    outputs.protect_inputs(args)
    study = options.study_of(args)
    most = checked(study, args.new_units)
    found = evaluate(options.plant_of(args, study), study, name_of(args.source))
    with searching.watched("Retrofitting", args.time_limit) as watch:
        found = with_retrofit(found, most, watch)
    outputs.deliver(found, args)
    return 0
