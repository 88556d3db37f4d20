"""Serves a desk on a free port of this computer alone."""

import socket
from collections.abc import Callable
from contextlib import closing, suppress

import uvicorn

from .desk import Desk
from .guard import HOST, Guard
from .routes import application


class Server:
    def __init__(self, desk: Desk) -> None:
        self._desk = desk
        # Only on a socket that is said to be TCP does asyncio send small answers without a delay.
        self._socket = socket.socket(socket.AF_INET, socket.SOCK_STREAM, socket.IPPROTO_TCP)
        self._socket.bind((HOST, 0))
        self._socket.listen()
        guard = Guard(application(desk), self._socket.getsockname()[1])
        self.address = guard.address
        config = uvicorn.Config(
            guard,
            lifespan="off",
            ws="none",
            log_config=None,
            access_log=False,  # which would hold the token
            proxy_headers=False,
            timeout_graceful_shutdown=2,
        )
        self._uvicorn = uvicorn.Server(config)

    def run(self, announce: Callable[[str], object] = str) -> None:
        """Until Ctrl-C, or `stop`. The address answers from the moment that it is announced."""
        with closing(self._desk), self._socket, suppress(KeyboardInterrupt):
            announce(self.address)
            self._uvicorn.run([self._socket])

    def stop(self) -> None:
        self._uvicorn.should_exit = True
