"""The one exception that capepinch raises, and the wording that its messages share."""

import math
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from numbers import Complex, Integral, Number, Real
from typing import Any


class CapePinchError(Exception):
    """Input that can't be analysed. The message names the file, the place and the cure."""


@contextmanager
def located(place: object) -> Iterator[None]:
    """Put `place` in front of the message of any refusal inside, unless it stands there already."""
    try:
        yield
    except CapePinchError as error:
        if not str(error).startswith((f"{place}:", f"{place},")):
            error.args = (f"{place}: {error}",)
        raise


def suggestion(word: str, known: Iterable[str]) -> str:
    """' Did you mean ...?' if one of the known words is close, else nothing."""
    import difflib

    spellings = {name.casefold(): name for name in known}
    nearest = difflib.get_close_matches(word.casefold(), spellings, n=1, cutoff=0.5)
    return f" Did you mean {spellings[nearest[0]]!r}?" if nearest else ""


def listing(names: Iterable[str], most: int = 6) -> str:
    """Names for a sentence.

    >>> listing("abc"), listing("abcde", most=2)
    ('a, b and c', 'a, b and 3 more')
    """
    shown = list(names)
    if len(shown) > most + 1:
        shown[most:] = [f"{len(shown) - most} more"]
    return " and ".join(filter(None, [", ".join(shown[:-1]), *shown[-1:]]))


def plain(value: Any) -> Any:
    """A number, a text or a truth value in its built-in type. Anything else comes back as it is.

    >>> import decimal, numpy
    >>> plain(numpy.int64(2)), plain(numpy.True_), plain(decimal.Decimal("0.5"))
    (2, True, 0.5)
    """
    if value is None or type(value) in (float, int, str, bool):
        return value
    if getattr(value, "shape", None) == () and hasattr(value, "item"):
        value = value.item()
    if isinstance(value, str):
        return str.__str__(value)
    if isinstance(value, Integral):
        return value if isinstance(value, bool) else int(value)
    if isinstance(value, Real) or (isinstance(value, Number) and not isinstance(value, Complex)):  # Decimal
        with suppress(OverflowError, ValueError):
            return float(value)  # type: ignore[arg-type]
    return value


def number(value: object, what: str, least: float = -math.inf, most: float = math.inf) -> float:
    """`value` as a float, refused unless it is a finite number within the bounds."""
    if type(value) is not float:
        value = plain(value)
    if isinstance(value, bool) or not isinstance(value, float | int):
        raise CapePinchError(f"{what} must be a number, not {value!r}.")
    try:
        result = float(value)
    except OverflowError:
        result = math.inf
    if not math.isfinite(result):
        raise CapePinchError(f"{what} must be a finite number, not {result}.")
    if result < least:
        raise CapePinchError(f"{what} is {result:g}; it must be at least {least:g}.")
    if result > most:
        raise CapePinchError(f"{what} is {result:g}; it must be at most {most:g}.")
    return result
