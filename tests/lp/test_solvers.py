"""Each solver against the tests' exact judge, on small programs that are full of ties."""

from dataclasses import replace

import numpy as np
import pytest

from tests.dea.judge.polyhedron import Polyhedron, dot, variable
from xl_mrs.lp import solvers
from xl_mrs.lp.arrays import to_fractions
from xl_mrs.lp.batch import LpBatch, Solutions, WarmStart
from xl_mrs.lp.certificates import is_infeasible, is_near_optimum, is_optimal
from xl_mrs.lp.pricing import find_ties
from xl_mrs.lp.solvers import simplex
from xl_mrs.lp.unit_columns import UnitColumns

COUNT, ROWS = 40, 4


def programs(seed, width=4, units=6):
    """A last row of ones bounds all but the free variable, and the first row bounds that."""
    random = np.random.default_rng(seed)
    local, shared = random.integers(-2, 3, (COUNT, ROWS, width)), random.integers(-2, 3, (ROWS, units))
    local[:, -1], shared[-1], local[:, -1, -1], local[:, 0, -1] = 1, 1, 0, 1
    free = np.zeros((COUNT, width), bool)
    free[:, -1] = random.random(COUNT) < 0.5
    rhs = np.column_stack([random.integers(-2, 3, (COUNT, ROWS - 1)), np.ones(COUNT)])
    cost, left_out = random.integers(-3, 4, (COUNT, width)) * 1.0, random.integers(-1, units, COUNT)
    return LpBatch(local * 1.0, cost, free, rhs, np.ones((COUNT, ROWS)), UnitColumns(shared * 1.0), left_out)


def in_fractions(batch):
    parts = {name: to_fractions(getattr(batch, name)) for name in ("local_columns", "cost", "rhs")}
    return replace(batch, unit_columns=UnitColumns(to_fractions(batch.unit_columns.matrix)), **parts)


def least_cost(batch, k):
    units = np.delete(batch.unit_columns.matrix, [batch.left_out[k]] * int(batch.left_out[k] >= 0), axis=1)
    local, free = batch.local_columns[k], batch.free[k]
    matrix = np.hstack([local, -local[:, free], units]).astype(int).tolist()
    cost = np.concatenate([batch.cost[k], -batch.cost[k][free], np.zeros(units.shape[1])]).astype(int).tolist()
    x = [variable(j) for j in range(len(cost))]
    feasible = Polyhedron(dot(x, row).equals(int(bound)) for row, bound in zip(matrix, batch.rhs[k], strict=True))
    return None if feasible.empty else feasible.least(dot(x, cost))


def assert_solved(batch, found, judged):
    due = [least_cost(judged, k) for k in range(COUNT)]
    assert found.infeasible.tolist() == [cost is None for cost in due]
    solved = ~found.infeasible
    assert batch.objective(found.values)[solved].tolist() == pytest.approx([c for c in due if c is not None], abs=1e-9)
    assert is_optimal(batch[solved], found.of(solved)).all()
    assert is_infeasible(batch[~solved], found.duals[~solved]).all()
    return solved


@pytest.mark.parametrize("name", ["simplex", "exact", "highs", "cbc"])
def test_a_solver_finds_the_optimum_or_a_ray(name):
    judged = programs(1)
    batch = in_fractions(judged) if name == "exact" else judged
    solver = {"simplex": solvers.SIMPLEX, "exact": solvers.EXACT}.get(name) or solvers.external(name)
    assert 0 < assert_solved(batch, solver.solve(batch), judged).sum() < COUNT


@pytest.mark.parametrize(("width", "units"), [(4, 6), (60, 2), (4, 150)])
def test_any_start_leads_to_the_optimum(width, units):
    batch = replace(programs(2, width, units), left_out=np.full(COUNT, -1))
    start = WarmStart(np.random.default_rng(3).integers(-1, width + units, (COUNT, 5)))
    assert_solved(batch, simplex.solve(batch, start), batch)


def test_each_variant_of_the_unit_columns_serves_its_own_programs():
    first, second = (replace(programs(seed), left_out=np.full(COUNT, -1)) for seed in (4, 5))
    variants = np.array([first.unit_columns.matrix, second.unit_columns.matrix])
    both = first[np.tile(np.arange(COUNT), 2)]
    found = simplex.solve(both, None, variants)
    for half, batch in enumerate((first, replace(first, unit_columns=second.unit_columns))):
        assert_solved(batch, found.of(np.arange(COUNT) + half * COUNT), batch)

    judged = ~found.infeasible & (np.abs(both.objective(found.values)) > 1e-3)
    assert is_near_optimum(both, found, variants)[judged].all()
    for spoiled in (found._replace(values=found.values * 1.001), found._replace(duals=found.duals * 1.001)):
        assert not is_near_optimum(both, spoiled, variants)[judged].any()
    # One more unit, which lies beyond some of the hyperplanes.
    column = np.array([2.0, 2, 2, 1])
    wider = np.concatenate([variants, np.tile(column[:, None], (2, 1, 1))], axis=2)
    assert is_near_optimum(both, found, wider)[judged].tolist() == (found.duals @ column < 1e-9)[judged].tolist()


def test_single_precision_loses_no_tie_among_numbers_far_apart():
    random = np.random.default_rng(6)
    duals = random.normal(size=(COUNT, ROWS)) * 10.0 ** random.integers(-20, 20, (COUNT, ROWS))
    columns = random.normal(size=(ROWS, COUNT)) / np.abs(duals.T) * 10.0 ** random.integers(-15, 15, COUNT)
    columns[-1] -= (duals.T * columns).sum(axis=0) / duals[:, -1]  # column k now lies on hyperplane k
    batch = replace(
        programs(7), scale=1 / np.abs(duals), unit_columns=UnitColumns(columns), left_out=np.full(COUNT, -1)
    )
    ties = find_ties(batch, duals)
    assert ties.program[ties.program == ties.unit].tolist() == list(range(COUNT))


def one_program(columns, cost, rhs, free=False):
    rows, width = np.shape(columns)
    parts = np.array([columns], float), np.array([cost], float), np.full((1, width), free), np.array([rhs], float)
    return LpBatch(*parts, np.ones((1, rows)), UnitColumns(np.zeros((rows, 1))), np.array([-1]))


def claim(values, duals):
    return Solutions(np.array([[*values, 0.0]]), np.array([[-1]]), np.array([duals], float), np.zeros(1, bool))


@pytest.mark.parametrize("free", [False, True])
def test_a_column_at_zero_may_lie_inside_the_hyperplane_only_if_it_cannot_fall(free):
    batch = one_program([[1, 1]], cost=[1, 0], rhs=[1], free=[free, False])
    assert is_optimal(batch, claim([0, 1], [0]))[0] != free


@pytest.mark.parametrize(("dual", "sure"), [(-1, True), (-1e9, False)])
def test_a_cost_that_huge_duals_could_magnify_rounding_into_is_in_doubt(dual, sure):
    batch = one_program([[1, 0], [0, 1]], cost=[1, 0], rhs=[1, 0])
    assert is_near_optimum(batch, claim([1, 0], [1, dual]), batch.unit_columns.matrix[None])[0] == sure
