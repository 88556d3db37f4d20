"""The shaft power of refrigeration:  W / Q = (T_condenser − T_evaporator) / (η · T_evaporator)."""

import numpy as np

from ..model.stream import ABSOLUTE_ZERO

CONDENSER_ABOVE_AMBIENT = 23.0
"""K. At 15 °C, this is the 38 °C for which the shares of Carnot hold."""
SHARE_OF_CARNOT = {-270: 0.2, -160: 0.35, -62: 0.43, -40: 0.51, -18: 0.59, -7: 0.63}
"""η by the evaporator's °C. The four warmest follow from rules of thumb; the others are assumed."""


def shaft_power(t: float, ambient: float) -> float:
    """The kW of power for a kW of cooling at `t` °C.

    >>> [round(shaft_power(t, ambient=15), 2) for t in (-7, -18, -40, -62)]
    [0.27, 0.37, 0.66, 1.1]
    """
    share = float(np.interp(t, list(SHARE_OF_CARNOT), list(SHARE_OF_CARNOT.values())))
    return max(ambient + CONDENSER_ABOVE_AMBIENT - t, 0.0) / (share * max(t - ABSOLUTE_ZERO, 1.0))
