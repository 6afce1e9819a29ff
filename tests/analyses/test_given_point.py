import pytest
from hypothesis import given, settings

from tests.dea.cases import table
from tests.dea.tables import models, tables
from xl_mrs import MrsError, Table, analyze, mrs_at


@pytest.mark.parametrize("solver", ["highs", "cbc"])
@pytest.mark.parametrize("method", ["lp", "primal-milp", "dual-milp"])
def test_the_papers_two_projections(method, solver):
    paper = table("paper_example")
    assert mrs_at(paper, (2, 3), "ram", method, solver) == ("DMU2",)
    assert mrs_at(paper, {"Output": 4, "Input": 3}, "ram", method, solver) == ("DMU2", "DMU3", "DMU4")
    assert mrs_at(paper, (2.0000001, 3), "ccr", method, solver) == ("DMU2",)


@pytest.mark.parametrize(
    ("point", "message"),
    [
        ((3, 5), "outside the technology"),
        ((-1, 2), "outside the technology"),
        ((5, 4), "inside the frontier"),
        ((7, 6), "has slack"),
        ((1, 2, 3), "needs 2 numbers, one for each of: Input, Output"),
        (("a", 2), "needs 2 numbers"),
        ((float("nan"), 2), "needs 2 numbers"),
        ({"Input": 2, "Sales": 3}, "needs 2 numbers"),
        (None, "needs 2 numbers"),
    ],
)
def test_a_point_that_is_no_projection_is_refused(point, message):
    with pytest.raises(MrsError, match=message):
        mrs_at(table("paper_example"), point)


def test_the_origin_of_a_cone_has_no_peers():
    with pytest.raises(MrsError, match="No unit"):
        mrs_at(table("paper_example"), (0, 0), "ccr")


def test_a_tiny_part_of_an_exact_point_is_kept():
    assert mrs_at(Table([1, 2], [1, 3], ["A", "B"]), (1 + 1e-8, 1 + 2e-8)) == ("A", "B")


@pytest.mark.parametrize(("name", "model"), [("zeros", "erm nirs"), ("tiny_and_huge_units", "ram")])
def test_rounding_a_target_to_eight_digits_brings_in_no_peer(name, model):
    for unit in list(analyze(table(name), model))[:12]:
        rounded = [float(f"{value:.8g}") for value in unit.targets.values()]
        assert mrs_at(table(name), rounded, model) == mrs_at(table(name), unit.targets, model)


@settings(max_examples=30)
@given(tables(), models())
def test_our_own_targets_are_accepted(data, model):
    for unit in analyze(data, model):
        assert set(unit.target_lambdas) <= set(mrs_at(data, unit.targets, model)) <= set(unit.efficient_mrs)


def test_negative_values_need_only_variable_returns():
    assert mrs_at(Table([-1, 1], [1, 3]), (0, 2)) == ("1", "2")


def test_a_milp_warns_when_its_time_is_up(monkeypatch):
    monkeypatch.setattr("xl_mrs.analyses.given_point.TIME_LIMIT", 1e-9)
    with pytest.warns(UserWarning, match="time limit"):
        assert mrs_at(table("paper_example"), (3, 4), "primal-milp highs") == ("DMU2", "DMU3", "DMU4")
