"""A steam generator, as three cold streams of one flow."""

from collections.abc import Collection

import numpy as np

from ..model.errors import CapePinchError
from ..model.stream import Stream
from ..targeting.cascade import Profile
from ..targeting.steam.raising import SteamTarget, water_line
from .network import Generator
from .supplies import unused_name


def steam_generator(
    target: SteamTarget, available: Profile, dt_min: float, taken: Collection[str]
) -> Generator:
    """Preheat, boiling and superheat at the target's flow, on the very line from which it was found."""
    level = target.level
    if level.pathway == "cocurrent":
        raise CapePinchError(f"steam {level.label!r} is co-current, but a design has only counterflow units.")
    if not target.flow:
        raise CapePinchError(f"no steam can be raised at {level.label}: {target.limit}.")
    line = water_line(level, dt_min, through=available.temperatures)
    t = line.temperatures[::-1] - level.contribution(dt_min)
    heat = np.maximum.accumulate(target.flow * (line.heat[-1] - line.heat[::-1]))
    boils = int(np.abs(heat - target.preheat).argmin())
    boils += int(np.diff(heat[boils:]).argmax()) if t[boils + 1] > t[boils] else 0
    spans = {
        "preheat": slice(boils + 1),
        "boiling": slice(boils, boils + 2),
        "superheat": slice(boils + 1, None),
    }
    streams = {
        stage: Stream(
            unused_name(f"{level.label} {stage}", taken),
            curve=zip(t[span].tolist(), (heat[span] - heat[span][0]).tolist(), strict=True),
            kind="cold",
            dt_contribution=level.dt_contribution,
        )
        for stage, span in spans.items()
        if heat[span][-1] > heat[span][0]
    }
    return Generator(level.label, target.flow, streams)
