"""How a setting is declared. The study reader, the flags and the checks all follow from it."""

from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import Field, fields
from typing import Any, Literal, NamedTuple

from ..errors import CapePinchError, listing, number, plain
from .arguments import label

Group = Literal[
    "streams",
    "tables that are ambiguous",
    "targets",
    "utilities and restrictions",
    "choice of steam",
    "prices",
    "site",
]


class Flag(NamedTuple):
    """A setting on the command line."""

    name: str
    group: Group
    help: str
    metavar: str | tuple[str, ...] | None = None


def setting(
    key: str | None = None,
    of: type | None = None,
    *,
    flag: Flag | None = None,
    limits: tuple[float, float] | None = None,
    choices: tuple[str, ...] | None = None,
    most: int | None = None,
) -> dict[str, Any]:
    """Metadata for a dataclass field, whose name is the Python keyword and whose default is the default.

    Args:
        key: Its key in a study file, which ends in its unit. By default, the field's name.
        of: The class of its value or, if the default is a tuple, of each entry. In a study file, a
            dataclass is a table of keys.
        flag: Its form on the command line.
        limits: The least and the most of a number.
        choices: The words that it may be.
        most: The most entries.
    """
    declared = {"key": key, "of": of, "flag": flag, "limits": limits, "choices": choices, "most": most}
    return {name: value for name, value in declared.items() if value is not None}


def key_of(declared: Field[Any]) -> str:
    return str(declared.metadata.get("key", declared.name))


def check(settings: Any) -> None:
    """Refuse the values that break their declaration, and store the others in their plain form."""
    for each in fields(settings):
        if (value := getattr(settings, each.name)) is not None or each.default is not None:
            object.__setattr__(settings, each.name, _checked(each, plain(value)))


def entries(value: Any) -> tuple[Any, ...]:
    """A list, or one entry alone."""
    value = plain(value)
    return (
        tuple(value)
        if isinstance(value, Iterable) and not isinstance(value, str | bytes | Mapping)
        else (value,)
    )


def as_name(entry: object) -> object:
    """What is no name stays as it is, for the check to refuse."""
    with suppress(CapePinchError):
        return name if (name := label(entry, "it")) is not None else entry
    return entry


def _checked(declared: Field[Any], value: Any) -> Any:
    name, rules = declared.name, declared.metadata
    if "limits" in rules:
        return number(value, "ΔTmin" if name == "dt_min" else key_of(declared), *rules["limits"])
    if "choices" in rules and not (isinstance(value, str) and value in rules["choices"]):
        words = listing(map(repr, rules["choices"])).replace(" and ", " or ")
        raise CapePinchError(f"{name} must be {words}, not {value!r}.")
    if isinstance(declared.default, bool) and not isinstance(value, bool):
        raise CapePinchError(f"{name} is true or false, not {value!r}.")
    if isinstance(declared.default, tuple):
        return _checked_entries(name, entries(value), rules.get("of", object), rules.get("most"))
    if (of := rules.get("of", object)) is str:
        value = as_name(value)
    if not isinstance(value, of):
        wanted = (
            "a name in quotes" if of is str else f"{of.__name__}({', '.join(f.name for f in fields(of))})"
        )
        raise CapePinchError(f"{name} must be {wanted}, not {value!r}.")
    return value


def _checked_entries(name: str, given: tuple[Any, ...], of: type, most: int | None) -> tuple[Any, ...]:
    if of is str:
        given = tuple(map(as_name, given))
    if wrong := [entry for entry in given if not isinstance(entry, of)]:
        wanted = "names in quotes" if of is str else f"{of.__name__} objects"
        raise CapePinchError(f"{name} must be a list of {wanted}, but holds {wrong[0]!r}.")
    if most and len(given) > most:
        raise CapePinchError(f"{name} has more than {most:,} entries, which is the limit.")
    return given
