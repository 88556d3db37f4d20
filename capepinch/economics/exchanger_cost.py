"""The installed cost of an exchanger, by its area in m²."""

from ..model.settings.costs import Costs
from .equipment_cost import CostLaw, tabulated

INSTALLED = 3.2
"""Times the purchased cost, in carbon steel, for a plant that handles fluids."""
DOUBLE_PIPE = tabulated("double-pipe exchanger", 1900, 2500, 1.0, (1, 80), "m²", INSTALLED)
U_TUBE = tabulated("U-tube exchanger", 28_000, 54, 1.2, (10, 1000), "m² a shell", INSTALLED)
STUDY_DEFAULTS = 120_000.0, 1000.0, 1.0
"""For those of a, b and n that a study leaves out when it sets the others."""


def exchanger_laws(costs: Costs) -> tuple[CostLaw, ...]:
    """The kinds of exchanger on offer. At each area, the cheapest is bought."""
    given = costs.exchanger_fixed, costs.exchanger_per_area, costs.exchanger_exponent
    if given == (None, None, None):
        return DOUBLE_PIPE, U_TUBE
    a, b, n = (usual if own is None else own for own, usual in zip(given, STUDY_DEFAULTS, strict=True))
    return (CostLaw(f"exchanger (the study's law, {a:,g} + {b:,g}·A^{n:g})", a, b, n),)


def exchanger_law(area: float, costs: Costs) -> CostLaw:
    return min(exchanger_laws(costs), key=lambda law: law.cost(area))


def exchanger_cost(area: float, costs: Costs) -> float:
    """
    >>> [round(exchanger_cost(area, Costs()), -3) for area in (2, 100, 2000)]
    [32000.0, 193000.0, 2259000.0]
    """
    return exchanger_law(area, costs).cost(area)
