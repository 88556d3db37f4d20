"""Open the workbench: the report in your browser, with controls beside it, following the file as you save it.

The first line printed is its address. It runs on this computer alone, until Ctrl-C.
"""

import argparse
import shlex
import threading
import webbrowser
from pathlib import Path
from typing import TYPE_CHECKING

from ...api.examples import Example, catalogue
from ...model.plant import STANDARD_INPUT
from ...model.settings.study import Study
from .. import options, outputs

if TYPE_CHECKING:
    from ...workbench.desk import Desk


def add_arguments(parser: argparse.ArgumentParser) -> None:
    about = "a flowsheet, a stream table or a folder; without one, the page offers the examples"
    parser.add_argument("source", nargs="?", type=Path, metavar="SOURCE", help=about)
    parser.add_argument("--no-browser", action="store_true", help="only print the address")
    about = "the simulator's install folder, for when you click to start it"
    parser.add_argument("--simulator", type=Path, metavar="DIR", help=about)
    _add_study(parser)


def run(args: argparse.Namespace) -> int:
    from ...workbench.server import Server

    def announce(address: str) -> None:
        print(address, flush=True)
        outputs.say("The workbench runs until you press Ctrl-C. Whoever has this address can use it.")
        if not args.no_browser:  # in a thread, since some browsers return only when they are closed
            threading.Thread(target=webbrowser.open, args=[address], daemon=True).start()

    Server(_desk(args)).run(announce)
    return 0


def _desk(args: argparse.Namespace) -> "Desk":
    from ...workbench.desk import Desk, Offer

    desk = Desk(options.study_of(args), args.simulator)
    if args.source is None:
        plants = {name: each for name, each in catalogue().items() if each.command.split()[1] != "site"}
        desk.give_examples({name: Offer(x.files[0], _study_of(x), x.about) for name, x in plants.items()})
    elif args.source == STANDARD_INPUT or args.source.is_fifo() or args.source.is_char_device():
        args.usage_error("the workbench follows a file, so save the table as one")
    elif args.source.is_dir():
        desk.give_folder(args.source)
    else:
        desk.give_file(args.source)
    return desk


def _add_study(parser: argparse.ArgumentParser) -> None:
    options.add_targeting(parser)
    options.add_reading(parser)


def _study_of(example: Example) -> Study:
    """The one that its command asks for."""
    _add_study(parser := argparse.ArgumentParser())
    args, _ = parser.parse_known_args(shlex.split(example.command))
    args.study = args.study and example.files[0].with_name(args.study)
    return options.study_of(args)
