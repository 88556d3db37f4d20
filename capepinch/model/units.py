"""Units of measure: from what people write to °C, K, kW, kg/s and bar absolute, and back to text."""

import math
import re
import unicodedata
from collections.abc import Mapping
from typing import NamedTuple

from .errors import CapePinchError, listing


class Unit(NamedTuple):
    """A linear conversion to our own unit of the same quantity."""

    factor: float
    offset: float = 0.0

    def convert(self, value: float) -> float:
        return value * self.factor + self.offset


ATMOSPHERE, PSI = 1.01325, 0.0689475729317831

TEMPERATURE = {"c": Unit(1), "k": Unit(1, -273.15), "f": Unit(5 / 9, -160 / 9), "r": Unit(5 / 9, -273.15)}
DIFFERENCE = {name: Unit(unit.factor) for name, unit in TEMPERATURE.items()}
PRESSURE = {
    "bar": Unit(1),
    "bara": Unit(1),
    "barg": Unit(1, ATMOSPHERE),
    "psi": Unit(PSI),
    "psia": Unit(PSI),
    "psig": Unit(PSI, ATMOSPHERE),
    "atm": Unit(ATMOSPHERE),
    "pa": Unit(1e-5),
    "kpa": Unit(0.01),
    "kpag": Unit(0.01, ATMOSPHERE),
    "mpa": Unit(10),
    "mpag": Unit(10, ATMOSPHERE),
}


def quantity(text: str, units: Mapping[str, Unit]) -> float:
    """A number with an optional unit, in our own unit.

    >>> round(quantity("356 °F", TEMPERATURE), 9), quantity("9barg", PRESSURE), quantity("4", PRESSURE)
    (180.0, 10.01325, 4.0)
    """
    parts = re.fullmatch(r"([-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?)(.*)", text.strip().lower())
    if not parts:
        raise CapePinchError(f"{text!r} is not a number.")
    name = re.sub(r"deg|[\s°()]", "", unicodedata.normalize("NFKC", parts[2].replace("º", "°")))
    if name and name not in units:
        raise CapePinchError(f"{text!r} has an unknown unit. Known are {listing(units, most=20)}.")
    return units[name].convert(float(parts[1])) if name else float(parts[1])


def figure(value: float, digits: int = 4) -> str:
    """A number to so many significant digits, without an exponent unless it is tiny.

    >>> figure(31456.7), figure(0.0668053), figure(20), figure(0)
    ('31,457', '0.06681', '20.00', '0')
    """
    if value == 0 or abs(value) < 1e-6:
        return f"{value + 0.0:.2g}"
    whole_digits = math.floor(math.log10(abs(float(f"{value:.{digits}g}")))) + 1
    return f"{value:,.{max(digits - whole_digits, 0)}f}"


def power_unit(kilowatts: float) -> tuple[str, float]:
    """The unit that suits a duty of this size, and its size in kW."""
    for name, size in (("GW", 1e6), ("MW", 1e3)):
        if abs(kilowatts) >= 10 * size:
            return name, size
    return ("W", 1e-3) if 0 < abs(kilowatts) < 1 else ("kW", 1.0)


def power(kilowatts: float, scale: float | None = None) -> str:
    """A duty with a unit that suits it, or that suits `scale` so that figures can be compared.

    >>> power(292.97), power(28e6), power(0.2009), power(500, scale=65000)
    ('293.0 kW', '28.00 GW', '200.9 W', '0.5000 MW')
    """
    name, size = power_unit(kilowatts if scale is None else scale)
    return f"{figure(kilowatts / size)} {name}"
