"""CSV and JSON that are written a line at a time read back as the records that they were."""

import csv
import io
import json

from xl_mrs.cli.formats import csv_lines, json_lines

FIRST, SECOND = (tuple(f"{letter}{number}" for number in range(300)) for letter in "AB")
RECORDS = [
    {"name": 'The "Old" Mill, Ltd', "mrs": FIRST, "score": 0.1 + 0.2, "proven": True},
    {"name": "two\nlines\r", "mrs": SECOND, "score": None, "proven": False},
    {"name": "=1+1", "mrs": FIRST, "score": -1.0, "proven": True},
    {"name": "Zoë", "mrs": (), "score": 1e-20, "proven": True},
]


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
