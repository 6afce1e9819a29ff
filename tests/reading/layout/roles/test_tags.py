"""A heading over several columns stands for all of them, or is refused."""

import pytest

from tests.reading.samples import NUMBERS, PLAIN, UNITS, assert_clean, read, refusal
from xl_mrs.reading import table_from_grid
from xl_mrs.reading.grid import Grid

HEADED = [[None, "Resources", None, "Work"], PLAIN, *UNITS]
TAGGED = [[None, "(I)Resources", None, "(O)Work"], PLAIN, *UNITS]


def merged(rows, **options):
    return table_from_grid(Grid(rows, merges=[(1, 2, 3)]), **options)


def test_a_merged_heading_that_is_named_or_tagged_gives_all_its_columns():
    assert_clean(merged(HEADED, inputs="Resources", outputs="Work"))
    assert_clean(merged(TAGGED))


def test_a_heading_and_a_header_may_be_named_together():
    assert_clean(merged(HEADED, inputs="resources", outputs="Loans"), "above the table")


def test_the_other_roles_take_a_heading_too():
    assert merged(HEADED, inputs="Resources", outputs="Work", fixed="Resources").fixed == ("Staff", "Rent")
    assert merged(HEADED, inputs="Resources", outputs="Work", fixed="Rent").fixed == ("Rent",)
    assert merged(HEADED, inputs="Loans", outputs="Staff,Rent", bad="Resources").bad == ("Staff", "Rent")


def test_a_merged_header_with_no_titles_under_it():
    rows = [["Branch", "Resources", None, "Loans"], *UNITS]
    assert merged(rows, inputs="Resources", outputs="Loans").values.tolist() == NUMBERS
    assert merged(rows, inputs="B", outputs="D").variables == ("Resources", "Loans")


def test_a_header_counts_before_a_heading_of_the_same_name():
    rows = [[None, "Staff", None, None], PLAIN, *UNITS]
    assert merged(rows, inputs="Staff", outputs="Loans").variables == ("Staff", "Loans")


@pytest.mark.parametrize(("rows", "options"), [(HEADED, {"inputs": "Resources", "outputs": "Work"}), (TAGGED, {})])
def test_where_no_merge_can_be_seen_the_columns_are_asked_for(rows, options):
    (problem,) = refusal(read, rows, **options).problems
    assert problem.cell == "B1"
    assert 'may stand for "Staff" (B) and "Rent" (C)' in problem.text


def test_years_under_a_merged_heading_get_their_warning():
    table = merged([["Branch", "(I)Staff", None, "(O)Loans"], [None, 2023.0, 2024.0, 2024.0], *UNITS])
    assert table.input_names == ("Staff 2023", "Staff 2024")
    assert any("The years stand side by side" in note for note in table.notes)
