"""The fallback from quick solvers to careful ones: each is tried on the programs whose certificates still fail."""

from collections.abc import Callable
from contextlib import AbstractContextManager
from typing import NamedTuple

import numpy as np
from threadpoolctl import ThreadpoolController

from xl_mrs.lp import solvers
from xl_mrs.lp.arrays import Array, in_pieces
from xl_mrs.lp.batch import Solve
from xl_mrs.lp.solvers import Solver

_FEW_ROWS = 16
_LARGEST_BATCH = 1 << 22  # numbers in the inverses of one batch's bases
# The products are small. BLAS threads gain nothing on them, and on a busy computer lose tenfold by waiting.
_THREADS = ThreadpoolController()


class Attempt(NamedTuple):
    """One link of the chain."""

    solver: Solver
    as_asked: bool = True  # by the solver that the user chose

    @property
    def exact(self) -> bool:
        return self.solver == solvers.EXACT

    @property
    def solve(self) -> Solve:
        return self.solver.solve


Advance = Callable[[int], object]  # hears how many more tasks are done, and may stop the run by raising an exception
# Solves some tasks by an attempt, and says which of them it has proven.
Work = Callable[[Attempt, Array], Array]


class SolverChain:
    """The solver that was asked for, then HiGHS, then exact fractions.

    Where none was asked for, the batch simplex goes first. In small programs, fractions then cost less than HiGHS.
    """

    def __init__(self, rows: int, required_solver: str | None = None, *, rational: bool = True) -> None:
        """`rational` says whether the programs can be stated in fractions."""
        self._rows = rows
        straight_to_fractions = rational and not required_solver and rows <= _FEW_ROWS
        self._attempts = [
            Attempt(solvers.external(required_solver) if required_solver else solvers.SIMPLEX),
            *([] if straight_to_fractions else [Attempt(solvers.external("highs"), as_asked=not required_solver)]),
            *([Attempt(solvers.EXACT, as_asked=not required_solver)] if rational else []),
        ]

    def solve_until_proven(
        self, tasks: Array, work: Work, *, exact: Array | None = None, advance: Advance | None = None
    ) -> None:
        """Let `work` try each attempt on the tasks that are not yet proven.

        `exact` has a flag for each task's number, which `work` may set: only the last attempt can settle that task.
        `advance` hears how many more tasks are done.
        """
        with one_thread():
            for batch in self._batches(tasks, self._attempts[0]):
                left = batch
                for attempt in self._attempts:
                    waiting = np.zeros(len(left), bool)
                    if exact is not None and attempt is not self._attempts[-1]:
                        waiting = exact[left]
                    failed = [part[~work(attempt, part)] for part in self._batches(left[~waiting], attempt)]
                    left = np.sort(np.concatenate([left[waiting], *failed]))
                if advance:
                    advance(len(batch))

    def _batches(self, tasks: Array, attempt: Attempt) -> list[Array]:
        return in_pieces(tasks, batch_size(attempt.solver, self._rows))


def batch_size(solver: Solver, rows: int) -> int:
    """How many programs with that many rows to give the solver at once."""
    return min(solver.batch_size, _LARGEST_BATCH // rows**2 + 1)


def one_thread() -> AbstractContextManager[object]:
    """A context in which numpy's products use one thread."""
    return _THREADS.limit(limits=1, user_api="blas")
