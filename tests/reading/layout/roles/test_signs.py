import pytest

from tests.reading.samples import (
    CLEAN,
    HEADER,
    NUMBERS,
    PLAIN,
    ROLES,
    UNITS,
    assert_clean,
    cells_of,
    read,
    refusal,
    with_column,
)
from xl_mrs.reading import table_from_grid
from xl_mrs.reading.grid import Grid
from xl_mrs.reading.layout.headers import header_row

UNTAGGED = [PLAIN, *UNITS]
GAPPED = with_column(UNTAGGED, 3, [None] * 5)
NUMBERED = ("1", "2", "3", "4")


@pytest.mark.parametrize(
    "header",
    [
        ["(I)Staff", "(I)Rent", "(O)Loans"],
        ["Staff (i)", "Rent(I)", " Loans (o) "],
        ["{I}Staff", "Rent {i}", "Loans{O}"],
        ["[I] Staff", "( I ) Rent", "（O）Loans"],
        ["Staff\n(input)", "Rent (Input)", "(OUTPUT) Loans"],
    ],
)
def test_tags_need_no_note(header):
    assert_clean(read([["Branch", *header], *UNITS]))


@pytest.mark.parametrize(
    "variables",
    [
        ("Input 1", "Input 2", "Output 1"),
        ("I1", "I2", "O1"),
        ("x1", "X2", "y"),
        ("x₁", "x₂", "y₁"),
        ("Staff (x1)", "Rent (I2)", "Loans (y1)"),
        ("input_staff", "input_rent", "output_loans"),
        ("Input: staff", "Rent input", "Output"),
    ],
)
def test_headers_that_name_their_role(variables):
    assert_clean(read([["Branch", *variables], *UNITS]), "from the headers' names", variables=variables)


@pytest.mark.parametrize("header", [["X", "Y", "Sales"], ["Land", "Input cost", "Output value"]])
def test_a_chance_word_gives_no_role(header):
    assert "No column is marked" in str(refusal(read, [["Site", *header], *UNITS]))


@pytest.mark.parametrize(
    "rows",
    [
        [[None, "Inputs", None, "Outputs"], *UNTAGGED],
        [[None, "Input variables", None, "OUTPUT:"], *UNTAGGED],
        [[None, "(I)", "(I)", "(O)"], *UNTAGGED],
        [["Branch", "Inputs", None, "Outputs"], [None, *PLAIN[1:]], *UNITS],
        [PLAIN, ["Role", "input", "input", "output"], *UNITS],
        [[None, "Inputs", None, None, "Outputs"], *GAPPED],
    ],
)
def test_a_band(rows):
    assert_clean(read(rows), 'Inputs: "Staff" (B) and "Rent" (C). Outputs: "Loans"')


def test_a_band_over_years():
    rows = [[None, "Inputs", None, "Outputs"], ["Branch", 2021.0, 2022.0, 2023.0], *UNITS]
    assert_clean(read(rows), "labels in row 1", "`period`", variables=("2021", "2022", "2023"))


def test_a_band_ends_with_its_merged_cell_or_its_own_label():
    rows = with_column(UNTAGGED, 4, ["Age", 3.0, 9.0, 4.0, 4.0])
    merged = Grid([[None, "Inputs", "Outputs"], *rows], merges=[(1, 3, 4)])
    assert table_from_grid(merged).output_names == ("Rent", "Loans")
    assert_clean(read([[None, "Input", "Input", "Output"], *rows]), "labels", 'Not used: column "Age" (E)')


def test_a_label_that_may_be_centred_is_refused():
    error = refusal(read, [[None, None, "Inputs", "Outputs"], *UNTAGGED])
    assert cells_of(error) == ["C1"]
    assert '"Staff" (B)' in str(error)
    assert cells_of(refusal(read, [[None, "Inputs", "Outputs"], *(row[1:] for row in UNTAGGED)])) == ["B1"]


def test_an_empty_column_parts_inputs_from_outputs():
    assert_clean(read(GAPPED), "the empty column")
    assert_clean(read([row[1:] for row in GAPPED]), "the empty column", "numbered from 1", names=NUMBERED)


def test_a_bad_column_in_an_inferred_block_is_refused_and_not_dropped():
    rows = with_column(GAPPED, 3, ["Area", "n/a", None, 4.0, "?"])
    assert cells_of(refusal(read, rows)) == ["D2", "D3", "D5"]
    rows = with_column(GAPPED, 3, ["Area", "3 ha", "2.5 ha", 4.0, "9ha"])
    assert cells_of(refusal(read, rows)) == ["D2", "D3", "D5"]


def test_a_table_beside_the_table_is_not_its_outputs():
    side = [["Region", "Target"], ["North", 5.0], ["South", 6.0], ["East", 2.0], ["West", 3.0]]
    rows = [[*row, None, *other] for row, other in zip(UNTAGGED, side, strict=True)]
    assert "No column is marked" in str(refusal(read, rows))


@pytest.mark.parametrize(
    "column",
    [
        ["ID", 7.0, 3.0, 41.0, 5.0],
        ["Store no.", 7.0, 3.0, 41.0, 5.0],
        ["(ID)", 7.0, 3.0, 41.0, 5.0],
        ["Depot code", 7.0, 3.0, 41.0, 5.0],
        ["Filiale", "07", "03", "41", "05"],
    ],
)
def test_an_id_column_is_never_a_variable(column):
    assert read(with_column([row[1:] for row in GAPPED], 0, column)).values.tolist() == NUMBERS
    assert_clean(read(with_column(GAPPED, 1, column)), "the empty column", "Not used")


@pytest.mark.parametrize("numbers", [[1.0, 2.0, 5.0, 9.0], [4711.0, 1203.0, 9000.0, 1500.0]])
def test_a_column_that_may_be_an_id_is_refused(numbers):
    rows = with_column([row[1:] for row in GAPPED], 0, ["Filiale", *numbers])
    assert '"Filiale" (A) could be a variable or the units\' numbers' in str(refusal(read, rows))


@pytest.mark.parametrize(
    "header",
    [
        "Rent (OGood)",
        "(nd) Rent",
        "(UO)Rent",
        "(0)Rent",
        "(l)Rent",
        "(I Rent",
    ],
)
def test_other_programs_tags_are_refused_by_name(header):
    error = refusal(read, [["Branch", "(I)Staff", header, "(O)Loans"], *UNITS])
    assert cells_of(error) == ["C1"]
    assert f"The tag {header.replace('Rent', '').strip()} is not supported" in str(error)


def test_an_unsupported_tag_is_named_even_where_no_input_is_left():
    assert cells_of(refusal(read, [["Branch", "(ND)Staff", "(ND)Rent", "(O)Loans"], *UNITS])) == ["B1", "C1"]


def test_a_unit_of_measure_is_no_tag():
    assert_clean(read(with_column(CLEAN, 4, ["Length (in)", 1.0, 2.0, 2.0, 3.0])), '"Length (in)" (E)')


def test_a_column_has_one_role():
    assert cells_of(refusal(read, [["Branch", "(I)Staff (O)", *HEADER[2:]], *UNITS])) == ["B1"]
    assert "given twice" in str(refusal(read, UNTAGGED, inputs="Staff", outputs="B"))


def test_without_roles_the_columns_of_numbers_are_listed():
    message = str(refusal(read, UNTAGGED))
    assert '"Staff" (B), "Rent" (C) and "Loans" (D). Put (I) in' in message
    assert "marked as an output." in str(refusal(read, [["Branch", "(I)Staff", "Rent", "Loans"], *UNITS]))


@pytest.mark.parametrize("header", [PLAIN, ["Branch", "(O)Staff", "Rent ", "(I)Loans"]])
@pytest.mark.parametrize(
    ("inputs", "outputs"),
    [
        ("Staff,Rent", "Loans"),
        (" sTAFF ; r ent,", "LOANS"),
        (["Staff", "C"], ("d",)),
        ("B:C", "$D"),
        ('"Staff", C', "D"),
    ],
)
def test_roles_by_header_or_letter_overrule_tags(header, inputs, outputs):
    notes = [] if header == PLAIN else ['"Staff" (B) is tagged otherwise', '"Loans" (D) is tagged otherwise']
    assert_clean(read([header, *UNITS], inputs=inputs, outputs=outputs), *notes)


def test_letters_are_the_sheets_own():
    table = table_from_grid(Grid(UNTAGGED, "Data", top=5, left=26), inputs="AA,AB", outputs="AC")
    assert_clean(table)
    assert (table.origin.rows, table.origin.columns, table.origin.name_column) == (
        [6, 7, 8, 9],
        ["AA", "AB", "AC"],
        "Z",
    )


def test_a_header_counts_before_a_letter():
    assert_clean(read([["Branch", "D", "A", "B"], *UNITS], inputs="D,A", outputs="B"), variables=("D", "A", "B"))


def test_headers_with_commas_can_be_named():
    variables = ("Cost, staff", "Cost", "Loans; net, new")
    table = read([["Branch", *variables], *UNITS], inputs="cost,staff, Cost", outputs="Loans; net, new")
    assert_clean(table, variables=variables)


@pytest.mark.parametrize(("inputs", "outputs"), [("2021, 2022", [2023.0]), ("B,C", "D")])
def test_headers_that_are_years(inputs, outputs):
    rows = [["Branch", 2021.0, 2022.0, 2023.0], *UNITS]
    assert_clean(read(rows, inputs=inputs, outputs=outputs), "side by side", variables=("2021", "2022", "2023"))


def test_letters_serve_a_table_with_no_header():
    table = read(UNITS, inputs="B,C", outputs="D")
    assert_clean(table, "No header was found", variables=("Column B", "Column C", "Column D"))
    assert cells_of(refusal(read, [["Ely", "n/a", None, "?"], *UNITS], inputs="B,C", outputs="D")) == ["B1", "C1", "D1"]


def test_one_role_may_be_left_to_the_tags():
    assert_clean(read(CLEAN, inputs=ROLES["inputs"]), 'marks were taken: "Loans" (D)')
    assert "Give both" in str(refusal(read, UNTAGGED, outputs="Loans"))


def test_unknown_headers_are_all_reported():
    first, second = refusal(read, UNTAGGED, inputs="Staf", outputs="Age").problems
    assert first.text == 'No column is called "Staf". Did you mean "Staff"?'
    assert 'The headers are "Branch" (A), "Staff" (B)' in second.text


def test_a_repeated_header_must_be_given_by_letter():
    rows = [["Branch", "Staff", "Staff", "Loans"], *UNITS]
    assert "heads columns B and C" in str(refusal(read, rows, inputs="Staff", outputs="Loans"))


@pytest.mark.parametrize("rows", [CLEAN, UNTAGGED, [["Branch", "(I)Staff", "Rent", "Loans"], *UNITS]])
def test_the_header_row_is_found_with_or_without_tags(rows):
    assert header_row(Grid([["Branches"], ["Year", 2024.0], [], *rows], top=3)) == 6
    assert "no table" in str(refusal(header_row, Grid([["Branches"]])))


BAND = [None, "Inputs", None, "Outputs"]
FRACTIONS = [1.0, 0.5, 0.75, 0.5]


@pytest.mark.parametrize("header", ["Efficiency", "CCR score", "λ", "Weighted output"])
@pytest.mark.parametrize("above", [[BAND], []], ids=["band", "gap"])
def test_an_earlier_analysis_is_not_taken_for_an_output(above, header):
    rows = with_column(UNTAGGED, 4, [header, *FRACTIONS])
    error = refusal(read, [*above, *rows] if above else with_column(rows, 4, [None] * 5))
    assert f'"{header}"' in str(error)
    assert "could be a variable or part of an earlier analysis" in str(error)


@pytest.mark.parametrize("header", ["Output 1/Input 1", "Input 2 slack", "Input 1 price", "Output/Input"])
def test_a_column_that_is_built_on_the_variables_is_left_alone(header):
    variables = ("Input 1", "Input 2", "Output 1")
    rows = with_column([["Branch", *variables], *UNITS], 4, [header, *FRACTIONS])
    assert_clean(read(rows), "headers' names", f'Not used: column "{header}"', variables=variables)


@pytest.mark.parametrize("header", ["Plant", "Efficiency", "Desk no."])
def test_a_label_settles_a_doubtful_column_only_where_it_plainly_covers_it(header):
    rows = [BAND, ["Branch", "Staff", header, "Loans"], *([name, x, float(int(r)), y] for name, x, r, y in UNITS)]
    assert f'"{header}" (C) could be a variable' in str(refusal(read, rows))
    assert table_from_grid(Grid(rows, merges=[(1, 2, 3)])).input_names == ("Staff", header)


def test_a_word_that_may_name_the_units_does_so_in_the_first_column():
    rows = with_column([row[1:] for row in GAPPED], 0, ["Plant", 1.0, 2.0, 3.0, 4.0])
    assert_clean(read(rows), "the empty column", names=NUMBERED)


def test_a_letter_that_is_also_a_header_is_refused_among_other_letters():
    rows = with_column(UNTAGGED, 4, ["C", *FRACTIONS])
    assert "Write C:C for the one, or E:E for the other" in str(refusal(read, rows, inputs="B,C", outputs="D"))
    assert_clean(read(rows, inputs="B,C:C", outputs="D"), "Not used")


def test_numbers_for_headers_are_no_unit():
    rows = [["DMU", 1.0, 2.0, 3.0], *UNITS]
    assert_clean(read(rows, inputs="B,C", outputs="D"), variables=("1", "2", "3"))


def test_a_column_without_a_header_is_pointed_out():
    assert "Column D has no header" in str(refusal(read, [["Branch", "x1", "y1"], *UNITS]))


@pytest.mark.parametrize(
    ("header", "is_link"),
    [
        ("Intermediate output 1", True),
        ("Intermediate", True),
        ("Produto intermediário", True),
        ("Intermediate input 2", False),
    ],
)
def test_an_intermediate_output_is_a_link(header, is_link):
    table = read([["DMU", "Input 1", header, "Output 1"], *UNITS])
    assert (list(table.links), len(table.variables)) == (([header], 2) if is_link else ([], 3))


def test_an_intermediate_output_that_is_the_only_one_is_an_output():
    assert read([["DMU", "投入1", "投入2", "中间产出"], *UNITS]).output_names == ("中间产出",)


@pytest.mark.parametrize(
    ("headers", "due"),
    [("x1 y1 yy2", 'head it "y2"'), ("Input1 Imput2 Output1", 'head it "Input2"'), ("x1 y1 z2", None)],
)
def test_a_header_that_almost_continues_a_series_gets_a_note(headers, due):
    notes = read([["DMU", *headers.split()], *UNITS]).notes
    assert [due in note for note in notes if "continues" in note] == [True] * bool(due)
