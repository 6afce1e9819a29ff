"""The sheet that the Help button opens and the starter carries."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

import xlsxwriter

from xl_mrs.dea.models import MODELS
from xl_mrs.dea.settings import CHOICES, SYNONYMS, parse_settings
from xl_mrs.excel.ribbon import MODEL_TICKS, ribbon
from xl_mrs.formulas import FUNCTIONS
from xl_mrs.reading.layout.marks import MARKS
from xl_mrs.reading.marking import plural
from xl_mrs.report.writing import style

_WIDTHS = (50, 90)
_STEPS = (
    ("1. Lay out a table", "One header row, then one row for each unit. The first column holds the units' names."),
    ("2. Mark the columns", "Start each input's header with (I) and each output's with (O), or use the Mark buttons."),
    ("3. Ask", 'Click in the table and press Run or Report on the MRS tab, or type =MRS($A$1:$C$8, "DMU6").'),
    (
        "4. Read the answer",
        "A unit's peers are the units it should learn from. Several mixes of peers may be equally good. "
        "The maximal reference set (MRS) lists every unit that is a peer in any of them.",
    ),
)
_TROUBLE = (
    ("#VALUE! or #N/A", "The reason is in the cell to the right. MRS_CHECK lists every problem in a table."),
    ("Only the first row works", "The ranges slid as the formula was filled down. Anchor them with $."),
    ("#NUM! or no solution", 'No mix of the other units can match this one. That can happen under "super".'),
    ("#NAME?", 'Press Repair formulas. If there is no MRS tab, run "xl-mrs install" in a terminal.'),
    ("#SPILL!", "The answer needs more room. Clear the cells to the right and below."),
    ("... and 3 more", "An array that was entered with Ctrl+Shift+Enter is too short. Enter it over more rows."),
    ("Anything else", 'Choose Help > Self-test, and run "xl-mrs doctor" in a terminal.'),
)


def write_guide(path: Path) -> None:
    with xlsxwriter.Workbook(path) as workbook:
        add_guide(workbook)


def add_guide(workbook: Any) -> None:
    """Add the sheet to an XlsxWriter workbook."""
    sheet = workbook.add_worksheet("Guide")
    sheet.hide_gridlines(2)
    sheet.set_landscape()
    sheet.fit_to_pages(1, 0)
    sheet.write(0, 0, "MRS: data envelopment analysis, with every possible peer", workbook.add_format(style.TITLE))
    heading = workbook.add_format(style.HEADER)
    plain = {**style.RULED, "text_wrap": True, "valign": "top"}
    looks = (workbook.add_format({**plain, "font_color": style.NAVY}), workbook.add_format(plain))
    for column, width in enumerate(_WIDTHS):
        sheet.set_column(column, column, width)
    row = 2
    for title, entries in (
        ("Getting started", _STEPS),
        ("Tags in front of a header", _tags()),
        ("The MRS tab", _controls()),
        ("Formulas", _formulas()),
        ("Model texts", _models()),
        ("When something is wrong", _TROUBLE),
    ):
        sheet.write_row(row, 0, (title, ""), heading)
        for entry in entries:
            row += 1
            sheet.set_row(row, style.LINE_HEIGHT * max(map(style.lines_needed, entry, _WIDTHS)) + 3)
            for column, (text, look) in enumerate(zip(entry, looks, strict=True)):
                sheet.write_string(row, column, text, look)
        row += 2


def _tags() -> Iterator[tuple[str, str]]:
    return ((mark.tag, plural(mark).capitalize()) for mark in MARKS)


def _controls() -> Iterator[tuple[str, str]]:
    """Each control, and after it those of its menu. One that is in two menus is told of once."""
    told = set()
    for group in ElementTree.fromstring(ribbon()).iterfind(".//{*}group/*"):
        first, *inner = (control.attrib for control in group.iter() if "supertip" in control.attrib)
        yield first["label"], first["supertip"]
        for control in inner:
            if control["tag"] not in told:
                told.add(control["tag"])
                yield f"{first['label']} > {control['label']}", control["supertip"]


def _formulas() -> Iterator[tuple[str, str]]:
    for function in FUNCTIONS:
        names = ", ".join(f"[{each.name}]" if each.optional else each.name for each in function.arguments)
        yield f"{function.name}({names})", function.help
    yield from {each.name: each.help for function in FUNCTIONS for each in function.arguments}.items()


def _models() -> Iterator[tuple[str, str]]:
    for text in ("bcc", "ccr", "bcc output", *MODELS):
        settings = parse_settings(text)
        yield text, f"{settings.title}. {settings.meaning}"
    yield (
        ", ".join(CHOICES["returns to scale"]),
        'Add one for other returns to scale, as in "sbm crs" or "radial nirs".',
    )
    yield from ((tick.word, tick.tip) for group in MODEL_TICKS for tick in group)
    yield "; 0.5 <= Staff/Rent <= 2", "A limit on a ratio of weights. Add as many as you need."
    yield "Other spellings", ", ".join(f"{short} = {words}" for short, words in SYNONYMS.items())
