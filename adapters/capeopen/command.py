"""Add capepinch to the lists of CAPE-OPEN simulators such as COFE and DWSIM, or take it off again."""

import argparse
import sys

from capepinch.model.errors import CapePinchError, listing
from capepinch.options import say

from .registration import LISTINGS, UNIT


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("action", choices=("register", "unregister"))
    parser.add_argument(
        "--all-users",
        action="store_true",
        help="for the whole machine, which needs administrator rights; the default is this user alone",
    )


def run(args: argparse.Namespace) -> int:
    if sys.platform != "win32":
        raise CapePinchError(
            f"can't {args.action} here: CAPE-OPEN components are COM objects, and COM needs Windows. "
            "On this system, run `capepinch analyze` on the saved flowsheet."
        )
    (_register if args.action == "register" else _unregister)(args.all_users)
    return 0


def _register(all_users: bool) -> None:
    from .com import client, registry

    if "windowsapps" in sys.base_prefix.casefold():
        raise CapePinchError(
            "Python from the Microsoft Store keeps its registry changes to itself, so no simulator would "
            "see them. Install Python from python.org, which needs no administrator, and capepinch in it."
        )
    registry.register(all_users)
    say(f"Registered {listing(repr(each.name) for each in LISTINGS)} for {_scope(all_users)}.")
    try:
        found = client.create(UNIT.progid) is not None
    except CapePinchError as error:
        raise CapePinchError(
            f"but in a trial, {str(error).rstrip('.')}. COM starts {sys.executable} without this prompt's "
            "settings, so install capepinch into that Python with pip, and register again."
        ) from None
    if found:
        say("A trial start succeeded. Restart the simulator to see them in its lists.")
    else:
        say(
            "But this process doesn't see them, so there was no trial start. A program run as administrator, "
            "or under Wine, sees only what --all-users registers."
        )


def _unregister(all_users: bool) -> None:
    from .com import registry

    found = registry.is_registered(all_users)
    registry.unregister(all_users)
    say(f"{'Unregistered' if found else 'Nothing was registered'} for {_scope(all_users)}.")
    if registry.is_registered(not all_users):
        cure = "Leave out" if all_users else "Add"
        say(f"capepinch is still registered for {_scope(not all_users)}. {cure} --all-users to remove that.")


def _scope(all_users: bool) -> str:
    return "all users" if all_users else "this user"
