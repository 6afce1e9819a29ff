"""The roles beyond (I) and (O): by tag, band, words and keyword."""

import numpy as np
import pytest

from tests.reading.samples import CLEAN, PLAIN, UNITS, assert_clean, cells_of, read, refusal, with_column
from xl_mrs.data.roles import Role
from xl_mrs.reading.grid import CellError
from xl_mrs.reading.layout.marks import labelled, tagged, worded

WIDE = [[*unit, extra] for unit, extra in zip(UNITS, [4.0, 9.5, 2.0, 7.0], strict=True)]
UNTAGGED = [[*PLAIN, "CO2"], *WIDE]
SPECIAL = "(I)Staff (IN)Rent (O)Loans (OBad)CO2"


def roles(table):
    return " ".join(role.tag + name for role, name in zip(table.roles, table.variables, strict=True))


@pytest.mark.parametrize(
    "role", [Role("input", fixed=True), *(Role("output", b, f) for b in (False, True) for f in (False, True))]
)
def test_a_roles_own_tag_reads_back(role):
    assert tagged(f"{role.tag}CO2").role == role


@pytest.mark.parametrize(
    "header",
    [
        SPECIAL.split(),
        ["(i)Staff", "{in} Rent", "(o)Loans", "[OBAD]CO2"],
        ["Staff (I)", "(I)(IN)Rent", "(O)Loans", "(OBad)CO2 (O)"],
    ],
)
def test_tags(header):
    table = read([["Branch", *header], *WIDE])
    assert (roles(table), table.notes) == (SPECIAL, ())


@pytest.mark.parametrize(
    "band",
    [
        ["(I)", "(IN)", "(O)", "(OBad)"],
        ["Inputs", "Non-discretionary inputs", "Desirable outputs", "Undesirable outputs"],
        ["Insumos", "Insumos não controláveis", "Produtos", "Produtos indesejáveis"],
        ["投入指标", "不可控投入", "期望产出", "非期望产出"],
    ],
)
def test_a_band(band):
    table = read([[None, *band], *UNTAGGED])
    assert roles(table) == SPECIAL
    assert 'Undesirable outputs: "CO2" (E)' in table.notes[0]


def test_a_tag_in_a_band_reaches_to_the_next_label():
    rows = [[None, "(I)", None, "(O)", "(OBad)"], *UNTAGGED]
    assert roles(read(rows)) == roles(read(rows, inputs="B:C", outputs="D:E")) == SPECIAL.replace("(IN)", "(I)")


def test_special_tags_count_beside_the_other_signs():
    assert roles(read([["DMU", "x1", "(IN)Rent", "y1", "(OBad)CO2"], *WIDE])) == "(I)x1 (IN)Rent (O)y1 (OBad)CO2"
    assert read([[None, None, None, None, "(OBad)"], [*CLEAN[0], "CO2"], *WIDE]).bad == ("CO2",)
    gapped = with_column([[*PLAIN, "CO2 (undesirable)"], *WIDE], 3, [None] * 5)
    assert read(gapped).bad == ("CO2 (undesirable)",)


@pytest.mark.parametrize(
    "options",
    [
        {"inputs": "Staff, (IN)Rent", "outputs": "Loans, (OBad)CO2"},
        {"inputs": ["B", "(IN)C"], "outputs": ["(O)Loans", "(OBad)E"]},
        {"inputs": "Staff, Rent", "outputs": "Loans, CO2", "fixed": "rent", "bad": "E"},
        {"inputs": "B:C", "outputs": "Loans", "fixed": ["C"], "bad": ["CO2"]},
    ],
)
def test_roles_that_are_given(options):
    table = read(UNTAGGED, **options)
    assert (roles(table), table.notes) == (SPECIAL, ())


def test_naming_a_column_keeps_its_tag_but_overrules_its_words():
    assert roles(read([["Branch", *SPECIAL.split()], *WIDE], inputs="Staff, Rent", outputs="Loans, CO2")) == SPECIAL
    rows = [["DMU", "Input 1", "Input 2", "Output 1", "Bad output"], *WIDE]
    table = read(rows, inputs="B:C", outputs="D:E")
    assert (read(rows).bad, table.bad) == (("Bad output",), ())
    assert '"(OBad)Bad output"' in table.notes[0]


@pytest.mark.parametrize("name", ["Width (in)", "Temp (C)", "(C)Temp", "Fixed assets", "Undesirable"])
def test_a_tagged_input_stays_plain_whatever_its_name(name):
    assert_clean(read([["Branch", "(I)Staff", f"(I){name}", "(O)Loans"], *UNITS]), variables=("Staff", name, "Loans"))


def test_a_tag_after_the_name_is_never_passed_over_in_silence():
    assert "only in front" in str(refusal(read, [[*CLEAN[0], "CO2 (OBad)"], *WIDE]))
    assert "only in front" in read([[*CLEAN[0], "(O)CO2 (OBad)"], *WIDE]).notes[0]


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"fixed": "CO2"}, "neither an input nor an output"),
        ({"bad": "Staff"}, "is an input"),
        ({"period": "Loans"}, "both the output and the period"),
        ({"inputs": "Staff, (OBad)CO2"}, "Move it to the outputs"),
        ({"links": "Deposits"}, 'No column is called "Deposits"'),
        ({"prices": {"Wage": "CO2"}}, '`prices` names "Wage"'),
        ({"prices": "CO2"}, "must give each variable"),
    ],
)
def test_choices_that_cannot_be_met(options, words):
    assert words in str(refusal(read, [[*CLEAN[0], "CO2"], *WIDE], **options))


def test_tags_that_contradict_each_other_are_refused():
    assert cells_of(refusal(read, [[*CLEAN[0], "(I)(OBad)CO2"], *WIDE])) == ["E1"]


@pytest.mark.parametrize("options", [{}, {"inputs": "Staff, Rent", "outputs": "Loans"}])
def test_bad_cells_in_prices_links_and_groups_wait_for_the_model_that_needs_them(options):
    rows = with_column(CLEAN, 4, ["(C)staff", 2.0, "n/a", "3,5", None])
    rows = with_column(rows, 5, ["(P)Loans", 1.0, 2.0, 3.0, 4.0])
    rows = with_column(rows, 6, ["(Z)Deposits", 5.0, CellError("#REF!"), 7.0, 8.0])
    table = read(with_column(rows, 7, ["(Group)Area", "N", None, CellError("#N/A"), "N"]), **options)
    assert_clean(table)
    np.testing.assert_equal(dict(table.prices), {"Staff": [2, np.nan, 3.5, np.nan], "Loans": [1, 2, 3, 4]})
    np.testing.assert_equal(dict(table.links), {"Deposits": [5, np.nan, 7, 8]})
    assert table.group == ("N", "", "", "N")
    keys = ["(C)Staff", "(P)Loans", "(Z)Deposits", "(Group)"]
    assert [table.problem_at(1, key, "").cell for key in keys] == ["E3", "F3", "G3", "H3"]


def test_a_price_that_could_be_read_in_two_ways_is_missing():
    table = read(with_column(CLEAN, 4, ["(C)Staff", "1,250", "3", 2.5, "4"]))
    np.testing.assert_equal(table.prices["Staff"], [np.nan, 3, 2.5, 4])


def test_a_price_whose_tag_was_autocorrected_is_read_and_a_copyright_notice_is_not():
    rows = [["© 2024 Acme"], *with_column(CLEAN, 4, ["© Staff", 2.0, 3.0, 4.0, 5.0]), ["© Acme"]]
    assert {name: list(prices) for name, prices in read(rows).prices.items()} == {"Staff": [2, 3, 4, 5]}
    assert read([[*CLEAN[0], "© fees"], *WIDE], inputs="© fees", outputs="Loans").input_names == ("© fees",)


def test_a_price_needs_its_variable():
    assert_clean(read([[*CLEAN[0], "(C)Copyright"], *WIDE]), 'Not used: column "(C)Copyright"')
    assert read([[*CLEAN[0], "(C)Temp"], *WIDE], inputs="(C)Temp", outputs="Loans").input_names == ("(C)Temp",)


def test_prices_links_and_groups_that_are_given():
    rows = [[*CLEAN[0], "Extra"], *WIDE]
    prices = read(rows, prices={"staff": "Extra", "Loans": 2}).prices
    assert {name: list(column) for name, column in prices.items()} == {"Staff": [4, 9.5, 2, 7], "Loans": [2] * 4}
    assert list(read(rows, links="E").links) == list(read(rows, outputs="(Z)Extra, Loans").links) == ["Extra"]
    assert read(rows, group="Extra").group == read(rows, inputs="(Group)Extra").group == ("4", "9.5", "2", "7")


@pytest.mark.parametrize(
    "header",
    [
        "Insumo 1|Insumo 2|Produto 1",
        "ENTRADA_1|ENTRADA_2|SAIDA_1",
        "Intrant 1|Intrant 2|Extrant",
        "Eingabe 1|Eingabe 2|Ausgabe 1",
        "Girdi1|Girdi2|Çıktı1",
        "Вход 1|Вход 2|Выход 1",
        "劳动投入|固定资产投入|期望产出GDP",
        "투입1|투입2|산출1",
        "i - Staff|i - Rent|o - Loans",
        "X_1|X_2|Y",
        "staff_in|rent_in|loans_out",
    ],
)
def test_roles_in_peoples_own_words(header):
    variables = tuple(header.split("|"))
    table = read([["DMU", *variables], *UNITS])
    assert_clean(table, "headers' names", variables=variables)
    assert table.fixed == table.bad == ()


@pytest.mark.parametrize(
    "header", ["In-patients|Beds|Out-patients", "Entradas|Personal|Salidas", "X-rays|Beds|Y-scans"]
)
def test_words_by_chance_give_no_role(header):
    assert "No column is marked" in str(refusal(read, [["DMU", *header.split("|")], *UNITS]))


def test_what_is_no_label_or_role():
    assert [labelled(text) for text in ("Input prices", "Data", "Produto interno")] == [None] * 3
    assert worded("投入产出比") is None


def test_headers_that_put_the_outputs_first_count_before_a_gap():
    rows = with_column([["DMU", "产出1", "产出2", "投入1"], *UNITS], 3, [None] * 5)
    assert read(rows).input_names == ("投入1",)


@pytest.mark.parametrize(
    "headers",
    [
        ("inputStaff", "inputRent", "outputLoans"),
        ("StaffInput", "RentInput", "LoansOutput"),
        ("Staff X1", "Rent X2", "Loans Y1"),
        ("Staff (X)", "Rent (X)", "Loans (Y)"),
        ("I/P 1", "I/P 2", "O/P 1"),
    ],
)
def test_roles_that_are_run_into_the_names(headers):
    assert_clean(read([["Branch", *headers], *UNITS]), "the headers' names", variables=headers)


def test_headers_that_are_only_a_role_are_told_apart_by_their_letters():
    table = read([["Branch", "Input", "Input", "Output"], *UNITS])
    assert_clean(table, "the headers' names", variables=("Input B", "Input C", "Output"))


@pytest.mark.parametrize(
    ("header", "bad"), [("Output 2 (bad)", True), ("output_bad", True), ("Output: bad loans", False)]
)
def test_bad_after_the_word_output(header, bad):
    assert bool(read([["Branch", "Input 1", "Input 2", "Output 1", header], *WIDE]).bad) == bad


@pytest.mark.parametrize(
    ("header", "tag"), [("(O)Undesirable CO2", "(OBad)"), ("(Z)(O)CO2", "(Z)"), ("(I)(Z)CO2", "(Z)")]
)
def test_a_second_role_beside_a_plain_tag_gets_a_note(header, tag):
    table = read([[*CLEAN[0], header], *WIDE])
    assert (len(table.variables), table.bad, len(table.notes)) == (4, (), 1)
    assert tag in table.notes[0].removeprefix(f'In "{header}"')


def test_an_output_that_is_called_undesirable_but_given_as_plain_gets_a_note():
    assert "(OBad)" in read([[*PLAIN, "Undesirable CO2"], *WIDE], inputs="B:C", outputs="D:E").notes[0]
