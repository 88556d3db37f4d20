"""Numbers as people write them: 1,234.5 and 1.234,5 and (1 234) and 150 °C."""

import math
import re
import unicodedata
from collections.abc import Callable, Iterable
from functools import cached_property

from capepinch.model.errors import CapePinchError

from .problems import quoted
from .sheet import as_text

MISSING = {"", "-", "--", "---", "–", "—", "n/a", "n.a.", "na", "nan", "null", "none", "\\n", "<empty>"}
LONGEST = 80
NUMERAL = r"([-+]?) ?([.,]?\d[\d.,' ]*)(?:e([-+]?\d{1,3}))?(.*)"
SIGNS = str.maketrans("−–’\u2009", "--' ")


def is_missing(cell: object) -> bool:
    """Whether a cell in a column of numbers says 'no value'. A rule drawn under the headings does too."""
    return isinstance(cell, str) and (cell.lower() in MISSING or not cell.strip("-=:_+"))


def looks_numeric(cell: object) -> bool:
    if isinstance(cell, str):
        return cell.lstrip("-+−–(.,'=\" ")[:1].isdigit()
    return isinstance(cell, int | float) and not isinstance(cell, bool)


class Notation:
    """How one table writes its numbers.

    Only a form like 1.234 or 1,234 is open to doubt. The user's word settles it, else the table's
    other numbers, else (for a point) commas between the cells. Failing these it is refused.
    """

    def __init__(self, stated: str | None, separator: str | None, cells: Callable[[], Iterable[object]]):
        self._stated, self._separator, self._cells = stated, separator, cells

    def read(self, cell: object) -> tuple[float, str]:
        """The number in a cell, and any text behind it."""
        if isinstance(cell, str):
            value, rest = self._parsed(cell)
        elif isinstance(cell, int | float) and not isinstance(cell, bool):
            value, rest = float(cell), ""
        else:
            raise CapePinchError(f"{quoted(as_text(cell))} is not a number. Format the cell as one.")
        if not math.isfinite(value):
            raise CapePinchError(f"{quoted(as_text(cell))} is not a finite number.")
        return value, rest

    def rounding(self, cell: object) -> float:
        """Half the last place that a number in text shows: 5 for 4.820e+004."""
        if not isinstance(cell, str) or not (parts := _parts(cell)):
            return 0.0
        mark = self._stated or self._evident or "."
        return 0.5 * float(f"1e{int(parts[2] or 0) - len(parts[1].partition(mark)[2])}")

    def _parsed(self, text: str) -> tuple[float, str]:
        whole, point, decimals = text.partition(".")
        plain = not point or (len(decimals) != 3 and self._stated != ",")
        if plain and (whole + decimals).isdecimal():
            return float(text), ""
        readings, rest = _readings(text)
        if not readings:
            raise CapePinchError(f"{quoted(text)} is not a number.")
        if self._stated and self._stated not in readings:
            raise CapePinchError(f"{quoted(text)} is not a number with the decimal mark {self._stated!r}.")
        if len(values := set(readings.values())) == 1:
            return values.pop(), rest
        mark = self._stated or self._evident or ("." if self._separator == "," and point else None)
        if mark is None:
            raise CapePinchError(
                f"{quoted(text)} is {readings['.']:g} with --decimal point, but {readings[',']:g} with "
                "--decimal comma. Say which."
            )
        return readings[mark], rest

    @cached_property
    def _evident(self) -> str | None:
        """The decimal mark that the table's other numbers prove, unless they prove both."""
        proven: set[str] = set()
        for cell in self._cells():
            if isinstance(cell, str) and ("," in cell or ("." in cell and "." not in proven)):
                readings, _ = _readings(cell)
                proven.update(readings if len(readings) == 1 else ())
        return proven.pop() if len(proven) == 1 else None


def _parts(text: str) -> tuple[str, str, str | None, str] | None:
    """Sign, digits, exponent and what follows."""
    if len(text) > LONGEST:
        return None
    text = unicodedata.normalize("NFKC", text.replace("º", "°")).translate(SIGNS).lstrip("'")
    if text.startswith('="') and text.endswith('"'):
        text = text[2:-1]
    if text.startswith("(") and text.endswith(")"):
        text = f"-{text[1:-1]}"
    elif text.endswith("-"):
        text = f"-{text[:-1]}"
    parts = re.fullmatch(NUMERAL, text, re.IGNORECASE)
    return parts and (parts[1], parts[2].rstrip(), parts[3], parts[4].strip())


def _readings(text: str) -> tuple[dict[str, float], str]:
    """The value under each decimal mark that makes sense of the text."""
    if not (parts := _parts(text)):
        return {}, ""
    sign, digits, exponent, rest = parts
    readings = {}
    for mark, other in (".,", ",."):
        whole, _, decimals = digits.partition(mark)
        groups = re.split(f"[{other}' ]", whole)
        if (decimals.isdecimal() or not decimals) and (
            len(groups) == 1 or (_thousands(groups) and not exponent)
        ):
            readings[mark] = float(f"{sign}0{''.join(groups)}.{decimals}e{exponent or 0}")
    return readings, rest


def _thousands(groups: list[str]) -> bool:
    """Whether digits are grouped as in 1,234,567, or in India's 12,34,567."""
    first, *middle, last = groups
    sizes = {len(group) for group in middle}
    return 0 < len(first) <= 3 and first[0] != "0" and len(last) == 3 and sizes in ({3}, {2}, set())
