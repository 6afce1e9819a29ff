"""Who may be a peer of whom, and that all who need to know read it from the one rule."""

import numpy as np
import pytest

from tests.dea.tables import order_the_groups, two_equal_periods
from xl_mrs import Table, analyze, bootstrap, cross, groups, malmquist, near, stages, window
from xl_mrs.dea.frontiers import Partition, PeerRule
from xl_mrs.dea.settings import parse_settings

PANEL = Table([1] * 6, [1] * 6, list("ABABAB"), period=[2023, 2023, 2021, 2021, 2022, 2022], group=list("NSnSNS"))


def laid_out(frontiers):
    return [(each.assessed.tolist(), each.reference.tolist(), each.period, *each.labels.values()) for each in frontiers]


def rule(model=None):
    return PeerRule.of(PANEL, parse_settings(model))


def test_each_word_gives_its_frontiers():
    assert laid_out(rule().frontiers()) == [
        ([2, 3], [2, 3], 0, "2021"),
        ([4, 5], [4, 5], 1, "2022"),
        ([0, 1], [0, 1], 2, "2023"),
    ]
    assert laid_out(rule("sequential").frontiers())[1] == ([4, 5], [2, 3, 4, 5], 1, "2021-2022")
    assert laid_out(rule("global").frontiers()) == [([*range(6)], [*range(6)], None)]


def test_a_row_meets_the_frontier_of_its_own_group_in_another_period():
    by_group = rule().parted_by(Partition.of_groups(PANEL))
    visits = by_group.frontiers(np.array([2, 3]), as_of=np.array([1, 2]))
    assert laid_out(visits) == [([2], [4], 1, "2022", "N"), ([3], [1], 2, "2023", "S")]


@pytest.mark.parametrize("model", ["ccr output", "bcc sequential", "ccr global"])
def test_under_ordered_groups_two_equal_periods_show_no_change(monkeypatch, model):
    order_the_groups(monkeypatch)
    assert malmquist(two_equal_periods(), model).column("index") == pytest.approx([1] * 12)


@pytest.mark.parametrize(
    ("analysis", "key"),
    [
        (lambda table: window(table, width=2), "score"),
        (lambda table: near(table, within=1), "gap"),
        (lambda table: bootstrap(table, "ccr", samples=5), "corrected"),
        (groups, "score"),
        (cross, "least"),
        (stages, "score"),
    ],
)
def test_under_ordered_groups_the_first_is_analysed_as_if_it_were_alone(monkeypatch, analysis, key):
    first = two_equal_periods(slice(0, None, 3))
    alone, pooled = analysis(first), analysis(two_equal_periods())
    order_the_groups(monkeypatch)
    nested = analysis(two_equal_periods())

    def of_the_first(found):
        return [row[key] for row in found if row["name"] in {*first.names, *first.panel.units}]

    assert of_the_first(nested) == pytest.approx(alone.column(key))
    assert of_the_first(pooled) != pytest.approx(alone.column(key))


def test_the_groups_are_not_said_to_be_pooled_where_they_part_the_rows(monkeypatch):
    assert "are pooled" in " ".join(analyze(PANEL).notes)
    order_the_groups(monkeypatch)
    assert "are pooled" not in " ".join(analyze(PANEL).notes)
