"""Column generation: solve a restricted master over few unit columns, and add those that price out negative."""

import numpy as np

from xl_mrs.lp.arrays import Array
from xl_mrs.lp.batch import LpBatch, Solutions, Solve, WarmStart
from xl_mrs.lp.pricing import Ties, find_ties

_MEMORY = 3000  # programs


class ColumnGeneration:
    """Keeps the unit columns that recent solutions used in the restricted master. That affects speed alone."""

    def __init__(self, units: int) -> None:
        self._unused_for = np.full(units, np.inf)  # programs since each column was last basic

    def solve(self, batch: LpBatch, solve: Solve, likely: Array, first: Array) -> tuple[Solutions, Ties]:
        """An optimal basic solution of each program over all the unit columns, and those of zero reduced cost.

        The `likely` columns join the master from the start, and `first` are the columns of a `WarmStart`. Where the
        master is infeasible, its Farkas ray prices the columns in place of the duals.
        """
        if batch.exact:  # the exact simplex prices all the columns itself
            found = solve(batch)
            return found, find_ties(batch, found.duals)
        count, rows, width = batch.local_columns.shape
        solutions = Solutions(
            np.zeros((count, width + rows)), np.full((count, rows), -1), np.zeros((count, rows)), np.zeros(count, bool)
        )
        offered, live, active, ties = self._unused_for < _MEMORY, np.arange(count), batch, []
        offered[likely] = True
        offered[0] |= not offered.any()
        while live.size:
            found = solve(active, WarmStart(first, np.flatnonzero(offered)))
            for whole, part in zip(solutions, found, strict=True):
                whole[live] = part

            near = find_ties(active, found.duals)
            violated = np.flatnonzero((near.reduced_cost < -batch.tolerances.tie) & ~offered[near.unit])
            violated = violated[np.argsort(near.reduced_cost[violated], kind="stable")]
            again, farthest = np.unique(near.program[violated], return_index=True)
            offered[near.unit[violated[farthest]]] = True
            final = ~np.isin(near.program, again)
            ties.append(Ties(live[near.program[final]], near.unit[final], near.reduced_cost[final]))
            live, active, first = live[again], active[again], WarmStart.from_vertices(found.of(again), width).columns
        self._unused_for += count
        self._unused_for[solutions.units[(solutions.units >= 0) & (solutions.values[:, width:] > 0)]] = 0
        return solutions, Ties.joined(ties)
