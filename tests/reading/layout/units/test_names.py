import datetime

import pytest

from tests.reading.samples import cells_of, edited, read, refusal, with_column
from xl_mrs import MrsError, analyze, window

NAMES = ["Leeds", "York", "Bath"] * 2
ROWS = ("Leeds 2024", "York 2024", "Bath 2024", "Leeds 2023", "York 2023", "Bath 2023")


def panel(header="Year", periods=(2024.0, 2023.0), names=NAMES):
    body = ([name, periods[i // 3], 10.5 + i, 40.0 - i * i] for i, name in enumerate(names))
    return [["Branch", header, "(I)Staff", "(O)Loans"], *body]


@pytest.mark.parametrize("header", ["Year", "ANO", "Año", "年份", "Fiscal year", "t"])
def test_where_names_repeat_a_plain_period_is_used(header):
    table = read(panel(header))
    assert (table.names, table.panel.periods) == (ROWS, ("2023", "2024"))
    assert table.notes == (f'The period was read from column "{header}" (B).',)


@pytest.mark.parametrize(
    ("header", "options"),
    [("(Period)When", {}), ("(period)", {}), ("When", {"period": "B"}), ("When", {"inputs": "Staff, (Period)When"})],
)
def test_a_period_that_is_stated(header, options):
    assert read(panel(header), **options).names == ROWS


@pytest.mark.parametrize(
    ("header", "periods"),
    [
        ("When", (datetime.datetime(2024, 2, 1), datetime.datetime(2023, 12, 15))),
        ("When", ("01/02/2024", "15/12/2023")),
        ("When", ("Q1 2024", "Q4 2023")),
        ("Date", (45323.0, 45275.0)),  # as a formula sees dates
    ],
)
def test_dates_are_periods_in_order_of_time(header, periods):
    assert read(panel(header, periods)).panel.period_of_row.tolist() == [1, 1, 1, 0, 0, 0]


def test_ambiguous_dates_are_refused_only_where_their_order_counts():
    periods = ("01/02/2024", "02/01/2024")
    assert cells_of(refusal(read, panel("Date", periods))) == ["B5"]
    pooled = read(panel("(Period)", periods, "ABCDEF"))
    with pytest.raises(MrsError, match="B5"):
        pooled.as_panel()


@pytest.mark.parametrize("header", ["Year", "(Period)Year"])
def test_distinct_names_are_pooled_unless_the_period_is_given(header):
    rows = panel(header, names="ABCDEF")
    table = read(rows)
    assert (table.names, table.panel, table.period[0]) == (tuple("ABCDEF"), None, "2024")
    assert read(rows, period="Year").names[0] == "A 2024"


def test_a_table_that_only_looks_like_a_panel_is_told_of_the_option():
    assert "`period`" in read(panel("Wave", names="ABCDEF")).notes[-1]
    assert "`period`" in str(refusal(read, panel("Wave")))


def test_row_numbers_are_no_names_once_the_period_is_given():
    rows = with_column(panel(), 0, ["No.", *map(float, range(6))])
    assert '"Branch" (B) repeats from period to period' in read(rows).notes[-1]
    assert read(rows, period="Year").names == ROWS


def test_the_names_may_stand_last_or_beside_a_region():
    assert read([row[::-1] for row in panel()]).names == ROWS
    assert read(with_column(panel(), 0, ["Region", *"NNSNNS"])).names == ROWS


def test_a_unit_twice_in_a_period_is_refused_with_both_cells():
    assert str(refusal(read, edited(panel(), (3, 0, "Leeds")))).startswith('A4: "Leeds 2024" stands in A2 too')


def test_a_missing_period_is_refused():
    assert cells_of(refusal(read, edited(panel(), (2, 1, None)))) == ["B3"]


def test_year_and_quarter_make_one_period():
    rows = [["DMU", "Year", "Quarter", "(I)x", "(O)y"]]
    rows += [[name, year, q, 1.0, 2.0] for year in (2024.0, 2023.0) for q in ("Q2", "Q1") for name in "AB"]
    assert read(rows).panel.periods == ("2023 Q1", "2023 Q2", "2024 Q1", "2024 Q2")


def test_labels_that_stand_once_for_a_run_of_rows_are_carried_down():
    years = edited(panel("(Period)"), *((row, 1, None) for row in (2, 3, 5, 6)))
    assert read(years).names == ROWS
    header, *body = panel()
    names = edited([header, *sorted(body)], *((row, 0, None) for row in (2, 4, 6)))
    table = read(names)
    assert (sorted(table.names), table.notes[0][:10]) == (sorted(ROWS), "Each blank")


def test_with_no_names_the_units_are_in_one_order_in_each_period():
    table = read([row[1:] for row in panel()], period="Year")
    assert table.names[2:4] == ("3 2024", "1 2023")
    assert "same order" in table.notes[0]


def test_periods_may_be_the_units():
    rows = [["(Period)Year", "(I)x", "(O)y"], [2021.0, 1.0, 2.0], [2022.0, 3.0, 5.0]]
    assert (read(rows).names, read(rows).period) == (("2021", "2022"), None)


@pytest.mark.parametrize(
    ("header", "periods"),
    [
        ("Years", (2024.0, 2023.0)),
        ("Ano de referência", (2024.0, 2023.0)),
        ("time", (2.0, 1.0)),
        ("时间", ("2024年", "2023年")),
        ("Data", (45323.0, 45275.0)),
    ],
)
def test_a_doubtful_header_is_the_period_if_its_values_agree(header, periods):
    assert read(panel(header, periods)).panel.period_of_row.tolist() == [1, 1, 1, 0, 0, 0]


def test_the_period_that_is_given_is_not_the_name_too():
    rows = [["Year", "(I)x", "(O)y"], [2021.0, 1.0, 2.0], [2022.0, 3.0, 5.0]]
    assert read(rows, period="Year").names == ("1 2021", "1 2022")


def test_a_column_tagged_as_the_period_is_not_taken_for_the_names():
    table = read(
        [["Branch", "(Period)Year", "(I)x", "(O)y"], ["Leeds", 2023.0, 10.0, 100.0], ["Leeds", 2024.0, 10.0, 120.0]]
    )
    assert table.names == ("Leeds 2023", "Leeds 2024")
    assert any('add "global"' in note for note in analyze(table).notes)
    assert not any('add "global"' in note for note in window(table, width=2).notes)


def test_periods_that_have_to_serve_as_names_get_a_note():
    rows = [[2022.0, "Ann", 10.0, 90.0], [2023.0, "Ann", 10.0, 100.0], [2024.0, "Bob", 10.0, 120.0]]
    table = read([["(Period)Year", "Manager", "(I)x", "(O)y"], *rows])
    assert table.names == ("2022", "2023", "2024")
    assert any("marked as the period, but is used as the names" in note for note in table.notes)


def test_years_saved_with_a_decimal_are_plain_years_and_may_be_named_either_way():
    rows = [
        ["Shop", "Year", "(I)x", "(O)y"],
        *([name, year, "1", "2"] for year in ("2023.0", "2024.0") for name in "AB"),
    ]
    assert read(rows).names == ("A 2023", "B 2023", "A 2024", "B 2024")
    assert analyze(read(rows, exclude="B 2023.0"))["A 2024.0"].row == 1


def test_a_period_keeps_its_decimals_beside_one_that_needs_them():
    assert read(panel("(Period)Time", ("9.00", "9.30"))).panel.periods == ("9.00", "9.30")
