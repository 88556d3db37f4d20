"""Short ways for tests of the flowsheet readers to read a file and ask about the plant."""

from capepinch.analysis import sources
from capepinch.model.settings.study import Study


def read(path):
    return sources.read(path, Study(curves="linear"))


def duties(plant):
    """Kind, supply °C, target °C and kW by stream name, rounded for comparison."""
    return {
        s.name: (s.kind, round(s.t_supply, 3), round(s.t_target, 3), float(f"{s.duty:.7g}"))
        for s in plant.streams
        if s.role != "outlet"
    }


def codes(plant):
    """The codes of the reader's notices, without that of the straight lines which the tests ask for."""
    return sorted(notice.code for notice in plant.notices if notice.code != "straight-line")


def notice(plant, code):
    (only,) = (each for each in plant.notices if each.code == code)
    return only


def left_out(plant):
    return [stream.name for stream in plant.streams if stream.left_out]
