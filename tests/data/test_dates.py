import datetime
import random

import pytest

from xl_mrs.data.dates import AmbiguousDatesError, is_date, places_in_time


@pytest.mark.parametrize(
    "periods",
    [
        "-1 | 2 | 2.5 | 10",
        "2020.25 | 2020.5 | 2021",
        "2020.9 | 2020.10 | 2021.1",
        "2020.09 | 2020.1 | 2020.11",
        "9.2020 | 10.2020 | 1.2021",
        "45291 | 45292 | 45323",
        "2023-12-15 | 2024-01-03 | 2024-01-03 09:30:00 | 2024-01-03T14:00:00Z",
        "2023/9/30 | 2023/10/1 | 2024/1/2",
        "15/12/2023 | 03/01/2024 | 01/02/2024",
        "12/15/2023 | 1/3/2024 | 2/1/2024",
        "12/15/2023 9:00 AM | 12/15/2023 1:00 PM",
        "31.12.99 | 31.03.21 | 30.06.21",
        "01/01/2021 | 01/02/2021 | 01/01/2022",
        "15-Dec-23 | 3-Jan-24 | 1-Feb-24",
        "December 15, 2023 | Jan 3rd, 2024 | 1 February 2024",
        "Dec-23 | Jan-24 | Feb-24",
        "dez/2023 | fev/2024 | 1 de março de 2024 | Mai 2024 | août 2024",
        "9/2023 | 10/2023 | 1/2024",
        "2023-9 | 2023-10 | 2024-1",
        "2023M9 | 2023M10 | 2024M1",
        "2023年9月 | 2023年10月 | 2024年1月2日",
        "2023年第四季度 | 2024年第一季度",
        "Q4 2023 | 2024Q1 | 2Q24 | 24Q3 | 4th quarter 2024",
        "H2 2023 | H1 2024",
        "FY99 | FY2009 | FY21",
        "1999/00 | 2011/12 | 2012/13",
        "1999-2000 | 2000-2001",
        "99/00 | 11/12 | 19/20",
        "Jan | Feb | Oct | Dec",
    ],
)
def test_periods_are_put_in_order_of_time(periods):
    ordered = periods.split(" | ")
    assert places_in_time(ordered[::-1]) == list(range(len(ordered)))[::-1]


@pytest.mark.parametrize("form", ["%Y-%m-%d", "%d/%m/%Y", "%m/%d/%Y", "%d.%m.%y", "%d %b %Y", "%B %d, %Y", "%Y%m%d"])
def test_any_dates_are_ordered_rightly_or_refused(form):
    draw = random.Random(0)
    ordered = 0
    for _ in range(100):
        days = draw.sample(range(700), 3)
        dates = [(datetime.date(2023, 1, 1) + datetime.timedelta(day)).strftime(form) for day in days]
        try:
            assert places_in_time(dates) == [sorted(days).index(day) for day in days]
            ordered += 1
        except AmbiguousDatesError:
            assert all(int(date[:2]) <= 12 and int(date[3:5]) <= 12 for date in dates)
    assert ordered > 80


@pytest.mark.parametrize("periods", [["01/02/2024", "02/01/2024"], ["21-03-31", "22-03-30"], ["21-Dec", "22-Jan"]])
def test_dates_that_could_be_in_either_order_are_refused(periods):
    with pytest.raises(AmbiguousDatesError, match="full year first"):
        places_in_time(periods)


def test_a_fiscal_year_of_months_keeps_its_order():
    assert places_in_time(["Nov", "Dec", "Jan", "Feb"]) == [0, 1, 2, 3]


@pytest.mark.parametrize("periods", [["before", "after"], ["2021", "2022e"], ["P2", "P1"], ["1", "nan"], ["-", "*"]])
def test_other_words_have_no_order(periods):
    assert places_in_time(periods) is None


def test_only_a_plain_date_is_one():
    assert all(map(is_date, ["2024-01-31", "Jan 2024", "2024Q1", "31/01/2024"]))
    assert not any(map(is_date, ["May", "T1", "10-20", "Leeds 2024", "2024", "1-2-3"]))
