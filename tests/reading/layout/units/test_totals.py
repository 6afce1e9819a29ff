import pytest

from tests.reading.samples import (
    CLEAN,
    HEADER,
    NAMES,
    TOTALS,
    UNITS,
    assert_clean,
    cells_of,
    read,
    refusal,
    with_column,
)


@pytest.mark.parametrize(
    "row",
    [
        ["Total", *TOTALS],
        ["GRAND TOTAL:", 44.0, 4462.0, 3090.0],
        ["Summe", "44", "4,461.50", "3,090"],
        [None, *TOTALS],
        ["Total", 44.0, None, 3090.0],
        ["Total", 44.0, 1115.4, 3090.0],
        ["Average", 11.0, 1115.38, 772.5],
        ["Ortalama", 11.0, 1115.38, 772.5],
        ["Variance", 10.0, 133595.6, 786491.7],
        ["Median", 10.5, 1120.375, 355.0],
        ["Std. dev.", 3.16, 365.5, 886.8],
        ["Max", 15.0, 1500.0, 2100.0],
    ],
)
@pytest.mark.parametrize("place", [1, 5])
def test_a_row_whose_numbers_confirm_it_is_left_out(row, place):
    table = read([*CLEAN[:place], row, *CLEAN[place:]])
    assert table.names == NAMES
    assert f"Left out as totals or statistics of the units: row {place + 1}" in table.notes[0]


def test_subtotals_and_several_statistics():
    rows = [
        HEADER,
        *UNITS[:2],
        ["North total", 20.0, 2240.75, 2400.0],
        *UNITS[2:],
        ["South total", 24.0, 2220.75, 690.0],
        [],
        ["Total", *TOTALS],
        ["Min", 8.0, 720.75, 280.0],
        ["provisional"],
    ]
    assert_clean(read(rows), "below the table: row 11", 'rows 4 ("North total"), 7 ("South total"), 9 ("Total") and 10')


@pytest.mark.parametrize("name", ["Total", "Average Foods", "Max"])
def test_a_firm_with_such_a_name_stays(name):
    table = read([*CLEAN, [name, 11.0, 800.0, 500.0], ["Sum", 55.0, 5261.5, 3590.0]])
    assert table.names == (*NAMES, name)
    assert table.notes[1] == f'Kept among the units, since the numbers do not sum up the other rows: row 6 ("{name}").'


@pytest.mark.parametrize(
    ("name", "place", "left_out"),
    [
        ("Mean", 4, True),
        ("Sample mean", 1, True),
        ("Mean", 2, False),
        ("Media Markt", 4, False),
        ("All Saints", 4, False),
    ],
)
def test_among_small_numbers_the_name_and_the_place_must_tell_too(name, place, left_out):
    rows = [["DMU", "(I)x", "(O)y"], ["A", 1.0, 2.0], ["B", 2.0, 3.0], ["C", 3.0, 4.0]]
    rows.insert(place, [name, 2.0, 3.0])
    assert (name not in read(rows).names) == left_out


def test_the_label_may_stand_in_another_column():
    rows = with_column([*CLEAN, [None, 11.0, 1115.375, 772.5]], 0, ["No.", 1.0, 2.0, 3.0, 4.0, "Mean"])
    assert_clean(read(rows), "names", 'row 6 ("Mean")', "No.")


def test_an_exact_sum_under_any_name():
    few = read([*CLEAN, ["England", *TOTALS]])
    assert few.names[-1] == "England"
    assert "equals the sum of the others" in few.notes[0]
    many = read([*CLEAN, ["Ely", 1.0, 1.0, 1.0], ["England", *(total + 1 for total in TOTALS)]])
    assert many.names == (*NAMES, "Ely")
    assert 'row 7 ("England")' in many.notes[0]


def test_a_unit_that_equals_the_mean_stays_with_a_note():
    table = read([*CLEAN, ["Ely", 11.0, 1115.375, 772.5]])
    assert table.names[-1] == "Ely"
    assert table.notes == ('Kept among the units, though it equals the mean of the others: row 6 ("Ely").',)


def test_a_rounded_sum_under_any_name():
    assert read([*CLEAN, ["Ely", 1.0, 1.2, 1.0], ["England", 45.0, 4463.0, 3091.0]]).names == (*NAMES, "Ely")


@pytest.mark.parametrize("names", ["ABCDEF", [f"DMU {number}" for number in range(7, 13)]])
def test_a_sum_that_is_named_like_the_units_is_a_unit(names):
    numbers = [[1.0, 1.0], [1.0, 2.0], [1.0, 3.0], [1.0, 4.0], [1.0, 5.0], [5.0, 15.0]]
    table = read(with_column([["(I)x", "(O)y"], *numbers], 0, ["DMU", *names]))
    assert table.values.tolist() == numbers
    assert "equals the sum of the others" in table.notes[0]


@pytest.mark.parametrize("name", ["Total", "All Saints"])
def test_one_small_sum_may_be_chance(name):
    assert name in read([["DMU", "(I)x", "(O)y"], ["A", 1.0, 30.0], ["B", 2.0, 25.0], [name, 3.0, 28.0]]).names


@pytest.mark.parametrize(("before", "name"), [(["Total", *TOTALS], "Plan"), ([], "Weighted average"), ([], "Target")])
def test_workings_under_the_table_are_not_taken_for_a_unit(before, name):
    error = refusal(read, [*CLEAN, before, [name, 10.0, 900.0, 300.0]])
    assert cells_of(error) == ["A7"]
    assert "A1:D5" in str(error)


def test_a_total_that_was_sorted_among_its_units():
    assert_clean(read([*CLEAN[:4], ["Total", *TOTALS], CLEAN[4]]), 'row 5 ("Total")')
