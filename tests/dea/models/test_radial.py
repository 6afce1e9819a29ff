import pytest

from tests.dea.agreement import assert_as_judged
from tests.dea.tables import tied
from xl_mrs import MrsError, Table, analyze


@pytest.mark.parametrize(
    ("model", "columns"),
    [
        ("radial input vrs", {"bad": True, "fixed": True}),
        ("radial output crs", {"bad": True, "fixed": True}),
        ("radial output nirs weak", {"bad": True}),
        ("radial input vrs super", {}),
        ("radial output crs super", {"least": 0}),
        ("radial input ndrs weak super", {"bad": True, "least": 0}),
    ],
)
def test_answers_are_the_exact_judges(model, columns):
    assert_as_judged(tied(model, **columns), model)


@pytest.mark.parametrize(("returns", "scores"), [("nirs drs", [0.5, 1, 1]), ("ndrs irs", [1, 1, 0.75])])
def test_increasing_and_decreasing_returns_are_not_swapped(returns, scores):
    # The middle unit is the most productive. Non-increasing returns may shrink it, and non-decreasing ones enlarge it.
    table = Table([1, 2, 4], [1, 4, 6])
    for word in returns.split():
        result = analyze(table, f"radial input {word}")
        assert [unit.score for unit in result] == pytest.approx(scores)
        assert [unit.returns_to_scale for unit in result] == ["irs", "crs", "drs"]


@pytest.mark.parametrize("model", ["bcc super", "bcc super primal-milp highs", "bcc super cbc", "radial fdh super"])
def test_a_unit_with_no_solution_is_proven_to_have_none(model):
    result = analyze(Table([1, 2, 4], [1, 4, 6], list("ABC")), model)
    unit = result["C"]
    assert (unit.score, unit.proven, unit.efficient, unit.rank, unit.weights) == (None, True, True, None, None)
    assert not any((unit.mrs, unit.efficient_mrs, unit.lambdas, unit.targets, unit.slacks, unit.target_ranges))
    assert any(note.startswith("No solution: C.") for note in result.notes)
    assert "C no solution" in " ".join(str(result).split())


def test_a_unit_that_the_others_miss_in_the_twelfth_digit_has_no_solution():
    assert [unit.score for unit in analyze(Table([1, 2], [1, 1.00000000001]), "bcc super")] == [2, None]


def test_under_super_the_only_peer_may_be_inefficient():
    unit = analyze(Table([1, 2], [1, 1]), "ccr super")[1]
    assert (unit.score, unit.efficient, unit.mrs, unit.efficient_mrs) == (2, True, ("2",), ())


def test_a_variable_that_is_not_scaled_cannot_be_the_only_one():
    with pytest.raises(MrsError, match="needs an output that the units control"):
        analyze(Table([1, 2], [1, 2], bad={"CO2": [1, 1]}, fixed=["y1"]), "bcc output")


def test_a_score_whose_distance_is_nearly_zero_is_found_in_fractions():
    result = analyze(Table([1, 1, 2], [1e-4, 3, 4]), "bcc output super")
    assert result[2].score == pytest.approx(3e4, rel=1e-12)
    assert result.workings(result[2]).in_fractions
