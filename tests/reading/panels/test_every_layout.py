"""What holds for a panel in any shape: it is the ordinary table, under every option, and its cells can be found."""

import re

import openpyxl
import pytest
from click.testing import CliRunner

from tests.reading.panels import samples
from tests.reading.panels.samples import ROLES, VALUES, VARIABLES, YEARS, assert_same, ordinary
from tests.reading.samples import as_text, refusal, write_xlsx
from xl_mrs import analyze, malmquist, read_table
from xl_mrs.cli import main
from xl_mrs.reading import limits


def write_files(folder, **tables):
    for name, rows in tables.items():
        text = as_text([["" if c is None else c if isinstance(c, float) else str(c) for c in row] for row in rows], ";")
        (folder / f"{name}.csv").write_text(text, "utf-8")
    return [folder / f"{name}.csv" for name in tables]


def write_sheets(folder, **tables):
    return [write_xlsx(folder / "panel.xlsx", **tables)]


def years():
    return {f"shops_{year}": samples.of_year(year) for year in reversed(YEARS)}


def variables():
    return {variable: samples.of_variable(variable) for variable in VARIABLES}


SHAPES = {
    "years": years,
    "variables": variables,
    "side by side": lambda: {"Data": samples.side_by_side()},
    "long": lambda: {"Data": samples.long_form()},
    "World Bank": lambda: {"Data": samples.world_bank()},
}


@pytest.fixture(
    params=[(s, w) for s in SHAPES for w in (write_sheets, write_files)], ids=lambda p: f"{p[0]} {p[1].__name__}"
)
def files(request, tmp_path):
    shape, write = request.param
    return lambda: write(tmp_path, **SHAPES[shape]())


def cell_at(paths, problem):
    path = next(path for path in paths if problem.file in (None, path.name))
    if problem.sheet:
        return openpyxl.load_workbook(path)[problem.sheet][problem.cell].value
    letter, row = re.fullmatch(r"([A-Z])(\d+)", problem.cell).groups()
    return path.read_text("utf-8").splitlines()[int(row) - 1].split(";")[ord(letter) - ord("A")]


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"exclude": "Birch, Elm 2022"},
        {"group": "Area", "fixed": "Rent", "names": "A:A", "period": "Year"},
        {"inputs": "Rent, Staff"},
        {"inputs": "Staff", "bad": "Rent"},
        {"range": "A1:K60"},
    ],
    ids=str,
)
def test_it_is_the_ordinary_table(files, options):
    assert_same(read_table(files(), **ROLES | options), ordinary(**{k: v for k, v in options.items() if k != "range"}))


def test_each_value_knows_its_cell(files):
    paths = files()
    table = read_table(paths, **ROLES)
    assert table.origin.paths == sorted(paths, key=table.origin.paths.index)
    for row, column in [(0, 0), (7, 1), (17, 2)]:
        assert float(cell_at(paths, table.problem_at(row, column, ""))) == table.values[row, column]
        assert cell_at(paths, table.problem_at(row, None, "")) == table.names[row].split()[0]


@pytest.mark.parametrize("value", [-7.0, "many"])
def test_a_bad_value_is_named_by_its_own_cell(files, monkeypatch, value):
    monkeypatch.setitem(VALUES, ("Cedar", 2022, "Rent"), value)
    paths = files()
    (problem,) = refusal(lambda: analyze(read_table(paths, **ROLES), "ccr")).problems
    assert cell_at(paths, problem) in (value, "-7", "many")


@pytest.mark.parametrize("rule", ["zero", "drop"])
def test_missing_values(files, monkeypatch, rule):
    monkeypatch.setitem(VALUES, ("Cedar", 2022, "Rent"), "..")
    assert_same(read_table(files(), **ROLES, missing=rule), ordinary(missing=rule))


def test_a_unit_may_lack_a_period(files, monkeypatch):
    due = ordinary(exclude="Cedar 2021")
    for variable in VARIABLES:
        monkeypatch.setitem(VALUES, ("Cedar", 2021, variable), None)
    table = read_table(files(), **ROLES)
    assert_same(table, due)
    assert 'Left out, since the unit has no values in that period: "Cedar 2021".' in table.notes


@pytest.mark.parametrize(
    "options", [{"inputs": "Staff, Rnet"}, {"group": "Rnet"}, {"names": "Rnet"}, {"exclude": "Rnet"}]
)
def test_nothing_that_is_named_is_ignored(files, options):
    assert '"Rnet"' in str(refusal(read_table, files(), **ROLES | options))


def test_the_limits_hold_for_the_whole(files, monkeypatch):
    monkeypatch.setattr(limits, "MOST_UNITS", 17)
    assert "limit of 17 rows" in str(refusal(read_table, files(), **ROLES))


def test_the_analyses(files, tmp_path):
    paths = files()
    assert list(malmquist(read_table(paths, **ROLES))) == list(malmquist(ordinary()))
    arguments = ["report", *map(str, paths), "--inputs", "Staff,Rent", "--outputs", "Sales", "-o"]
    assert CliRunner().invoke(main, [*arguments, str(tmp_path / "report.xlsx")]).exit_code == 0
    assert read_table(tmp_path / "report.xlsx").values.tolist() == ordinary().values.tolist()


def test_rows_are_kept_and_marked_as_in_the_ordinary_table(files):
    options = {"where": ["Year >= 2022", "Area = north"], "no_peer": "Fir, Alder 2023"}
    table, due = read_table(files(), **ROLES, **options), ordinary(**options)
    assert_same(table, due)
    assert (len(table), table.no_peer) == (6, ("Fir 2022", "Alder 2023", "Fir 2023"))
