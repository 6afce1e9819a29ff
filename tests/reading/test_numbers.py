import datetime
import math

import pytest

from tests.reading.samples import CLEAN, HEADER, assert_clean, cells_of, edited, read, refusal, with_column
from xl_mrs.reading import table_from_grid
from xl_mrs.reading.grid import UNCALCULATED, CellError, Grid


def column(*cells):
    return [["DMU", "(I)x", "(O)y"], *([f"U{n}", 1.0, cell] for n, cell in enumerate(cells))]


def values(*cells):
    return read(column(*cells)).outputs[:, 0].tolist()


@pytest.mark.parametrize(
    ("rents", "notes"),
    [
        (["1340.5", " 900.25 ", 1500, "7.2075E+02"], ()),
        (["1,340.5", "900.25", "1,500", "720.75"], ('comma in "1,500" (C4) was read as a thousands mark',)),
        (["1.340,5", "900,25", "1.500", 720.75], ("decimal comma",)),
        (["1\u00a0340,50 €", "900,25 €", "1\u202f500 €", "720,75€"], ("decimal comma",)),
        (["CHF 1'340.50", "CHF 900.25", "CHF 1’500", "720.75"], ()),
        (["£1,340.50", "£900.25", "£ 1,500.00", "£７２０．７５"], ()),
    ],
)
def test_numbers_as_text(rents, notes):
    assert_clean(read(edited(CLEAN, *((row, 2, rent) for row, rent in enumerate(rents, 1)))), *notes)


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("(12.5)", -12.5),
        ("($1,234.50)", -1234.5),
        ("$(7)", -7),
        ("-$7", -7),
        ("−7", -7),
        ("7-", -7),
        ("+.5", 0.5),
        ("12.3%", 0.123),
        ("(7 %)", -0.07),
        ("12,34,567", 1234567),
        ("1.234.567", 1234567),
        ("0,123", 0.123),
        ("1234,567", 1234.567),
        ("Rs.5", 5),
    ],
)
def test_one_number(text, value):
    assert values(text) == [value]


@pytest.mark.parametrize(
    "text",
    [
        "10²",
        "½",
        "1 2",
        "12,34,5",
        "1.2.3",
        "01.02.2024",
        "1-2",
        "(-5)",
        "5k",
        "<5",
        "5*",
        "1_000",
        "1e999",
        "inf",
        "0x1F",
    ],
)
def test_what_only_looks_like_a_number_is_refused(text):
    assert cells_of(refusal(values, 1.0, text)) == ["C3"]


@pytest.mark.parametrize("text", ["1,234", "1.234", "$1,234"])
def test_a_mark_that_could_be_either_is_refused(text):
    error = refusal(values, 2.5, "900", text)
    assert cells_of(error) == ["C4"]
    assert "could be 1.234 or 1234" in str(error)


@pytest.mark.parametrize(("other", "value"), [("0.5", 1234), ("0,5", 1.234), ("1,000,000", 1234)])
@pytest.mark.parametrize("header", ["(I)z", "Unused"])
def test_any_column_of_the_table_decides_the_mark(header, other, value):
    assert read(with_column(column("1,234"), 1, [header, other])).outputs.tolist() == [[value]]


def test_commas_between_fields_mean_a_decimal_point():
    assert table_from_grid(Grid(column("1.234"), separator=",")).outputs.tolist() == [[1.234]]
    assert "could be" in str(refusal(table_from_grid, Grid(column("1,234"), separator=",")))
    assert "could be" in str(refusal(table_from_grid, Grid(column("1.234"), separator=";")))


@pytest.mark.parametrize(
    ("cells", "text"),
    [(["2.5", "2,5"], "in one way"), (["$5", "€5"], "different currencies"), (["12%", "15"], "no percent sign")],
)
def test_a_column_written_in_two_ways_is_refused(cells, text):
    error = refusal(values, *cells)
    assert cells_of(error) == ["C3"]
    assert text in str(error)


def test_percentages_mix_with_fractions():
    table = read(column("12%", 0.15))
    assert table.outputs.tolist() == [[0.12], [0.15]]
    assert table.notes == ("Percentages were read as fractions (50% is 0.5) in column C.",)


def test_all_bad_cells_are_reported_at_once():
    faults = {
        None: "is blank",
        "?": '"?" is not a number',
        CellError("#DIV/0!"): "the error #DIV/0!",
        datetime.datetime(2024, 1, 2): "2024-01-02 is a date",
        True: '"TRUE" is not a number',
        UNCALCULATED: "saved without its value",
        math.inf: "not a number",
        10**400: "not a number",
    }
    problems = refusal(values, 1.0, *faults).problems
    assert [problem.cell for problem in problems] == [f"C{row}" for row in range(3, 11)]
    assert all(text in problem.text for text, problem in zip(faults.values(), problems, strict=True))


def test_a_message_names_the_real_cell_and_the_cure():
    error = refusal(table_from_grid, Grid([HEADER, ["Leeds", "n/a", 1.0, 2.0]], "Data", top=6, left=2))
    assert (
        str(error) == 'Sheet "Data", C7: "n/a" is not a number. Fill it in, or remove the row "Leeds". '
        'Or use `missing="zero"` or `missing="drop"`.'
    )


def test_bad_cells_in_other_columns_do_not_matter():
    assert_clean(read(with_column(CLEAN, 2, ["Opened", CellError("#N/A"), True, "1,5", None])), "Opened")


def test_a_code_does_not_decide_the_mark_and_another_unused_column_is_named():
    assert "could be" in str(refusal(read, with_column(column("1.234"), 1, ["Code", "47.11"])))
    assert 'because of "47.11" (B2)' in read(with_column(column("1.234"), 1, ["Age", "47.11"])).notes[-1]


@pytest.mark.parametrize(
    ("cells", "words"),
    [
        (["North", "South", None, "North"], 'is text, such as "North"'),
        ([None] * 4, "has no numbers. The cell is blank"),
        ([CellError("#REF!")] * 4, "has no numbers. The cell holds the error #REF!"),
    ],
)
def test_a_column_with_no_number_is_one_problem(cells, words):
    error = refusal(read, with_column(edited(CLEAN, (3, 3, "n/a")), 4, ["(I)Area", *cells]))
    assert cells_of(error) == ["E2", "D4"]
    assert f'Column "Area" (E) {words}' in error.problems[0].text
