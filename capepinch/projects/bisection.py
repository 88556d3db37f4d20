"""The greatest duty at which a condition still holds."""

from collections.abc import Callable

STEPS = 14
SMALLEST = 0.01
"""Of the upper bound. What fails even there is not tried further."""


def greatest(holds: Callable[[float], bool], most: float) -> float:
    """For a condition that holds up to some duty and not beyond. The result is on the safe side.

    >>> round(greatest(lambda duty: duty <= 30, 100), 1), greatest(lambda duty: False, 100)
    (30.0, 0.0)
    """
    low, high = SMALLEST * most, most
    if most <= 0 or not holds(low):
        return 0.0
    if holds(most):
        return most
    for _ in range(STEPS):
        middle = (low + high) / 2
        low, high = (middle, high) if holds(middle) else (low, middle)
    return low
