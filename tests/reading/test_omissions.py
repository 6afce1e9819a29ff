import pytest

from tests.reading.samples import (
    CLEAN,
    NAMES,
    NUMBERS,
    TOTALS,
    assert_clean,
    cells_of,
    edited,
    read,
    refusal,
    with_column,
)
from xl_mrs.formulas import evaluate
from xl_mrs.reading.grid import UNCALCULATED, CellError, Grid


@pytest.mark.parametrize("gap", [None, "", "-", "–", "n/a", "NA", "..", ":", "s/d", CellError("#N/A")])
def test_a_missing_value(gap):
    rows = edited(CLEAN, (2, 3, gap))
    assert "`missing=" in str(refusal(read, rows))
    zero, drop = read(rows, missing="zero"), read(rows, missing="Drop")
    assert (zero.outputs[1, 0], zero.notes) == (0, ('Missing, and counted as 0: D3 ("Zürich").',))
    assert (drop.names, drop.origin.rows) == (("Leeds", "York", "Bath"), [2, 4, 5])
    assert drop.notes == ('Left out, since a value is missing: "Zürich".',)


@pytest.mark.parametrize("fault", ["12 kg", "inf", CellError("#DIV/0!"), UNCALCULATED, True])
@pytest.mark.parametrize("rule", ["zero", "drop"])
def test_a_fault_is_no_missing_value(fault, rule):
    assert cells_of(refusal(read, edited(CLEAN, (2, 3, fault)), missing=rule)) == ["D3"]


def test_a_heading_is_not_made_a_unit_of_zeros():
    rows = [*CLEAN[:3], ["South"], *CLEAN[3:]]
    assert cells_of(refusal(read, rows, missing="zero")) == ["B4"]
    assert read(rows, missing="drop").names == NAMES


@pytest.mark.parametrize("exclude", ["york, Bath, UK", ["York", "Bath, UK"]])
def test_excluded_units_may_have_bad_cells(exclude):
    table = read(edited(CLEAN, (3, 1, "closed"), (4, 0, "Bath, UK")), exclude=exclude)
    assert (table.values.tolist(), table.notes) == (NUMBERS[:2], ('Left out, as was asked: "York" and "Bath, UK".',))


def test_totals_are_known_before_any_unit_is_excluded():
    assert read([*CLEAN, ["Total", *TOTALS]], exclude="Zürich").names == ("Leeds", "York", "Bath")


def test_numbered_units_keep_their_numbers():
    assert read([row[1:] for row in CLEAN], exclude="2").names == ("1", "3", "4")


def test_in_a_panel_a_unit_goes_whole_or_for_one_period():
    rows = [["DMU", "(Period)", "(I)x", "(O)y"], *([name, year, 1.0, 2.0] for year in (1.0, 2.0) for name in "ABC")]
    assert read(edited(rows, (4, 0, "a")), exclude="A, B 2").names == ("B 1", "C 1", "C 2")


def test_of_two_names_that_differ_only_in_case_the_one_that_was_typed_goes():
    assert read(edited(CLEAN, (2, 0, "LEEDS")), exclude="LEEDS").names == ("Leeds", "York", "Bath")


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"exclude": "Yorke"}, 'Did you mean "York"'),
        ({"exclude": NAMES}, "Every unit"),
        ({"missing": "mean"}, "zero or drop"),
    ],
)
def test_what_cannot_be_done_is_refused(options, words):
    assert words in str(refusal(read, CLEAN, **options))


def test_a_code_for_a_missing_value_gets_a_note_unless_losses_are_usual():
    rows = edited(CLEAN, (2, 3, -999.0))
    assert read(rows).notes[0].startswith('"-999" (D3) was read as a number')
    assert read(edited(rows, (1, 3, -20.0))).notes == ()


@pytest.mark.parametrize("header", ["(NoPeer)", "(nopeer)Plan", "[No peer] Plan", "Plan (NoPeer)"])
@pytest.mark.parametrize("flags", [["yes", None, "X", "No"], [True, False, "TRUE", "false"], [1.0, 0.0, "1.0", " "]])
@pytest.mark.parametrize("position", [0, 2, 4])
def test_a_column_marks_the_units_that_are_no_peers(header, flags, position):
    table = read(with_column(CLEAN, position, [header, *flags]))
    assert_clean(table)
    assert table.no_peer == ("Leeds", "York")


def test_any_other_value_in_that_column_is_refused_unless_its_unit_is_left_out():
    rows = with_column(CLEAN, 4, ["(NoPeer)", "yes", "maybe", 2.0, None])
    assert cells_of(refusal(read, rows)) == ["E3", "E4"]
    assert read(rows, exclude="Zürich, York").no_peer == ("Leeds",)
    assert "Give it one role" in str(refusal(read, rows, group="E"))


def test_the_tag_counts_among_the_inputs_and_adds_to_the_names():
    rows = with_column(CLEAN, 4, ["Plan", None, None, None, "x"])
    assert read(rows, inputs="(NoPeer)Plan").no_peer == ("Bath",)
    table = read(rows, inputs="Staff, (NoPeer)Plan", outputs="Loans", no_peer="leeds")
    assert (table.input_names, table.no_peer) == (("Staff",), ("Leeds", "Bath"))


def test_units_that_are_no_peers_are_named_as_those_to_leave_out():
    rows = [["Year", *CLEAN[0]], *([year, *row] for year in (2024.0, 2025.0) for row in CLEAN[1:])]
    assert read(rows, no_peer="Leeds, york 2025").no_peer == ("Leeds 2024", "Leeds 2025", "York 2025")
    assert 'Did you mean "Leeds"?' in str(refusal(read, rows, no_peer="Leds"))


@pytest.mark.parametrize(("header", "inputs"), [("(NoPeer)Plan", None), ("Plan", "(NoPeer)Plan")])
def test_the_tag_reaches_a_formula(header, inputs):
    rows = [["Unit", "(I)Staff", "(O)Loans", header], ["A", 2.0, 2.0, None], ["B", 1.0, 2.0, True]]
    assert evaluate("MRS", Grid(rows), "B", "ccr", inputs) == [["A"]]


@pytest.mark.parametrize("total", [["Sector", 24.0, 18.0], ["Sector", 27.0, 27.0], ["Total", 24.0, 18.0]])
@pytest.mark.parametrize("by_tag", [True, False])
def test_a_total_is_known_whether_or_not_it_counts_a_row_that_is_no_peer(total, by_tag):
    units = zip("ABCDEF", (1.0, 2.0, 4.0, 5.0, 3.0, 9.0), (2.0, 3.0, 1.0, 3.5, 4.0, 4.5), strict=True)
    rows = [["Name", "(I)x", "(O)y", "(NoPeer)" * by_tag], *map(list, units), ["Plan", 3.0, 9.0, "x" * by_tag], total]
    table = read(rows, no_peer=None if by_tag else "plan")
    assert (table.names, table.no_peer) == ((*"ABCDEF", "Plan"), ("Plan",))


def test_a_row_that_is_no_peer_is_scored_though_it_is_the_mean():
    rows = [["Name", "(I)x", "(O)y"], ["A", 1.0, 2.0], ["B", 2.0, 7.0], ["C", 6.0, 3.0], ["Average", 3.0, 4.0]]
    assert (read(rows).names, read(rows, no_peer="Average").no_peer) == (tuple("ABC"), ("Average",))
