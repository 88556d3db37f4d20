"""A section of the JSON result as tables, so that the workbook holds whatever the JSON does."""

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from ..sheets import Row

UNITS = {
    "kW_m2K": "kW/(m² K)",
    "kW_K": "kW/K",
    "kJ_kg": "kJ/kg",
    "kg_s": "kg/s",
    "per_kW_year": "per kW and year",
    "t_per_year": "t per year",
    "per_year": "per year",
    "m2": "m²",
    "C": "°C",
    **{unit: unit for unit in ("kW", "K", "bar", "years")},
}
KEY = re.compile(rf"(.+?)(?:_({'|'.join(UNITS)}))?( \(.*\))?", flags=re.DOTALL)
WORDS = {
    "dt": "ΔT",
    "t": "T",
    "htc": "film coefficient",
    "emat": "EMAT",
    "hrat": "HRAT",
    "cp": "CP",
    "co2": "CO₂",
}
POINTS = {"line": ("cold_side_C", "hot_less_cold_K")}
"""What the pairs under a key are, unless they are temperature and heat."""


class Table(NamedTuple):
    title: str
    rows: list[Row]
    mixed: bool = False


def label(key: str) -> str:
    """A JSON key or a column's name, in words.

    >>> label("hot_utility_kW"), label("t_sat_C"), label("steam_kg_s (LP_1)")
    ('Hot utility, kW', 'T sat, °C', 'Steam (LP_1), kg/s')
    """
    name, unit, which = KEY.fullmatch(key).groups("")  # type: ignore[union-attr]
    words = " ".join(WORDS.get(word, word) for word in name.split("_"))
    shown = "kW·K" if name.endswith("surface") else UNITS.get(unit)  # a key can't tell a product from a ratio
    return words[0].upper() + words[1:] + which + (f", {shown}" if shown else "")


def labelled(rows: Sequence[Row]) -> list[Row]:
    return [{label(key): value for key, value in row.items()} for row in rows]


def tables(key: str, value: Any) -> Iterator[Table]:
    """The single figures of a section first, then a table for each list in it."""
    if isinstance(value, Mapping):
        figures = [{"Figure": label(name), "Value": cell} for name, cell in _cells(value, nested=False)]
        if figures:
            yield Table(label(key), figures, mixed=True)
        for name, inner in value.items():
            if isinstance(inner, Mapping) or _is_table(inner):
                yield from tables(name, inner)
    elif _is_table(value):
        yield from _listed(key, _records(key, value))
    elif value is not None and value != []:
        yield from tables(key, {key: value})


def _listed(key: str, records: Sequence[Row]) -> Iterator[Table]:
    """A list inside each record becomes one more table, whose rows start with their record's name."""
    yield Table(label(key), labelled([dict(_cells(record, nested=True)) for record in records]))
    for name in dict.fromkeys(name for record in records for name in record if _is_table(record[name])):
        inner = [
            _owner(record, row) | row for record in records for row in _records(name, record.get(name) or [])
        ]
        yield from _listed(f"{key}:_{name}", inner)


def _owner(record: Row, row: Row) -> Row:
    name, value = next(iter(record.items()))
    return {f"of_{name}" if name in row else name: value}


def _records(key: str, items: Sequence[Any]) -> list[Row]:
    names = POINTS.get(key, ("temperature_C", "heat_kW"))
    return [item if isinstance(item, dict) else dict(zip(names, item, strict=True)) for item in items]


def _cells(record: Mapping[str, Any], *, nested: bool) -> Iterator[tuple[str, Any]]:
    for key, value in record.items():
        if isinstance(value, Mapping):
            inner = _cells(value, nested=True) if nested else ()
            yield from ((f"{key} ({label(name).lower()})", cell) for name, cell in inner)
        elif not isinstance(value, list):
            yield key, value
        elif all(isinstance(item, str) for item in value):
            yield key, ", ".join(value) or None
        elif not _is_table(value):
            yield from ((f"{key} ({n})" if len(value) > 1 else key, item) for n, item in enumerate(value, 1))


def _is_table(value: Any) -> bool:
    return isinstance(value, list) and bool(value) and isinstance(value[0], dict | list)
