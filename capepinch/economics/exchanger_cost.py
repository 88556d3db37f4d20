"""The area and the installed cost of an exchanger."""

from ..model.settings.costs import Costs


def exchanger_cost(area: float, costs: Costs) -> float:
    """The installed cost of one exchanger of so many m²: a + b·Aⁿ."""
    surface = costs.exchanger_per_area and costs.exchanger_per_area * area**costs.exchanger_exponent
    return float(costs.exchanger_fixed + surface)
