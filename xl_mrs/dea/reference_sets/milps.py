"""What the paper's two mixed integer programs share.

Each works on the columns that tie with the first optimum, and gives one half of a strictly complementary pair. The LP
procedure then supplies the other half, and with it any member that the big M lost.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from xl_mrs.dea.reference_sets.lp_procedure import perturb_duals
from xl_mrs.lp.arrays import Array
from xl_mrs.lp.batch import LpBatch
from xl_mrs.lp.solvers.external import Backend, SparseProgram, linear_problem, polish_duals, polish_values, scaled
from xl_mrs.lp.tolerances import FLOATS

TIME_LIMIT = 60.0  # seconds
BIG_M = 1e4  # on scaled columns. A larger one turns a solver's tolerance into false peers.


class Claim(NamedTuple):
    """An optimal pair, and which columns the MILP takes to be members."""

    values: Array
    duals: Array
    members: Array
    timed_out: Array


# From a face, optimal values and duals, the number of its first columns that are not λ, a solver and a time limit.
Milp = Callable[[LpBatch, Array, Array, int, Backend, float], Claim]


def counting(problem: SparseProgram, counted: Array) -> SparseProgram:
    """The same constraints, maximising ΣI, where I ≤ M·x and I is binary for each counted variable x."""
    size, extra = len(problem.cost), np.arange(len(counted))
    links = (
        np.repeat(problem.rows + extra, 2),
        np.column_stack([counted, size + extra]).ravel(),
        np.tile([-BIG_M, 1.0], len(counted)),
    )
    row, column, entry = (np.concatenate(parts) for parts in zip(problem.entries, links, strict=True))
    binary = np.arange(size + len(counted)) >= size
    upper = np.pad(problem.upper, (0, len(counted)), constant_values=1)
    return SparseProgram(-1.0 * binary, upper, binary, (row, column, entry), problem.rhs, problem.rows + len(counted))


def primal_milp(face: LpBatch, values: Array, duals: Array, local: int, backend: Backend, time_limit: float) -> Claim:
    """The MILP's solution on each face, with the duals as they were. The first `local` columns are not λ."""
    tied = face.only((face.margins(duals) <= FLOATS.tie) | (values != 0) | face.free, face.cost).split_free()
    programs = [scaled(tied, k) for k in range(len(face))]
    problems = [
        counting(
            linear_problem(lp.matrix, lp.cost, lp.rhs),
            np.flatnonzero((lp.columns >= local) & (lp.columns < face.width)),
        )
        for lp in programs
    ]
    outcomes = backend.run(problems, time_limit)
    found = np.zeros(tied.cost.shape)
    for k, (lp, outcome) in enumerate(zip(programs, outcomes, strict=True)):
        found[k, lp.columns] = polish_values(lp, outcome.values[: len(lp.columns)]) / lp.column_sizes
    answered = np.array([outcome.values.any() for outcome in outcomes])
    values = np.where(answered[:, None], face.join_free(found), values)
    timed_out = np.array([outcome.timed_out for outcome in outcomes])
    return Claim(values, duals, members=face.without_noise(values) > 0, timed_out=timed_out)


def dual_milp(face: LpBatch, values: Array, duals: Array, local: int, backend: Backend, time_limit: float) -> Claim:
    """The MILP's weights on each face, with the values as they were. The first `local` columns are not λ."""
    rows, support = face.rows, (face.without_noise(values) != 0) | face.free
    tied = (face.margins(duals) <= FLOATS.tie) | support
    on_ties = face.only(tied, face.cost)
    programs, problems = [scaled(on_ties, k) for k in range(len(face))], []
    for lp, used in zip(programs, support, strict=True):
        nothing = np.zeros(len(lp.columns))
        # The change is a rise less a fall, because CBC lets a free variable drift to 1e12.
        matrix = np.hstack([lp.matrix.T, -lp.matrix.T, np.eye(len(nothing))])
        problem = linear_problem(matrix, np.zeros(matrix.shape[1]), nothing)
        problem.upper[2 * rows :][used[lp.columns]] = 0
        problems.append(counting(problem, 2 * rows + np.flatnonzero(lp.columns >= local)))
    outcomes = backend.run(problems, time_limit)
    change = np.zeros_like(duals)
    for k, (lp, outcome) in enumerate(zip(programs, outcomes, strict=True)):
        rise, fall, _, counted = np.split(outcome.values, [rows, 2 * rows, 2 * rows + len(lp.columns)])
        if counted.round().any():
            change[k] = polish_duals(lp.matrix, 0 * lp.cost, rise - fall, backend.precision) / face.scale[k]
    duals = perturb_duals(face, duals, change, ~tied)
    timed_out = np.array([outcome.timed_out for outcome in outcomes])
    return Claim(values, duals, members=face.margins(duals) <= FLOATS.tie, timed_out=timed_out)


MILPS: dict[str, Milp] = {"primal-milp": primal_milp, "dual-milp": dual_milp}
