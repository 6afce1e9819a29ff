"""Where in a file the table is: on which sheet, in which cells, and which way round."""

import re
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import pairwise

import numpy as np

from xl_mrs.cures import cure, names_option
from xl_mrs.data.labels import folded
from xl_mrs.data.roles import Side
from xl_mrs.errors import MrsError, Problem
from xl_mrs.reading.body import locate
from xl_mrs.reading.formats.book import Book, damaged
from xl_mrs.reading.grid import Area, parse_area, text_of
from xl_mrs.reading.layout.columns import holds_dates, holds_numbers, holds_years, labels_units
from xl_mrs.reading.layout.headers import Header, NoTableError, UnclearRolesError, described, likeliest_row
from xl_mrs.reading.layout.roles.lookup import stated_sides
from xl_mrs.reading.layout.roles.signs import marks_its_roles
from xl_mrs.reading.layout.years import sheets_of_years
from xl_mrs.reading.request import Request
from xl_mrs.reading.sheet import NUMBER, Positions, Sheet
from xl_mrs.wording import counted, listed, quoted

Found = tuple[Sheet, Header]

_REPORT_SHEETS = {"Summary", "Scores", "Peers", "Data"}
_JOIN_SHEETS = cure("If they are parts of one table, choose the first and add the others with {join_sheet}.")
_MOST_BLOCKS = 10


def first_areas(book: Book, sheet: str | None, address: str, further_sheets: Sequence[str]) -> list[list[Area]]:
    """For each table of the first file, the places where it may be."""
    further = [_areas(book, name, "") for name in further_sheets]
    if not (own := [area for area in _areas(book, sheet, address) if [area] not in further]):
        advice = cure("Choose the first with {sheet}, and another to join.")
        raise MrsError("A sheet cannot be joined to itself. " + advice)
    return [own, *further]


def later_areas(book: Book, sheet: str | None) -> list[Area]:
    """The places where a further file's table may be: on the first file's sheet, if it has one of that name."""
    has_it = sheet and any(folded(name or "") == folded(sheet) for name in book.sheets)
    return _areas(book, sheet if has_it else None, "")


def report_model(book: Book, sheet: str | None) -> str | None:
    """The model text on the Summary of the report whose Data this sheet is. Every release has written it there."""
    data = re.fullmatch(r"Data( \(\d+\))?", sheet or "")  # the ribbon numbers a workbook's further reports
    suffix = (data[1] or "") if data else ""
    if not data or any(title + suffix not in book.sheets for title in _REPORT_SHEETS):
        return None
    settings = (row[1] for _, row in book.sheets[f"Summary{suffix}"]().rows if len(row) > 1 and row[0] == "Model")
    stated = re.fullmatch(r'[^"]*: "(.*)"', text_of(next(settings, None)))
    return stated[1] if stated else None


def only_table(areas: Sequence[Area], read: Callable[[Area], Sheet], request: Request) -> Found:
    """The one area whose roles can be told, with a note on the others.

    Tags count for more than what is inferred, and that for more than a table that has to be turned.
    """
    stated: dict[Area, Found | MrsError] = {}
    inferred: dict[Area, Found | MrsError] = {}
    turned: dict[Area, Found | MrsError] = {}
    unmarked: dict[Area, NoTableError] = {}
    empty = set()
    for area in areas:
        try:
            sheet = read(area).turned() if request.transposed else read(area)
            header = locate(sheet, request)
            (inferred if header.inferred else stated)[area] = sheet, header
        except NoTableError as error:
            if shape := _unread_shape(sheet, request):
                unmarked[area] = NoTableError(shape)
            elif not sheet.transposed and (outcome := _on_its_side(sheet, request)):
                turned[area] = outcome
            elif len(areas) == 1 or likeliest_row(sheet) is not None or error.problems[0].cell:
                unmarked[area] = error
            elif not len(sheet.rows):
                empty.add(area)
        except MrsError as error:
            (inferred if isinstance(error, UnclearRolesError) else stated)[area] = error
    if not (found := stated or inferred or turned):
        raise _no_table([area for area in areas if area not in empty] if unmarked else areas, unmarked)
    if Area("Data") in found and {area.sheet for area in areas} >= _REPORT_SHEETS:  # charts have tagged numbers too
        found = {Area("Data"): found[Area("Data")]}
    if len(found) > 1:
        text = f"The table could be on {_sheets(list(found))}. Choose a sheet. "
        raise MrsError(text + "If each is a period, put its year or date into its name. " + _JOIN_SHEETS)
    area, outcome = found.popitem()
    if isinstance(outcome, MrsError):
        raise outcome
    sheet, header = outcome
    if others := [other for other in areas if other != area and other not in empty]:
        note = f'The table was found on sheet "{area.sheet}". Not used: {_sheets(others)}.'
        sheet = replace(sheet, notes=(*sheet.notes, note))
    return sheet, header


def table_among(sheets: Sequence[Sheet], request: Request) -> Found:
    """`only_table`, for sheets that have been read."""
    by_area = {Area(sheet.grid.sheet): sheet for sheet in sheets}
    return only_table(list(by_area), by_area.__getitem__, request)


def unused_sheets(sheets: Iterable[Sheet], used: Sequence[Sheet]) -> list[str]:
    """A note on the sheets that have cells, but are no part of a panel."""
    titles = {sheet.title for sheet in used}
    others = [sheet.title for sheet in sheets if len(sheet.rows) and sheet.title not in titles]
    return [f"Not used: {listed(others)}."] if others else []


def _on_its_side(sheet: Sheet, request: Request) -> Found | MrsError | None:
    """The table that a sheet has if its roles are marked down a column."""
    turned = sheet.turned()
    try:
        with suppress(NoTableError):
            if marks_its_roles(turned):
                return turned, locate(turned, request).noting("The roles stand in a column, so each column is a unit.")
    except MrsError as error:
        return error
    return None


def _areas(book: Book, sheet: str | None, address: str) -> list[Area]:
    """The places where the table may be."""
    if not book.sheets:
        raise damaged()
    chosen = _sheet_name(book, sheet) if sheet else None
    area = (parse_area(address) or _named_area(book, address, chosen)) if address else Area()
    own = _sheet_name(book, area.sheet) if area.sheet else chosen
    if chosen and own != chosen:
        raise MrsError(f'The range {quoted(address)} is on sheet "{own}", not on "{chosen}". Leave out the sheet.')
    visible = [name for name in book.sheets if name not in book.hidden]
    return [replace(area, sheet=name) for name in ([own] if own else visible or book.sheets)]


def _sheet_name(book: Book, wanted: str) -> str:
    names = [name for name in book.sheets if name is not None]
    if not names:
        raise MrsError(f"A text file has no sheets, so there is no sheet {quoted(wanted)}. Leave out the sheet.")
    alike = [wanted] if wanted in names else [name for name in names if folded(name) == folded(wanted)]
    if len(alike) != 1:
        raise MrsError(f"There is no sheet {quoted(wanted)}. The file has {listed(map(quoted, names), most=50)}.")
    return alike[0]


def _named_area(book: Book, name: str, sheet: str | None) -> Area:
    advice = "Give an address such as A1:F20"
    if book.ranges is None:
        raise MrsError(
            f"Names such as {quoted(name)} are not read from xls, xlsb or XML. {advice}, or save the file as .xlsx."
        )
    found = [named.area for named in book.ranges if folded(named.name) == folded(name).removesuffix("[#all]")]
    if not found:
        known = listed(dict.fromkeys(quoted(named.name) for named in book.ranges if named.area))
        raise MrsError(f"There is no range {quoted(name)}. {advice}{known and f', or one of the names {known}'}.")
    areas = [area for area in found if area]
    areas = [area for area in areas if area.sheet == sheet] or areas
    if not areas:
        raise MrsError(f"The name {quoted(name)} does not stand for one block of cells. {advice}.")
    if len(areas) > 1:
        raise MrsError(f"The name {quoted(name)} is used on {_sheets(areas)}. Choose the sheet too.")
    return areas[0]


def _no_table(areas: Sequence[Area], unmarked: dict[Area, NoTableError]) -> MrsError:
    if not unmarked:
        text = f"There is no table on {_sheets(areas)}. Give a header row, then a row of numbers for each unit."
        return MrsError(f"{text} " + _JOIN_SHEETS)
    first, *others = unmarked.values()
    if not others:
        if len(areas) == 1 or any(names_option(problem.text, "join_sheet") for problem in first.problems):
            return first
        return MrsError(*first.problems, f"There are cells on {_sheets(areas)}. " + _JOIN_SHEETS)
    choice = f"There are tables on {_sheets(list(unmarked))}. Choose a sheet, and give its inputs and outputs."
    return MrsError(f"{choice} " + _if_all_are_meant(unmarked), *first.problems)


def _if_all_are_meant(areas: Iterable[Area]) -> str:
    return sheets_of_years(area.sheet for area in areas) or _JOIN_SHEETS


def _sheets(areas: Sequence[Area]) -> str:
    return counted("sheet", [f'"{area.sheet}"' for area in areas])


def _unread_shape(sheet: Sheet, request: Request) -> Problem | None:
    """Why a sheet gave no table, if that lies in its shape."""
    rows = sheet.rows_with_numbers(0, range(len(sheet.columns)))
    if sheet.transposed or len(rows) < 4:
        return None
    return _stacked_sides(sheet, rows, request) or _row_for_each_value(sheet, rows)


def _stacked_sides(sheet: Sheet, rows: Positions, request: Request) -> Problem | None:
    """A block of inputs above a block of outputs for the same units, or the reverse."""

    def sides(heading: range) -> set[Side]:
        return {side for row in heading for side in stated_sides(sheet.texts_across(row), request) if side}

    blocks = np.split(rows, np.flatnonzero(np.diff(rows) > 1)[:_MOST_BLOCKS] + 1)
    above = sides(range(rows[0]))
    for upper, lower in pairwise(blocks):
        below = sides(range(upper[-1] + 1, lower[0]))
        if len(above) == len(below) == 1 and above != below and _could_be_the_same_units(sheet, upper, lower):
            text = (
                f"The {below.pop()}s stand below the {above.pop()}s. Move them beside those, so that each unit has one "
                "row."
            )
            apart = cure(" Or move them to a sheet or a file of their own, and add {join_sheet} or name both files.")
            return sheet.problem(text + apart, lower[0] - 1)
    return None


def _could_be_the_same_units(sheet: Sheet, upper: Positions, lower: Positions) -> bool:
    if sheet.kinds[upper[0], 0] == NUMBER:
        return len(upper) == len(lower)
    return not set(sheet.texts_down(upper, 0)).isdisjoint(filter(None, sheet.texts_down(lower, 0)))


def _row_for_each_value(sheet: Sheet, rows: Positions) -> Problem | None:
    """Long form: one column has all the numbers, and others say of which unit and variable each is."""
    if not rows[0] or sheet.joined:  # one of several tables may well have a single variable
        return None
    texts = sheet.texts_across(rows[0] - 1)
    columns = [c for c in range(len(texts)) if sheet.kinds[rows, c].all()]
    numeric = [c for c in columns if holds_numbers(sheet, rows, c)]
    values = [c for c in numeric if not labels_units(sheet, rows, texts[c], c) and not holds_years(sheet, rows, c)]
    if len(values) != 1:
        return None
    variety = {c: len(set(sheet.texts_down(rows, c))) for c in columns if c not in values}
    repeating = [c for c in variety if 1 < variety[c] <= len(rows) / 2]
    words = [c for c in variety if c not in numeric and not holds_dates(sheet, rows, c)]
    if set(words).isdisjoint(repeating) or len(repeating) < 2 or any(variety[c] == len(rows) for c in words):
        return None
    return sheet.problem(
        f"The table is in long form: column {described(sheet, texts, values[0])} has the numbers of all the variables. "
        "Give the inputs and outputs by the names that its rows have for them, or tag those names (I) and (O)."
    )
