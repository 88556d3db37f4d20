"""Where along the temperature scale separators, reactors and columns exchange their heat."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from capepinch.model.plant import Notice
from capepinch.model.units import power

from ..duty import State
from .equipment import Passage, Transfer, blend

NOTABLE_SPAN = 5.0
"""K. A smaller doubt about a temperature is not worth a warning."""
FRIGID, FAR_BELOW_FEED = -40.0, 80.0
"""°C and K. A total condenser that is colder than both is being made to liquefy a gas."""


class Stage(NamedTuple):
    """One stage of a column, in °C and bar, with the flows and mole fractions that leave it."""

    temperature: float
    pressure: float | None = None
    vapour_flow: float = 0.0
    liquid_flow: float = 0.0
    vapour: Mapping[str, float] = {}
    liquid: Mapping[str, float] = {}


def separator(heat: float, passage: Passage, temperature: float | None = None) -> Transfer:
    """A flash drum with a duty, which is a heater or cooler ahead of an adiabatic drum.

    `temperature` is the drum's own, where that is known better than from its products.
    """
    feed, product = blend(passage.inlets), blend(passage.outlets)
    product = replace(product, composition=feed.composition, stream_id=feed.stream_id)
    if temperature is not None:
        product = replace(product, temperature=temperature)
    if (product.temperature - feed.temperature) * heat < 0:
        # The let-down moved the temperature more than the heat did, which is exchanged in the drum.
        return Transfer("flash", heat, product, product)
    transfer = Transfer("flash", heat, feed, product)
    feeds = [state.temperature for state in passage.inlets if state.mass_flow]
    if feeds and max(feeds) - min(feeds) > NOTABLE_SPAN:
        message = (
            f"Its feeds enter at {min(feeds):.1f} to {max(feeds):.1f} °C; their mixed temperature is "
            f"estimated as {feed.temperature:.1f} °C. Put a mixer ahead of it to get the true one."
        )
        return transfer.noting(Notice("mixed-feeds", message, doubt="curve"))
    return transfer


def reactor(heat: float, passage: Passage, *, plug_flow: bool = False) -> Transfer:
    """A reactor's heat: along a tube's span of temperature, else all at the outlet temperature."""
    feed, product = blend(passage.inlets), blend(passage.outlets)
    rise = (product.temperature - feed.temperature) * (1 if heat > 0 else -1)
    if plug_flow:
        return Transfer("reactor", heat, *((feed, product) if rise >= 0 else (product, feed)))
    transfer = Transfer("reactor", heat, product, product)
    if rise > 2 * NOTABLE_SPAN:
        unit, verb = ("heater", "heats") if heat > 0 else ("cooler", "cools")
        message = (
            f"All {power(abs(heat))} is placed at the outlet, {product.temperature:.1f} °C, though part "
            f"{verb} the feed from {feed.temperature:.1f} °C. Draw a {unit} ahead of it to free that part."
        )
        return transfer.noting(Notice("reactor-feed", message, doubt="curve"))
    return transfer


def condenser(heat: float, stages: Sequence[Stage], *, total: bool, package: str | None) -> Transfer:
    """The vapour of the second stage, brought to the temperature of the first."""
    top, below = stages[:2]
    left = 0.0 if total or below.vapour_flow <= 0 else min(top.vapour_flow / below.vapour_flow, 1.0)
    inlet = State(below.temperature, below.pressure, 1.0, composition=below.vapour, package=package)
    outlet = replace(inlet, temperature=top.temperature, pressure=top.pressure, vapour_fraction=left)
    return Transfer("condenser", heat, inlet, outlet)


def reboiler(heat: float, stages: Sequence[Stage], *, package: str | None) -> Transfer:
    """The liquid of the last stage but one, brought to the temperature of the last."""
    above, bottom = stages[-2:]
    flow = bottom.vapour_flow + bottom.liquid_flow
    boiled = bottom.vapour_flow / flow if flow > 0 else None
    inlet = State(above.temperature, above.pressure, 0.0, composition=above.liquid, package=package)
    outlet = replace(inlet, temperature=bottom.temperature, pressure=bottom.pressure, vapour_fraction=boiled)
    return Transfer("reboiler", heat, inlet, outlet)


def side_duty(heat: float, number: int, stage: Stage) -> Transfer:
    """A heater or cooler on a stage of a column, numbered from the top."""
    state = State(stage.temperature, stage.pressure, composition=stage.liquid)
    return Transfer("heater" if heat > 0 else "cooler", heat, state, state, part=f"stage {number}")


def checked_column_end(end: Transfer, feeds: Sequence[State]) -> Transfer:
    """A condenser or reboiler, with a notice if no real column would run like that."""
    if end.role not in ("condenser", "reboiler"):
        return end
    drift = (end.inlet.temperature - end.outlet.temperature) * (1 if end.heat > 0 else -1)
    at_end_stage = replace(end, inlet=replace(end.inlet, temperature=end.outlet.temperature))
    if (end.heat > 0) == (end.role == "condenser"):
        message = (
            f"The {end.role} {'takes' if end.heat > 0 else 'gives'} {power(abs(end.heat))}, which no real "
            f"{end.role} does. Check the column's specifications and the state of its feed."
        )
        return at_end_stage.noting(Notice("reversed-column-end", message, doubt="duty"))
    if drift > NOTABLE_SPAN:
        message = (
            f"The {end.role} is {drift:.0f} K {'colder' if end.heat > 0 else 'hotter'} than the next stage; "
            f"its heat is placed at its own {end.outlet.temperature:.1f} °C. Check the pressure profile."
        )
        return at_end_stage.noting(Notice("inverted-profile", message, doubt="duty"))
    return _checked_cold(at_end_stage if drift > 0 else end, feeds)


def _checked_cold(end: Transfer, feeds: Sequence[State]) -> Transfer:
    coldest_feed = min((feed.temperature for feed in feeds if feed.mass_flow), default=FRIGID)
    is_total = end.role == "condenser" and (end.outlet.vapour_fraction or 0.0) < 1e-3
    if is_total and end.outlet.temperature < min(FRIGID, coldest_feed - FAR_BELOW_FEED):
        message = (
            f"The total condenser runs at {end.outlet.temperature:.0f} °C to liquefy light gas that a real "
            "column would vent. Give it a partial condenser, or exclude the stream."
        )
        return end.noting(Notice("frigid-condenser", message, doubt="duty"))
    return end
