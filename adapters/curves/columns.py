"""Condensers and reboilers, whose feed is no stream of the flowsheet and may not be stored at all."""

from dataclasses import replace
from functools import cache

from ..duty import Duty, State
from .boil_up import returned_share
from .ends import End, Fit, between, pressured, readings, saturated
from .flash import FlashError
from .line import rise
from .models.fluid import Fluid
from .models.mixture import Mixture

SATURATED = 3.0
"""K. A product this near to the model's bubble point is taken to be at it."""
REACH = 8.0
"""A feed of unknown temperature is sought up to this factor, in K, from its product."""


def fit_column(duty: Duty, fluid: Fluid) -> Fit:
    """The feed enters saturated: at its dew point in a condenser, at its bubble point in a reboiler."""
    inlet, outlet = pressured(duty)
    entering = float(duty.kind == "hot")
    if duty.inlet_known:
        mixture = Mixture(fluid, (inlet.temperature, outlet.temperature))
        return _between_stages(duty, mixture, saturated(inlet, mixture, entering), outlet)
    product = _around(fluid, outlet)
    if duty.kind == "cold" or (outlet.vapour_fraction or 0) > 0.999:
        return _from_product(duty, product, outlet)
    first = saturated(inlet, product, entering)
    return _with_model_glide(duty, product, first, _total_product(outlet, product, first))


def _around(fluid: Fluid, product: State) -> Mixture:
    t = product.temperature
    return Mixture(fluid, (t, t), reach=REACH)


def _between_stages(duty: Duty, mixture: Mixture, first: End, outlet: State) -> Fit:
    """A column may have thermodynamics of its own. An offset common to both ends spoils no shape."""
    span = rise(duty)
    by_temperature = readings(replace(first.state, temperature=duty.inlet.temperature), mixture)[0]
    if (
        by_temperature.state.vapour_fraction not in (0, 1)
        and by_temperature.wetness * span < abs(first.miss) / 4
    ):
        first = by_temperature
    shifted = replace(outlet, temperature=outlet.temperature - first.miss)
    # Without a glide, the outlet's temperature would also fit the inlet's state.
    last = min(readings(shifted, mixture), key=lambda end: abs(end.miss) + max(span, 1.0) * end.wetness)
    if duty.kind == "cold" and last.state.vapour_fraction == 1:
        last = saturated(shifted, mixture, 1)  # a reboiler leaves liquid, so it superheats nothing
    misfit = abs(last.miss) + abs(first.miss) / 4 + span * (first.wetness + last.wetness) / 2
    return between(duty, mixture, first, last, misfit)


def _total_product(outlet: State, mixture: Mixture, first: End) -> End:
    ends = readings(outlet, mixture)
    if ends[0].state.vapour_fraction == 0:
        bubble = saturated(outlet, mixture, 0)
        return bubble if abs(bubble.miss) < SATURATED else ends[0]
    glide = abs(first.state.temperature - outlet.temperature)
    return min(ends, key=lambda end: abs(end.miss) + max(glide, 10 * SATURATED) * end.wetness)


def _from_product(duty: Duty, product: Mixture, outlet: State) -> Fit:
    """The feed is the product plus the boil-up or reflux in equilibrium with it that the duty makes."""
    if not outlet.pressure or not outlet.mass_flow or not outlet.mass_flow > 0:
        raise FlashError(f"the flow through the {duty.role} is not known")
    fluid, entering = product.fluid, float(duty.kind == "hot")
    other = product.incipient(outlet.pressure, entering)

    @cache
    def passage(share: float) -> tuple[Mixture, End, End]:
        fractions = [x + share * (y - x) for x, y in zip(fluid.fractions, other, strict=True)]
        feed = _around(replace(fluid, fractions=fractions), outlet)
        return feed, saturated(outlet, feed, entering), saturated(outlet, feed, abs(entering - share))

    def taken(share: float) -> float:
        feed, first, last = passage(share)
        return abs((last.state.enthalpy or 0) - (first.state.enthalpy or 0)) * feed.fluid.molar_mass

    heat = duty.heat / outlet.mass_flow * fluid.molar_mass  # kJ per kmol of product
    return _with_model_glide(duty, *passage(returned_share(heat, taken)))


def _with_model_glide(duty: Duty, mixture: Mixture, first: End, last: End) -> Fit:
    end, glide = duty.outlet.temperature, first.state.temperature - last.state.temperature
    glide = max(glide, 0) if duty.kind == "hot" else min(glide, 0)
    fitted = between(duty, mixture, first, last, abs(last.miss) + abs(glide) * last.wetness)
    return fitted._replace(ends=(end + glide, end))
