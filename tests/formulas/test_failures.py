"""Errors in a cell, and MRS_CHECK."""

import datetime

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.formulas.tables import PAPER, paper
from xl_mrs.formulas import FUNCTIONS, cache, evaluate
from xl_mrs.reading.grid import CellError, Grid

NA, VALUE = CellError("#N/A"), CellError("#VALUE!")


def details(rows, item):
    return [(cell, detail) for kind, cell, detail in rows if kind == item]


@pytest.mark.parametrize(
    ("name", "arguments", "error", "cause"),
    [
        ("MRS", [paper(), "DMU9"], NA, '"DMU9"'),
        ("MRS_PEERS", [paper(), 6.0], NA, '"6"'),
        ("MRS_SCORE", [paper(), None], NA, '"dmu" is blank'),
        ("MRS", [paper(), Grid([["DMU6"], ["DMU7"]])], VALUE, "MRS_TABLE"),
        ("MRS", [paper(), CellError("#REF!")], VALUE, '"dmu" holds the error #REF!'),
        ("MRS", [paper(), Grid([[NA]], "Ask", 9, 5)], VALUE, 'Sheet "Ask", E9: The argument "dmu"'),
        ("MRS", [paper(), "DMU6", "bbc"], VALUE, '"bbc"'),
        ("MRS", [paper(), "DMU6", "bcc crs"], VALUE, "contradict"),
        ("MRS", [paper(), "DMU6", None, "Staff", "Output"], VALUE, '"Staff"'),
        ("MRS", ["A1:C8", "DMU6"], VALUE, "not a range"),
        ("MRS_TABLE", [Grid([[None]])], VALUE, "empty"),
        ("MRS_AT", [paper(), "1, 6"], VALUE, "outside the technology"),
        ("MRS_AT", [paper(), 3.0], VALUE, "2 numbers"),
        ("MRS_AT", [paper(), Grid([[3.0, None]])], VALUE, 'Value 2 of "point" is blank'),
        ("MRS_AT", [paper(), Grid([[True, 1.0]])], VALUE, "not a number"),
        ("MRS_AT", [paper(), Grid([[3.0, 4.0]] * 2)], VALUE, "one row or one column"),
        ("MRS_OF_TOMORROW", [paper()], VALUE, "Install the add-in again"),
        ("MRS_TABLE", [paper(), None, None, None, None], VALUE, "Install the add-in again"),
    ],
)
def test_an_error_has_its_reason_to_the_right(name, arguments, error, cause):
    [[shown, reason]] = evaluate(name, *arguments)
    assert shown == error
    assert cause in reason


@pytest.mark.parametrize("entry", ["n/a", None, True, CellError("#DIV/0!"), -1.0], ids=repr)
def test_bad_data_is_named_by_its_real_cell(entry):
    data = paper((3, 1, entry), sheet="R&D's", top=11, left=27)
    [[error, reason]] = evaluate("MRS", data, "DMU6")
    assert error == VALUE
    assert reason.startswith('Sheet "R&D\'s", AB14: ')
    assert [cell for cell, _ in details(evaluate("MRS_CHECK", data), "Problem")] == ["AB14"]


def test_a_formula_shows_the_first_problem_and_mrs_check_all():
    data = paper((2, 1, "?"), (5, 2, None))
    assert evaluate("MRS", data, "DMU6")[0][1].endswith("MRS_CHECK lists 1 more.")
    rows = evaluate("MRS_CHECK", data, "bcc crs")
    assert details(rows, "Status") == [("", "3 problems")]
    assert [cell for cell, _ in details(rows, "Problem")] == ["", "B3", "C6"]


def test_mrs_check_shows_how_the_table_was_read():
    header, status, model, *layout = evaluate("MRS_CHECK", paper(top=3, left=2), "ccr")
    assert (header, status) == (["Item", "Cell", "Detail"], ["Status", "", "OK"])
    assert model[0] == "Model"
    assert "constant returns" in model[2]
    assert layout == [
        ["Units", "B4:B10", "7, from DMU1 to DMU7"],
        ["Input", "C4:C10", "Input"],
        ["Output", "D4:D10", "Output"],
    ]


def test_mrs_check_says_when_units_go_by_position():
    [(_, units)] = details(evaluate("MRS_CHECK", Grid([row[1:] for row in PAPER])), "Units")
    assert "by position" in units


def test_mrs_check_shows_the_notes_of_the_reader_and_of_the_solve():
    data = Grid([[*row, remark] for row, remark in zip(PAPER, ["Region", "North", "South", "West"], strict=False)])
    notes = [note for _, note in details(evaluate("MRS_CHECK", data), "Note")]
    assert notes == list(cache.solve(data, "bcc", (), ()).notes)
    assert any("Region" in note for note in notes)
    assert any("too few units" in note for note in notes)


def test_mrs_check_goes_on_in_the_next_row_rather_than_cut_a_message():
    model = "x" * 200
    rows = evaluate("MRS_CHECK", paper(), model, array_text_limit=255)
    assert " ".join(row[2] for row in rows if row[0] in ("Problem", "")) == evaluate("MRS_TABLE", paper(), model)[0][1]


def test_a_fault_of_our_own_is_shown_and_not_kept(monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(cache, "analyze", lambda *_: 1 / 0)
        [[error, reason]] = evaluate("MRS", paper(), "DMU7")
    assert error == VALUE
    assert "ZeroDivisionError" in reason
    assert evaluate("MRS", paper(), "DMU7") == [["DMU2"]]


cells = st.sampled_from(
    [None, "", "A", "DMU6", "(I)x", "(O)y", "ram", "1, 1", "\ud800", 0.0, 1.0, -2.5, 1e308, True, NA, datetime.time(1)]
)
grids = st.integers(1, 3).flatmap(lambda n: st.lists(st.lists(cells, min_size=n, max_size=n), min_size=1)).map(Grid)
spoilt = st.lists(st.tuples(st.integers(0, 7), st.integers(0, 2), cells), max_size=2).map(lambda edits: paper(*edits))


@settings(max_examples=400)
@given(st.sampled_from(FUNCTIONS), spoilt | grids, st.lists(cells | grids, max_size=3))
def test_any_cells_give_a_rectangle_and_never_a_fault_of_our_own(function, data, others):
    if function.name == "MRS_BOOTSTRAP":
        others = [*(others + [None] * 3)[:3], 2.0]  # two samples, to be quick
    rows = evaluate(function.name, data, *others)
    assert len({len(row) for row in rows}) == 1
    assert "xl-mrs failed" not in str(rows)


def test_a_name_that_looks_like_an_option_is_quoted_as_it_is():
    assert '"a with --exclude"' in evaluate("MRS", paper(), "a with --exclude")[0][1]
