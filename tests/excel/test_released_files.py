"""What users stored with the first release opens and works. Commit c0faf4d wrote these files: never write them anew."""

from pathlib import Path

import openpyxl
import pytest
from openpyxl.workbook.defined_name import DefinedName

from xl_mrs.excel.ribbon import Choices

RELEASED = Path(__file__).with_name("released")


def test_a_template_is_tied_to_the_add_in_and_follows_an_edit(empty_excel):
    book = empty_excel.open_workbook(RELEASED / "paper_example.xlsx")
    assert book.vba_get("Saved")
    assert not empty_excel.dialogs
    empty_excel.sheet("Data").set_value("C4", 3.5)
    assert empty_excel.sheet("Results").value("C13") == "DMU2, DMU4"
    assert empty_excel.sheet("One unit").value("A11:A13") == [["DMU2"], ["DMU4"], [""]]


def test_a_template_that_excel_has_tied_already_is_left_alone(empty_excel):
    empty_excel.links = [empty_excel.evaluate("ThisWorkbook.FullName")]
    empty_excel.open_workbook(RELEASED / "paper_example.xlsx")
    assert not empty_excel.dll.calls


def test_the_saved_choices_show_on_the_ribbon_and_reach_the_run(empty_excel):
    empty_excel.open_workbook(RELEASED / "choices.xlsx")
    shown = [empty_excel.items(label)[1] for label in ("Model", "Orientation", "Returns to scale", "Method", "Solver")]
    assert shown == ["Enhanced Russell measure (SBM)", "Output", "NIRS", "Dual MILP", "HiGHS"]
    assert "(SBM), output oriented, non-increasing returns to scale: 4 efficient units." in empty_excel.press("Run")


def test_ticks_and_lists_that_were_saved_in_version_1_all_still_count(empty_excel, home):
    book = openpyxl.load_workbook(RELEASED / "choices.xlsx")
    saved = {"choices": "1 erm output nirs dual-milp highs", "ticks": "1 super drop", "exclude": "DMU7"}
    for name, text in saved.items():
        book.defined_names.add(DefinedName(f"xl_mrs_{name}", attr_text=f'"{text}"', hidden=True))
    book.save(home / "ticked.xlsx")
    empty_excel.open_workbook(home / "ticked.xlsx")
    kept = ("Super-efficiency", "Leave out units with missing values", "Leave out units...")
    assert all(map(empty_excel.is_ticked, kept))
    assert not any(map(empty_excel.is_ticked, ("Separate groups", "Keep rows where...", "Units that are no peers...")))
    assert "non-increasing returns to scale, super-efficiency.\n\n6 units" in empty_excel.press("Check data")


def test_an_add_in_that_was_built_before_the_later_lists_is_still_served():
    assert Choices.of(["radial", "drop", ("",), ("DMU7",)]) == Choices("radial", ["drop"], "", ("DMU7",))


def test_every_function_gives_its_stored_results_after_a_repair(empty_excel):
    path = RELEASED.parents[1] / "calc/released/formulas.xlsx"
    empty_excel.open_workbook(path)
    assert empty_excel.press("Repair formulas") == "Links changed: 0. Formulas entered again: 10."
    stored = openpyxl.load_workbook(path, data_only=True).active
    for due, shown in zip(stored["E1:I29"], empty_excel.read("E1:I29"), strict=True):
        values = [int(value) if isinstance(value, bool) else value or 0 for value in shown]  # Calc stored TRUE as 1
        assert values == pytest.approx([cell.value or 0 for cell in due], abs=1e-9)
