import pytest

from tests.reading.samples import CLEAN, NAMES, TOTALS, assert_clean, cells_of, read, refusal

WEIGHTS = [0.01, 0.002, 0.0]
CONSTRAINTS = [[name, 0.5, "<=", 1.0] for name in NAMES]


@pytest.mark.parametrize(
    "below",
    [
        [[], ["Weights", *WEIGHTS]],
        [["Pesos:", *WEIGHTS]],
        [[], ["Selected DMU", 3.0], [], ["u, v", *WEIGHTS]],
        [[], ["DMU", "Made", None, "Used"], *CONSTRAINTS],
        [[], ["Weights", *WEIGHTS], [], *CONSTRAINTS, [], ["Objective", 0.4]],
    ],
)
def test_workings_are_left_out(below):
    assert_clean(read([*CLEAN, *below]), "workings of an earlier analysis")


def test_units_and_totals_before_the_workings_are_read():
    rows = [*CLEAN[:3], [], *CLEAN[3:], ["Total", *TOTALS], [], *CONSTRAINTS]
    assert_clean(read(rows), "totals", "rows 9 to 12")


def test_constraints_beside_the_units_do_not_end_the_table():
    rows = [CLEAN[0], *([*row, "<=", 1.0] for row in CLEAN[1:])]
    assert read([*rows[:3], [], *rows[3:]]).names == NAMES


def test_a_row_that_may_be_the_weights_gets_a_question():
    assert cells_of(refusal(read, [*CLEAN, [], ["u, v", *WEIGHTS], [], *CONSTRAINTS])) == ["A7"]


def test_weights_in_the_first_row_get_a_note():
    assert 'row 2 ("Weights")' in read([CLEAN[0], ["Weights", *WEIGHTS], *CLEAN[1:]]).notes[0]


def test_a_firm_that_sounds_like_workings_does_not_end_the_table():
    assert read([*CLEAN[:3], [], ["Objective Ltd", 5.0, 600.0, 90.0], *CLEAN[3:]]).names[2:] == (
        "Objective Ltd",
        *NAMES[2:],
    )


@pytest.mark.parametrize(("apart", "name"), [([], "Weights"), ([[]], "Peso"), ([[]], "Objective Ltd")])
def test_a_last_unit_that_is_named_like_workings_is_kept_with_a_note(apart, name):
    table = read([*CLEAN, *apart, [name, 10.0, 800.0, 350.0]])
    assert table.names == (*NAMES, name)
    assert "Kept among the units" in table.notes[0]


def test_weights_that_are_all_1_are_no_unit():
    assert read([["DMU", "(I)x", "(O)y"], *([n, 1.0, 2.0] for n in NAMES), ["Weights", 1.0, 1.0]]).names == NAMES
