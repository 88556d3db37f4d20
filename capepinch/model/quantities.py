"""Types that carry their unit, so that a result's JSON follows from its dataclass.

A field is written under its name and its unit: `duty: Kilowatts` becomes `"duty_kW"`. A property is written
if its type has a mark from this module. `report/json_form.py` does the writing.
"""

from typing import Annotated, NamedTuple, TypeVar

T = TypeVar("T")


class Key(NamedTuple):
    """The pattern of a JSON key, in which `{}` stands for the attribute's name. None writes nothing."""

    pattern: str | None = "{}"


class Spread:
    """Writes an object's attributes among those of its owner: all of them, or `key="attribute"`."""

    def __init__(self, **attributes: str) -> None:
        self.attributes = attributes


Written = Annotated[T, Key()]
Unwritten = Annotated[T, Key(None)]

Kilowatts = Annotated[float, Key("{}_kW")]
Celsius = Annotated[float, Key("{}_C")]
ShiftedCelsius = Annotated[float, Key("{}_shifted_C")]
Kelvin = Annotated[float, Key("{}_K")]
Bar = Annotated[float, Key("{}_bar")]
MassFlow = Annotated[float, Key("{}_kg_s")]
SquareMetres = Annotated[float, Key("{}_m2")]
Years = Annotated[float, Key("{}_years")]
PerYear = Annotated[float, Key("{}_per_year")]
PerKilowattYear = Annotated[float, Key("{}_per_kW_year")]
