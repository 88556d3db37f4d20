import threading

import pytest

from capepinch.workbench.server import Server


@pytest.fixture
def serve():
    """Serves a desk from a thread, and gives its address."""
    running = []

    def start(desk):
        server = Server(desk)
        running.append((server, threading.Thread(target=server.run)))
        running[-1][1].start()
        return server.address

    yield start
    for server, thread in running:
        server.stop()
        thread.join()
