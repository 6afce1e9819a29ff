import datetime

import pytest

from tests.reading.samples import (
    CLEAN,
    HEADER,
    NAMES,
    NUMBERS,
    PLAIN,
    ROLES,
    UNITS,
    assert_clean,
    cells_of,
    edited,
    read,
    refusal,
    with_column,
)
from xl_mrs.reading.grid import LAST_ROW, CellError

REGIONS = ["Region", "North", "South", "North", "South"]


@pytest.mark.parametrize("options", [{}, ROLES, {"inputs": "B:C", "outputs": "D"}])
@pytest.mark.parametrize(
    ("titles", "note"),
    [
        ([["Branches in 2024"], []], 'row 1 ("Branches in 2024")'),
        ([["Area", "All"], ["Year", 2024.0], ["Made", datetime.date(2024, 5, 1)]], "rows 1 to 3"),
        ([["(I) = input", "(O) = output"]], "row 1"),
        ([[None, "Costs", None, "Business"]], "row 1"),
    ],
)
def test_titles_above(titles, note, options):
    assert_clean(read([*titles, *CLEAN], **options), note)


def test_empty_rows_and_columns():
    rows = [[], HEADER, [" "], UNITS[0], [None] * 4, [""], UNITS[1], [], UNITS[2], [], UNITS[3], ["", ""]]
    table = read([[None, *row[:2], "", *row[2:]] for row in rows])
    assert_clean(table)
    assert (table.origin.rows, table.origin.columns) == ([4, 7, 9, 11], ["C", "E", "F"])


def test_whole_columns():
    assert_clean(read(CLEAN + [[None] * 4] * (LAST_ROW - len(CLEAN))))


def test_a_last_unit_that_stands_apart_is_kept_with_a_note():
    assert_clean(read([*CLEAN[:-1], [], CLEAN[-1]]), 'set apart from them: row 6 ("Bath")')


@pytest.mark.parametrize(
    "measures",
    [
        [None, "FTE", "£000", "number"],
        ["Unit", "FTE", "£", "-"],
        ["", "-", "-", "-"],
        ["x", "(n)", "[£]", ""],
        ["Branch", "Employees", "Rent paid", "New loans"],
        [1.0, 2.0, 3.0, 4.0],
        ["(1)", "(2)", "(3)", "(4)"],
    ],
)
def test_a_second_row_of_the_header(measures):
    assert_clean(read([HEADER, measures, *UNITS]), "part of the header: row 2")


@pytest.mark.parametrize(
    "below",
    [
        [["Source: the annual report"]],
        [["Source: the annual report", 2024.0]],
        [["* estimated"], ["provisional"]],
        [[None, "All amounts are in pounds"]],
        [[], ["Provisional"]],
        [[], ["Checked", "Finance", datetime.date(2024, 5, 1)]],
    ],
)
def test_notes_below(below):
    assert_clean(read([*CLEAN, *below]), "Left out below the table")


def test_notes_beside():
    rows = with_column([*CLEAN, [None] * 4], 4, [None, "moved in May", None, 0.2, None, "ask Finance"])
    assert_clean(read(rows), "Not used: column E.")


@pytest.mark.parametrize("place", [1, 3, 5])
@pytest.mark.parametrize(
    ("row", "columns"),
    [
        (["Ely"], "B"),
        (["Royal Burgh of St Andrews"], "B"),
        (["Ely", "n/a", "?", CellError("#N/A")], "BCD"),
        (["Ely", "closed", "closed", "closed"], "BCD"),
        (["*Ely", 3.0, "n/a", 4.0], "C"),
        (["North: Ely", 3.0, None, 4.0], "C"),
        (["Source Energy", 3.0, None, 4.0], "C"),
        ([None, 3.0, 5.0, 4.0], "A"),
        ([CellError("#REF!"), 3.0, 5.0, 4.0], "A"),
    ],
)
def test_a_bad_row_is_refused_wherever_it_stands(row, columns, place):
    rows = [*CLEAN[:place], row, *CLEAN[place:]]
    assert cells_of(refusal(read, rows)) == [f"{column}{place + 1}" for column in columns]


def test_a_bad_row_after_a_gap_or_a_note_is_refused():
    error = refusal(read, [*CLEAN, [], ["Ely", "n/a", 4.0, 5.0]])
    assert cells_of(error) == ["B7", None]
    assert "choose the range A1:D5" in str(error)
    assert cells_of(refusal(read, [*CLEAN, ["Note: new branches"], ["Ely", 3.0, 4.0, 5.0]])) == ["B6"]


def test_names_with_colons_are_not_notes():
    rows = [HEADER, *([f"Branch: {name}", *numbers] for name, *numbers in UNITS), ["Branch: Ely", 3.0, None, 4.0]]
    assert cells_of(refusal(read, rows)) == ["C6"]


def test_a_second_table_is_refused_with_the_range_of_the_first():
    error = refusal(read, [*CLEAN, [], ["Last year"], *CLEAN])
    assert cells_of(error) == ["A8"]
    assert "A1:D5" in str(error)


def test_a_header_that_was_sorted_among_the_units_is_refused():
    assert cells_of(refusal(read, [*UNITS[:2], HEADER, *UNITS[2:]])) == ["A3"]


def test_a_second_text_column():
    assert_clean(read(with_column(CLEAN, 1, REGIONS)), 'Not used: column "Region" (B)')
    assert_clean(read(with_column(CLEAN, 0, REGIONS)), 'from column "Branch" (B)', "Region")
    assert_clean(read(with_column(CLEAN, 0, ["Region", "North", None, "South", None])), '"Branch" (B)', "Region")


def test_names_count_before_row_numbers():
    rows = with_column(CLEAN, 0, ["No.", 1.0, 2.0, 3.0, 4.0])
    assert_clean(read(rows), 'from column "Branch" (B)', '"No." (A)')
    assert_clean(read(rows, names="no."), '"Branch" (B)', names=("1", "2", "3", "4"))
    assert "is an input" in str(refusal(read, rows, names="Staff"))


def test_names_in_the_last_column():
    rows = [[*row[1:], row[0]] for row in CLEAN]
    assert_clean(read(rows), 'from column "Branch" (D)')
    assert_clean(read(edited(rows, (0, 3, None))), "from column D")


def test_remarks_are_not_names():
    assert_clean(read(with_column(CLEAN, 0, ["Notes", "new", "old", "moved", "merged"])), 'Not used: column "Notes"')


def test_repeated_numbers_for_names_are_refused():
    assert cells_of(refusal(read, with_column([row[1:] for row in CLEAN], 0, ["ID", 1.0, 2.0, 1.0, 2.0]))) == [
        "A4",
        "A5",
    ]


def test_a_first_unit_that_counts_up_is_no_row_of_column_numbers():
    assert read([HEADER, [1.0, 2.0, 3.0, 4.0], [2.0, 5.0, 3.0, 1.0]]).names == ("1", "2")


def test_a_bad_first_row_is_no_part_of_the_header():
    assert cells_of(refusal(read, [HEADER, ["DMU 5", "3 FTE", "closed", "none yet"], *UNITS])) == ["B2", "C2", "D2"]
    assert cells_of(refusal(read, [HEADER[1:], ["n/a", "closed", "?"], [1.0, 2.0, 3.0]])) == ["A2", "B2", "C2"]


def test_a_legend_beside_the_header():
    assert_clean(read([[*HEADER, None, "(I) marks an input"], *UNITS]), "Not used")


def test_no_names():
    assert_clean(read([row[1:] for row in CLEAN]), "numbered from 1", names=("1", "2", "3", "4"))


@pytest.mark.parametrize(
    ("cells", "names"),
    [
        ([7.0, 12, 3.5, "007"], ("7", "12", "3.5", "007")),
        (["=1+1", " Two\r\nlines ", "Zu\u0308rich", "NA"], ("=1+1", "Two lines", "Zürich", "NA")),
        ([datetime.datetime(2024, 3, 1), True, "1,5", "1.50"], ("2024-03-01", "TRUE", "1,5", "1.50")),
    ],
)
def test_names_are_text_as_the_user_sees_it(cells, names):
    assert_clean(read(with_column([row[1:] for row in CLEAN], 0, ["DMU", *cells])), names=names)


def test_names_repeated_between_the_blocks_must_agree():
    rows = with_column(CLEAN, 3, ["Branch", *NAMES])
    assert_clean(read(rows))
    assert_clean(read(with_column([[*PLAIN[:3], "", "Loans"], *rows[1:]], 3, [None] * 5)), "the empty column")
    assert cells_of(refusal(read, edited(rows, (1, 3, "York"), (3, 3, "Leeds")))) == ["D2", "D4"]


def test_a_repeated_name_is_refused_though_another_column_is_distinct():
    rows = with_column(edited(CLEAN, (4, 0, "Leeds")), 4, ["Street", "High", "Low", "Mill", "Park"])
    assert cells_of(refusal(read, rows)) == ["A5"]


@pytest.mark.parametrize(("rows", "text"), [([], "empty"), ([[None, " "]], "empty"), ([HEADER], "no numbers")])
def test_nothing_to_read(rows, text):
    assert text in str(refusal(read, rows))


@pytest.mark.parametrize("row", [["Year", 2024.0, 2024.0, 2024.0], [None, 2023.0, 2023.0, 2024.0]])
def test_years_under_the_header_are_no_unit(row):
    assert_clean(read([HEADER, row, *UNITS]), "`period`")


def test_a_unit_with_values_near_2000_stays():
    assert read([HEADER, ["Ely", 1960.0, 2031.0, 2000.0], *UNITS]).names[0] == "Ely"


def test_a_row_that_is_called_dmu_is_no_unit():
    assert_clean(read([CLEAN[0], ["DMU", 1.0, 2.0, 1.0], *UNITS]), "part of the header")


def test_a_first_row_that_counts_the_units_and_variables_is_no_unit():
    assert read([[4.0, 2.0, 1.0], *NUMBERS], inputs="A:B", outputs="C").values.tolist() == NUMBERS


@pytest.mark.parametrize("first", [[1.0, 2.0, 3.0], [4.0, 2.0, 2.0], [5.0, 2.0, 1.0]])
def test_any_other_first_row_is_a_unit(first):
    assert read([first, *NUMBERS], inputs="A:B", outputs="C").values.tolist() == [first, *NUMBERS]


def test_a_unit_numbered_0_is_no_header():
    assert len(read([[0.0, 1.0, 2.0], [1.0, 5.0, 3.0], [2.0, 4.0, 4.0]], inputs="B", outputs="C")) == 3


@pytest.mark.parametrize(
    "types", ["string number number number", "<chr> <int> <dbl> <dbl>", "object int64 float64 Int64"]
)
def test_a_row_of_types_is_part_of_the_header(types):
    assert_clean(read([HEADER, types.split(), *UNITS]), "Left out as part of the header: row 2")
