"""The short cuts for large tables, near ties and many twins change no answer."""

import numpy as np
import pytest

from benchmarks.make_units import make_units
from tests.dea.judge import Judge
from xl_mrs import Table, analyze
from xl_mrs.dea.solving import assess, comparison, envelopment, interior
from xl_mrs.dea.technology import Technology
from xl_mrs.lp import chain

FACTS = ("proven", "efficient", "mrs", "efficient_mrs", "essential_peers", "returns_to_scale", "rank")


def assert_same(first, second):
    for unit, other in zip(first, second, strict=True):
        assert unit.proven
        assert other.score == pytest.approx(unit.score, abs=1e-11)
        assert [getattr(other, fact) for fact in FACTS] == [getattr(unit, fact) for fact in FACTS]


@pytest.mark.parametrize("model", ["bcc", "ccr output", "erm super", "ram nirs", "ddf; x1/x2 <= 2"])
@pytest.mark.parametrize("kind", ["smooth", "ratings"])
def test_inner_units_set_aside_known_facets_and_two_cores_change_nothing(monkeypatch, kind, model):
    table = Table(*make_units(kind, 120, 2, 2), bad=["y2"] * ("erm" in model))
    plain = analyze(table, model)
    plain.find_standing()
    monkeypatch.setattr(assess, "_MANY_POINTS", 10)
    monkeypatch.setattr(comparison, "_MANY_UNITS", 10)
    monkeypatch.setattr(interior, "_FIRST_SAMPLE", 55)
    monkeypatch.setattr(envelopment, "_MANY_FACETS", 5)
    monkeypatch.setattr(envelopment, "_FEW_UNITS", 5)
    monkeypatch.setattr(chain, "batch_size", lambda solver, rows: 25)
    quick = analyze(table, model)
    assert len(quick.answers.comparisons[0].outer) < 110
    assert_same(plain, quick)


def test_only_a_unit_that_is_clearly_beaten_in_every_variable_is_set_aside(monkeypatch):
    monkeypatch.setattr(interior, "_FIRST_SAMPLE", 30)
    edge = [[1, 1.9], [3, 4 - 1e-9], [9, 6]]  # beaten in one variable only, or by a hair
    values = np.array([[1, 2], [5, 6]] * 20 + edge + [[4, 3]] * 20)
    technology = Technology(values, Table([1], [1]).roles, "vrs")
    assert interior.outer_units(technology, pause=lambda done: None).tolist() == list(range(43))


@pytest.mark.parametrize(("returns", "side"), [("vrs", "input"), ("crs", "output")])
def test_near_ties_from_imputed_values_are_told_apart(returns, side):
    table = Table(*make_units("imputed", 14, 2, 2))
    result, judge = analyze(table, f"radial {side} {returns}"), Judge(table, f"radial {side} {returns}")
    assert result.answers.comparisons[0].assessment.trace.exact.any()
    for row, unit in enumerate(result):
        due = judge.verdict(row)
        assert (unit.proven, unit.mrs) == (True, tuple(table.names[peer] for peer in due.mrs))
        assert unit.score == pytest.approx(float(due.score), abs=1e-12)


def test_twins_share_one_list_of_peers():
    result = analyze(Table([2] * 1500 + [1, 3], [4] * 1500 + [1, 4]))
    assert result[1].mrs == result.table.names[:1500]
    assert result[1].mrs is result[1500].mrs
    assert result[1].lambdas is result[7].lambdas
    assert sum(result[1502].lambdas.values()) == pytest.approx(1)


@pytest.mark.parametrize(("kind", "notes"), [("imputed", 1), ("smooth", 0), ("ratings", 0)])
def test_a_note_points_to_the_near_peers_where_rounding_decides_many_sets(kind, notes):
    assert sum("near peers" in note for note in analyze(Table(*make_units(kind, 60))).notes) == notes


def test_no_unit_is_set_aside_where_less_of_an_undesirable_output_may_be_worse(monkeypatch):
    x, y = make_units("smooth", 120, 1, 2)
    x[0], y[0] = 99, (0.1, 99)  # the worst in everything, and so the only match for its own emissions
    table = Table(x, y, bad=["y2"])
    plain = analyze(table, "bcc weak")
    assert plain[1].mrs == ("1",)
    monkeypatch.setattr(comparison, "_MANY_UNITS", 10)
    monkeypatch.setattr(interior, "_FIRST_SAMPLE", 55)
    large = analyze(table, "bcc weak")
    assert large.answers.comparisons[0].outer is None
    assert [unit.mrs for unit in large] == [unit.mrs for unit in plain]


def test_a_long_set_in_a_later_period_names_that_periods_rows():
    line = np.tile(np.arange(1, 121), 20)
    result = analyze(Table(line, line, np.arange(2400) // 2, period=[1, 2] * 1200), "ccr")
    assert result["7 2"].mrs == result.table.names[1::2]
