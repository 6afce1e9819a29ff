"""CSV, TSV and their kin. Rows are numbered as a spreadsheet program shows them."""

import csv
import io
import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice

from xl_mrs.errors import MrsError
from xl_mrs.reading.formats.book import Book, NumberedRow, SheetCells
from xl_mrs.reading.grid import LAST_ROW
from xl_mrs.reading.limits import too_large
from xl_mrs.reading.numerals import is_number

_SEPARATORS = "\t;|,"  # the comma comes last, since it also stands inside numbers
_DECLARATION = re.compile(r'"?sep=([^\r\n"])"?[^\w\r\n]*?(?:\r\n|\r|\n)', re.IGNORECASE)
_CUT_OFF = "The file ends in a digit, with no line break, so it may be cut off. Check its last number."
_LONGEST_LINE = 1_000_000
_SAMPLE_LINES = 200


def open_text(text: str, notes: tuple[str, ...]) -> Book:
    """The one sheet of a text file. `notes` are those on its encoding."""
    text = text.rstrip("\x1a")  # how DOS ended a file
    if text[-1:].isdigit():
        notes = (*notes, _CUT_OFF)
    if max(text.count("\n"), text.count("\r")) > 2 * LAST_ROW:
        raise too_large(f"it has more than {2 * LAST_ROW:,} lines")
    if declared := _DECLARATION.match(text):
        text = text[declared.end() :]
    elif _is_aligned(text):
        text = text.replace("\t", " ")
    first_lines = [line[:2000] for line in islice(_lines(text), _SAMPLE_LINES)]
    separator = declared[1] if declared else _separator(first_lines)
    if separator in " \t" and text.rstrip().endswith(";"):  # how GAMS ends a table
        text = text.rstrip().removesuffix(";")
    return Book(
        {None: lambda: SheetCells(_rows(text, separator))}, separator=separator, notes=notes, first_lines=first_lines
    )


def _separator(lines: Sequence[str]) -> str:
    """The character that parts the most lines into numbers."""

    def lines_with(numbers: int, separator: str) -> int:
        rows = (next(csv.reader([line], delimiter=separator, skipinitialspace=True), []) for line in lines)
        return sum(len(row) > 1 and sum(map(_is_number, row[:30])) >= numbers for row in rows)

    def best(numbers: int) -> str | None:
        counts = {separator: lines_with(numbers, separator) for separator in _SEPARATORS}
        return next((separator for separator, count in counts.items() if count * 2 > max(counts.values())), None)

    if separator := best(2):
        return separator
    commonest = max(_SEPARATORS, key=lambda separator: sum(separator in line for line in lines))
    uses = sum(commonest in line for line in lines)
    if uses * 2 < lines_with(2, " "):
        return " "
    # A table that is to be joined may have one column of numbers, with names or without.
    return best(1) or (" " if uses * 2 < lines_with(1, " ") > len(lines) / 2 else commonest)


def _is_aligned(text: str) -> bool:
    """Whether any mix of tabs and spaces parts the fields, as in a file that was lined up by eye.

    Every line must then be full, since a blank cell between two tabs would be lost.
    """

    def rows(separator: str | None) -> Iterator[list[str]]:
        return (line.rstrip().split(separator) for line in _lines(text) if line.strip())

    if "\t" not in text or _is_table(islice(rows("\t"), 1, _SAMPLE_LINES)):
        return False
    header, first = islice(rows(None), 2)
    return len(first) - len(header) in (0, 1) and _is_table(islice(rows(None), 1, None))


def _is_table(rows: Iterable[list[str]]) -> bool:
    """Whether the rows are of one length, and hold only numbers after their first field."""
    lengths = set()
    for row in rows:
        lengths.add(len(row))
        if len(lengths) > 1 or not all(map(is_number, filter(None, row[1:]))):
            return False
    return True


def _is_number(field: str) -> bool:
    """Not "1,", which is what a comma and then a tab leave."""
    return not field.endswith(",") and is_number(field)


def _lines(text: str) -> Iterator[str]:
    stream = io.TextIOWrapper(io.BytesIO(text.encode()), "utf-8", newline="")  # StringIO takes four bytes a letter
    while line := stream.readline(_LONGEST_LINE):
        if len(line) == _LONGEST_LINE:
            raise too_large(f"a line has more than {_LONGEST_LINE:,} characters")
        yield line


def _rows(text: str, separator: str) -> Iterator[NumberedRow]:
    # Strict, since an unclosed quote would otherwise swallow the rows after it.
    reader = csv.reader(_lines(text), delimiter=separator, skipinitialspace=True, strict=True)
    line = 0
    try:
        for row in enumerate(reader, 1):
            yield row
            line = reader.line_num
    except csv.Error as error:
        raise MrsError(
            f"Line {line + 1} has a quotation mark that is not closed at the end of its field. "
            'Remove it, or quote the whole field and double each mark within: "The ""Old"" Mill".'
        ) from error
