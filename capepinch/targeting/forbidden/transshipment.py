"""The heat that sinks lack, by the transshipment LP of Papoulias and Grossmann.

For source i, sink j and interval k, with x the heat exchanged, r the residual and u the heat lacking:

    r[i,k] − r[i,k−1] + Σj x[i,j,k] = supply[i,k],     Σi x[i,j,k] + u[j,k] = demand[j,k].

Lacking heat costs more the hotter it is, which makes it least above every temperature at once.
"""

import numpy as np
from numpy.typing import NDArray

from ...model.errors import CapePinchError
from ..cascade import Array
from ..linear_program import minimize

MOST_FLOWS = 2_000_000
SCALE = 100.0
"""All duties add up to this in the program."""


def shortfall(supply: Array, demand: Array, barred: NDArray[np.bool_]) -> Array:
    """The least heat lacking above each point. Rows hold each source's or sink's heat above the points."""
    unit = (supply[:, -1].sum() + demand[:, -1].sum()) / SCALE
    gives, takes = np.diff(supply).clip(min=0) / unit, np.diff(demand).clip(min=0) / unit
    intervals = gives.shape[1]
    sink, k = np.nonzero(takes)
    if (~barred).sum(axis=0)[sink].sum() > MOST_FLOWS:
        raise CapePinchError(
            f"the forbidden matches are too entangled: over {MOST_FLOWS:,} heat flows would have to be "
            "solved for. Forbid whole zones in place of single streams, or target one zone at a time."
        )
    source, need = np.nonzero(~barred[:, sink] & (supply[:, k + 1] > 0))
    # Columns: u for each need, r for each source and interval, then x. Rows: the needs, then the sources.
    own = np.arange(len(k) + gives.size)
    passed_on = own[len(k) :].reshape(gives.shape)[:, :-1].ravel()
    flows = len(own) + np.arange(len(need))
    rows = np.concatenate((own, need, len(k) + source * intervals + k[need], passed_on + 1))
    columns = np.concatenate((own, flows, flows, passed_on))
    values = np.where(np.arange(len(rows)) < len(rows) - len(passed_on), 1.0, -1.0)
    cost = np.concatenate((intervals - k, np.zeros(gives.size + len(flows))))
    balance = np.concatenate((takes[sink, k], gives.ravel()))
    lacking = minimize(cost, (rows, columns, values), balance, balance, "the forbidden matches")[: len(k)]
    return np.concatenate(([0.0], np.bincount(k, lacking, intervals).cumsum() * unit))
