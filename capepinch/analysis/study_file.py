"""Reads a study: a TOML file, with the caller's own settings laid over it."""

import io
import os
from collections.abc import Mapping
from dataclasses import MISSING, Field, fields, is_dataclass, replace
from pathlib import Path
from typing import Any, TypeVar, cast

from ..files import read_bytes
from ..model.encodings import decode
from ..model.errors import CapePinchError, located, suggestion
from ..model.settings.arguments import as_path
from ..model.settings.declaration import key_of
from ..model.settings.study import Study

FORMAT = 1
LARGEST = 16 << 20  # bytes

T = TypeVar("T")
StudySource = str | os.PathLike[str] | Study | None


def load(study: StudySource = None, **settings: Any) -> Study:
    """A study with `settings` in place of its own. A setting of None counts as not given."""
    if not isinstance(study, str | os.PathLike | Study | None):
        raise CapePinchError("study takes the path of a TOML file. Give single settings as keywords.")
    chosen = (
        study if isinstance(study, Study) else Study() if study is None else read(as_path(study, "study"))
    )
    return _overridden(chosen, settings)


def read(path: Path) -> Study:
    import tomllib

    with located(path):
        try:
            document = tomllib.loads(io.StringIO(decode(read_bytes(path, LARGEST)), newline=None).read())
        except RecursionError:
            raise CapePinchError("nested too deeply for a study file. Is it the right file?") from None
        except ValueError as error:
            hint = (
                "A study holds lines like `dt_min_K = 10`, with decimal points, and names in straight quotes."
            )
            raise CapePinchError(f"not valid TOML: {error}. {hint}") from None
        if (version := document.pop("format", FORMAT)) != FORMAT:
            raise CapePinchError(
                f"this is format {version!r}; this release reads {FORMAT}. Upgrade capepinch."
            )
        return _built(Study, document)


def _built(cls: type[T], table: object) -> T:
    """The dataclass that a TOML table describes. Keys may be in any letter case."""
    if not isinstance(table, Mapping):
        raise CapePinchError(f"expected a table of keys and values, not {table!r}.")
    known = {key_of(each): each for each in fields(cls)}  # type: ignore[arg-type]
    spellings = {key.casefold(): each for key, each in known.items()}
    values: dict[str, Any] = {}
    for key, value in table.items():
        if (each := spellings.get(key.casefold())) is None:
            raise CapePinchError(f"unknown key {key!r}.{_misplaced(key, cls) or _advice(key, known)}")
        if each.name in values:
            raise CapePinchError(f"{key_of(each)} is given twice. Remove one.")
        values[each.name] = _value(each, value)
    for key, each in known.items():
        if each.name not in values and each.default is MISSING and each.default_factory is MISSING:
            raise CapePinchError(f"{key} is missing.")
    return cls(**values)


def _value(each: Field[Any], value: Any) -> Any:
    of, key = each.metadata.get("of"), key_of(each)
    if not is_dataclass(of):
        return _frozen(value)
    if not isinstance(each.default, tuple):
        with located(f"[{key}]"):
            return _built(cast(type, of), {} if value is True else value)
    items: list[Any] = []
    for position, table in enumerate(value if isinstance(value, list) else [value], 1):
        with located(f"[[{key}]] number {position}"):
            items.append(_built(cast(type, of), table))
    return tuple(items)


def _overridden(settings: T, changes: Mapping[str, Any]) -> T:
    """A dict given for a section changes only the fields that it names."""
    known = {each.name: each for each in fields(settings)}  # type: ignore[arg-type]
    values = {}
    for name, value in changes.items():
        if name not in known:
            raise CapePinchError(f"unknown setting {name!r}.{_advice(str(name), known)}")
        section = getattr(settings, name)
        if isinstance(value, Mapping) and is_dataclass(section):
            value = _overridden(section, value)
        if value is not None:
            values[name] = value
    return replace(settings, **values)  # type: ignore[type-var]


def _misplaced(key: str, section: type) -> str:
    """Slips for which the nearest key would be bad advice."""
    if section is not Study and key.casefold() in {key_of(each).casefold() for each in fields(Study)}:
        return " Move it above the first [section]."
    if key.casefold().endswith(("barg", "psi", "psig", "psia", "kpa", "mpa", "_f")):
        return " A study's pressures are in bar absolute (pressure_bar), and its temperatures in °C."
    return ""


def _advice(key: str, known: Mapping[str, object]) -> str:
    return suggestion(key, known) or f" Known here: {', '.join(known)}."


def _frozen(value: Any) -> Any:
    return tuple(map(_frozen, value)) if isinstance(value, list) else value
