"""The simulator's objects as the rest of the plugin sees them, whether COM is behind them or not."""

from collections.abc import Iterator
from typing import Any, Protocol

from capepinch.model.errors import CapePinchError

from .interfaces import ICapeCollection, ICapeIdentification, Interface


class HostError(CapePinchError):
    """A call to the simulator failed, or gave an answer that makes no sense."""


class HostObject(Protocol):
    def query(self, interface: Interface) -> Any:
        """The object's methods of that interface, which raise `HostError`; None if it lacks them."""

    def knows(self, name: str) -> bool:
        """Whether it has this member outside CAPE-OPEN, by automation."""

    def invoke(self, name: str, *arguments: object) -> Any:
        """Call a method or read a property by automation. Raises `HostError`."""


def require(target: HostObject | None, interface: Interface) -> Any:
    methods = None if target is None else target.query(interface)
    if methods is None:
        raise HostError(f"the simulator gave an object without {interface.name}.")
    return methods


def name_of(target: HostObject) -> str:
    identification = target.query(ICapeIdentification)
    return "" if identification is None else str(identification.get_ComponentName() or "")


def items(collection: HostObject | None) -> Iterator[HostObject]:
    """The members of an ICapeCollection, which counts from 1."""
    if collection is not None:
        methods = require(collection, ICapeCollection)
        for position in range(1, methods.Count() + 1):
            if (item := methods.Item(position)) is None:
                raise HostError(f"the simulator gave nothing for item {position} of a collection.")
            yield item
