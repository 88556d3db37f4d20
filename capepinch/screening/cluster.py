"""Connects to a dask.distributed cluster."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from ..model.errors import CapePinchError


@contextmanager
def connected(address: str | None) -> Iterator[Any]:
    """A client of the scheduler at an address, once it has a worker; None without an address."""
    if address is None:
        yield None
        return
    try:
        from distributed import Client
    except ImportError:
        raise CapePinchError("--scheduler needs dask. Install capepinch with the extra [cluster].") from None
    try:
        client: Any = Client(address, timeout=10, set_as_default=False)
        client.wait_for_workers(1, timeout=60)
    except (OSError, ValueError) as error:
        cure = "Check the address, and that the scheduler has workers with capepinch installed."
        raise CapePinchError(f"{address}: no cluster answers ({error}). {cure}") from None
    with client:
        yield client
