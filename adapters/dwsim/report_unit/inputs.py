"""The report unit's inputs: what they are called in a flowsheet, and the study that they stand for."""

import csv
import io
from collections.abc import Iterable
from dataclasses import dataclass
from xml.etree.ElementTree import Element

from capepinch.model.errors import CapePinchError, listing, located, suggestion
from capepinch.model.settings.study import Study
from capepinch.model.steam import Steam

LAYOUT = "1"
"""The version of all that `attach` stores. Later releases must still read it."""
NUMBERS = ("dt_min_K", "steam_pressure_bar", "steam_feed_C", "steam_final_C", "time_limit_s")
TEXTS = ("exclude", "include", "python", "layout")
SATURATED = 0.0
"""In place of a final temperature: DWSIM's variables can't be left empty."""


@dataclass(frozen=True)
class Inputs:
    dt_min: float = 10.0
    pressure: float = 4.0
    t_feed: float = 30.0
    t_final: float = SATURATED
    time_limit: float = 60.0
    exclude: tuple[str, ...] = ()
    include: tuple[str, ...] = ()
    python: str = ""

    def study(self) -> Study:
        t_final = None if self.t_final == SATURATED else self.t_final
        steam = Steam(self.pressure, self.t_feed, t_final)
        return Study(dt_min=self.dt_min, steam=(steam,), exclude=self.exclude, include=self.include)

    def numbers(self) -> dict[str, float]:
        values = (self.dt_min, self.pressure, self.t_feed, self.t_final, self.time_limit)
        return dict(zip(NUMBERS, values, strict=True))

    def texts(self) -> dict[str, str]:
        values = (_joined(self.exclude), _joined(self.include), self.python, LAYOUT)
        return dict(zip(TEXTS, values, strict=True))


def stored_inputs(unit: Element, *, strict: bool) -> Inputs:
    """The inputs as the user left them. Unless `strict`, one that is missing takes its default."""
    refuse_later_layout(unit)
    numbers, texts = _variables(unit, "InputVariables"), _variables(unit, "InputStringVariables")
    with located("the report unit"):
        if strict:
            _check_names(numbers, NUMBERS)
            _check_names(texts, TEXTS)
        values = [_number(name, numbers.get(name, value)) for name, value in Inputs().numbers().items()]
    dt_min, pressure, t_feed, t_final, time_limit = values
    exclude, include = _split(texts.get("exclude", "")), _split(texts.get("include", ""))
    return Inputs(dt_min, pressure, t_feed, t_final, time_limit, exclude, include, texts.get("python", ""))


def refuse_later_layout(unit: Element) -> None:
    layout = _variables(unit, "InputStringVariables").get("layout", LAYOUT).strip()
    if layout != LAYOUT:
        raise CapePinchError(
            f"its report unit has layout {layout!r}, and this release knows {LAYOUT}. Upgrade capepinch."
        )


def _variables(unit: Element, group: str) -> dict[str, str]:
    return {item.get("Key", ""): item.get("Value", "") for item in unit.iterfind(f"{group}/*")}


def _check_names(found: Iterable[str], known: tuple[str, ...]) -> None:
    """A mistyped input would otherwise be ignored, and its default would look like the user's choice."""
    if unknown := [name for name in found if name not in known]:
        raise CapePinchError(f"it has no input {unknown[0]!r}.{suggestion(unknown[0], known)}")
    # DWSIM's editor may drop a variable whose text is empty.
    if missing := [name for name in known if name in NUMBERS and name not in found]:
        raise CapePinchError(f"it has lost {listing(missing)}. Run capepinch attach again.")


def _number(name: str, value: str | float) -> float:
    try:
        return float(value)
    except ValueError:
        raise CapePinchError(f"{name} must be a number, not {value!r}.") from None


def _joined(tags: tuple[str, ...]) -> str:
    line = io.StringIO()
    csv.writer(line).writerow(tags)
    return line.getvalue().removesuffix("\r\n")


def _split(text: str) -> tuple[str, ...]:
    rows = csv.reader(io.StringIO(text, newline=""), skipinitialspace=True)
    return tuple(tag for row in rows for tag in row if tag.strip())
