"""The workbook as a file: written whole or not at all, never over the data, and fit for Excel."""

import re
from xml.etree import ElementTree

import numpy as np
import pytest
from xlsxwriter import Workbook

from tests.report.books import AWKWARD_NAMES, on_a_line, parts, report, values, with_names
from xl_mrs import MrsError, Table, analyze, read_table, write_report
from xl_mrs.report.workbook import render


def test_the_file_that_holds_the_data_is_never_replaced(tmp_path):
    with Workbook(source := tmp_path / "data.xlsx") as book:
        sheet = book.add_worksheet()
        for number, row in enumerate([("DMU", "(I)x", "(O)y"), ("A", 1, 2), ("B", 2, 3)]):
            sheet.write_row(number, 0, row)
    before, result = source.read_bytes(), analyze(read_table(source))
    with pytest.raises(MrsError, match="holds the data"):
        write_report(result, tmp_path / ".." / tmp_path.name / "data.xlsx")
    assert source.read_bytes() == before


@pytest.mark.parametrize(
    ("name", "cure"), [("report.csv", "ends in .xlsx"), ("no/report.xlsx", "another name or folder")]
)
def test_a_bad_path_gets_a_message(tmp_path, name, cure):
    with pytest.raises(MrsError, match=cure):
        write_report(analyze(on_a_line()), tmp_path / name)
    assert not list(tmp_path.iterdir())


def test_an_interruption_keeps_the_earlier_report(tmp_path, monkeypatch):
    def interrupt(book):
        raise KeyboardInterrupt

    (path := tmp_path / "report.xlsx").write_text("earlier")
    monkeypatch.setattr(Workbook, "close", interrupt)
    with pytest.raises(KeyboardInterrupt):
        write_report(analyze(on_a_line()), path)
    assert [file.read_text() for file in tmp_path.iterdir()] == ["earlier"]


def test_some_sheets_can_be_written_alone_under_other_names(tmp_path):
    render(analyze(on_a_line()), path := tmp_path / "run.xlsx", sheets=("Scores", "Peers"), suffix=" (2)")
    assert values(path).sheetnames == ["Scores (2)", "Peers (2)"]


def test_arguments_of_the_wrong_kind_get_a_message(tmp_path):
    for arguments in ((on_a_line(), tmp_path / "a.xlsx"), (analyze(on_a_line()), None)):
        with pytest.raises(MrsError, match="result of analyze"):
            write_report(*arguments)


def test_a_formula_that_would_be_too_long_for_excel_gets_a_message(tmp_path, monkeypatch):
    monkeypatch.setattr("xl_mrs.report.writing.page._LONGEST_FORMULA", 300)
    with pytest.raises(MrsError, match="too long for Excel"):
        write_report(analyze(on_a_line()), tmp_path / "report.xlsx")


def test_no_file_of_a_join_is_replaced(tmp_path):
    for name, header in (("in", "(I)x"), ("out", "(O)y")):
        with Workbook(tmp_path / f"{name}.xlsx") as book:
            sheet = book.add_worksheet()
            for number, row in enumerate([("DMU", header), ("A", 1), ("B", 2)]):
                sheet.write_row(number, 0, row)
    with pytest.raises(MrsError, match="holds the data"):
        write_report(analyze(read_table([tmp_path / "in.xlsx", tmp_path / "out.xlsx"])), tmp_path / "out.xlsx")


def test_names_stay_text_and_the_file_stays_well_formed(tmp_path):
    names = AWKWARD_NAMES
    table = Table(range(1, len(names) + 1), range(2, len(names) + 2), names, input_names="=A!B1", output_names="\x01<&")
    path = report(tmp_path, table)
    book = values(path)
    for name in ("Scores", "Targets", "Data"):
        assert [(cell.value, cell.data_type) for cell in book[name]["A"][4:]] == [(name, "s") for name in names]
    for part in parts(path, "xl/"):
        ElementTree.fromstring(part)
    references = re.findall("<c:f>(.*?)</c:f>", "".join(parts(path, "xl/charts/")))
    assert {reference.split("!")[0] for reference in references} == {"Summary", "'Unit card'"}


def test_a_name_that_looks_like_an_error_is_stored_as_text_by_formulas(tmp_path):
    shown = values(report(tmp_path, with_names(["A", "#N/A"])))["Proof"]["B4"]
    assert (shown.value, shown.data_type) == ("#N/A", "s")


@pytest.mark.parametrize("model", ["bcc output", "russell"])
def test_formulas_are_short_and_in_excel_2010_however_many_the_variables(tmp_path, model):
    data = np.random.default_rng(1).integers(1, 9, (6, 60))
    sheets = "".join(parts(report(tmp_path, Table(data[:, :30], data[:, 30:]), model), "xl/worksheets/"))
    formulas = re.findall("<f(?: [^>]*)?>(.*?)</f>", sheets)
    assert 0 < max(map(len, formulas)) < 2_000  # Excel takes 8,192 characters
    assert not re.search("_xlfn|INDIRECT|OFFSET", "".join(formulas))
