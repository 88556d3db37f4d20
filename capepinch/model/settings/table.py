"""What a study may say about a table that the table itself leaves open."""

from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from typing import Any

from ..encodings import text_encoding
from ..errors import CapePinchError, number, plain
from ..stream import LARGEST_DUTY, Kind, temperature
from .arguments import keep_plain, word
from .declaration import Flag, key_of, setting

DECIMAL_MARKS = {".": ".", "point": ".", "dot": ".", ",": ",", "comma": ","}


@dataclass(frozen=True, kw_only=True)
class Pair:
    """The streams that enter and leave a unit, in a simulator's exported stream table.

    A hot and a cold pair of one name are the two sides of an existing exchanger.
    """

    inlet: str | tuple[str, ...]
    outlet: str | tuple[str, ...]
    name: str | None = None
    duty: float | None = field(default=None, metadata=setting("duty_kW"))
    """For an export without enthalpies."""
    kind: Kind | None = None
    """Needed only beside a `duty` at constant temperature."""

    def __post_init__(self) -> None:
        for key in ("inlet", "outlet"):
            given = getattr(self, key)
            names = given if isinstance(given, list | tuple) and given else [given]
            object.__setattr__(self, key, tuple(_name(name, key) for name in names))
        if len({*self.inlet, *self.outlet}) < len(self.inlet) + len(self.outlet):
            raise CapePinchError("a stream is named twice among inlet and outlet. Name each once.")
        _keep_names(self, "name")
        if self.duty is not None:
            _keep_duty(self)
        object.__setattr__(self, "kind", word(self.kind, "kind", None, "hot", "cold"))


@dataclass(frozen=True, kw_only=True)
class ExistingExchanger:
    """A unit of today's network on a table's streams. A heater has no `hot`, a cooler no `cold`."""

    name: str
    duty: float = field(metadata=setting("duty_kW"))
    hot: str | None = None
    cold: str | None = None
    hot_in: float | None = field(default=None, metadata=setting("hot_in_C"))
    hot_out: float | None = field(default=None, metadata=setting("hot_out_C"))
    cold_in: float | None = field(default=None, metadata=setting("cold_in_C"))
    cold_out: float | None = field(default=None, metadata=setting("cold_out_C"))
    hot_share: float = 1.0
    """The part of the hot stream's flow that passes through, on a branch of a split."""
    cold_share: float = 1.0
    cocurrent: bool = False
    utility: str | None = None
    """What serves a heater or a cooler."""

    def __post_init__(self) -> None:
        keep_plain(self)
        object.__setattr__(self, "name", _name(self.name, "name"))
        _keep_names(self, "hot", "cold", "utility")
        _keep_duty(self)
        if not (self.hot or self.cold):
            raise CapePinchError("it names no stream. Give its hot stream, its cold stream or both.")
        if self.hot and self.cold and self.utility:
            raise CapePinchError("a unit between two streams has no utility. Remove one of the three.")
        if not isinstance(self.cocurrent, bool):
            raise CapePinchError(f"cocurrent must be true or false, not {self.cocurrent!r}.")
        for key in ("hot_in", "hot_out", "cold_in", "cold_out"):
            if getattr(self, key) is not None:
                object.__setattr__(self, key, temperature(getattr(self, key), f"{key}_C"))
        for key in ("hot_share", "cold_share"):
            object.__setattr__(self, key, number(getattr(self, key), key, 1e-6, 1))


def _flag(name: str, about: str, metavar: str = "NAME", **rules: Any) -> dict[str, Any]:
    return setting(flag=Flag(name, "tables that are ambiguous", about, metavar), **rules)


@dataclass(frozen=True)
class TableSettings:
    """The `[table]` section of a study."""

    sheet: str | None = field(default=None, metadata=_flag("--sheet", "the sheet of a workbook"))
    """A workbook's sheet, by name or else by its number from 1."""
    encoding: str | None = field(default=None, metadata=_flag("--encoding", "of a text file, such as cp1252"))
    decimal: str | None = field(
        default=None,
        metadata=_flag("--decimal", "the decimal mark", "point|comma", choices=tuple(DECIMAL_MARKS)),
    )
    period: str | None = None
    """One operating period of an OpenPinch file that has several."""
    headings: Mapping[str, str] | tuple[tuple[str, str], ...] = ()
    """What to read in place of a heading of the file: {"Vorlauf": "Ts (°C)"}."""
    pairs: tuple[Pair, ...] = field(default=(), metadata=setting("pair", Pair))
    exchangers: tuple[ExistingExchanger, ...] = field(
        default=(), metadata=setting("exchanger", ExistingExchanger)
    )

    def __post_init__(self) -> None:
        _keep_names(self, "sheet", "encoding", "decimal", "period")
        if self.encoding:
            text_encoding(self.encoding)
        if self.decimal:
            if self.decimal.lower() not in DECIMAL_MARKS:
                raise CapePinchError(f"decimal must be 'point' or 'comma', not {self.decimal!r}.")
            object.__setattr__(self, "decimal", DECIMAL_MARKS[self.decimal.lower()])
        try:
            headings = [
                (_name(a, "a heading"), _name(b, "a heading")) for a, b in dict(self.headings).items()
            ]
        except (TypeError, ValueError):
            raise CapePinchError('headings takes a table such as { "Vorlauf" = "Ts (°C)" }.') from None
        object.__setattr__(self, "headings", tuple(headings))
        for key, of in (("pairs", Pair), ("exchangers", ExistingExchanger)):
            object.__setattr__(self, key, _items(getattr(self, key), of, key))

    def given(self) -> list[str]:
        """The study keys that are set."""
        return [key_of(each) for each in fields(self) if getattr(self, each.name)]


def _name(value: object, what: str) -> str:
    """Simulators number their streams, so a whole number is a name too."""
    if isinstance(value := plain(value), bool) or not isinstance(value, str | int):
        raise CapePinchError(f"{what} must be a name in quotes, not {value!r}.")
    return str(value)


def _keep_names(settings: object, *keys: str) -> None:
    for key in keys:
        if (value := getattr(settings, key)) is not None:
            object.__setattr__(settings, key, _name(value, key) or None)


def _keep_duty(unit: Pair | ExistingExchanger) -> None:
    duty = number(unit.duty, "duty_kW", most=LARGEST_DUTY)
    if duty <= 0:
        raise CapePinchError(f"duty_kW is {duty:g}; it must be above zero.")
    object.__setattr__(unit, "duty", duty)


def _items(given: Any, of: type, key: str) -> tuple[object, ...]:
    """Python callers give dicts of the fields, since the classes are not public."""
    try:
        items = given if isinstance(given, list | tuple) else [given]
        return tuple(item if isinstance(item, of) else of(**item) for item in items)
    except TypeError as error:
        known = ", ".join(each.name for each in fields(of))
        raise CapePinchError(f"{key} takes a list of dicts with the keys {known} ({error}).") from None
