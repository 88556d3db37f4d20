"""A small plant to open, and a client of the workbench that is no browser."""

import http.client
import time
from typing import NamedTuple
from urllib.parse import urlencode, urlsplit

from dwsim_files import Flowsheet

PATIENCE = 90  # s, for a machine under load


def plant(path, *, hottest=250, reboiler="Reboiler", **status):
    """Smith's four streams at a tenth of their size: at ΔTmin 10 K, heating 750 kW and cooling 1,000 kW."""
    sheet = Flowsheet()

    def ends(cp, *temperatures):
        return (sheet.stream(t, flow=cp / 2) for t in temperatures)

    sheet.cooler("Effluent", *ends(15, hottest, 40))
    sheet.cooler("Product", *ends(25, 200, 80), **status)
    sheet.heater("Feed", *ends(20, 20, 180))
    sheet.heater(reboiler, *ends(30, 140, 230))
    return sheet.draw().save(path)


def until(condition):
    deadline = time.monotonic() + PATIENCE
    while not (outcome := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.02)
    return outcome


class Reply(NamedTuple):
    status: int
    headers: http.client.HTTPMessage
    text: str


class Client:
    """It always connects to the workbench's own port, whatever its headers say."""

    def __init__(self, address):
        parts = urlsplit(address)
        self.port, self.token = parts.port, parts.query.removeprefix("token=")
        self.cookie = f"capepinch-{self.port}={self.token}"

    def bare(self, path, body=None, **headers):
        connection = http.client.HTTPConnection("127.0.0.1", self.port, timeout=PATIENCE)
        headers = {name.replace("_", "-"): value for name, value in headers.items()}
        body = urlencode(body) if isinstance(body, dict) else body
        try:
            connection.request("GET" if body is None else "POST", path, body, headers)
            reply = connection.getresponse()
            return Reply(reply.status, reply.headers, reply.read().decode(errors="replace"))
        finally:
            connection.close()

    def ask(self, path, body=None, **headers):
        return self.bare(path, body, Cookie=self.cookie, **headers)
