"""Design a network of exchangers that meets the targets, with as few units as can be found."""

import argparse

from ..analysis.design import TIME_LIMIT, check_request, with_network
from ..analysis.methods import evaluate
from ..analysis.sources import name_of
from . import options, outputs


def add_arguments(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("network")
    group.add_argument("--steam-generator", action="store_true", help="also raise the first steam level")
    group.add_argument("--drop", type=int, default=0, metavar="N", help="take the offer of N units fewer")
    group.add_argument(
        "--time-limit",
        type=float,
        default=TIME_LIMIT,
        metavar="SECONDS",
        help=f"for the search (default: {TIME_LIMIT:g})",
    )
    options.add_targeting(parser)
    outputs.add_result_outputs(parser)
    options.add_reading(parser)
    options.add_source(parser)


def run(args: argparse.Namespace) -> int:
    outputs.protect_inputs(args)
    study = options.study_of(args)
    check_request(study, args.steam_generator, args.drop, args.time_limit)
    result = evaluate(options.plant_of(args, study), study, name_of(args.source))
    outputs.deliver(with_network(result, args.steam_generator, args.drop, args.time_limit), args)
    return 0
