"""Find the least heating and cooling, the pinch, and the steam that waste heat could raise."""

import argparse

from ...analysis.methods import evaluate
from ...analysis.sources import name_of
from .. import options, outputs


def add_arguments(parser: argparse.ArgumentParser) -> None:
    outputs.add_analysis(parser)


def run(args: argparse.Namespace) -> int:
    outputs.protect_inputs(args)
    study = options.study_of(args)
    outputs.deliver(evaluate(options.plant_of(args, study), study, name_of(args.source)), args)
    return 0
