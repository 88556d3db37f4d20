"""Reads an export's columns, each a material stream, with its temperature, flow and enthalpy."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from typing import NamedTuple

from capepinch.model.errors import CapePinchError, listing
from capepinch.model.plant import Notice
from capepinch.model.units import Unit

from ... import hidden_cells
from ...headings.header_rows import Reading, first_rows
from ...headings.units_of_measure import EXAMPLES, unit_of
from ...headings.vocabulary import Term, Vocabulary, squeezed
from ...numbers import Notation, is_missing, looks_numeric
from ...problems import quoted
from ...records import tons_notices
from ...sheet import Row, Sheet, as_text, cell_at, filled
from .water_content import WaterRow, water_rows

WHOLE = "(?:mixture|overall|total)?"
PROPERTIES = Vocabulary(
    (
        Term("temperature", f"(?:t|temp|temperatur[ea]?){WHOLE}", "temperature"),
        Term("pressure", f"(?:p|pres|pressure){WHOLE}", "pressure"),
        Term("vapour_fraction", "(?:molar)?vapou?r(?:phase)?(?:molar|mole)?frac(?:tion)?", "fraction"),
        Term("vapour_fraction", "mol(?:ar|e)fractionvapou?r|vfrac", "fraction"),
        Term("mass_flow", f"{WHOLE}(?:mass)?flows?(?:rate)?{WHOLE}", "mass flow"),
        Term("molar_flow", f"{WHOLE}(?:molar|mole)?flows?(?:rate)?{WHOLE}", "molar flow"),
        Term("heat_flow", f"(?:heat|enthalpy|energy)flow(?:rate)?{WHOLE}|enthalpy", "heat flow"),
        Term("enthalpy", f"(?:specific|mass)?enthalpy{WHOLE}", "specific enthalpy"),
        Term("molar_enthalpy", f"(?:molar)?enthalpy{WHOLE}", "molar enthalpy"),
        Term("from", "from"),
        Term("to", "to"),
    ),
    required=("temperature",),
    guesses=False,
)
NAME_ROWS = {
    "stream",
    "streams",
    "streamname",
    "streamid",
    "name",
    "object",
    "objeto",
    "property",
    "label",
    "",
}
ONE_PHASE = r"(?:vapou?r|liquid\d?|solid|1stliquid|2ndliquid|aqueous)phase|(?:ci|nc)\w*substream"
BY_AMOUNT = (("mass_flow", "enthalpy"), ("molar_flow", "molar_enthalpy"))


class Material(NamedTuple):
    """One column."""

    name: str
    values: Mapping[str, float]
    """By field, in our own units."""
    heat: float | None
    """Its enthalpy flow in kW."""
    rounding: float
    """How far the digits that were exported leave `heat` open, in kW."""
    source: str
    destination: str
    water: float | None = None
    """The share of it that is water, where the export lists that."""


class Export(NamedTuple):
    materials: Mapping[str, Material]
    is_wired: bool
    """Whether it tells from which unit each stream comes and to which it goes."""
    notices: tuple[Notice, ...]


class Layout(NamedTuple):
    label: int
    units: int | None
    names: Mapping[int, str]
    body: range


class _Line(NamedTuple):
    row: Row
    place: int
    unit: Unit | None
    spelling: str


def layout_of(sheet: Sheet, reading: Reading) -> Layout | None:
    """Where the labels, units and streams stand, if a row holds the temperatures of several streams."""
    above: list[int] = []
    for index in first_rows(sheet.rows):
        row = sheet.rows[index]
        label = next(i for i, cell in enumerate(row) if cell != "")
        known = reading.meaning(reading.headings(row[label : label + 1])[0])
        is_target = squeezed(as_text(row[label])[:100]).startswith("tt")  # of a table with streams in columns
        if known and known.field == "temperature" and not is_target and sum(map(looks_numeric, row)) >= 2:
            units = next((i for i, c in enumerate(row) if i > label and _is_unit(c, "temperature")), None)
            for top in sorted(above, key=lambda i: (_rank(sheet.rows[i], label, reading), -i)):
                cells = enumerate(sheet.rows[top])
                names = {i: sheet.text(c) for i, c in cells if i > label and i != units and c != ""}
                names = {i: name for i, name in names.items() if squeezed(name) not in ("unit", "units")}
                if _rank(sheet.rows[top], label, reading) < 2 and len(names) >= 2:
                    return Layout(label, units, names, range(top + 1, len(sheet.rows)))
        above.append(index)
    return None


def _rank(row: Row, label: int, reading: Reading) -> int:
    """0 for a row that says that it holds the streams' names, 1 for one that may, 2 for a property."""
    word = squeezed(reading.headings([cell_at(row, label)])[0])
    return 2 if word not in NAME_ROWS else 0 if word else 1


def _is_unit(cell: object, measure: str) -> bool:
    return isinstance(cell, str) and not looks_numeric(cell) and bool(unit_of(cell[:100], measure))


def read_export(sheet: Sheet, layout: Layout, reading: Reading, decimal: str | None) -> Export:
    rows = list(_property_rows(sheet, layout, reading))
    used = {place - sheet.first_row for place, _, label in rows if reading.meaning(label)}
    notices = hidden_cells.formulas(sheet, used, layout.names)
    lines = _lines(rows, layout, reading)
    water = water_rows((row, label, _spelling(row, layout)) for _, row, label in rows)
    numeric = [line for line in lines.values() if line.unit]
    notation = Notation(decimal, sheet.separator, lambda: (c for line in numeric for c in line.row[1:]))
    materials: dict[str, Material] = {}
    problems = []
    for position, name in layout.names.items():
        if name in materials:
            problems.append(f"two columns are called {quoted(name)}. Give each its own name.")
        try:
            material = _material(name, position, lines, notation, sheet)
            materials[name] = material._replace(water=_water(water, position, material, notation))
        except CapePinchError as error:
            problems.append(str(error))
    if problems:
        raise CapePinchError("\n  ".join(problems[:100]))
    notices += [
        *hidden_cells.hidden(sheet, layout.names, columns=True),
        *tons_notices(each.spelling for each in numeric),
    ]
    return Export(materials, {"from", "to"} <= lines.keys(), tuple(notices))


def _spelling(row: Row, layout: Layout) -> str:
    cell = "" if layout.units is None else cell_at(row, layout.units)
    return "" if is_missing(cell) else as_text(cell)[:100]


def _water(rows: Sequence[WaterRow], position: int, material: Material, notation: Notation) -> float | None:
    for water in rows:
        with suppress(CapePinchError):  # a cell without a number leaves it unknown
            value, _ = notation.read(cell_at(water.row, position))
            if (share := water.share(value, material.values)) is not None:
                return share
    return None


def _lines(rows: Iterable[tuple[int, Row, str]], layout: Layout, reading: Reading) -> dict[str, _Line]:
    """The first row of each property. Later ones belong to a substream or to one phase."""
    lines: dict[str, _Line] = {}
    unitless = {}
    for place, row, label in rows:
        spelling = _spelling(row, layout)
        known = reading.meaning(label)
        if known and known.measure and not known.unit and spelling:
            known = reading.meaning(f"{label} [{spelling}]")
        if not known or not any(not is_missing(cell_at(row, position)) for position in layout.names):
            continue
        if known.unit or known.measure in (None, "fraction"):
            lines.setdefault(
                known.field,
                _Line(row, place, (known.unit or Unit(1)) if known.measure else None, known.spelling),
            )
        elif known.field in (
            "temperature",
            "heat_flow",
            "enthalpy",
            "molar_enthalpy",
            "mass_flow",
            "molar_flow",
        ):
            unitless[known.field] = (
                f"row {place} ({quoted(label)}; such as {EXAMPLES[known.measure or ''][0]})"
            )
    has_heat = "heat_flow" in lines or any(lines.keys() >= set(pair) for pair in BY_AMOUNT)
    mentions_heat = any("enthalpy" in field or field == "heat_flow" for field in (*lines, *unitless))
    if "temperature" not in lines or (unitless and mentions_heat and not has_heat):
        raise CapePinchError(
            f"the unit is missing or unknown in {listing(unitless.values()) or 'the temperatures'}. "
            "Export the table with its units, or add each to the label: 'Temperature [C]'."
        )
    return lines


def _property_rows(sheet: Sheet, layout: Layout, reading: Reading) -> Iterator[tuple[int, Row, str]]:
    for index in layout.body:
        row = sheet.rows[index]
        label = reading.headings([cell_at(row, layout.label)])[0]
        if len(filled(row)) == 1 and re.fullmatch(ONE_PHASE, squeezed(label)):
            return
        if _rank(row, layout.label, reading) == 0 and len(filled(row)) > 1:
            raise CapePinchError(
                f"row {index + sheet.first_row} begins a second block of streams. Put it beside the first."
            )
        yield index + sheet.first_row, row, label


def _material(
    name: str, position: int, lines: Mapping[str, _Line], notation: Notation, sheet: Sheet
) -> Material:
    values, rounding, texts = {}, {}, {}
    for field, (row, place, unit, _) in lines.items():
        if is_missing(cell := cell_at(row, position)):
            continue
        if unit is None:
            texts[field] = sheet.text(cell)
            continue
        try:
            value, rest = notation.read(cell)
            if rest not in ("", "*"):  # HYSYS stars what the user specified
                raise CapePinchError(f"{quoted(as_text(cell))} is not a number.")
        except CapePinchError as error:
            raise CapePinchError(f"row {place}, stream {quoted(name)}: {error}") from None
        values[field], rounding[field] = unit.convert(value), unit.factor * notation.rounding(cell)
    ways = [(rounding["heat_flow"], values["heat_flow"])] if "heat_flow" in values else []
    for flow, enthalpy in BY_AMOUNT:
        if flow in values and enthalpy in values:
            ways.append((abs(values[flow]) * rounding[enthalpy], values[flow] * values[enthalpy]))
    doubt, heat = ways[0] if ways else (0.0, None)
    return Material(name, values, heat, doubt, texts.get("from", ""), texts.get("to", ""))
