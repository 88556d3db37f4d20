"""Linear programs, solved by HiGHS."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..model.errors import CapePinchError
from .cascade import Array

Entries = tuple[NDArray[np.intp], NDArray[np.intp], Array]
"""The row, the column and the value of each entry of a sparse matrix."""


def entries(matrix: Array) -> Entries:
    rows, columns = np.nonzero(matrix)
    return rows, columns, matrix[rows, columns]


def minimize(
    cost: Array, matrix: Entries, least: ArrayLike, most: ArrayLike, purpose: str, *, whole: bool = False
) -> Array:
    """The x ≥ 0 of least cost · x with least ≤ matrix · x ≤ most; in whole numbers, if `whole`.

    The solver's tolerances are absolute, so callers scale costs and bounds to about one.

    >>> minimize(np.array([2.0, 1.0]), entries(np.ones((1, 2))), [3], [3], "an example").tolist()
    [0.0, 3.0]
    >>> minimize(np.ones(1), entries(np.ones((1, 1))), [1.5], [9], "an example", whole=True).tolist()
    [2.0]
    """
    import highspy

    rows, columns, values = matrix
    order = np.argsort(columns, kind="stable")
    program = highspy.HighsLp()
    program.num_col_, program.num_row_ = len(cost), np.size(least)
    program.col_cost_ = cost
    program.col_lower_, program.col_upper_ = np.zeros(len(cost)), np.full(len(cost), np.inf)
    program.row_lower_, program.row_upper_ = np.asarray(least, dtype=float), np.asarray(most, dtype=float)
    program.a_matrix_.start_ = np.searchsorted(columns[order], np.arange(len(cost) + 1))
    program.a_matrix_.index_, program.a_matrix_.value_ = rows[order], values[order]
    solver = highspy.Highs()  # type: ignore[no-untyped-call]
    solver.setOptionValue("output_flag", False)
    solver.setOptionValue("primal_feasibility_tolerance", 1e-10)
    solver.setOptionValue("dual_feasibility_tolerance", 1e-9)
    if whole:
        program.integrality_ = [highspy.HighsVarType.kInteger] * len(cost)
        solver.setOptionValue("mip_rel_gap", 1e-6)
    solver.passModel(program)
    solver.run()
    if (status := solver.getModelStatus()) != highspy.HighsModelStatus.kOptimal:
        raise CapePinchError(
            f"the solver found no answer for {purpose}: {solver.modelStatusToString(status).lower()}. "
            "Check for duties or prices in the wrong unit; if there are none, please report this."
        )
    return np.maximum(solver.getSolution().col_value, 0.0)
