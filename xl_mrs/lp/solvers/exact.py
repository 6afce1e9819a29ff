"""A fraction-free revised simplex in integers: it has no rounding, and Bland's rule makes it finite.

It starts from the basis that floats found, which is nearly always optimal or a few pivots away.
"""

from fractions import Fraction

import numpy as np

from xl_mrs.lp.arrays import Array, floats, to_integers
from xl_mrs.lp.batch import LpBatch, Solutions
from xl_mrs.lp.solvers import simplex
from xl_mrs.lp.solvers.bases import NO_COLUMN as ARTIFICIAL
from xl_mrs.lp.tolerances import ROUNDING

_FRACTION = np.frompyfunc(Fraction, 2, 1)


def solve(batch: LpBatch) -> Solutions:
    """An optimal basic solution of each program. For an infeasible one, the duals are a Farkas ray."""
    count, rows, width = batch.local_columns.shape
    slots = rows if len(batch.unit_columns) else 0
    values, units = np.zeros((count, width + slots), object), np.full((count, slots), -1)
    solutions = Solutions(values, units, np.zeros((count, rows), object), np.zeros(count, bool))
    rough = batch.in_floats()
    local, denominators = to_integers(batch.local_columns, axis=1)
    costs, cost_denominators = to_integers(batch.cost * denominators[:, 0], axis=1)
    rhs, rhs_denominators = to_integers(batch.rhs, axis=1)
    for k, start in enumerate(simplex.final_bases(rough)):
        program = _Program(batch, rough, k, local[k], costs[k], cost_denominators[k, 0])
        basis = _Basis(rhs[k])
        basis.crash(program, start)
        duals = basis.run_phase(program, first_phase=True)
        solutions.infeasible[k] = basis.is_infeasible()
        if solutions.infeasible[k]:
            solutions.duals[k] = _FRACTION(duals, np.abs(duals).max())
            continue
        duals = basis.run_phase(program, first_phase=False)
        solutions.duals[k] = _FRACTION(duals, basis.determinant * program.cost_denominator)
        below = basis.determinant * rhs_denominators[k, 0]
        for row, (column, value) in enumerate(zip(basis.columns.tolist(), basis.tableau[:, 0], strict=True)):
            if column >= width:
                units[k, row] = column - width
                values[k, width + row] = Fraction(value * batch.unit_columns.in_integers[1][column - width], below)
            elif column != ARTIFICIAL:
                values[k, column] = Fraction(value * denominators[k, 0, column], below)
    return solutions


class _Program:
    """One program, with each column and the cost multiplied up to whole numbers. Local columns are numbered first."""

    def __init__(self, batch: LpBatch, rough: LpBatch, k: int, local: Array, cost: Array, cost_denominator: int):
        self.width, self.cost_denominator = batch.width, cost_denominator
        self._local, self._cost = local, np.append(cost, 0)
        self._units, self._left_out = batch.unit_columns, batch.left_out[k]
        self._rough_local, self._rough_cost = rough.local_columns[k], rough.cost[k]

    def column(self, number: int) -> Array:
        if number < self.width:
            return self._local[:, number]
        column = np.zeros(len(self._local), object)
        column[: self._units.rows] = self._units.in_integers[0][:, number - self.width]
        return column

    def costs(self, numbers: Array) -> Array:
        return self._cost[np.where((numbers >= 0) & (numbers < self.width), numbers, self.width)]

    def candidates(self, duals: Array, *, costless: bool, by_number: bool) -> Array:
        """The columns whose reduced cost may be negative, the most negative first; or `by_number`, for Bland's rule."""
        cost, rows = self._rough_cost * (not costless), self._units.rows
        entries, magnitudes = self._units.with_magnitudes[:rows], self._units.with_magnitudes[rows:]
        reduced = np.concatenate([cost - duals @ self._rough_local, -(duals[:rows] @ entries)])
        sizes = np.abs(duals)
        terms = np.concatenate([np.abs(cost) + sizes @ np.abs(self._rough_local), sizes[:rows] @ magnitudes])
        if self._left_out >= 0:
            reduced[self.width + self._left_out] = np.inf
        possible = np.flatnonzero(reduced < ROUNDING * (len(duals) + 2) * terms)
        return possible if by_number else possible[np.argsort(reduced[possible] / terms[possible], kind="stable")]


class _Basis:
    """A basis that is feasible with its artificial columns. Pivots keep it in integers (Edmonds 1967).

    Each row of the tableau holds a basic value and then that row of B⁻¹, all times the determinant.
    """

    def __init__(self, rhs: Array) -> None:
        self.columns = np.full(len(rhs), ARTIFICIAL)
        self.tableau = np.column_stack([rhs, np.eye(len(rhs), dtype=object)])
        self.determinant = 1

    def crash(self, program: _Program, columns: Array) -> None:
        """Pivot the columns in. One whose value is then negative is negated, and stays as an artificial one."""
        for column in columns[columns != ARTIFICIAL].tolist():
            direction = self.tableau[:, 1:] @ program.column(column)
            if (open_rows := np.flatnonzero((self.columns == ARTIFICIAL) & (direction != 0))).size:
                self._pivot(open_rows[0], column, direction)
        negative = self.tableau[:, 0] < 0
        self.tableau[negative] *= -1
        self.columns[negative] = ARTIFICIAL

    def is_infeasible(self) -> bool:
        return bool(self.tableau[self.columns == ARTIFICIAL, 0].any())

    def run_phase(self, program: _Program, *, first_phase: bool) -> Array:
        """Pivot to the optimum. Returns the duals, times the determinant and the cost's denominator.

        Phase one returns a multiple of a Farkas ray, or zeros if the program is feasible.
        """
        stalled, rows = 0, len(self.columns)
        while True:
            artificial = self.columns == ARTIFICIAL
            if first_phase and not self.is_infeasible():
                return np.zeros(rows, object)
            basic_costs = artificial.astype(int).astype(object) if first_phase else program.costs(self.columns)
            duals = basic_costs @ self.tableau[:, 1:]
            below = np.abs(duals).max() if first_phase else self.determinant * program.cost_denominator
            candidates = program.candidates(floats(duals / below), costless=first_phase, by_number=stalled > 2 * rows)
            basic = set(self.columns.tolist())
            costs = np.zeros(len(candidates), object) if first_phase else program.costs(candidates)
            gaining = (
                column
                for column, cost in zip(candidates.tolist(), costs, strict=True)
                if column not in basic and cost * self.determinant < duals @ program.column(column)
            )
            if (entering := next(gaining, None)) is None:
                return duals
            direction = self.tableau[:, 1:] @ program.column(entering)
            blocking = np.flatnonzero((direction > 0) | (artificial & (direction != 0) & (not first_phase))).tolist()
            if not blocking:  # unbounded, which no certificate will accept
                return duals
            leaving = min(blocking, key=lambda row: (Fraction(self.tableau[row, 0], direction[row]), self.columns[row]))
            stalled = 0 if self.tableau[leaving, 0] else stalled + 1
            self._pivot(leaving, entering, direction)

    def _pivot(self, row: int, column: int, direction: Array) -> None:
        pivot, kept = direction[row], self.tableau[row]
        if pivot < 0:
            pivot, kept = -pivot, -kept
        self.tableau = (self.tableau * pivot - direction[:, None] * kept) // self.determinant
        self.tableau[row], self.columns[row], self.determinant = kept, column, pivot
