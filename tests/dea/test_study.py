"""The frontiers of a panel."""

import pytest

from tests.dea.agreement import assert_as_judged
from tests.dea.tables import tied
from xl_mrs import MrsError, Table, analyze


@pytest.mark.parametrize(
    "model",
    [
        "radial input vrs",
        "radial output crs sequential",
        "radial input vrs super sequential",
        "erm vrs super global",
        "ddf crs weak sequential",
        "ram vrs sequential",
        "cost fdh sequential",
    ],
)
def test_answers_are_the_exact_judges(model):
    assert_as_judged(tied(model, 3, periods=3, bad=True, priced=True), model)


@pytest.mark.parametrize(
    ("frontier", "scores"), [("", [1, 1, 1]), ("sequential", [0.5, 1, 1]), ("global", [0.25, 0.5, 1])]
)
def test_which_periods_make_a_frontier(frontier, scores):
    table = Table([1, 1, 1], [1, 2, 4], ["A"] * 3, period=[10, 9, 11])
    assert [unit.score for unit in analyze(table, f"ccr {frontier}")] == scores


def test_a_frontier_needs_periods():
    with pytest.raises(MrsError, match=r"no periods.*\(Period\).*`period`"):
        analyze(Table([1, 2], [1, 2]), "ccr sequential")
