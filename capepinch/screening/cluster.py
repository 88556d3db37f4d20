"""Connects to a dask.distributed cluster, and notices when it is lost."""

import logging
import time
import warnings
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from typing import Any

from ..model.errors import CapePinchError

PATIENCE = 20.0
"""The seconds that a scheduler may take to answer, and a cluster to replace its last worker."""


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
    with ExitStack() as stack:
        logging.disable()  # dask logs a traceback for every broken connection; we tell of it in a sentence
        stack.callback(logging.disable, logging.NOTSET)
        try:
            client: Any = Client(address, timeout=10, set_as_default=False)
            stack.callback(_close, client)
            client.wait_for_workers(1, timeout=60)
        except (OSError, ValueError) as error:
            cure = "Check the address, and that the scheduler has workers with capepinch installed."
            raise CapePinchError(f"{address}: no cluster answers ({error}). {cure}") from None
        yield client


def _close(client: Any) -> None:
    with suppress(OSError):  # a scheduler that is lost can't take its leave
        client.close(timeout=2)


class Watch:
    """Asks a dask cluster, once a second at most, whether anything is left to do the work."""

    def __init__(self, client: Any) -> None:
        self._client = client
        self._asked = time.monotonic()
        self._last_staffed: float | None = None

    def threads(self) -> int:
        client, self._asked = self._client, time.monotonic()
        if client.status != "running":
            raise _lost("scheduler")
        try:
            count = int(sum(client.sync(client.scheduler.ncores, callback_timeout=PATIENCE).values()))
        except Exception:  # dask has many ways to tell of a broken connection
            raise _lost("scheduler") from None
        if count:
            self._last_staffed = self._asked
        return count

    def check(self) -> None:
        just_asked = self._client.status == "running" and time.monotonic() - self._asked < 1
        if just_asked or self.threads():
            return
        if self._last_staffed is None:  # a cluster that scales on demand starts without any
            warnings.warn("The cluster has no worker yet; waiting for one.", stacklevel=1)
        elif self._asked - self._last_staffed > PATIENCE:
            raise _lost("last worker")


def _lost(part: str) -> CapePinchError:
    return CapePinchError(
        f"the cluster has lost its {part}. Start it again and repeat the run; "
        "the rows in the checkpoint are kept."
    )
