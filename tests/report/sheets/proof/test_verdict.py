"""LibreOffice works out every formula of the proof afresh. It must hold, and fail once a cell is spoiled."""

import pytest

from tests.calc.office import needs_calc
from tests.dea.tables import two_equal_periods, with_plans
from tests.outside import SHARED, needs_shared
from tests.report.books import VERDICT, assert_proof_holds, beside, edit, nudged, on_a_line, report, text, values
from xl_mrs import Table, read_table
from xl_mrs.analyses.solve import analyze
from xl_mrs.report import extent

pytestmark = needs_calc


@needs_shared
@pytest.mark.parametrize(
    ("case", "model"),
    [
        ("mixed_units", "additive"),
        ("tiny_lambda", "bcc"),
        ("near_miss", "bcc output"),
        ("tiny_and_huge_units", "sbm crs"),
    ],
)
def test_the_proof_holds_on_hard_tables(recalculate, tmp_path, case, model):
    table = read_table(SHARED / "cases" / f"{case}.csv")
    assert_proof_holds(recalculate, report(tmp_path, table, model), table.names[:12])


def test_the_proof_holds_with_negative_data(recalculate, tmp_path):
    table = Table([[-3, 2], [0, 1], [2, -4], [3, 3], [1, 2]], [-5, 0, 2, -1, -6], list("ABCDE"))
    assert_proof_holds(recalculate, report(tmp_path, table, "ram"), table.names)


def test_rounding_in_a_weight_is_told_from_a_weight_that_is_too_low(recalculate, tmp_path):
    book = values(path := report(tmp_path, Table([1e9, 2e9], [[1e-9, 2], [1e-9, 1]], list("AB")), "additive ndrs"))
    for weight, value, feasible in [("y1 (U)", 0, True), ("y1 (U)", -1, False), ("x1 (V)", 0.999, False)]:
        _, proof = recalculate(path, "B", [edit(book, "Weights", "B", weight, value)])
        assert beside(proof, "The weights are feasible") == feasible

    book = values(path := report(tmp_path, Table([1, 2], [1, 1], list("AB")), "radial ndrs", "ray"))
    for constant, feasible in [(-1e-16, True), (-1e-6, False)]:
        _, proof = recalculate(path, "B", [edit(book, "Weights", "B", "Constant (u0)", constant)])
        assert beside(proof, "The weights are feasible") == feasible


def test_a_single_unit_is_found(recalculate, tmp_path):
    assert_proof_holds(recalculate, report(tmp_path, Table([2], [3], ["A"])), "A")


def one_optimum_only(book):
    """Rewrite the answer everywhere as the mix of A and D alone, as a tool that finds one optimum would."""
    for peer in "ABCD":
        share = 0.5 if peer in "AD" else ""
        yield edit(book, "Lambdas", "E", peer, share)
        for heading in ("λ", "λ in the target", *([] if share else ["Unit"])):
            yield edit(book, "Peers", "E", heading, share, peer)
    yield edit(book, "Scores", "E", "Number of peers", 2)
    yield edit(book, "Scores", "E", "Peers (maximal reference set)", "A, D")


def test_each_kind_of_tampering_fails_its_own_check(recalculate, tmp_path):
    book = values(path := report(tmp_path, on_a_line()))
    weights = ("Staff (V)", "Space (V)", "Sales (U)", "Constant (u0)")
    tampering = [
        ("λ is feasible", edit(book, "Peers", "E", "λ", nudged, "B")),
        ("λ is feasible", edit(book, "Data", "E", "Sales (output)", nudged)),
        ("Every peer is used", edit(book, "Peers", "E", "λ", "x", "B")),
        ("Every peer is used", edit(book, "Scores", "E", "Number of peers", 3)),
        ("The weights are feasible", *(edit(book, "Weights", "E", name, lambda w: 2 * w) for name in weights)),
        ("The weights are feasible", edit(book, "Data", "F", "Space (input)", 3)),
        ("The weights reach the score", edit(book, "Weights", "E", "Constant (u0)", lambda u0: u0 + 1e-7)),
        ("The peers lie on the hyperplane", edit(book, "Peers", "E", "Peer", "F", "B")),
        ("The peers lie on the hyperplane", edit(book, "Peers", "E", "Peer", "A", "B")),
        ("The peers lie on the hyperplane", edit(book, "Weights", "E", "Staff (V)", nudged)),
        ("The peers lie on the hyperplane", edit(book, "Data", "C", "Space (input)", nudged)),
        ("All others lie strictly inside", *one_optimum_only(book)),
        ("All others lie strictly inside", edit(book, "Data", "F", "Space (input)", 4)),
        ("All others lie strictly inside", edit(book, "Data", "F", "Space (input)", "n/a")),
        ("The target is a mix of the peers", edit(book, "Targets", "E", "Staff target", nudged)),
        ("The sheets agree", edit(book, "Lambdas", "E", "C", nudged)),
        ("The sheets agree", edit(book, "Lambdas", "E", "F", 0.1)),
        ("The sheets agree", edit(book, "Scores", "E", "Peers (maximal reference set)", "A, B, C, F")),
        ("The data is unchanged", edit(book, "Data", "F", "Space (input)", nudged)),
    ]
    for check, *edits in tampering:
        _, proof = recalculate(path, "E", edits)
        assert (beside(proof, VERDICT), beside(proof, check)) == (False, False), edits
    assert_proof_holds(recalculate, path, "E")


def test_a_margin_finer_than_a_spreadsheet_is_not_judged(recalculate, tmp_path):
    _, proof = recalculate(report(tmp_path, Table([2, 3 + 2e-10, 4, 5], [3, 4, 5, 4], list("ABCD"))), "D")
    assert beside(proof, VERDICT) == "cannot judge"
    assert "too near the hyperplane" in text(proof)


def test_a_list_of_peers_that_was_cut_down_is_not_judged(recalculate, tmp_path, monkeypatch):
    monkeypatch.setattr(extent, "MOST_PEERS", 3)
    monkeypatch.setattr(extent, "MOST_CELLS", 12)
    path = report(tmp_path, on_a_line())
    card, proof = recalculate(path, "E")
    assert beside(proof, VERDICT) == "cannot judge"
    assert "list of peers is cut down" in text(proof)
    assert "Only 3 of its 4 peers are shown" in text(card)
    assert_proof_holds(recalculate, path, "ADF")
    assert beside(recalculate(path, "E", [edit(values(path), "Weights", "E", "Staff (V)", nudged)])[1], VERDICT) == 0


def test_a_unit_with_no_solution_is_not_judged_unless_that_is_false_on_its_face(recalculate, tmp_path):
    book = values(path := report(tmp_path, Table([1, 2, 4], [1, 4, 1], list("ABC")), "bcc super"))
    assert beside(recalculate(path, "B")[1], VERDICT) == "cannot judge"
    assert beside(recalculate(path, "C", [edit(book, "Scores", "C", "Score", "no solution")])[1], VERDICT) == 0
    assert beside(recalculate(report(tmp_path, Table([1], [1]), "bcc super", "alone"))[1], VERDICT) == "cannot judge"


def test_under_super_a_unit_may_not_be_its_own_peer(recalculate, tmp_path):
    book = values(path := report(tmp_path, Table([1, 1, 4], [1, 1, 1], list("ABC")), "bcc super"))
    assert_proof_holds(recalculate, path, "A")
    _, proof = recalculate(path, "A", [edit(book, "Peers", "A", "Peer", "A")])
    assert beside(proof, "The peers lie on the hyperplane") == 0


@pytest.mark.parametrize(
    ("frontier", "seen_from"), [("contemporaneous", [2]), ("sequential", [2, 3]), ("global", [1, 2, 3])]
)
def test_only_the_rows_of_a_units_own_frontier_can_beat_it(recalculate, tmp_path, frontier, seen_from):
    table = Table([2, 3, 2, 3, 2, 3], [1] * 6, list("ABABAB"), period=[3, 3, 2, 2, 1, 1])
    path = report(tmp_path, table, f"bcc {frontier}")
    b_in_period_2_uses_less = ("Data", "C8", 1)
    proofs = {period: recalculate(path, f"A {period}", [b_in_period_2_uses_less])[1] for period in (1, 2, 3)}
    assert [period for period, proof in proofs.items() if not beside(proof, "The weights are feasible")] == seen_from


def test_trade_offs_and_limits_are_checked(recalculate, tmp_path):
    book = values(path := report(tmp_path, Table([[1, 2], [5, 1]], [1, 1], list("AB")), "ccr; x1/x2 >= 1"))
    swap = "1 less x2 for 1 more x1"
    beyond_the_limit = [
        edit(book, "Weights", "B", f"{name} (V)", value) for name, value in (("x1", 0.15), ("x2", 0.25))
    ]
    for check, *edits in [
        ("λ reaches the score", edit(book, "Trade-offs", "B", f"{swap} (with λ)", nudged)),
        ("λ is feasible", edit(book, "Trade-offs", "B", f"{swap} (with λ)", -1)),
        ("The target is a mix of the peers", edit(book, "Trade-offs", "B", f"{swap} (in the target)", nudged)),
        ("The weights are feasible", *beyond_the_limit),
    ]:
        assert beside(recalculate(path, "B", edits)[1], check) == 0, check


def test_prices_and_weak_disposability_are_checked(recalculate, tmp_path):
    table = Table([[1, 4], [4, 1], [8, 2]], [[1, 2]] * 3, list("ABC"), prices={"x1": 4, "x2": 1}, bad=["y2"])
    book = values(path := report(tmp_path, table, "cost weak"))
    for check, change in [
        ("λ reaches the score", edit(book, "Data", "C", "(C) x1", nudged)),
        ("The weights are feasible", edit(book, "Weights", "C", "x2 (V)", nudged)),
        ("λ is feasible", edit(book, "Data", "C", "(OBad) y2", nudged)),
        ("The data is unchanged", edit(book, "Data", "A", "(C) x2", nudged)),
    ]:
        assert beside(recalculate(path, "C", [change])[1], check) == 0, check


@pytest.mark.parametrize("model", ["bcc nested", "ram sequential nested", "radial fdh global nested", "sbm separate"])
def test_the_proof_follows_the_rule_on_who_may_be_a_peer(recalculate, tmp_path, model):
    table = two_equal_periods()
    assert_proof_holds(recalculate, report(tmp_path, table, model), table.names[9:15])


@pytest.mark.parametrize("model", ["ccr", "sbm separate", "ccr super sequential nested", "radial fdh global"])
def test_the_proof_sets_a_row_that_is_no_peer_against_the_others(recalculate, tmp_path, model):
    table = with_plans(two_equal_periods())
    solved = [unit.name for unit in analyze(table, model) if unit.score is not None]
    assert set(solved[:12]) & set(table.no_peer)
    assert_proof_holds(recalculate, report(tmp_path, table, model), solved[:12])


def test_the_proof_fails_where_a_peer_is_marked_as_none(recalculate, tmp_path):
    book = values(path := report(tmp_path, Table([1, 2, 1], [2, 2, 3], list("ABC"), no_peer=["C"]), "ccr"))
    for unit, mark in (("A", "yes"), ("C", "no")):
        change = edit(book, "Data", unit, "(NoPeer)", lambda _, mark=mark: mark)
        assert beside(recalculate(path, "B", [change])[1], "The proof holds") == 0
