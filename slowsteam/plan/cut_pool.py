"""The rows that a relaxation holds after its model's own."""

import numpy as np
from scipy import sparse

from slowsteam.plan.program import Program, Rows
from slowsteam.plan.solvers.base import Optimum, Relaxation


class CutPool:
    def __init__(self, program: Program, relaxation: Relaxation) -> None:
        self.relaxation, self._first_row = relaxation, len(program.row_lower)
        self.rows = Rows(program.matrix[:0], np.empty(0))

    def add(self, rows: Rows) -> None:
        self.relaxation.add_rows(rows)
        matrix = sparse.vstack([self.rows.matrix, rows.matrix], format="csr")
        self.rows = Rows(matrix, np.append(self.rows.lower, rows.lower))

    def drop_slack(self, optimum: Optimum) -> None:
        slack = self.rows.matrix @ optimum.values > self.rows.lower + 1e-6
        self.relaxation.drop_rows(self._first_row + np.flatnonzero(slack))
        self.rows = Rows(self.rows.matrix[np.flatnonzero(~slack)], self.rows.lower[~slack])

    def switch_off(self) -> None:
        """Dropping rows that bind would cost the solver its basis."""
        self.relaxation.free_rows(self._first_row + np.arange(len(self.rows.lower)))
        self.rows = Rows(self.rows.matrix, np.full(len(self.rows.lower), -np.inf))
