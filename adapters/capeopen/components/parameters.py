"""Parameters, in SI units. Each is its own specification, because DWSIM casts the one to the other."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, ClassVar

from capepinch.model.errors import listing

from ..interfaces import (
    ICapeIntegerParameterSpec,
    ICapeOptionParameterSpec,
    ICapeParameter,
    ICapeParameterSpec,
    ICapeRealParameterSpec,
    Mode,
    ParameterType,
    Validation,
)
from .objects import CapeObject, Code, Refusal, sentence


@dataclass(frozen=True)
class Quantity:
    unit: str
    exponents: tuple[int, ...]
    """Of m, kg, s, A, K, mol, cd and rad; then 1 for a difference, which a host converts without offset."""


TEMPERATURE = Quantity("K", (0, 0, 0, 0, 1, 0, 0, 0, 0))
TEMPERATURE_DIFFERENCE = Quantity("K", (0, 0, 0, 0, 1, 0, 0, 0, 1))
PRESSURE = Quantity("Pa", (-1, 1, -2, 0, 0, 0, 0, 0, 0))
MASS_FLOW = Quantity("kg/s", (0, 1, -1, 0, 0, 0, 0, 0, 0))
POWER = Quantity("W", (2, 1, -3, 0, 0, 0, 0, 0, 0))
COUNT = Quantity("", (0,) * 9)


class Parameter(CapeObject):
    interfaces = (ICapeParameter, ICapeParameterSpec, *CapeObject.interfaces)
    type: ClassVar[ParameterType]
    quantity = COUNT
    mode = Mode.INPUT

    def __init__(self, key: str, name: str, description: str, default: Any) -> None:
        super().__init__(name, description)
        self.key = key
        """What saved flowsheets call it."""
        self.value = self.default = default
        self.changed: Callable[[], None] = lambda: None
        """Told of each new value. It may refuse it."""
        self.refused: Callable[[str], None] = lambda message: None

    def accepted(self, value: object) -> Any:
        """`value` in the parameter's own type. Raises `Refusal`."""
        raise NotImplementedError

    def refusal(self, wanted: str, value: object) -> Refusal:
        return Refusal(Code.ECapeInvalidArgument, f"{self.name!r} takes {wanted}, not {value!r}.")

    def get_value(self) -> Any:
        return self.value

    def put_value(self, value: object) -> None:
        if self.mode == Mode.OUTPUT:
            raise Refusal(Code.ECapeInvalidArgument, f"{self.name!r} is a result, and can't be set.")
        before = self.value
        try:
            self.value = self.accepted(value)
            if repr(self.value) != repr(before):  # by repr, so that NaN equals itself
                self.changed()
        except Refusal as refusal:
            self.value = before
            self.refused(f"{sentence(refusal)} {self.name!r} stays {before!r}.")
            raise

    def Reset(self) -> None:
        if self.mode == Mode.INPUT:
            self.put_value(self.default)

    def get_Specification(self) -> "Parameter":
        return self

    def get_ValStatus(self) -> int:
        return Validation.VALID  # it never holds a value that it has not accepted

    def ICapeParameter_Validate(self) -> tuple[str, bool]:
        return self.Validate(self.value)

    def Validate(self, value: object) -> tuple[str, bool]:
        try:
            self.accepted(value)
        except Refusal as refusal:
            return sentence(refusal), False
        return "", True

    def get_Mode(self) -> int:
        return self.mode

    def put_Mode(self, mode: int) -> None:
        if mode != self.mode:
            raise Refusal(Code.ECapeInvalidArgument, f"{self.name!r} is always an {self.mode.name.lower()}.")

    def get_Type(self) -> int:
        return self.type

    def get_Dimensionality(self) -> tuple[float, ...]:
        return tuple(map(float, self.quantity.exponents))

    def get_DefaultValue(self) -> Any:
        return self.default


class Real(Parameter):
    """NaN is CAPE-OPEN's word for a number that is not given. It is allowed where it is the default."""

    interfaces = (*Parameter.interfaces, ICapeRealParameterSpec)
    type = ParameterType.REAL

    def __init__(
        self,
        key: str,
        name: str,
        description: str,
        quantity: Quantity,
        default: float = math.nan,
        bounds: tuple[float, float] = (0, 1e30),
        mode: Mode = Mode.INPUT,
    ) -> None:
        super().__init__(key, name, description, default)
        self.quantity, self.bounds, self.mode = quantity, bounds, mode

    @property
    def given(self) -> float | None:
        """An optional temperature. Zero counts as none, since not every host lets a field be emptied."""
        return float(self.value) if self.value > 0 else None

    def accepted(self, value: object) -> float:
        low, high = self.bounds
        wanted = f"a number from {low:g} to {high:g} {self.quantity.unit}".rstrip()
        try:
            number = math.nan if value in (None, "") else float(value)  # type: ignore[arg-type]
        except (TypeError, ValueError):
            raise self.refusal(wanted, value) from None
        if not (low <= number <= high or (math.isnan(number) and math.isnan(self.default))):
            raise self.refusal(wanted, value)
        return number

    def get_LowerBound(self) -> float:
        return self.bounds[0]

    def get_UpperBound(self) -> float:
        return self.bounds[1]


class Integer(Real):
    interfaces = (*Parameter.interfaces, ICapeIntegerParameterSpec)
    type = ParameterType.INTEGER

    def accepted(self, value: object) -> int:
        if not (number := super().accepted(value)).is_integer():
            raise self.refusal("a whole number", value)
        return int(number)


class Option(Parameter):
    """One of the `choices`; without any, free text."""

    interfaces = (*Parameter.interfaces, ICapeOptionParameterSpec)
    type = ParameterType.OPTION

    def __init__(self, key: str, name: str, description: str, choices: Sequence[str] = ()) -> None:
        super().__init__(key, name, description, choices[0] if choices else "")
        self.choices = choices

    def accepted(self, value: object) -> str:
        if not isinstance(value, str | None):
            raise self.refusal("text", value)
        text = (value or "").strip()
        if not self.choices:
            return text
        for choice in self.choices:
            if choice.casefold() == text.casefold():
                return choice
        raise self.refusal(f"one of {listing(map(repr, self.choices))}", value)

    def get_OptionList(self) -> tuple[str, ...]:
        return tuple(self.choices) or (self.default,)

    def get_RestrictedToList(self) -> bool:
        return bool(self.choices)
