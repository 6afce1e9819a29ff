"""Years that make no panel are never read as one year, or as further variables, in silence."""

import pytest

from tests.reading.samples import CLEAN, HEADER, PLAIN, ROLES, UNITS, read, refusal, write_xlsx
from xl_mrs import read_table
from xl_mrs.reading.layout.years import make_a_panel, split_period

LATER = [[name, staff + 1, rent + 2, loans + 3] for name, staff, rent, loans in UNITS]


def test_a_sheet_for_each_year_needs_its_inputs_and_outputs(tmp_path):
    path = write_xlsx(tmp_path / "a.xlsx", FY2023=[PLAIN, *UNITS], FY2024=[PLAIN, *LATER])
    assert "as the years of one panel, each needs the same inputs and outputs" in str(refusal(read_table, path))
    assert read_table(path, **ROLES).panel.periods == ("2023", "2024")


@pytest.mark.parametrize(
    ("title", "stem", "period"),
    [
        *(
            (title, "Staff", "2023")
            for title in ("Staff_2023", "2023 Staff", "Staff (FY2023)", "Staff2023", "2023年Staff")
        ),
        *((title, "", "2023") for title in ("2023.0", "2023年", "2023 [YR2023]", "2023*", "２０２３")),
        *(
            (title, "", title)
            for title in ("Q1 2024", "2024Q1", "2019/20", "2019年3月", "Jan-24", "2024-01-31", "FY23")
        ),
        ("Sales Mar 2024", "Sales", "Mar 2024"),
        ("shops_2024_01", "shops", "2024-01"),
        ("Sales (2015 prices) 2023", "Sales (2015 prices)", "2023"),
        ("Market 2020", "Market", "2020"),
        ("Out 2020", "Out", "2020"),
        ("CO2 2020 (t)", "CO2 (t)", "2020"),
        ("Staff, year 2", "Staff", "2"),
        *((title, title, "") for title in ("Sheet1", "Year", "x12023", "Staff")),
    ],
)
def test_the_period_in_a_title(title, stem, period):
    assert split_period(title) == (stem, period)


@pytest.mark.parametrize(("header", "sheet"), [(HEADER, "FY2023"), (PLAIN, None)])
def test_one_year_of_several_is_read_with_a_note(tmp_path, header, sheet):
    path = write_xlsx(tmp_path / "a.xlsx", FY2023=CLEAN, FY2024=[header, *LATER])
    assert read_table(path, sheet).notes[0].startswith('Only sheet "FY2023" was read, and not "FY2024"')


@pytest.mark.parametrize("years", [("2023", "2024"), ("23", "24")])
def test_years_that_are_joined_get_a_warning(tmp_path, years):
    first, second = ([HEADER[0], *(f"{text} {year}" for text in HEADER[1:])] for year in years)
    path = write_xlsx(tmp_path / "a.xlsx", Old=[first, *UNITS], New=[second, *LATER])
    assert make_a_panel() in read_table(path, join_sheet="New").notes[-1]


def test_sheets_that_are_named_like_years_get_a_warning_in_a_join(tmp_path):
    staff, rent, loans = ([[row[0], row[column]] for row in CLEAN] for column in (1, 2, 3))
    path = write_xlsx(tmp_path / "a.xlsx", In2023=staff, In2024=rent, Out2024=loans)
    assert make_a_panel() in read_table(path, join_sheet=["In2024", "Out2024"]).notes[-1]
    assert len(read_table(path, "In2024", join_sheet="Out2024").notes) == 1


@pytest.mark.parametrize(
    "rows",
    [
        [[2023.0], *CLEAN, [], [2024.0], HEADER, *LATER],
        [HEADER, ["Year 2023"], *UNITS, ["Year 2024"], *LATER],
        [[*left, None, *right] for left, right in zip(CLEAN, [HEADER, *LATER], strict=True)],
    ],
    ids=["a header each", "one header", "side by side"],
)
def test_a_block_for_each_year_is_refused(rows):
    assert make_a_panel() in str(refusal(read, rows))


def test_the_cure_makes_a_panel():
    rows = [[*HEADER, "When"], *([*unit, 2023.0] for unit in UNITS), *([*unit, 2024.0] for unit in LATER)]
    assert read(rows, period="When").panel.periods == ("2023", "2024")
