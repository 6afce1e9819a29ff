"""What `solve` prints for long lists, no solution and the models that add to it, and how CSV and JSON spell it."""

import csv
import io
import json

import pytest

from xl_mrs import Table, analyze
from xl_mrs.cli.formats import csv_lines, json_lines, solve_output

TWINS = Table([2] * 30 + [3], [4] * 31)
SHOPS = Table([[1, 4], [4, 1], [4, 4]], [1, 1, 2], list("ABC"), prices={"x1": 1, "x2": 2})
FIRST, SECOND = (tuple(f"{letter}{number}" for number in range(300)) for letter in "AB")
RECORDS = [
    {"name": 'The "Old" Mill, Ltd', "mrs": FIRST, "score": 0.1 + 0.2, "proven": True},
    {"name": "two\nlines\r", "mrs": SECOND, "score": None, "proven": False},
    {"name": "=1+1", "mrs": FIRST, "score": -1.0, "proven": True},
    {"name": "Zoë", "mrs": (), "score": 1e-20, "proven": True},
]


def printed(form, table, model="bcc", units=None, ranges=False):
    result = analyze(table, model)
    return "".join(solve_output(form, result, [result[name] for name in units or table.names], ranges, 20))


def test_only_the_table_of_many_units_cuts_its_lists_short():
    table = printed("table", TWINS)
    assert table.count("19, 20, ... and 10 more") == 31
    assert table.endswith("more than 20 names are cut short. --format csv and --format json give them whole.\n")
    whole = ", ".join(TWINS.names[:30])
    assert whole in printed("table", TWINS, units=["31"])
    assert printed("csv", TWINS).count(whole) == 2 * 31
    assert "cut short" not in printed("table", SHOPS)


@pytest.mark.parametrize("ranges", [False, True])
def test_a_unit_with_no_solution_shows_no_number(ranges):
    arguments = SHOPS, "bcc super", ["C", "A"], ranges
    assert "C       no solution" in printed("table", *arguments)
    lacking, scored = csv.DictReader(printed("csv", *arguments).splitlines())
    assert [lacking[key] for key in ("score", "mrs", "target x1", "proven")] == ["", "", "", "True"]
    assert float(scored["score"]) == pytest.approx(4)
    unit = json.loads(printed("json", *arguments))["units"][0]
    assert [unit[key] for key in ("score", "mrs", "targets", "weights")] == [None, [], {}, None]


def test_prices_and_limits_add_their_own_keys():
    def first(model):
        return json.loads(printed("json", SHOPS, model))["units"][0]

    assert first("cost")["allocative_efficiency"] == pytest.approx(6 / 9)
    limited = first("bcc; x1/x2 = 1/2")
    assert limited["score"] == pytest.approx(6 / 9)
    assert limited["trade_offs"] == pytest.approx({"x1": 2 / 3 - 4, "x2": 8 / 3 - 1, "y1": 0})
    assert {"allocative_efficiency", "trade_offs"}.isdisjoint(first("bcc"))


def test_csv_keeps_each_value_in_its_cell_and_runs_no_formula():
    text = "".join(csv_lines(list(RECORDS[0]), RECORDS))
    assert list(csv.reader(io.StringIO(text, newline=""))) == [
        ["name", "mrs", "score", "proven"],
        ['The "Old" Mill, Ltd', ", ".join(FIRST), "0.30000000000000004", "True"],
        ["two\nlines\r", ", ".join(SECOND), "", "False"],
        ["'=1+1", ", ".join(FIRST), "-1.0", "True"],
        ["Zoë", "", "1e-20", "True"],
    ]


def test_json_is_the_same_with_long_lists_as_with_short_ones():
    for records in (RECORDS, []):
        text = "".join(json_lines({"model": "m"}, "rows", records))
        assert json.loads(text) == json.loads(json.dumps({"model": "m", "rows": records}))


def test_a_line_is_written_before_the_next_record_is_made():
    def records():
        yield RECORDS[0]
        raise AssertionError

    lines = csv_lines(["name"], records())
    assert "Mill" in next(lines) + next(lines)


def test_a_row_ends_with_its_labels_where_the_table_has_them():
    table = Table([1, 2, 1], [1, 1, 3], list("ABA"), period=[7, 7, 8], group=list("NSN"), no_peer=["B"])
    due = {"unit": "B", "period": "7", "group": "S", "no_peer": True}
    assert list(json.loads(printed("json", table))["units"][1].items())[-4:] == list(due.items())
    assert printed("csv", table).splitlines()[2].endswith(",B,7,S,True")
    assert due.keys().isdisjoint(json.loads(printed("json", SHOPS))["units"][0])
