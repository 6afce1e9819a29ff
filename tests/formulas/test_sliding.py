"""A range that slid is refused, and a table with no header, or with numbers as headers, is not taken for one."""

import pytest

from xl_mrs.formulas import evaluate
from xl_mrs.formulas.caller import Caller
from xl_mrs.reading.grid import CellError, Grid

HEADER = ["Shop", "Staff", "Rent", "Sales"]
UNITS = [
    ["Alder", 14.0, 278.0, 211.0],
    ["Birch", 10.5, 318.0, 749.0],
    ["Cedar", 18.0, 116.0, 368.0],
    ["Elm", 18.0, 103.0, 186.0],
    ["Fir", 13.0, 44.0, 819.0],
    ["Hazel", 14.0, 308.0, 444.0],
]
DUE = evaluate("MRS_SCORE", Grid([HEADER, *UNITS]), "Hazel", "ccr", "Staff, Rent", "Sales")


def score(rows, top, header=None, caller=None, sheet="Data"):
    """Hazel's, with the cells of a header as the inputs and the outputs, or else with letters."""
    roles = (Grid([header[1:3]]), header[3]) if header else ("B:C", "D")
    return evaluate("MRS_SCORE", Grid(rows, sheet, top), "Hazel", "ccr", *roles, caller=caller)


def called(own, above="", left=""):
    return Caller(*(address and f'=1*MRS_SCORE({address},A2,"ccr")' for address in (own, above, left)))


def names_the_anchor(cells):
    [[error, reason]] = cells
    return isinstance(error, CellError) and "$" in reason[:255]  # Excel shows no more


@pytest.mark.parametrize("slid", range(1, len(UNITS) + 1))
@pytest.mark.parametrize("knows", ["nothing", "the formula", "its neighbour"])
def test_a_range_that_slid_with_its_inputs_and_outputs(slid, knows):
    own, above = f"A{slid + 1}:D{slid + 7}", f"A{slid}:D{slid + 6}"
    caller = {"the formula": called(own), "its neighbour": called(own, above)}.get(knows)
    assert names_the_anchor(score(UNITS[slid - 1 :], slid + 1, UNITS[slid - 1], caller))


@pytest.mark.parametrize("row", UNITS)
def test_inputs_and_outputs_that_slid_in_an_anchored_table(row):
    assert names_the_anchor(score([HEADER, *UNITS], 1, row))


CODES = [["Account", 4100.0, 4200.0, 8000.0], ["Column", 10.0, 20.0, 30.0]]


@pytest.mark.parametrize("row", CODES)
def test_a_row_of_codes_under_the_titles_is_the_header_unless_the_formulas_show_that_they_slid(row):
    def caller(*headers):
        return Caller(*(cells and f'=MRS_SCORE($A$1:$D$8,A3,"ccr",{cells})' for cells in (*headers, "", "")[:3]))

    for stayed in (None, caller("B2:C2,D2"), caller("$B$2:$C$2,$D$2", "$B$1:$C$1,$D$1")):
        assert score([HEADER, row, *UNITS], 1, row, stayed) == DUE
    for slid in (caller("B2:C2,D2", "B1:C1,D1"), caller("$B$2:$C$2,D1")):
        assert names_the_anchor(score([HEADER, row, *UNITS], 1, row, slid))


@pytest.mark.parametrize(
    ("header", "roles"), [(HEADER, ["Staff, Rent", "Sales"]), (["Shop", "(I)a", "(I)b", "(O)c"], [])]
)
def test_a_range_that_slid_off_named_or_tagged_headers(header, roles):
    assert evaluate("MRS_SCORE", Grid([header, *UNITS]), "Hazel", "ccr", *roles) == DUE
    assert names_the_anchor(evaluate("MRS_SCORE", Grid(UNITS[1:], "Data", 3), "Hazel", "ccr", *roles))


def test_mrs_check_lists_a_slid_range_as_its_problem():
    _, status, problem = evaluate("MRS_CHECK", Grid(UNITS, "Data", 2), None, Grid([UNITS[0][1:3]]), UNITS[0][3])
    assert (status[2], problem[0]) == ("1 problem", "Problem")
    assert "$" in problem[2]


def test_letters_are_refused_where_the_formula_above_shows_that_the_range_slid():
    assert names_the_anchor(score(UNITS[1:], 3, caller=called("A3:D8", "A2:D7")))
    assert names_the_anchor(score(UNITS[1:], 3, caller=called("Data!$A3:$D101", "Data!$A2:$D100")))
    assert names_the_anchor(score(UNITS[1:], 3, caller=called("A3:$D$7", "A2:$D$7")))


@pytest.mark.parametrize(
    "caller",
    [None, called("A3:D8"), called("A3:D100"), called("$A$3:$D$100", "$A$3:$D$100"), called("A3:D8", "A2:D7")],
    ids=["unknown", "alone", "with spare rows", "anchored", "a moving window"],
)
def test_a_range_with_no_header_is_read(caller):
    assert score(UNITS, 3, caller=caller) == DUE


@pytest.mark.parametrize(
    "header",
    [
        ["Outlet", 2023.0, 2022.0, 2024.0],
        ["Outlet", 10.0, 20.0, 30.0],
        ["Outlet", 101.0, 102.0, 201.0],
        ["Outlet", 47110.0, 815.0, 42.0],
        ["Shop", 12.0, 250.0, 170.5],
        [None, 12.0, 250.0, 170.5],
    ],
)
@pytest.mark.parametrize("top", [1, 4])
def test_numbers_as_headers_are_read(header, top):
    assert score([header, *UNITS], top, header) == DUE


@pytest.mark.parametrize(("top", "address"), [(1, None), (4, "A4:D10"), (4, "$A$4:$D$99"), (4, "Shops")])
def test_even_a_header_that_is_just_like_a_unit_is_read_where_it_cannot_have_slid(top, address):
    header = ["Outlet", 12.0, 250.0, 170.5]
    assert score([header, *UNITS], top, header, address and called(address)) == DUE


def test_a_range_that_slid_across_and_lost_an_input():
    rows = [["(I)Rent", "(O)Sales"], *(unit[2:] for unit in UNITS)]
    cells = Grid(rows, "Data", left=3)
    assert names_the_anchor(evaluate("MRS_SCORE", cells, 6.0, caller=called("C:F", left="B:E")))
    assert names_the_anchor(evaluate("MRS_SCORE", cells, 6.0, caller=called("C:$F", left="B:$F")))
    for stayed in (called("C:F", left="C:F"), called("$C:$F", left="$B:$E")):
        assert isinstance(evaluate("MRS_SCORE", cells, 6.0, caller=stayed)[0][0], float)


def test_an_array_that_lost_its_header_and_an_empty_range_name_their_cures():
    assert "VSTACK" in evaluate("MRS_SCORE", Grid(UNITS), "Hazel", None, "Staff", "Sales")[0][1]
    assert "another sheet" in evaluate("MRS_SCORE", Grid([[None]], "Copy"), "Hazel")[0][1]
