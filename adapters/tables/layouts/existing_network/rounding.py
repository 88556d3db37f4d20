"""What typing in whole degrees and round kilowatts explains, and duties reconciled within that."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import replace
from itertools import pairwise

from capepinch.model.errors import listing
from capepinch.model.plant import Notice
from capepinch.model.settings.table import ExistingExchanger
from capepinch.model.stream import Stream
from capepinch.model.units import power

from ...problems import Problems, quoted

ROUNDED_TEMPERATURE = 0.51  # K
ROUNDED_DUTY = 0.01
NOMINAL_GLIDE = 3.0
"""K. A change of phase is often typed with a degree or two, so that it has a CP."""


def duty_rounding(duty: float) -> float:
    """How far a typed duty may be off, in kW: half its last place, if that is tens or hundreds, or 1 %.

    >>> duty_rounding(120), duty_rounding(123), duty_rounding(1200), duty_rounding(200)
    (5.0, 1.23, 50.0, 5.0)
    """
    place = 100 if duty >= 1000 and duty % 100 == 0 else 10 if duty % 10 == 0 else 1 if duty % 1 == 0 else 0
    return max(place / 2, ROUNDED_DUTY * duty)


def stream_rounding(stream: Stream) -> float:
    """How far a stream's duty may be off, in kW, by the rounding of its ends and of its CP or duty."""
    pieces = [(abs(t1 - t0), q1 - q0) for (t0, q0), (t1, q1) in pairwise(stream.curve)]
    ends = (heat / span for span, heat in (pieces[0], pieces[-1]) if span > 1)
    own = min(duty_rounding(stream.duty), 5) + ROUNDED_DUTY * stream.duty
    return ROUNDED_TEMPERATURE * sum(ends) + own


def reconciled(
    units: Mapping[int, ExistingExchanger], streams: Mapping[str, Stream], problems: Problems
) -> dict[int, ExistingExchanger]:
    """The units, trimmed so that no stream gives more than it has, where rounding explains the excess.

    Heaters and coolers give way first, so that the recovery stays as it was typed.
    """
    duties = {place: unit.duty for place, unit in units.items()}
    places = defaultdict(list)
    for place, unit in units.items():
        for name in {unit.hot, unit.cold} & streams.keys():
            places[name].append(place)
    trimmed = []
    for name, stream in streams.items():
        own = places[name]
        excess = sum(duties[place] for place in own) - stream.duty
        allowed = stream_rounding(stream) + sum(duty_rounding(units[place].duty) for place in own)
        if not 1e-9 * stream.duty < excess <= allowed:
            continue
        trimmed.append(f"{quoted(name)} by {power(excess)}")
        bought = [place for place in own if not (units[place].hot and units[place].cold)]
        for group, most in ((bought, 0.1), (own, 1.0)):
            total = sum(duties[place] for place in group)
            cut = min(excess, most * total)
            duties |= {place: duties[place] * (1 - cut / total) for place in group}
            excess -= cut
    if trimmed:
        message = (
            f"The units add up to more than the stream has on {listing(trimmed)}. Rounding explains that, "
            "so their duties are trimmed to fit."
        )
        problems.notices.append(Notice("reconciled", message))
    return {place: replace(unit, duty=duties[place]) for place, unit in units.items()}
