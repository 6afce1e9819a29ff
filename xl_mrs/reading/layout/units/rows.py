"""The rows of a table, as against the titles above it, a row of units of measure and the notes below it.

A row that could be a unit is kept, however many of its cells are bad, so that it is refused and not lost.
"""

import re
from collections.abc import Iterable, Iterator

import numpy as np
from numpy.typing import NDArray

from xl_mrs.cures import cure
from xl_mrs.errors import MrsError, Problem
from xl_mrs.reading.layout.columns import are_years, heads_names, is_identifier, is_workings
from xl_mrs.reading.layout.headers import Header
from xl_mrs.reading.layout.units.workings import is_summary_label
from xl_mrs.reading.layout.vocabulary import WEIGHTS, plain
from xl_mrs.reading.layout.years import make_a_panel
from xl_mrs.reading.sheet import BLANK, MISSING, NUMBER, TEXT, Positions, Sheet
from xl_mrs.wording import counted, quoted

_MEASURE = re.compile(r"|[(\[].*[)\]]|units?( of measure(ment)?)?:?|measure|name|text|-+", re.IGNORECASE)
_TYPE = re.compile(
    r"<?(?:num(?:ber|eric(?:al)?)?|(?:u|big|small)?int(?:eger)?|float|double|dbl|decimal|real|long|currency|continuous)"
    r"\d*(?:\([\d, ]+\))?>?",
    re.IGNORECASE,
)
_REMARK_SIGN = re.compile(r"[*†‡#¹²³©`]|[(\[]\w[)\]]|\w\)\s|[^:]{1,40}[:：](\s|$)")
_REMARK_WORD = re.compile(r"(sources?|notes?|nb|n\.b|fuente|fonte|quelle|notas?|end of)\b", re.IGNORECASE)
_WORDS_IN_A_SENTENCE = 4
_MOST_DETACHED = 5
_MOST_SUBHEADERS = 3


def table_rows(sheet: Sheet, header: Header, names: int | None) -> tuple[Positions, list[str]]:
    """The rows of units and of totals, and notes on the others."""
    own = _own_columns(header, names)
    below = sheet.kinds[header.rows.stop :]
    inside = below[:, own].any(axis=1) | (below[:, min(own) : max(own)] == NUMBER).any(axis=1)
    rows = header.rows.stop + np.flatnonzero(inside)
    notes = []
    if header.rows.start:
        _refuse_units_above(sheet, header, own)
        above = sheet.row_span(0, header.rows.start - 1)
        notes.append(f"Left out {sheet.axes.above} the table: {above} ({quoted(sheet.opening(0))}).")
    if note := _numeric_header(sheet, header, names, rows):
        notes.append(note)
        rows = rows[1:]
    while len(rows) > 1 and _continues_header(sheet, header, names, rows):
        notes.append(f"Left out as part of the header: {_named_rows(sheet, rows[:1], 0)}.")
        rows = rows[1:]
    rows, remarks = np.split(rows, [_start_of_remarks(sheet, header, min(own), rows)])
    if len(remarks):
        notes.append(f"Left out {sheet.axes.below} the table: {_named_rows(sheet, remarks, min(own))}.")
    _refuse_second_table(sheet, header, own, rows)
    return rows, notes


def overlong_lines(sheet: Sheet, header: Header, rows: Positions) -> Iterator[Problem]:
    """Lines of a text file with more fields than the header, where an unquoted separator has shifted the values."""
    grid = sheet.grid
    if not grid.separator or sheet.transposed or not len(rows) or not (header.rows or grid.separator == " "):
        return

    def fields(rows: Iterable[int]) -> list[int]:
        return [len(grid.rows[sheet.rows[row] - grid.top]) for row in rows]

    lengths = np.array(fields(rows))
    # Spaces cannot leave a field empty, so with no header the other rows say how many are due.
    due = max(fields(header.rows)) if header.rows else int(np.bincount(lengths).argmax())
    measure = "the header has" if header.rows else "most have"
    separator = "a space" if grid.separator == " " else f'"{grid.separator}"'
    extra = int(np.searchsorted(sheet.columns, grid.left + due))
    shifted = (sheet.kinds[rows, extra : extra + 1] == NUMBER).any(axis=1)
    if extra - 1 not in header.roles:  # what is pushed out of the last column need not be a number
        shifted |= lengths > lengths.min()
    for row, length in zip(rows[shifted].tolist(), lengths[shifted].tolist(), strict=True):
        if length > due:
            text = (
                f"This row has {length} fields, but {measure} {due}. "
                f"Put quotes around any name or number that holds {separator}, or give each column a header."
            )
            yield sheet.problem(text, row)


def detached_units(sheet: Sheet, header: Header, names: int | None, units: Positions, closing: int | None) -> list[str]:
    """Notes on the rows that may be no units. Raises if they stand apart and sound like none, or follow `closing`."""
    own = _own_columns(header, names)

    def few_from(start: int) -> list[int]:
        return units[start:].tolist() if len(units) - start <= min(_MOST_DETACHED, start // 2) else []

    gaps = np.flatnonzero(np.diff(sheet.rows[units]) > np.diff(units)) + 1  # the units that follow an empty row
    apart = few_from(gaps[0]) if len(gaps) else []
    strays = [] if closing is None else few_from(int(np.searchsorted(units, closing)))
    for row in sorted({*apart, *strays}):
        name = sheet.opening(row, min(own))
        if row in strays or is_workings(name) or is_summary_label(name):
            table = sheet.range_down_to(header.rows.start, units[units < row][-1], own)
            text = (
                f"{quoted(name)} stands apart from the units. If it is one, move it up among them. "
                f"If not, remove it or choose the range {table}."
            )
            if names is not None and sheet.text(row, names) == name:
                text += cure(" Or leave it out with {exclude}.")
            raise MrsError(sheet.problem(text, row, min(own)))
    ends = sorted({*units[:1], *units[-1:]})
    weights = [row for row in ends if WEIGHTS.fullmatch(plain(sheet.opening(row, min(own))))]
    kept = {"set apart from them": apart, "named like the weights of an analysis": weights}
    return [f"Kept among the units, though {why}: {_named_rows(sheet, r, min(own))}." for why, r in kept.items() if r]


def range_advice(sheet: Sheet, header: Header, rows: Positions, names: int | None) -> Iterator[Problem]:
    """The cure for a sound table that has workings below it."""
    sound = (sheet.kinds[rows][:, header.variables] == NUMBER).all(axis=1)
    end = next(iter(_gaps(sheet, rows)), 0)
    if end > 1 and sound[:end].all() and not sound[end]:
        table = sheet.range_down_to(header.rows.start, rows[end - 1], _own_columns(header, names))
        yield sheet.problem(f"If the table ends with {sheet.row_span(rows[end - 1])}, choose the range {table}.")


def _own_columns(header: Header, names: int | None) -> list[int]:
    return header.variables + ([] if names is None else [names])


def _gaps(sheet: Sheet, rows: Positions) -> list[int]:
    """The positions among `rows` of those that do not follow on the one before."""
    return (np.flatnonzero(np.diff(sheet.rows[rows]) > 1) + 1).tolist()


def _named_rows(sheet: Sheet, rows: Iterable[int], column: int) -> str:
    return counted(sheet.axes.row, [f"{sheet.row_label(row)} ({quoted(sheet.opening(row, column))})" for row in rows])


def _refuse_units_above(sheet: Sheet, header: Header, own: list[int]) -> None:
    """Sorting a table with its header leaves some units above it."""
    top = header.rows.start
    above = range(max(top - 2, 0), top)
    adjoining = sheet.rows[top] - sheet.rows[above[0]] == 2 == len(above)
    full = (sheet.kinds[above][:, header.variables] == NUMBER).all() and sheet.kinds[above][:, own].all()
    if adjoining and full and not any(is_summary_label(sheet.opening(row, min(own))) for row in above):
        text = (
            f"The {sheet.axes.row}s {sheet.axes.above} this header look like units. If they are, move the header to "
            f"the top. If not, put an empty {sheet.axes.row} {sheet.axes.above} it."
        )
        raise MrsError(sheet.problem(text, top, min(own)))


def _continues_header(sheet: Sheet, header: Header, names: int | None, rows: Positions) -> bool:
    """Whether the first of the rows gives the columns' units of measure, types, longer titles or numbers."""
    row = rows[0]
    if not header.rows or row >= header.rows.stop + _MOST_SUBHEADERS:
        return False
    kinds = sheet.kinds[row, header.variables]
    if NUMBER in kinds:
        return _numbers_the_columns(sheet, sorted(_own_columns(header, names)), names, rows)
    texts = [sheet.text(row, column) for column in header.variables]
    if all(map(_TYPE.fullmatch, texts)):
        return True
    measures = np.array([_MEASURE.fullmatch(text) is not None for text in texts])
    name = "" if names is None else sheet.text(row, names)
    nameless = _MEASURE.fullmatch(name) is not None
    if TEXT not in kinds:
        return names is not None and nameless and bool(measures.all())
    titles = len(set(texts)) == len(texts) and name.isalpha() and is_identifier(name)
    return bool(measures.all() or ((nameless or titles) and (measures | (kinds == TEXT)).all()))


def _numbers_the_columns(sheet: Sheet, own: list[int], names: int | None, rows: Positions) -> bool:
    """A row such as (1), (2), (3). Without the brackets it could be a unit, unless the units' names are words."""
    steps = np.diff(np.abs(sheet.with_point[rows[0], own]))
    if not ((steps >= 1) & (steps <= np.diff(sheet.columns[own]))).all():
        return False
    bracketed = all(sheet.text(rows[0], column).startswith("(") for column in own)
    return bracketed or (names is not None and NUMBER not in sheet.kinds[rows[1:], names])


def _start_of_remarks(sheet: Sheet, header: Header, left: int, rows: Positions) -> int:
    """How many of the rows come before the notes under the table."""
    kinds = sheet.kinds[rows][:, header.variables]
    complete = np.flatnonzero((kinds == NUMBER).all(axis=1))
    if not len(complete):
        return len(rows)
    samples = [sheet.opening(row, left) for row in rows[complete[-20:]]]
    signs_tell = not any(map(_REMARK_SIGN.match, samples[:-1] or samples))
    longest = max(len(sample.split()) for sample in samples)
    start = None
    for position in range(complete[-1] + 1, len(rows)):
        row, previous = rows[position], rows[position - 1]
        opening = sheet.opening(row, left)
        signed = signs_tell and _REMARK_SIGN.match(opening) and sheet.kinds[row, left] != MISSING
        figures = np.isin(kinds[position], (NUMBER, MISSING)).sum()
        if figures > bool(signed):  # "Source: census" may have a year beside it
            start = None
        elif start is None and (
            signed
            or _REMARK_WORD.match(opening)
            or _is_sentence(opening, longest)
            or sheet.rows[row] > sheet.rows[previous] + 1
            or is_summary_label(sheet.opening(previous, left))
        ):
            start = position
    return len(rows) if start is None else start


def _is_sentence(text: str, words_in_a_name: int) -> bool:
    words = text.split()
    capitalised = sum(word[0].isupper() for word in words)
    return len(words) >= max(_WORDS_IN_A_SENTENCE, words_in_a_name + 2, 2 * capitalised)


def _refuse_second_table(sheet: Sheet, header: Header, own: list[int], rows: Positions) -> None:
    kinds = sheet.kinds[rows][:, header.variables]
    numeric = (kinds == NUMBER).any(axis=1)
    for position in np.flatnonzero(~numeric & ((kinds == TEXT).sum(axis=1) > 1)).tolist():
        row = rows[position]
        texts = [sheet.text(row, column) for column in header.variables if sheet.kinds[row, column] != BLANK]
        if len(set(texts)) == len(texts) and numeric[:position].any() and numeric[position:].any():
            last = rows[:position][numeric[:position]][-1]
            first_table = sheet.range_down_to(header.rows.start, last, own)
            text = (
                f"This {sheet.axes.row} looks like the header of a second table. Choose one table by its range, such "
                f"as {first_table}, or remove the {sheet.axes.row} if the two are one. If they are years, "
            )
            raise MrsError(sheet.problem(text + make_a_panel(sheet.axes), row, min(own)))


def _numeric_header(sheet: Sheet, header: Header, names: int | None, rows: Positions) -> str | None:
    """The note on the first of the rows, if it is to be left out as such a header."""
    if len(rows) < 3:
        return None
    first, line, axes = rows[0], sheet.row_span(rows[0]), sheet.axes
    if are_years(sheet, first, header.variables) and _run_on(sheet.with_point[first, header.variables]):
        return f"Left out, since it holds only years: {line}. To compare years, " + make_a_panel(axes)
    if names is not None and heads_names(sheet.text(first, names)) and NUMBER in sheet.kinds[first, header.variables]:
        return f'Left out as part of the header: {line} ("{sheet.text(first, names)}").'
    if not header.rows and (_counts_from_zero(sheet, rows) or _gives_the_sizes(sheet, rows)):
        return f"Left out, since it only counts the table's {axes.row}s or {axes.column}s: {line}."
    return None


def _run_on(years: NDArray[np.float64]) -> bool:
    """Whether the years repeat or follow each other, as a unit's values near 2000 would not."""
    return bool((np.diff(np.unique(years)) == 1).all())


def _counts_from_zero(sheet: Sheet, rows: Positions) -> bool:
    """Whether the first row is 0, 1, 2, as pandas heads an array, and not the unit with the number 0."""
    kinds = sheet.kinds[rows[0]]
    if TEXT in kinds or NUMBER not in kinds:
        return False
    numbers = sheet.with_point[rows][:, kinds == NUMBER]
    across, down = (np.array_equal(line, np.arange(len(line))) for line in (numbers[0], numbers[:, 0]))
    return across and not down


def _gives_the_sizes(sheet: Sheet, rows: Positions) -> bool:
    """Whether the first row says how many units, inputs and outputs follow."""
    sizes = sheet.with_point[rows[0], sheet.kinds[rows[0]] == NUMBER].tolist()
    variables = np.count_nonzero(sheet.kinds[rows[1]] == NUMBER)
    return len(sizes) == 3 and (sizes[0], sizes[1] + sizes[2]) == (len(rows) - 1, variables)
