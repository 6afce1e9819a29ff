"""Ranks, scale efficiency and returns to scale."""

import pytest

from xl_mrs import Table, analyze

# A, B and D are corners of the frontier, and C lies on it between B and D. F is E's twin.
TABLE = Table([[1, 8], [2, 4], [3, 3], [5, 1], [6, 6], [6, 6], [9, 9]], [1] * 7, list("ABCDEFG"))


@pytest.mark.parametrize("model", ["ccr super", "ccr output super", "erm crs super", "ddf crs super"])
def test_under_super_the_greatest_lead_ranks_first(model):
    assert [unit.rank for unit in analyze(TABLE, model)] == [2, 3, 4, 1, 5, 5, 7]


def test_without_super_the_efficient_units_tie():
    assert [unit.rank for unit in analyze(TABLE, "ddf crs")] == [1, 1, 1, 1, 5, 5, 7]


@pytest.mark.parametrize("model", ["bcc super", "ddf input super", "erm input super"])
def test_a_unit_with_no_solution_has_no_rank_but_is_ahead_of_those_with_no_lead(model):
    assert [unit.rank for unit in analyze(Table([1, 4, 2], [1, 3, 1]), model)] == [1, None, 3]


def test_a_beaten_unit_that_weak_puts_out_of_reach_is_not_ahead_of_the_efficient():
    # A and its twin beat B, whose undesirable output no mix of the others has.
    table = Table([1, 1, 2, 4], [5, 5, 4, 3], ["A", "A2", "B", "C"], bad={"b1": [1, 1, 9, 1]})
    assert [unit.rank for unit in analyze(table, "bcc super weak")] == [1, 1, None, 4]


def test_a_small_unit_has_increasing_returns_and_a_large_one_decreasing():
    result = analyze(Table([1, 2, 8], [1, 4, 8]))
    assert [unit.returns_to_scale for unit in result] == ["irs", "crs", "drs"]
    assert [unit.scale_efficiency for unit in result] == pytest.approx([0.5, 1, 0.5])


@pytest.mark.parametrize(
    ("model", "inputs", "outputs", "returns"),
    [("bcc input", [1, 5], [1, 1 + 1e-10], "drs"), ("bcc output", [1, 1 - 1e-10], [1, 0.2], "irs")],
)
def test_a_unit_that_is_larger_or_smaller_by_a_hair(model, inputs, outputs, returns):
    unit = analyze(Table(inputs, outputs), model)[2]
    assert (unit.returns_to_scale, unit.scale_efficiency) == (returns, pytest.approx(0.2))
