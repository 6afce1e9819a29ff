"""A cure names what its user has: a flag, a keyword, an entry of a menu, or only the cells."""

import ast
import pickle
import re
from itertools import product

import openpyxl
import pytest
from click.testing import CliRunner

import xl_mrs
from tests.reading.samples import CLEAN, HEADER, NAMES, PLAIN, UNITS, as_text, edited, read, refusal
from tests.reading.test_trials import TRIALS, run
from tests.test_package import SOURCES, layer
from xl_mrs.calc.worker import IN_THE_MENU
from xl_mrs.cli import main
from xl_mrs.cures import IN_PYTHON, NO_OPTIONS, Message, cure, for_host
from xl_mrs.excel.exchange import ON_THE_RIBBON
from xl_mrs.formulas import evaluate
from xl_mrs.reading.grid import Grid

FLAG, KEYWORD = re.compile(r"--[a-z]"), "`"
YEARS = [["Unit", "(I)Staff", "(O)Loans", "Wave"], *([f"U{k}", k + 1.0, 9.0 - k, 2020.0 + k % 2] for k in range(6))]
NUMBERED = [
    ["DMU", "Town", "(Period)Year", "(I)Staff", "(O)Loans"],
    *([f"R{k}", "ABC"[k % 3], 2020.0 + k // 3, k + 1.0, 9.0 - k] for k in range(6)),
]
# A table, the analysis that has advice on it, and that advice on the command line, in Python, and in a formula.
CASES = {
    "gap": (edited(CLEAN, (2, 1, "n/a")), "solve", "use --missing zero", 'use `missing="zero"`', 'the row "Zürich".'),
    "negative": (edited(CLEAN, (2, 1, -1.0)), "solve", "with --exclude,", "with `exclude`", '"Zürich" out, or use'),
    "loss": (edited(CLEAN, (2, 3, -1.0)), "solve", "use --exclude.", "use `exclude`", "remove its row."),
    "zero": (edited(CLEAN, (2, 1, 0.0)), "cross", "--exclude on the unit", "use `exclude`", "or remove the unit."),
    "repeat": ([*CLEAN, UNITS[0]], "solve", "with --period", "with `period`", "with the tag (Period)."),
    "no periods": (CLEAN, "window", "with --period", "with `period`", "periods with (Period)."),
    "no groups": (CLEAN, "groups", "with --group", "with `group`", "column with (Group)."),
    "no links": (CLEAN, "stages", "with --links", "with `links`", "with (Z)."),
    "years": (YEARS, "solve", "name it with --period", "name it with `period`", "name it with the tag (Period)."),
    "row numbers": (NUMBERED, "solve", "with --names", "with `names`", 'head it "Unit"'),
    "one side": (
        [[HEADER[0], HEADER[1]], *(row[:2] for row in UNITS)],
        "solve",
        "add --join-sheet",
        "add `join_sheet`",
        "into one range",
    ),
    "turned": (
        list(zip(PLAIN, *UNITS, strict=True)),
        "solve",
        "add --transposed",
        "add `transposed=True`",
        "TRANSPOSE",
    ),
}
each_case = pytest.mark.parametrize(("rows", "analysis", "flag", "keyword", "in_cells"), CASES.values(), ids=CASES)


@each_case
def test_the_command_line_names_its_flag(tmp_path, rows, analysis, flag, keyword, in_cells):
    (path := tmp_path / "data.csv").write_text(as_text(rows), "utf-8")
    done = CliRunner().invoke(main, [analysis, str(path), "--format", "json"])
    assert flag in done.stderr
    assert done.exit_code or flag in done.stdout
    assert KEYWORD not in done.output


@each_case
def test_python_names_its_keyword(rows, analysis, flag, keyword, in_cells):
    try:
        said = "\n".join(getattr(xl_mrs, "analyze" if analysis == "solve" else analysis)(read(rows)).notes)
    except xl_mrs.MrsError as error:
        said = str(error)
    assert keyword in said
    assert not FLAG.search(said)


@each_case
def test_a_formula_names_only_what_can_be_done_in_the_cells(rows, analysis, flag, keyword, in_cells):
    shown = evaluate("MRS_CHECK" if analysis == "solve" else f"MRS_{analysis.upper()}", Grid(rows))
    said = " ".join(str(row[-1]) for row in shown)
    assert in_cells in said
    assert not FLAG.search(said)
    assert KEYWORD not in said


@pytest.mark.parametrize("case", ["loss", "years", "row numbers"])
def test_so_does_a_report(tmp_path, case):
    rows, *_, in_cells = CASES[case]
    xl_mrs.write_report(xl_mrs.analyze(read(rows)), path := tmp_path / "report.xlsx")
    said = " ".join(str(cell) for sheet in openpyxl.load_workbook(path) for row in sheet.values for cell in row)
    assert in_cells in said
    assert not re.search(r" --[a-z]|`", said)


def unfollowable(arguments, supposed=("If each unit has a column",)):
    """The flags in a command's messages that end no complaint, with any likely name or letter as the value.

    A sentence that starts with "If" or "To" leans on what only the user knows, so it counts only if `supposed`.
    """
    said = run(*arguments).stderr
    quoted = list(dict.fromkeys(re.findall(r'"([^"]+)"', said)))
    lists = [",".join(re.findall(r'"([^"]+)"', names)) for names in re.findall(r" lack (.*)", said)]
    values = {
        "--exclude": [*lists, *quoted, *NAMES],
        "--missing zero": [None],
        "--missing drop": [None],
        "--transposed": [None],
    }

    def ends(line, flags):
        for chosen in product(*(values.get(flag, [*quoted, *"ABCDE"]) for flag in flags)):
            words = (word for flag, value in zip(flags, chosen, strict=True) for word in (*flag.split(), value) if word)
            if not (done := run(*arguments, *words)).exit_code and line not in done.stderr:
                return True
        return False

    failed = []
    for line in said.splitlines():
        for sentence in re.split(r"(?<=\.) (?=[A-Z])", line):
            if not sentence.startswith(("If ", "To ")) or sentence.startswith(supposed):
                flags = re.findall(r"--missing \w+|--[a-z-]+", sentence)
                ways = [flags] if flags and ", and the " in sentence else [[flag] for flag in flags]
                failed += [way for way in ways if not ends(line, way)]
    return failed


@pytest.mark.parametrize(("folder", "trial"), TRIALS)
def test_following_the_advice_on_a_trial_ends_the_complaint(folder, trial, monkeypatch):
    monkeypatch.chdir(folder)
    assert unfollowable([trial["command"], *trial["files"], *trial["args"]]) == []


STRAY = [*CLEAN, ["Ely", 7.0, 650.0, 150.0], [], ["Efficiency", 0.5, 0.7, 1.0]]
SIDES = [[row[:3] for row in CLEAN], [[row[0], row[3]] for row in CLEAN]]
# An analysis, its tables, and a flag that must be advised or, after "not", must not be.
FOLLOWED = {
    **{name: (CASES[name][1], [CASES[name][0]], "--") for name in ("gap", "negative", "loss", "zero", "years")},
    "row numbers": ("solve", [NUMBERED], "--names"),
    "repeat": ("solve", [[YEARS[0], *([f"U{k // 2}", *row[1:]] for k, row in enumerate(YEARS[1:]))]], "--period"),
    "bad cell": ("solve", [edited(CLEAN, (2, 1, "many"))], "--exclude"),
    "bad cell, no name": ("solve", [edited(CLEAN, (2, 1, "many"), (2, 0, ""))], "not --exclude"),
    "only a name": ("solve", [edited(CLEAN, (2, 1, ""), (2, 2, ""), (2, 3, ""))], "--missing drop"),
    "stray row": ("solve", [STRAY], "--exclude"),
    "one unit short": ("solve", [SIDES[0], SIDES[1][:-1]], "--missing drop"),
    "no unit in common": ("solve", [SIDES[0], [SIDES[1][0], ["Ely", 1.0], ["Rye", 2.0]]], "not --missing drop"),
    "sideways": (
        "solve",
        [[[9.0, 11.0, 7.0, 8.0], [81.0, 17.0, 36.0, 20.0]], [[88.0, 87.0, 55.0, 61.0]]],
        "--transposed",
    ),
}


@pytest.mark.parametrize(("analysis", "tables", "flag"), FOLLOWED.values(), ids=FOLLOWED)
def test_following_the_advice_on_a_fault_ends_it(tmp_path, analysis, tables, flag):
    paths = [tmp_path / name for name in ("inputs.csv", "outputs.csv")[: len(tables)]]
    for path, rows in zip(paths, tables, strict=True):
        path.write_text(as_text(rows), "utf-8")
    assert (flag.removeprefix("not ") in run(analysis, *paths).stderr) != flag.startswith("not ")
    assert unfollowable([analysis, *paths], supposed=("If ",)) == []


def test_the_cure_for_a_panel_with_numbered_rows_works_in_the_cells():
    assert read(NUMBERED).panel is None
    assert read([row[1:] for row in edited(NUMBERED, (0, 1, "Unit"))]).panel.units == tuple("ABC")


@pytest.mark.parametrize(
    ("host", "due"),
    [(ON_THE_RIBBON, "with Check data > Leave out units, or"), (IN_THE_MENU, "with More > Leave out, or")],
)
def test_a_menu_names_its_entry(host, due):
    assert host.keys() <= IN_PYTHON.keys()
    assert due in refusal(xl_mrs.analyze, read(CASES["negative"][0])).worded(host)
    assert "into one range" in refusal(read, CASES["one side"][0]).worded(host)


def test_no_text_below_the_hosts_holds_a_flag():
    for module in SOURCES.keys() - {"xl_mrs", "xl_mrs.__main__"}:
        texts = [node.value for node in ast.walk(SOURCES[module]) if isinstance(node, ast.Constant)]
        if layer(module) < layer("xl_mrs.checkup"):
            assert not [text for text in texts if FLAG.search(str(text))], module


def test_a_users_text_is_never_taken_for_a_cure():
    message = '"{exclude} --period": leave it out' + cure(" with {exclude}") + "."
    assert for_host(message, NO_OPTIONS) == '"{exclude} --period": leave it out.'


def test_a_message_survives_pickling():
    message = pickle.loads(pickle.dumps("Name it" + cure(" with {period}") + "."))
    assert (type(message), message, for_host(message, NO_OPTIONS)) == (Message, "Name it with `period`.", "Name it.")


def test_a_cure_that_names_no_known_option_fails_at_once():
    with pytest.raises(KeyError):
        cure("use {exclued}")
