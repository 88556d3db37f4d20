"""What all our objects share: a name, and CAPE-OPEN's way of reporting errors."""

import traceback
from collections.abc import Sequence
from enum import IntEnum
from typing import Any, ClassVar, Generic, NamedTuple, TypeVar

from capepinch.model.errors import CapePinchError, suggestion

from ..interfaces import (
    ECapeBadArgument,
    ECapeInvalidArgument,
    ECapeRoot,
    ECapeUnknown,
    ECapeUser,
    ICapeCollection,
    ICapeIdentification,
    Interface,
)


class Code(IntEnum):
    """The HRESULTs of CAPE-OPEN that we return. An object that returns one must serve its interface too."""

    ECapeUnknown = 0x80040501
    ECapeInvalidArgument = 0x80040506
    ECapeSolvingError = 0x80040510
    ECapeBadInvOrder = 0x80040511
    ECapePersistence = 0x80040513


class Refusal(CapePinchError):
    """A refusal that names its own HRESULT."""

    def __init__(self, code: Code, message: str) -> None:
        super().__init__(message)
        self.code = code


class Failure(NamedTuple):
    code: Code
    description: str
    interface: str = ""
    operation: str = ""
    details: str = ""


def sentence(error: object) -> str:
    """Refusals are worded to follow a place and a colon; a host shows them alone."""
    text = str(error)
    return text[:1].upper() + text[1:]


class CapeObject:
    interfaces: ClassVar[tuple[Interface, ...]] = (
        *(ICapeIdentification, ECapeUser, ECapeRoot),
        *(ECapeUnknown, ECapeInvalidArgument, ECapeBadArgument),
    )
    """The first is the one that its IDispatch stands for."""
    usual_failure = Code.ECapeUnknown

    def __init__(self, name: str, description: str = "") -> None:
        self.name, self.description = name, description
        self._failure = Failure(Code.ECapeUnknown, "No error has occurred.")

    def answer(self, interface: Interface, method: str, *arguments: object) -> Any:
        """Serve a call from the host. Whatever goes wrong comes back as a `Failure`, kept for ECapeUser."""
        try:
            function = getattr(self, f"{interface.name}_{method}", None) or getattr(self, method)
            return function(*arguments)
        except CapePinchError as error:
            code = error.code if isinstance(error, Refusal) else self.usual_failure
            self._failure = Failure(code, sentence(error), interface.name, method)
        except BaseException as error:  # even SystemExit: the server holds other flowsheets' units
            message = f"A fault in capepinch: {error!r}. Please report it, with the flowsheet."
            self._failure = Failure(
                Code.ECapeUnknown, message, interface.name, method, traceback.format_exc()
            )
        return self._failure

    def released(self) -> None:
        """The host has given up its last reference."""

    def get_ComponentName(self) -> str:
        return self.name

    def put_ComponentName(self, name: str) -> None:
        raise Refusal(Code.ECapeUnknown, f"the name of {self.name!r} is fixed.")

    def get_ComponentDescription(self) -> str:
        return self.description

    def put_ComponentDescription(self, description: str) -> None:
        self.description = description

    def get_name(self) -> str:
        # Many hosts show only this, so the standard's short name alone would leave the user without a cure.
        return f"{self._failure.code.name}: {self._failure.description}"

    def get_code(self) -> int:
        return self._failure.code - (1 << 32)

    def get_description(self) -> str:
        return self._failure.description

    def get_scope(self) -> str:
        return f"capepinch:{self.name}"

    def get_interfaceName(self) -> str:
        return self._failure.interface

    def get_operation(self) -> str:
        return self._failure.operation

    def get_moreInfo(self) -> str:
        return self._failure.details

    def get_position(self) -> int:
        return 1  # no member that refuses an argument has another


Member = TypeVar("Member", bound=CapeObject)


class Collection(CapeObject, Generic[Member]):
    """A view of a list that its owner may change."""

    interfaces = (ICapeCollection, *CapeObject.interfaces)

    def __init__(self, name: str, members: Sequence[Member]) -> None:
        super().__init__(name)
        self._members = members

    def Count(self) -> int:
        return len(self._members)

    def Item(self, key: object) -> Member:
        if isinstance(key, str):
            named = {member.name.casefold(): member for member in self._members}
            if key.casefold() not in named:
                hint = suggestion(key, (member.name for member in self._members))
                raise Refusal(Code.ECapeInvalidArgument, f"there is no {key!r} among the {self.name}.{hint}")
            return named[key.casefold()]
        if not isinstance(key, int | float) or key not in range(1, self.Count() + 1):
            raise Refusal(
                Code.ECapeInvalidArgument, f"the {self.name} run from 1 to {self.Count()}, not {key!r}."
            )
        return self._members[int(key) - 1]
