"""The paper's two mixed integer programs, models (6) and (9).

Each works on the columns of zero reduced cost at the first optimum, and gives one half of a strictly complementary
pair. The LP procedure then supplies the other half, and with it any member that the big M lost.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from xl_mrs.dea.reference_sets.lp_procedure import perturb_duals
from xl_mrs.lp.arrays import Array
from xl_mrs.lp.batch import LpBatch
from xl_mrs.lp.solvers.external import Backend, SparseProgram, linear_problem, polish_duals, polish_values, scaled
from xl_mrs.lp.tolerances import FLOATS

BIG_M = 1e4  # on scaled columns. A larger one turns a solver's tolerance into false peers.


class Claim(NamedTuple):
    """An optimal primal-dual pair, and the support that the MILP claims for the optimal face."""

    values: Array
    duals: Array
    members: Array
    timed_out: Array


# (face, optimal values, optimal duals, number of leading columns that are not λ, backend, time limit) -> Claim
Milp = Callable[[LpBatch, Array, Array, int, Backend, float], Claim]


def _with_indicators(problem: SparseProgram, counted: Array) -> SparseProgram:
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
    """Model (6), and (13) for the models with no orientation: the optimal λ with the most positive entries.

    The duals are returned as they were. The first `local` columns are not λ.

        Maximise   Σ Iⱼ
        where      Σ λⱼxⱼ ≤ θ*x,   Σ λⱼyⱼ ≥ y,   Σ λⱼ = 1,   Iⱼ ≤ M·λⱼ,   Iⱼ is 0 or 1,   λ ≥ 0.

    Keeping to the columns of zero reduced cost takes the place of θ*.
    """
    tied = face.restricted(
        (face.relative_reduced_costs(duals) <= FLOATS.tie) | (values != 0) | face.free, face.cost
    ).split_free()
    programs = [scaled(tied, k) for k in range(len(face))]
    problems = [
        _with_indicators(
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
    """Model (9): the optimal weights that give the most units a positive reduced cost t.

    The values are returned as they were. The first `local` columns are not λ.

        Maximise   Σ Iⱼ
        where      U·y + u0 = θ*,   V·x = 1,   U·yⱼ − V·xⱼ + u0 + tⱼ = 0,   Iⱼ ≤ M·tⱼ,   Iⱼ is 0 or 1,   U, V, t ≥ 0.

    The variables here are the change to the first duals, and t for each tied column. Complementary slackness, t = 0 on
    the first solution's support, takes the place of θ*.
    """
    rows, support = face.rows, (face.without_noise(values) != 0) | face.free
    tied = (face.relative_reduced_costs(duals) <= FLOATS.tie) | support
    on_ties = face.restricted(tied, face.cost)
    programs, problems = [scaled(on_ties, k) for k in range(len(face))], []
    for lp, used in zip(programs, support, strict=True):
        nothing = np.zeros(len(lp.columns))
        # The change is split into two non-negative parts, because CBC lets a free variable drift to 1e12.
        matrix = np.hstack([lp.matrix.T, -lp.matrix.T, np.eye(len(nothing))])
        problem = linear_problem(matrix, np.zeros(matrix.shape[1]), nothing)
        problem.upper[2 * rows :][used[lp.columns]] = 0
        problems.append(_with_indicators(problem, 2 * rows + np.flatnonzero(lp.columns >= local)))
    outcomes = backend.run(problems, time_limit)
    change = np.zeros_like(duals)
    for k, (lp, outcome) in enumerate(zip(programs, outcomes, strict=True)):
        rise, fall, _, counted = np.split(outcome.values, [rows, 2 * rows, 2 * rows + len(lp.columns)])
        if counted.round().any():
            change[k] = polish_duals(lp.matrix, 0 * lp.cost, rise - fall, backend.precision) / face.scale[k]
    duals = perturb_duals(face, duals, change, ~tied)
    timed_out = np.array([outcome.timed_out for outcome in outcomes])
    return Claim(values, duals, members=face.relative_reduced_costs(duals) <= FLOATS.tie, timed_out=timed_out)


MILPS: dict[str, Milp] = {"primal-milp": primal_milp, "dual-milp": dual_milp}
