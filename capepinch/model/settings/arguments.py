"""Turns what callers give, often from numpy or pandas, into Python's own values, or refuses it."""

import os
from dataclasses import fields
from pathlib import Path
from typing import Any

from ..errors import CapePinchError, number, plain


def keep_plain(frozen: Any) -> None:
    """Make every field of a frozen dataclass plain."""
    for each in fields(frozen):
        object.__setattr__(frozen, each.name, plain(getattr(frozen, each.name)))


def label(value: object, what: str) -> str | None:
    """A name, or None for a blank cell. Plants number their zones and streams, so a number is a name too.

    >>> label(1.0, "zone"), label(float("nan"), "zone")
    ('1', None)
    """
    value = plain(value)
    if value is None or isinstance(value, str):
        return value
    if type(value).__name__ == "NAType" or (isinstance(value, float) and value != value):
        return None
    if isinstance(value, bool) or not isinstance(value, int | float):
        raise CapePinchError(f"{what} must be a name in quotes, not {value!r}.")
    return str(value).removesuffix(".0")


def name_for(value: object, what: str) -> str:
    """A name that can't be left out."""
    if (name := label(value, f"the name of {what}")) is None or not name.strip():
        raise CapePinchError(f"{what} needs a name in quotes, not {value!r}.")
    return name


def word(value: object, what: str, *choices: Any) -> Any:
    """One of a few words."""
    if isinstance(value := plain(value), str | None) and value in choices:
        return value
    *first, last = (repr(choice) for choice in choices if choice)
    raise CapePinchError(f"{what} must be {', '.join(first)} or {last}, not {value!r}.")


def switch(value: object, what: str) -> bool:
    if isinstance(value := plain(value), int | float) and value in (0, 1):
        return bool(value)
    raise CapePinchError(f"{what} is true or false, not {value!r}.")


def whole(value: object, what: str, least: float, most: float = 1e15) -> int:
    if (count := number(value, what, least, most)) % 1:
        raise CapePinchError(f"{what} must be whole, not {count:g}.")
    return int(count)


def as_path(value: object, what: str) -> Path:
    text = os.fspath(value) if isinstance(value, os.PathLike) else value
    if not isinstance(text, str) or "\0" in text:
        raise CapePinchError(f"{what} must be a path, not {value!r}.")
    return Path(text)
