"""The options that several commands share, so that they are spelled alike."""

import argparse
from collections.abc import Callable, Collection, Iterator
from dataclasses import Field, fields, is_dataclass
from pathlib import Path
from typing import Any

from ..analysis import study_file
from ..analysis.sources import extract, live_request
from ..model.plant import Plant
from ..model.settings.declaration import Flag, Group, key_of
from ..model.settings.study import METHODS, Study
from .specs import SPECS, number_in


class Once(argparse.Action):
    """For a file, where argparse would let a second flag replace the first without a word."""

    def __call__(
        self, parser: argparse.ArgumentParser, args: argparse.Namespace, value: Any, flag: str | None = None
    ) -> None:
        if getattr(args, self.dest) is not None:
            parser.error(f"{flag} is given twice; it takes one file")
        setattr(args, self.dest, value)


def add_source(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "source", metavar="SOURCE", help="a flowsheet or a stream table; - for standard input"
    )
    add_simulator(parser, "ask the simulator", solve=True)


def add_simulator(parser: argparse.ArgumentParser, purpose: str, *, solve: bool) -> None:
    group = parser.add_argument_group("with a simulator")
    group.add_argument("--live", action="store_true", help=f"{purpose}; runs the flowsheet's scripts")
    if solve:
        group.add_argument("--solve", action="store_true", help="solve the flowsheet first")
    group.add_argument("--simulator", metavar="DIR", help="the simulator's install folder")


def add_reading(parser: argparse.ArgumentParser, *, studies: bool = False) -> None:
    """What decides the streams. With `studies`, there may be one for each case."""
    about = "a TOML file of settings; flags override it" + "; repeat it for each case" * studies
    parser.add_argument("--study", action="append" if studies else Once, metavar="FILE", help=about)
    add_settings(parser, "streams", "tables that are ambiguous")


def add_targeting(parser: argparse.ArgumentParser, *, dt_min: bool = True, methods: bool = True) -> None:
    """What decides the targets; with `methods`, also what only a whole result at one ΔTmin can show."""
    add_settings(
        parser, "targets", "prices", *METHODS * (methods and dt_min), without=() if dt_min else ("dt_min",)
    )


def add_settings(parser: argparse.ArgumentParser, *groups: Group, without: Collection[str] = ()) -> None:
    """The flags of the study's settings in these groups."""
    for title in groups:
        group = parser.add_argument_group(title)
        for path, declared in _flagged(Study):
            if (flag := declared.metadata["flag"]).group == title and path not in without:
                group.add_argument(flag.name, dest=path, **_form(declared, flag))


def study_of(args: argparse.Namespace) -> Study:
    """The study file, if any, with the flags laid over it."""
    settings: dict[str, Any] = {}
    for path, declared in _flagged(Study):
        if (value := getattr(args, path, None)) is None:
            continue
        if spec := SPECS.get(declared.metadata.get("of")):
            listed = isinstance(value, list)
            value = [spec.build(*each) for each in enumerate(value, 1)] if listed else spec.build(1, value)
        section, _, name = path.rpartition(".")
        (settings.setdefault(section, {}) if section else settings)[name] = value
    return study_file.load(args.study, **settings)


def plant_of(args: argparse.Namespace, study: Study) -> Plant:
    if not args.live and (args.solve or args.simulator):
        args.usage_error("--solve and --simulator go with --live")
    return extract(args.source, study, live_request(args.live, args.solve, args.simulator))


def ending_in(*suffixes: str) -> Callable[[str], Path]:
    """An argument type for an output file, so that a wrong ending is refused before any work is done."""

    def output(text: str) -> Path:
        if Path(text).suffix.lower() not in suffixes:
            raise argparse.ArgumentTypeError(f"{text!r} must end in {' or '.join(suffixes)}")
        return Path(text)

    return output


def _flagged(section: Any, path: str = "") -> Iterator[tuple[str, Field[Any]]]:
    """Every setting that has a flag, after its place in a study, such as `table.sheet`."""
    for declared in fields(section):
        if "flag" in declared.metadata:
            yield path + declared.name, declared
        elif is_dataclass(declared.default):
            yield from _flagged(declared.default, f"{declared.name}.")


def _form(declared: Field[Any], flag: Flag) -> dict[str, Any]:
    """What argparse needs to know of a setting."""
    rules, default = declared.metadata, declared.default
    if isinstance(default, bool):
        return {"action": "store_true", "default": None, "help": flag.help}
    form: dict[str, Any] = {"metavar": flag.metavar, "choices": rules.get("choices"), "help": flag.help}
    if isinstance(default, tuple):
        form |= {"action": "append", "nargs": len(flag.metavar) if isinstance(flag.metavar, tuple) else None}
    if spec := SPECS.get(rules.get("of")):
        form |= {"type": spec, "metavar": "SPEC", "help": f"{flag.help}, like {spec.example}"}
    if "limits" in rules:
        form["type"] = number_in(key_of(declared))
        form["help"] += "" if default is None else f" (default: {default:g})"
    return form
