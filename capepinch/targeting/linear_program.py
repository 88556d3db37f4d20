"""Linear programs, solved by HiGHS."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..model.errors import CapePinchError
from .cascade import Array

TIME_LIMIT = 60.0
"""Seconds for one program, with all the rows that it is given later."""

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
    program = Program(cost, purpose, whole=whole)
    program.constrain(matrix, least, most)
    return program.solve()


class Program:
    """Seeks the x from 0 to `upper` of least cost · x. With more rows, it goes on from its last answer."""

    def __init__(self, cost: Array, purpose: str, *, upper: float = np.inf, whole: bool = False) -> None:
        import highspy

        program = highspy.HighsLp()
        program.num_col_, program.col_cost_ = len(cost), cost
        program.col_lower_, program.col_upper_ = np.zeros(len(cost)), np.full(len(cost), upper)
        program.a_matrix_.start_ = np.zeros(len(cost) + 1, dtype=np.int32)
        self._purpose, self._solver = purpose, highspy.Highs()  # type: ignore[no-untyped-call]
        self._solver.setOptionValue("output_flag", False)
        self._solver.setOptionValue("primal_feasibility_tolerance", 1e-10)
        self._solver.setOptionValue("dual_feasibility_tolerance", 1e-9)
        self._solver.setOptionValue("time_limit", TIME_LIMIT)
        if whole:
            program.integrality_ = [highspy.HighsVarType.kInteger] * len(cost)
            self._solver.setOptionValue("mip_rel_gap", 1e-6)
        self._solver.passModel(program)

    def constrain(self, matrix: Entries, least: ArrayLike, most: ArrayLike) -> None:
        """Add the rows least ≤ matrix · x ≤ most."""
        rows, columns, values = matrix
        order, count = np.argsort(rows, kind="stable"), np.size(least)
        starts = np.searchsorted(rows[order], np.arange(count)).astype(np.int32)
        bounds = np.asarray(least, dtype=float), np.asarray(most, dtype=float)
        self._solver.addRows(
            count, *bounds, len(values), starts, columns[order].astype(np.int32), values[order]
        )

    def reprice(self, cost: Array) -> None:
        self._solver.changeColsCost(len(cost), np.arange(len(cost), dtype=np.int32), cost)

    def solve(self) -> Array:
        from highspy import HighsModelStatus

        self._solver.run()
        if self._solver.getModelStatus() not in (HighsModelStatus.kOptimal, HighsModelStatus.kTimeLimit):
            self._solver.clearSolver()  # going on from an earlier answer can fail where a fresh start doesn't
            self._solver.run()
        if (status := self._solver.getModelStatus()) == HighsModelStatus.kOptimal:
            return np.maximum(self._solver.getSolution().col_value, 0.0)
        if status == HighsModelStatus.kTimeLimit:
            why = f"its {TIME_LIMIT:g} s are up. Ask for less at once, or target one zone at a time."
        else:
            why = (
                f"{self._solver.modelStatusToString(status).lower()}. "
                "Check for duties or prices in the wrong unit; if there are none, please report this."
            )
        raise CapePinchError(f"the solver found no answer for {self._purpose}: {why}")
