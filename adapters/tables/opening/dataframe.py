"""A pandas DataFrame as a sheet."""

from decimal import Decimal
from numbers import Real

from pandas import DataFrame

from ..sheet import Sheet, check_size, trimmed


def sheet_of(frame: DataFrame) -> Sheet:
    """Rows are numbered from 0, as `iloc` does. An index that holds names is a column like any other."""
    check_size(len(frame), frame.size)
    labels = [label if isinstance(label, tuple) else (label,) for label in frame.columns]
    headings: list[list[object]] = [
        [_heading(label[level]) for label in labels] for level in range(frame.columns.nlevels)
    ]
    rows: list[list[object]] = [
        [_cell(value) for value in row] for row in frame.astype(object).where(frame.notna(), "").to_numpy()
    ]
    if any(frame.index.names) or frame.index.inferred_type != "integer":
        levels = frame.index.to_frame(index=False).astype(object).where(lambda f: f.notna(), "").to_numpy()
        names = [str(name or "label") for name in frame.index.names]
        headings = [[*(name * (i == 0) for name in names), *row] for i, row in enumerate(headings)]
        rows = [[*map(_cell, own), *row] for own, row in zip(levels, rows, strict=True)]
    if frame.columns.inferred_type == "integer":  # read with header=None
        headings = []
    return Sheet([trimmed(row) for row in (*headings, *rows)], first_row=-len(headings))


def _heading(label: object) -> str:
    """pandas calls an empty heading 'Unnamed: 3', and the second of two alike 'Ts.1'."""
    text = str(label)
    return "" if text.startswith("Unnamed: ") else text.removesuffix(".1") if text[:1].isalpha() else text


def _cell(value: object) -> object:
    if isinstance(value, str | bool | int | float):
        return value
    return float(value) if isinstance(value, Real | Decimal) else str(value)
