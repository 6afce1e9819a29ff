"""What must hold on any table."""

from itertools import product

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.dea.agreement import assert_as_judged, assert_same
from tests.dea.judge import Judge
from tests.dea.tables import LINEAR, MEASURES, RETURNS_TO_SCALE, changed, models, remade, tables, tied
from xl_mrs import Table, analyze

few = settings(max_examples=40)
seeds = st.integers(0, 2**32).map(np.random.default_rng)


@pytest.mark.parametrize("measure", LINEAR)
@settings(max_examples=10)
@given(table=tables(most=7), returns=st.sampled_from(RETURNS_TO_SCALE))
def test_answers_are_the_exact_judges(measure, table, returns):
    assert_as_judged(table, f"{measure} {returns}")


@settings(max_examples=25)
@given(tables(zeros=False, most=5), models(LINEAR), seeds)
def test_values_ten_orders_of_magnitude_apart_are_judged_exactly(table, model, random):
    assert_as_judged(remade(table, table.values * 10.0 ** random.integers(-5, 6, table.values.shape)), model)


@settings(max_examples=25)
@given(tables(zeros=False, most=5), models(LINEAR), seeds)
def test_a_miss_in_the_ninth_digit_is_no_tie(table, model, random):
    assert_as_judged(remade(table, table.values + 1e-8 * random.integers(-1, 2, table.values.shape)), model)


@pytest.mark.parametrize(
    ("model", "inputs", "outputs"),
    [
        ("erm nirs", [1e4, 1e-4, 1e4], [[0, 4e4, 5e4], [5e-4, 1e-4, 4e-4], [3e4, 5e4, 1e4]]),
        ("radial input ndrs", [0.02, 2e4, 0.004], [0.2, 4e-5, 4000]),
        ("radial input vrs", [3e-4, 4e5, 0.05, 0.01], [1000, 3e-5, 1000, 0.001]),
        ("erm ndrs", [0.03, 2e-4], [5e5, 1e-5]),
        ("ram ndrs", [[1e-4, 3e-4], [4e4, 1e4]], [5e-4, 3e4]),
        ("radial input vrs", [4, 2, 1], [[2.99999997, 1.9999998], [3, 1.00000001], [3, 1]]),
    ],
)
def test_rounding_that_is_magnified_makes_no_false_peer_or_slack(model, inputs, outputs):
    assert_as_judged(Table(inputs, outputs), model)


@few
@given(tables(most=6), st.sampled_from(["input", "output"]), st.sampled_from(RETURNS_TO_SCALE))
def test_super_efficiency_is_the_exact_judges(table, side, returns):
    due = [Judge(table, f"radial {side} {returns} super").verdict(row).score for row in range(len(table))]
    found = [unit.super_efficiency for unit in analyze(table, f"radial {side} {returns}")]
    assert found == pytest.approx([score and float(score) for score in due])


@few
@given(tables(most=12), models(), seeds)
def test_the_order_of_rows_changes_nothing_at_all(table, model, random):
    order = random.permutation(len(table))
    first, second = analyze(table, model), analyze(remade(table, table.values[order], order + 1), model)
    assert_same(first, second)
    for unit, fact in product(first, ("lambdas", "targets", "weights", "can_be_peer_of", "must_be_peer_of", "rank")):
        assert getattr(second[unit.name], fact) == getattr(unit, fact)


@few
@given(tables(most=12), models(), seeds)
def test_the_order_of_columns_changes_no_score_or_set(table, model, random):
    shuffled = Table(random.permutation(table.inputs, axis=1), random.permutation(table.outputs, axis=1))
    assert_same(analyze(table, model), analyze(shuffled, model))


@settings(max_examples=80)
@given(tables(most=12), models([measure for measure in MEASURES if measure != "additive"]), seeds)
def test_rescaling_columns_changes_no_score_or_set(table, model, random):
    factors = random.choice([1e-9, 1e-3, 1 / 3, 1.1, 1e6, 7e11], len(table.variables))
    assert_same(analyze(table, model), analyze(remade(table, table.values * factors), model))


@settings(max_examples=60)
@given(tables(most=12), st.sampled_from(["ram", "additive", "bcc input", "bcc output"]), seeds)
def test_shifting_columns_changes_nothing_where_negatives_are_allowed(table, model, random):
    shifts = random.choice([-1000, -4.5, -0.1, 2.5, 1000], len(table.variables))
    if "bcc" in model:
        shifts[(np.arange(len(shifts)) < len(table.input_names)) == ("input" in model)] = 0
    assert_same(analyze(table, model), analyze(remade(table, table.values + shifts), model))


@few
@given(tables(), models())
def test_twins_have_the_same_answer_and_stand_in_for_each_other(table, model):
    result = analyze(remade(table, np.vstack([table.values, table.values[:1]])), model)
    first, twin = result[1], result[len(table) + 1]
    assert (first.score, first.mrs) == (twin.score, twin.mrs)
    for unit in result:
        assert (first.name in unit.mrs) == (twin.name in unit.mrs)
        assert first.name not in unit.essential_peers


@few
@given(tables(), models())
def test_a_target_is_efficient_and_its_lambdas_build_it(table, model):
    units = list(analyze(table, model))
    targets = np.array([list(unit.targets.values()) for unit in units])
    for unit, target in zip(units, targets, strict=True):
        assert set(unit.target_lambdas) <= set(unit.efficient_mrs)
        assert [unit.target_lambdas.get(name, 0) for name in table.names] @ table.values == pytest.approx(target)
    returns = model.split()[-1]
    with_targets = analyze(remade(table, np.vstack([targets, table.values])), f"radial {returns}")
    assert [(unit.score, unit.efficient) for unit in with_targets][: len(table)] == [(1, True)] * len(table)


@few
@given(tables(), models())
def test_lambdas_and_targets_lie_in_their_ranges(table, model):
    for unit in analyze(table, model):
        assert min(unit.lambdas.values()) > 0
        for values, ranges in ((unit.lambdas, unit.lambda_ranges), (unit.targets, unit.target_ranges)):
            assert all(ranges[name][0] <= value <= ranges[name][1] for name, value in values.items())


@few
@given(tables(), models())
def test_the_weights_touch_the_members_and_no_other_unit(table, model):
    for unit in analyze(table, model):
        v, u = (np.array([*side.values()]) for side in (unit.weights.inputs, unit.weights.outputs))
        below = (table.inputs @ v - table.outputs @ u - unit.weights.constant) / (v.sum() + u.sum())
        assert below.min() > -1e-12
        assert tuple(np.array(table.names)[below < 1e-11]) == unit.mrs


@few
@given(tables(zeros=False), models(["additive", "erm", "russell"]) | st.just("ram"))
def test_without_an_orientation_every_peer_is_efficient(table, model):
    assert all(unit.mrs == unit.efficient_mrs for unit in analyze(table, model))


@few
@given(tables(zeros=False), st.sampled_from(RETURNS_TO_SCALE))
def test_erm_never_scores_above_an_oriented_model(table, returns):
    erm, *others = (
        np.array([unit.score for unit in analyze(table, f"{measure} {returns}")])
        for measure in ("erm", "radial input", "radial output", "erm input", "erm output")
    )
    assert (erm <= np.array(others) + 1e-12).all()


@few
@given(tables(), st.sampled_from(RETURNS_TO_SCALE))
def test_russell_scores_lie_between_bounds_from_lambda_and_from_the_weights(table, returns):
    """λ gives an upper bound on the score, and any weights that enclose the units give Lagrange's lower bound."""
    least = np.array([min(column[column > 0], default=10) for column in table.outputs.T])
    share, sizes = 1 / len(table.variables), np.where(table.outputs > 0, table.outputs, least / 10)
    for x, y, size, unit in zip(table.inputs, table.outputs, sizes, analyze(table, f"russell {returns}"), strict=True):
        lambdas = np.array([unit.lambdas.get(name, 0) for name in table.names])
        theta = np.divide(lambdas @ table.inputs, x, out=np.ones_like(x), where=x > 0)
        phi = 1 + (lambdas @ table.outputs - y) / size
        assert theta.max() < 1 + 1e-9 < phi.min() + 2e-9
        assert unit.score == pytest.approx(share * (theta.sum() + (1 / phi).sum()), abs=1e-9)

        v, u = (np.array([*side.values()]) for side in (unit.weights.inputs, unit.weights.outputs))
        assert (v * x >= share - 1e-9)[x > 0].all()
        shortfall = np.maximum(np.sqrt(share) - np.sqrt(u * size), 0) ** 2
        assert unit.score == pytest.approx(1 - (v @ x - u @ y - unit.weights.constant) - shortfall.sum(), abs=1e-8)


@few
@given(tables())
def test_a_constant_column_changes_no_set_of_ram(table):
    wider = Table(np.column_stack([table.inputs, np.full(len(table), 7)]), table.outputs)
    count = len(table.variables)
    for unit, other in zip(analyze(table, "ram"), analyze(wider, "ram"), strict=True):
        assert (other.proven, other.mrs) == (True, unit.mrs)
        assert (1 - other.score) * (count + 1) == pytest.approx((1 - unit.score) * count)


def test_scale_efficiency_holds_on_values_far_apart():
    inputs = [[2e4, 0, 0], [0.3, 2e-5, 2e-5], [3e3, 2e-5, 0], [400, 3e-3, 0], [4e-4, 5e3, 4e3], [0, 3e-3, 4e5]]
    table = Table([*inputs, [0, 100, 0], [400, 3e-5, 0]], [1, 4e4, 1, 300, 1, 10, 1e-3, 0.02])
    crs, vrs = (Judge(table, f"radial output {returns}").verdict(2).score for returns in ("crs", "vrs"))
    assert analyze(table, "bcc output")[3].scale_efficiency == pytest.approx(float(crs / vrs))


@pytest.mark.parametrize("returns", RETURNS_TO_SCALE)
@pytest.mark.parametrize("measure", ["radial input", "additive", "ram", "ddf", "cost"])
def test_a_unit_with_no_output_is_judged_exactly(measure, returns):
    table = tied(measure + returns, priced=True)
    values = table.values.copy()
    values[0, 2:] = 0
    idle = assert_as_judged(changed(table, values=values), f"{measure} {returns}")["U0"]
    if measure in ("radial input", "cost") and returns in ("crs", "nirs"):
        assert (idle.score, idle.mrs, idle.rank, idle.category) == (0, (), 6, "inefficient")
        assert (idle.scale_efficiency, idle.returns_to_scale, idle.allocative_efficiency) == (None, None, None)
