"""A shape that is not read is refused with its cause, and with a cure that works."""

import pytest

from tests.reading.samples import CLEAN, HEADER, NUMBERS, PLAIN, ROLES, UNITS, read, refusal, write_xlsx
from xl_mrs import read_table


@pytest.mark.parametrize(
    ("header", "titles", "options"),
    [(HEADER, ([], []), {}), (PLAIN, (["Inputs"], ["Outputs"]), {}), (PLAIN, ([], []), ROLES)],
)
def test_inputs_above_outputs(tmp_path, header, titles, options):
    rows = [header, *UNITS]
    inputs, outputs = [titles[0], *(row[:3] for row in rows)], [titles[1], *(row[::3] for row in rows)]
    assert "The outputs stand below the inputs" in str(refusal(read, [*inputs, [], *outputs], **options))
    path = write_xlsx(tmp_path / "cured.xlsx", Inputs=inputs, Outputs=outputs)
    assert read_table(path, join_sheet="Outputs", **options).values.tolist() == NUMBERS


@pytest.mark.parametrize(("header", "options"), [(HEADER, {}), (PLAIN, ROLES)])
def test_a_row_for_each_value_is_read_once_its_variables_are_tagged_or_given(header, options):
    def long_form(header):
        rows = [[unit[0], header[column], unit[column]] for unit in UNITS for column in (1, 2, 3)]
        return [["Branch", "Variable", "Value"], *rows]

    assert str(refusal(read, long_form(PLAIN))).startswith('The table is in long form: column "Value" (C)')
    assert read(long_form(header), **options).values.tolist() == NUMBERS


def test_one_variable_beside_categories_is_no_long_form():
    rows = [[name, "NS"[n % 2], "AB"[n // 2], staff] for n, (name, staff, *_) in enumerate(CLEAN[1:])]
    assert "name both files" in str(refusal(read, [["Branch", "Area", "Kind", "Staff"], *rows]))
