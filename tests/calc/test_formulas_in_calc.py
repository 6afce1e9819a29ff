"""Formulas typed into the cells of a real LibreOffice."""

import os
import re
import signal

import pytest

from tests.calc.office import eventually, has_ended, needs_calc, running_office
from tests.formulas.samples import sample_call
from tests.formulas.tables import EVERY_ROLE, PAPER
from xl_mrs.formulas import FUNCTIONS
from xl_mrs.reading.grid import column_letters

pytestmark = needs_calc

DMU6_PEERS = "DMU2, DMU3, DMU4"


@pytest.mark.parametrize(
    ("formula", "due"),
    [
        ('=MRS(A1:C8; "DMU6")', DMU6_PEERS),
        ("=mrs(A1:C8; A8)", "DMU2"),
        ('=MRS(A1:C8; "DMU7"; "ram")', DMU6_PEERS),
        ('=MRS(A1:C8; "DMU6"; "bcc dual-milp")', DMU6_PEERS),
        ('=MRS_EFFICIENT(A1:C8; "DMU6")', DMU6_PEERS),
        ('=MRS_SCORE(A1:C8; "DMU6")', pytest.approx(0.6)),
        ('=100 * MRS_SCORE(A1:C8; "DMU6"; "bcc output")', pytest.approx(100 * 4 / 5.5)),
        ('=MRS_AT(A1:C8; {2;3}; "ram")', "DMU2"),
        ('=MRS_AT(A1:C8; B4:C4; "ram")', DMU6_PEERS),
        ('=MRS_AT(A1:C8; "3, 4")', DMU6_PEERS),
        ("=MRS(B1:C8; 7)", "2"),
        ('=MRS(A:C; "DMU6")', DMU6_PEERS),
        ('=MRS(A1:C8; "DMU6"; G1; G2; G3:G4)', DMU6_PEERS),
    ],
)
def test_a_formula_gives_the_papers_answer(calc, formula, due):
    assert calc.show(formula) == due


def test_peers_fill_their_range(calc):
    header, *rows = calc.show('=MRS_PEERS(A1:C8; "DMU6")', "E1:I4")
    assert header == ["Peer", "λ", "Least λ", "Greatest λ", "Efficient"]
    assert [[row[0], *row[2:]] for row in rows] == [
        pytest.approx(["DMU2", 0, 0.5, 1]),
        pytest.approx(["DMU3", 0, 1, 1]),
        pytest.approx(["DMU4", 0, 0.5, 1]),
    ]
    assert sum(row[1] for row in rows) == pytest.approx(1)


def test_targets_fill_their_range(calc):
    rows = calc.show('=MRS_TARGETS(A1:C8; "DMU6")', "E1:I3")
    assert rows[1:] == [pytest.approx(["Input", 5, 3, 0, -40]), pytest.approx(["Output", 4, 4, 0, 0])]


def test_weights_fill_their_range(calc):
    rows = calc.show('=MRS_WEIGHTS(A1:C8; "DMU6")', "E1:G4")
    assert [row[2] for row in rows[1:]] == pytest.approx([0.2, 0.2, -0.2])


def test_the_table_fills_its_range(calc):
    rows = calc.show("=MRS_TABLE(A1:C8)", "E1:H8")
    assert [row[1] for row in rows[1:]] == pytest.approx([1, 1, 1, 1, 1, 0.6, 0.5])
    assert rows[6] == pytest.approx(["DMU6", 0.6, 0, DMU6_PEERS])


def test_roles_can_be_named_in_the_formula(calc):
    calc.put("B1:C1", [["Staff", "Sales"]])
    assert calc.show('=MRS(A1:C8; "DMU6"; ; B1; "Sales")') == DMU6_PEERS


def test_editing_the_data_changes_the_answer(calc):
    assert calc.show('=MRS(A1:C8; "DMU6")') == DMU6_PEERS
    calc.type("C4", "3.5")
    assert calc.read("K1") == [["DMU2, DMU4"]]
    calc.type("C4", "4")
    assert calc.read("K1") == [[DMU6_PEERS]]


def test_editing_a_cell_far_behind_the_data_changes_the_answer(calc):
    calc.type("M1", "4")
    calc.type("M2", "=M1")
    calc.fill_down("M2:M3000")
    calc.type("C4", "=M3000")
    assert calc.show('=MRS(A1:C8; "DMU6")') == DMU6_PEERS
    calc.type("M1", "3.5")
    assert calc.read("K1") == [["DMU2, DMU4"]]


def test_a_table_made_of_formulas_is_read_after_they_are_calculated(calc):
    calc.put("M1:O8", PAPER)
    calc.type("A1:B8", "=M1:N8")
    calc.type("C1", "=O1")
    calc.fill_down("C1:C8")
    assert calc.show('=MRS(A1:C8; "DMU7")') == "DMU2"
    calc.put("M3:O3", [["Leeds", 2, 3.5]])
    assert calc.read("K1") == [["DMU1, Leeds"]]
    calc.recalculate()
    assert calc.read("K1") == [["DMU1, Leeds"]]


def test_a_row_added_under_a_whole_column_range_is_seen(calc):
    assert calc.show('=MRS(A:C; "DMU6")') == DMU6_PEERS
    calc.put("A9:C9", [["Zürich ☃ =1+1", 0.5, 9]])
    assert calc.read("K1") == [["Zürich ☃ =1+1"]]


def test_an_unknown_unit_is_a_true_na(calc):
    [[error, reason]] = calc.show('=MRS(A1:C8; "DMU9")', "E1:F1")
    assert error == "#N/A"
    assert "DMU9" in reason
    assert calc.show('=IF(ISNA(MRS(A1:C8; "DMU9")); "caught")') == "caught"


@pytest.mark.parametrize(("entry", "cause"), [("n/a", '"n/a"'), ("=1/0", "#DIV/0!"), ("=NA()", "#N/A"), ("", "blank")])
def test_bad_data_gives_an_error_and_mrs_check_the_reason(calc, entry, cause):
    calc.put("D11:F18", PAPER)
    calc.type("E14", entry)
    assert calc.show('=MRS(D11:F18; "DMU6")') == "#VALUE!"
    _, status, problem = calc.show("=MRS_CHECK(D11:F18)", "K2:M4")
    assert status == ["Status", "", "1 problem"]
    assert problem[:2] == ["Problem", "E14"]
    assert cause in problem[2]


def test_200_filled_down_formulas_cost_one_solve(calc):
    calc.put("A2:C201", [[f"U{number}", number, 1] for number in range(1, 201)])
    before = len(calc.logged("solve"))
    calc.type("E2", "=MRS_SCORE($A$1:$C$201; A2)")
    calc.fill_down("E2:E201")
    assert [score for [score] in calc.read("E2:E201")] == pytest.approx([1 / number for number in range(1, 201)])
    assert len(calc.logged("solve")) == before + 1


def test_killing_the_worker_loses_nothing(calc):
    assert calc.show('=MRS(A1:C8; "DMU6")') == DMU6_PEERS
    starts = calc.logged("start")
    os.kill(starts[-1], signal.SIGKILL)
    calc.recalculate()
    assert calc.read("K1") == [[DMU6_PEERS]]
    assert len(calc.logged("start")) == len(starts) + 1


def test_one_worker_starts_on_first_use_and_ends_with_libreoffice(tmp_path):
    with running_office(tmp_path, locale="C") as calc:
        calc.open()
        calc.put("A1:C8", PAPER)
        assert calc.show("=1+1") == 2
        assert calc.logged("start") == []
        assert calc.show('=MRS(A1:C8; "DMU7")') == "DMU2"
        assert calc.show('=MRS(A1:C8; "DMU7"; "ccr")') == "DMU2"
        [worker] = calc.logged("start")
        calc.quit()
        assert eventually(lambda: has_ended(worker))


def test_the_function_wizard_shows_our_help(calc):
    for function in FUNCTIONS:
        description, arguments = calc.function_help(function.name)
        assert description.startswith(function.help)
        assert arguments == [[argument.name, argument.help] for argument in function.arguments]


def test_a_model_may_be_a_list_with_blank_cells(calc):
    calc.put("A1:I13", EVERY_ROLE)
    calc.put("M1:M2", [["ccr"], ["Staff/Rent = 4"]])
    assert calc.show('=MRS_SCORE(A1:I13;"Leeds 2022";M1:M9)') == pytest.approx(16 / 40)


def test_no_solution_is_a_true_error(calc):
    assert calc.show('=MRS_SCORE(A1:C8;"DMU5";"bcc super")') == "#NUM!"


def test_an_option_of_zero_is_not_taken_for_the_default(calc):
    [[error, reason]] = calc.show('=MRS_NEAR(A1:C8;"DMU6";;;;0)', "K1:L1")
    assert error == "#VALUE!"
    assert '"within" must be' in reason


@pytest.mark.parametrize("function", FUNCTIONS, ids=lambda function: function.name)
def test_each_function_shows_what_python_answers(calc, function):
    table, formula, due = sample_call(function)
    calc.put(f"A1:{column_letters(len(table[0]))}{len(table)}", table)
    typed = re.sub(r'("[^"]*")|,', lambda match: match[1] or ";", formula)
    assert calc.show(typed, f"A21:{column_letters(len(due[0]))}{20 + len(due)}") == due
