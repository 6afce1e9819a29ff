"""The numbers of a table: its decimal mark, and what is wrong with the cells that hold none."""

import re
from collections.abc import Iterator, Sequence

import numpy as np
from numpy.typing import NDArray

from xl_mrs.cures import cure
from xl_mrs.data.labels import folded, without_point_zero
from xl_mrs.errors import MrsError, Problem
from xl_mrs.reading.grid import UNCALCULATED, Cell, CellError, text_of
from xl_mrs.reading.layout.columns import is_identifier
from xl_mrs.reading.layout.headers import Header, the_column
from xl_mrs.reading.layout.marks import NO_PEER
from xl_mrs.reading.numerals import CURRENCY, is_percentage
from xl_mrs.reading.sheet import BLANK, MISSING, NUMBER, OTHER, TEXT, Positions, Sheet
from xl_mrs.wording import counted, quoted

Place = tuple[int, int]

_FAULT = re.compile(r"#(?!N/A)|=|-?inf|-?\d", re.IGNORECASE)
_MISSING_CODES = (-99, -999, -9999, -99999)
_FLAGS = dict.fromkeys(("yes", "true", "x", "1"), True) | dict.fromkeys(("", "no", "false", "0"), False)
_SYMBOL = re.compile(r"[^0-9.,\n]")


def read_values(
    sheet: Sheet, header: Header, rows: Positions, columns: Sequence[int]
) -> tuple[NDArray[np.float64], list[str]]:
    """The cells' values under the table's decimal mark, NaN where there is none, and a note on that mark."""
    with_point, with_comma = sheet.with_point[rows][:, columns], sheet.with_comma[rows][:, columns]
    point, comma = _evidence(sheet, rows, columns)
    if point and comma:
        text = (
            f"{quoted(sheet.text(*comma))} needs the decimal mark to be a comma, but {_shown(sheet, point)} needs a "
            "point. Write all the numbers in one way."
        )
        raise MrsError(sheet.problem(text, *comma))
    either_way = (with_point != with_comma) & ~np.isnan(with_point) & ~np.isnan(with_comma)
    doubt = _first(either_way, rows, columns)
    if doubt and not point and not comma:
        point, comma = _evidence(sheet, rows, _other_numbers(sheet, header, rows))
    if comma and not point:
        return with_comma, [f"The numbers were read with a decimal comma, as in {_shown(sheet, comma)}."]
    grouped = _first(np.abs(with_point) > np.abs(with_comma), rows, columns)  # such as 1,234
    # Where commas part the fields, a point is the decimal mark unless the table shows otherwise.
    if doubt and (comma or not point) and (grouped or sheet.grid.separator != ","):
        raise MrsError(_ambiguity(sheet, grouped or doubt))
    if grouped and point:
        note = f"The comma in {_shown(sheet, grouped)} was read as a thousands mark, because of {_shown(sheet, point)}."
        return with_point, [note]
    if doubt and point and point[1] not in columns and sheet.grid.separator != ",":
        note = f"The point in {_shown(sheet, doubt)} was read as a decimal mark, because of {_shown(sheet, point)}."
        return with_point, [note]
    return with_point, []


def read_leniently(sheet: Sheet, header: Header, rows: Positions, column: int) -> NDArray[np.float64]:
    """The values of a column that only some models need, such as a price. A cell in doubt is NaN, and no refusal."""
    try:
        values = read_values(sheet, header, rows, [*header.variables, column])[0][:, -1:]
        check_signs(sheet, rows, [column], values)
    except MrsError:
        with_point = sheet.with_point[rows, column]
        as_written = [isinstance(cell, str) and not cell.strip().isdigit() for cell in sheet.cells[rows, column]]
        return np.where(as_written, np.nan, with_point)
    return values[:, 0]


def gaps(sheet: Sheet, rows: Positions, columns: Sequence[int]) -> NDArray[np.bool_]:
    """Which cells are blank, or say that there is no value. An error other than #N/A is a fault, and no gap."""
    kinds, cells = sheet.kinds[rows][:, columns], sheet.cells[rows][:, columns]
    found = kinds == BLANK
    found[kinds == MISSING] = [not _FAULT.match(text_of(cell)) for cell in cells[kinds == MISSING].tolist()]
    return found


def flags(sheet: Sheet, rows: Positions, column: int) -> list[bool | None]:
    """Whether each cell of a (NoPeer) column marks its row. None where it says neither yes nor no."""
    return [_FLAGS.get(folded(without_point_zero(text))) for text in sheet.texts_down(rows, column)]


def flag_problems(sheet: Sheet, header: Header, rows: Positions) -> Iterator[Problem]:
    """Each cell of a (NoPeer) column that says neither yes nor no."""
    for column in header.marked(NO_PEER):
        for row, flag in zip(rows.tolist(), flags(sheet, rows, column), strict=True):
            if flag is None:
                text = f"{quoted(sheet.text(row, column))} has no meaning under {NO_PEER.tag}. "
                text += 'Write "yes" if this unit is never to be a peer, or else clear the cell.'
                yield sheet.problem(text, row, column)


def _first(cells: NDArray[np.bool_], rows: Positions, columns: Sequence[int]) -> Place | None:
    return next(((int(rows[r]), columns[c]) for r, c in np.argwhere(cells)[:1]), None)


def _evidence(sheet: Sheet, rows: Positions, columns: Sequence[int]) -> tuple[Place | None, Place | None]:
    """The first cell that is a number only with a decimal point, and the first that is one only with a comma."""
    fails_point, fails_comma = (
        np.isnan(sheet.with_point[rows][:, columns]),
        np.isnan(sheet.with_comma[rows][:, columns]),
    )
    return _first(fails_comma & ~fails_point, rows, columns), _first(fails_point & ~fails_comma, rows, columns)


def _other_numbers(sheet: Sheet, header: Header, rows: Positions) -> list[int]:
    """The full columns of numbers that are not used, but for names and codes such as 1.1 and 1.2."""
    others = (c for c, text in enumerate(header.texts) if c and c not in header.roles and not is_identifier(text))
    return [column for column in others if (sheet.kinds[rows, column] == NUMBER).all()]


def _ambiguity(sheet: Sheet, place: Place) -> Problem:
    small, large = sorted((float(sheet.with_point[place]), float(sheet.with_comma[place])), key=abs)
    text = sheet.text(*place)
    mark = "," if "," in text else "."
    return sheet.problem(
        f'{quoted(text)} could be {small:.12g} or {large:.12g}, and no other number shows whether "{mark}" is '
        "the decimal mark. If it is, add a zero to the end of this number. If not, remove the thousands marks.",
        *place,
    )


def _shown(sheet: Sheet, place: Place) -> str:
    return f"{quoted(sheet.text(*place))} ({sheet.address(*place)})"


def cell_problems(
    sheet: Sheet, header: Header, rows: Positions, names: Sequence[str] | None, sound: NDArray[np.bool_] | None = None
) -> Iterator[Problem]:
    """Each variable's cell that holds no number, but for the `sound` ones; or one problem for a column with none.

    The first cell that an option would cure names that option.
    """
    columns = header.variables
    kinds = sheet.kinds[rows][:, columns]
    bad = kinds != NUMBER if sound is None else ~sound
    whole = bad.all(axis=0) & (kinds != NUMBER).all(axis=0) & (len(rows) > 1)
    yield from (_column_problem(sheet, header, rows, columns[i]) for i in np.flatnonzero(whole).tolist())
    bad = bad & ~whole
    axes = sheet.axes
    options = {True: cure(" Or use {missing_zero} or {missing_drop}."), False: cure(" Or use {exclude}.")}
    for position in np.flatnonzero(bad.any(axis=1)).tolist():
        row, missing = int(rows[position]), gaps(sheet, rows[[position]], columns)[0]
        name = names[position] if names else ""
        removal = f"remove the {axes.row}" + (f" {quoted(name)}" if name else "")
        if not kinds[position].any():
            text = f"This {axes.row} has no numbers. Fill them in, or {removal}. "
            text += f"A note goes {axes.below}, after an empty {axes.row}."
            yield sheet.problem(text + cure(" Or use {missing_drop}."), row, min(columns))
            continue
        for i in sorted(np.flatnonzero(bad[position]).tolist(), key=lambda i: columns[i]):
            text = _fault(sheet.cells[row, columns[i]], kinds[position, i], removal)
            yield sheet.problem(
                text + (options.pop(bool(missing[i]), "") if missing[i] or name else ""), row, columns[i]
            )


def _column_problem(sheet: Sheet, header: Header, rows: Positions, column: int) -> Problem:
    """The one problem of a column that has no number at all."""
    row = rows[np.argmax(sheet.kinds[rows, column] != BLANK)]
    name, kind = the_column(sheet, header.texts, column), sheet.kinds[row, column]
    removal = f"leave the {sheet.axes.column} out of the {header.roles[column].side}s"
    if kind == TEXT:
        text = f"{name} is text, such as {quoted(sheet.text(row, column))}. Put numbers in its place, or {removal}."
    else:
        text = f"{name} has no numbers. {_fault(sheet.cells[row, column], kind, removal)}"
    return sheet.problem(text, row, column)


def _fault(cell: Cell, kind: int, removal: str) -> str:
    if kind == BLANK:
        return f"The cell is blank. Fill it in, or {removal}."
    if cell == UNCALCULATED:
        advice = f"Open the file in a spreadsheet program, recalculate and save it, or {removal}."
        return f"The formula was saved without its value. {advice}"
    if isinstance(cell, CellError):
        return f"The cell holds the error {cell.code}. Put it right, or {removal}."
    if kind == OTHER and not isinstance(cell, bool):
        return f"{text_of(cell)} is a date or a time. Enter a number and format the cell as one, or {removal}."
    return f"{quoted(text_of(cell))} is not a number. Fill it in, or {removal}."


def missing_codes(sheet: Sheet, rows: Positions, columns: Sequence[int], values: NDArray[np.float64]) -> list[str]:
    """A note on a number such as -999, in a column that has no other negative one."""
    codes = np.isin(values, _MISSING_CODES)
    if not (place := _first(codes & ~((values < 0) & ~codes).any(axis=0), rows, columns)):
        return []
    return [f"{_shown(sheet, place)} was read as a number. If it stands for a missing value, clear the cell."]


def check_signs(sheet: Sheet, rows: Positions, columns: Sequence[int], values: NDArray[np.float64]) -> list[str]:
    """Refuse a column in two currencies, or with both 12% and 15. Returns a note on the percentages."""
    percentages = []
    for column, numbers in zip(columns, np.abs(values.T), strict=True):
        texts = [cell if type(cell) is str else "" for cell in sheet.cells[rows, column].tolist()]
        joined = "\n".join(texts)
        if _SYMBOL.search(joined):
            _check_currency(sheet, rows, column, texts)
        if is_percentage(joined):
            signed = np.array([is_percentage(text) for text in texts])
            if len(bare := np.flatnonzero(~signed & (numbers > max(1, 10 * numbers[signed].max())))):
                text = f"This number has no percent sign, but {_shown(sheet, (rows[signed][0], column))} has."
                text += f" Write the whole {sheet.axes.column} in one way."
                raise MrsError(sheet.problem(text, rows[bare[0]], column))
            percentages.append(sheet.letter(column))
    note = f"Percentages were read as fractions (50% is 0.5) in {counted(sheet.axes.column, percentages)}."
    return [note] if percentages else []


def _check_currency(sheet: Sheet, rows: Positions, column: int, texts: Sequence[str]) -> None:
    signs = {match[0]: row for row, text in zip(rows.tolist(), texts, strict=True) if (match := CURRENCY.search(text))}
    if len(signs) > 1:
        first, second, *_ = signs.values()
        text = f"{quoted(sheet.text(second, column))} and {_shown(sheet, (first, column))} are in different currencies."
        raise MrsError(sheet.problem(f"{text} Convert the {sheet.axes.column} to one.", second, column))
