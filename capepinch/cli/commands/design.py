"""Design a network of exchangers that meets the targets with few units, or that costs the least."""

import argparse

from ...analysis.design import Request, with_network
from ...analysis.methods import evaluate
from ...analysis.sources import name_of
from .. import options, outputs, searching


def add_arguments(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("network")
    group.add_argument(
        "--least-cost", action="store_true", help="seek the least total cost; ΔTmin is a floor"
    )
    group.add_argument("--steam-generator", action="store_true", help="also raise the first steam level")
    group.add_argument("--drop", type=int, default=0, metavar="N", help="take the offer of N units fewer")
    searching.add_time_limit(group)
    outputs.add_analysis(parser)


def run(args: argparse.Namespace) -> int:
    outputs.protect_inputs(args)
    study = options.study_of(args)
    request = Request(args.least_cost, args.steam_generator, args.drop)
    request.check(study)
    found = evaluate(options.plant_of(args, study), study, name_of(args.source))
    with searching.watched("Designing", args.time_limit) as watch:
        found = with_network(found, request, watch)
    outputs.deliver(found, args)
    return 0
