"""Installed costs from Towler and Sinnott's purchased costs (Chemical Engineering Design, Table 7.2)."""

import math
from typing import NamedTuple

ESCALATION = 800 / 550.8
"""The plant cost index of 2024 over that of 2010, the year of the table."""


class CostLaw(NamedTuple):
    """Each item costs a + b·Sⁿ, installed. A size S beyond the largest is shared among equal items."""

    name: str
    """The equipment, with the source and the range of the law."""
    fixed: float
    per_size: float
    exponent: float
    largest: float = math.inf

    def items(self, size: float) -> int:
        return max(math.ceil(size / self.largest), 1) if math.isfinite(size) else 1

    def cost(self, size: float) -> float:
        """
        >>> CostLaw("", 100, 10, 1, largest=50).cost(120)
        1500.0
        """
        count = self.items(size)
        return float(
            count * (self.fixed + (self.per_size and self.per_size * (size / count) ** self.exponent))
        )


def tabulated(
    name: str, a: float, b: float, n: float, span: tuple[float, float], unit: str, installed: float
) -> CostLaw:
    """A row of the table, brought to today's money and multiplied by its factor of installation."""
    factor, source = installed * ESCALATION, f"Towler and Sinnott, {span[0]:,g} to {span[1]:,g} {unit}"
    return CostLaw(f"{name} ({source})", a * factor, b * factor, n, span[1])
