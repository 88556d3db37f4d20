"""Write the streams of a source as a table, to edit and analyse again."""

import argparse

from ...report.stream_table import stream_rows
from .. import options, outputs


def add_arguments(parser: argparse.ArgumentParser) -> None:
    outputs.add_table_output(parser)
    options.add_reading(parser)
    options.add_source(parser)


def run(args: argparse.Namespace) -> int:
    outputs.protect_inputs(args)
    plant = options.plant_of(args, options.study_of(args))
    outputs.deliver_rows(stream_rows(plant.streams), plant.notices, args.output, "Streams")
    return 0
