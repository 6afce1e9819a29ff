"""Headers as R, GAMS and pandas write them."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from xl_mrs.errors import MrsError
from xl_mrs.reading.grid import Cell, Grid, text_of
from xl_mrs.reading.layout.columns import is_identifier
from xl_mrs.reading.layout.headers import Header
from xl_mrs.reading.layout.roles.lookup import stated_sides
from xl_mrs.reading.numerals import is_number
from xl_mrs.reading.request import Request
from xl_mrs.reading.sheet import TEXT, Sheet
from xl_mrs.wording import quoted

Fields = Sequence[Sequence[str]]


def with_full_header(grid: Grid, first_lines: Sequence[str], request: Request) -> tuple[Grid, list[str]]:
    """The grid with its header moved one cell on, if it has no cell for the names, and a note on that.

    Only where spaces or tabs part the fields: among commas, one field too many is what 1,500 makes.
    Raises where it may as well be the last column that has no header.
    """
    if grid.separator not in (" ", "\t"):
        return grid, []
    lines = [(position, fields) for position, row in enumerate(grid.rows) if (fields := _filled(row))]
    numeric = [i for i, (_, fields) in enumerate(lines) if sum(map(is_number, fields[1:4])) * 2 >= len(fields[1:4]) > 0]
    if len(numeric) < 2 or not numeric[0]:
        return grid, []
    position, header = lines[numeric[0] - 1]
    rows = [lines[i][1] for i in numeric]
    if not all(header) or any(len(row) != len(header) + 1 for row in rows) or not _start_with_names(header, rows):
        return grid, []

    variables = [field for field, side in enumerate(stated_sides(header, request)) if side]
    if not _over_numbers(variables, rows, shift=1):
        return grid, []
    top = grid.top - 1 + position
    if _written_by_r_or_gams(first_lines[top : top + 2]) or _lacks_its_first_field(variables, rows):
        moved = [*grid.rows[:position], ["", *grid.rows[position]], *grid.rows[position + 1 :]]
        note = "The header is one field short, so it was taken to start over each row's second field."
        return replace(grid, rows=moved), [note]
    ends_in_a_blank = grid.separator == "\t" and len(grid.rows[position]) > len(header)
    if variables and _over_numbers(variables, rows, shift=0) and not ends_in_a_blank:
        raise MrsError(
            f"The header in row {top + 1} has {len(header)} fields, but each row has {len(header) + 1}, so "
            f"{quoted(header[0])} may stand over {quoted(rows[0][0])} or over {quoted(rows[0][1])}. Add the header "
            "that is missing, first or last. Put quotes around any name or number that holds a space."
        )
    return grid, []


def with_index_names(sheet: Sheet, header: Header) -> Header:
    """The header with the row under it, if that only heads the names, as pandas writes it.

    It may be a unit with no numbers, so two signs are needed: two levels of headers, a blank above, a word like "DMU".
    """
    row, first = header.rows.stop, min(header.roles)
    if not header.rows or row >= len(sheet.rows) - 1 or sheet.kinds[row, first:].any():
        return header
    titles = {column: sheet.text(row, column) for column in np.flatnonzero(sheet.kinds[row]).tolist()}
    two_levels = row >= 2 and sheet.rows[row] - sheet.rows[row - 2] == 2 and sheet.kinds[row - 2, first] == TEXT
    signs = (sum([two_levels, not header.texts[column], is_identifier(title)]) for column, title in titles.items())
    if min(signs) < 2:
        return header
    texts = [titles.get(column, text) for column, text in enumerate(header.texts)]
    note = f'Read as part of the header: {sheet.row_span(row)} ("{sheet.opening(row)}").'
    return replace(header, rows=range(header.rows.start, row + 1), texts=texts).noting(note)


def _filled(row: Sequence[Cell]) -> list[str]:
    """A line's fields, up to the last that is not empty."""
    fields = [text_of(cell) for cell in row]
    while fields and not fields[-1]:
        fields.pop()
    return fields


def _start_with_names(header: Sequence[str], rows: Fields) -> bool:
    """Whether the rows' first fields could be names that have no header. Under "DMU" or "ID" they have one."""
    if is_identifier(header[0]):
        return _are_numbered(rows) and (rows[0][1] == rows[0][0] or not is_number(rows[0][1]))
    return len({row[0] for row in rows}) == len(rows)


def _over_numbers(fields: Sequence[int], rows: Fields, shift: int) -> bool:
    """Whether these fields of the header stand over numbers, once it is moved on by `shift`."""
    return all(any(is_number(row[field + shift]) for row in rows) for field in fields)


def _written_by_r_or_gams(lines: Sequence[str]) -> bool:
    """Whether a header and the line under it start with quotes, as in R, or the header is indented, as in GAMS."""
    if len(lines) < 2:
        return False
    header_indent, row_indent = (len(line) - len(line.lstrip(" ")) for line in lines)
    return header_indent > row_indent or all(line.startswith('"') for line in lines)


def _lacks_its_first_field(variables: Sequence[int], rows: Fields) -> bool:
    """Whether the fields alone show that it is the names that have no header."""
    if not variables:  # the columns are given by letter, so only their titles are at stake
        return all(is_number(row[-1]) for row in rows)
    if not _are_numbered(rows):
        return 0 in variables and not _over_numbers([0], rows, shift=0)
    return 0 in variables or not _over_numbers(variables, rows, shift=0) or all(row[0] == row[1] for row in rows)


def _are_numbered(rows: Fields) -> bool:
    return all(row[0] == str(number) for number, row in enumerate(rows, 1))
