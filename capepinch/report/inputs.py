"""The command and the study file that give a result again."""

import json
import re
from collections.abc import Iterator
from dataclasses import fields, is_dataclass
from pathlib import PureWindowsPath
from typing import Any

from ..analysis.findings import Findings
from ..analysis.study_file import FORMAT
from ..model.settings.declaration import key_of
from ..model.settings.study import Study
from .characters import printable

PLAIN_NAME = re.compile(r"\w[\w .,()+-]*\.\w+")
"""A file's name that every shell takes as it is, between double quotes."""


def source_name(result: Findings) -> str:
    """Without its folders, which say more about the sender's computer than about the plant."""
    return PureWindowsPath(result.source).name or result.source


def quoted(file: str, placeholder: str = "SOURCE") -> str:
    """A file's name for a command, or a placeholder where a shell might read more into it."""
    name = PureWindowsPath(file).name
    return f'"{name}"' if PLAIN_NAME.fullmatch(name) else placeholder


def command(result: Findings) -> str:
    source = quoted(result.source)
    flags = " --live" * any(stream.curve_source == "simulator" for stream in result.streams)
    if network := result.network:
        flags += " --least-cost" * (network.objective == "least_cost")
        flags += " --steam-generator" * bool(network.generator)
        flags += f" --drop {network.taken.dropped}" if network.taken else ""
    if result.retrofit:
        flags += f" --new-units {result.retrofit.most_new}"
    if result.site:
        sources = "SOURCE..." if (result.plant.origin or "").startswith("site of") else source
        return f"capepinch site {sources} --study study.toml"
    verb = "design" if network else "retrofit" if result.retrofit else "analyze"
    return f"capepinch {verb} {source} --study study.toml{flags}"


def study_text(study: Study) -> str:
    """A study file. It holds the defaults too, since a later release may have others."""
    return "\n".join([f"format = {FORMAT}", *_lines(study, "")]) + "\n"


def _lines(section: Any, path: str) -> Iterator[str]:
    tables = []
    for each in fields(section):
        key, value = key_of(each), getattr(section, each.name)
        if is_dataclass(value):
            tables.append((f"[{path}{key}]", key, value))
        elif isinstance(value, tuple) and value and is_dataclass(value[0]):
            tables += [(f"[[{path}{key}]]", key, item) for item in value]
        elif value is not None and (value != () or each.default != ()):
            yield f"{key} = {_value(value)}"
    for header, key, table in tables:
        if (lines := list(_lines(table, f"{path}{key}."))) or header.startswith("[["):
            yield from ("", header, *lines)


def _value(value: object) -> str:
    if isinstance(value, tuple | list):
        return f"[{', '.join(map(_value, value))}]"
    if isinstance(value, str):  # TOML has JSON's escapes
        quoted = json.dumps(value, ensure_ascii=False)
        return "".join(c if printable(c) == c else f"\\u{ord(c):04x}" for c in quoted)
    if isinstance(value, bool):
        return str(value).lower()
    return repr(float(value)).removesuffix(".0")  # type: ignore[arg-type]
