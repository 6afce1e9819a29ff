"""Where a table's header stands, and what its columns are marked as."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from xl_mrs.cures import cure
from xl_mrs.data.roles import Role, Side
from xl_mrs.errors import MrsError
from xl_mrs.reading.grid import Grid
from xl_mrs.reading.layout.marks import Mark, bare, tagged_sides, untagged
from xl_mrs.reading.sheet import MISSING, NUMBER, TEXT, Sheet, survey
from xl_mrs.wording import counted, quoted

JOIN = cure(
    "If the rest of the table is in another file, name both files. If it is on another sheet, add {join_sheet}.",
    "If the rest of the table is elsewhere, bring it all into one range.",
)

_MOST_TRIED = 200  # rows, in the search for the header
_DEEPEST = 3  # how far below its header a column's first number may stand


class NoTableError(MrsError):
    """No inputs and outputs were found, so the table may be on another sheet."""


class UnclearRolesError(MrsError):
    """A table without tags could be read in two ways."""


@dataclass(frozen=True)
class Header:
    """The rows that head a table, and the columns' marks. All are positions in a `Sheet`."""

    rows: range  # empty, and just above the first unit, if there is no header
    texts: Sequence[str]  # of every column
    marks: Mapping[int, Mark]
    notes: tuple[str, ...] = ()
    inferred: bool = False  # neither tagged nor given
    worded: frozenset[int] = frozenset()  # the columns whose marks rest on words, and on no tag
    priced: Mapping[int, str] = field(default_factory=dict)  # the variable of each price that the user gave

    @cached_property
    def roles(self) -> dict[int, Role]:
        """The role of each column that is an input or an output."""
        return {column: mark.role for column, mark in self.marks.items() if mark.role}

    @property
    def variables(self) -> list[int]:
        """The columns of the inputs, then of the outputs."""
        return self.side("input") + self.side("output")

    def side(self, side: Side) -> list[int]:
        """The columns of the inputs, or of the outputs."""
        return [column for column, role in self.roles.items() if role.side == side]

    def marked(self, *marks: Mark) -> list[int]:
        """The columns that have any of these marks."""
        return [column for column, mark in self.marks.items() if mark in marks]

    def noting(self, *notes: str) -> "Header":
        """The same header with further notes."""
        return replace(self, notes=(*self.notes, *notes))


def has_sides(sheet: Sheet, marks: Mapping[int, Mark]) -> bool:
    """Whether the marks give an input and an output, or either where the sheet is one of several."""
    return len({mark.role.side for mark in marks.values() if mark.role}) >= sheet.fewest_variables


def described(sheet: Sheet, texts: Sequence[str], column: int) -> str:
    """A column for a message, as in: "Staff" (B)."""
    title = untagged(texts[column])
    return f"{quoted(title)} ({sheet.letter(column)})" if title else sheet.letter(column)


def the_column(sheet: Sheet, texts: Sequence[str], column: int) -> str:
    """A column at the start of a sentence, as in: Column "Staff" (B)."""
    return f"{sheet.axes.Column} {described(sheet, texts, column)}"


def the_columns(sheet: Sheet, texts: Sequence[str], columns: Iterable[int]) -> str:
    """Columns within a sentence, as in: columns "Staff" (B) and "Rent" (C)."""
    return counted(sheet.axes.column, [described(sheet, texts, column) for column in columns])


def no_table(sheet: Sheet) -> str:
    """What a sheet lacks that has no header over numbers."""
    row, column = sheet.axes.row, sheet.axes.column
    return (
        f"There is no table here. It needs a header {row}, then a {row} for each unit, with a {column} of numbers for "
        "each input and each output."
    )


def header_row(grid: Grid) -> int:
    """The sheet's row that holds a table's header, whether or not it is tagged yet."""
    sheet = survey(grid)
    with_tags = (
        row
        for row in possible_rows(sheet)
        if any(tagged_sides(text) and bare(text) for text in sheet.texts_across(row))
    )
    if (row := next(with_tags, likeliest_row(sheet))) is None:
        raise MrsError(sheet.problem(no_table(sheet)))
    return int(sheet.rows[row])


def possible_rows(sheet: Sheet) -> list[int]:
    """The rows that could be the header: those over the first numbers come first, and the nearest of them first."""
    kinds, fewest = sheet.kinds, sheet.fewest_variables
    data = np.flatnonzero((kinds == NUMBER).sum(axis=1) >= fewest)
    rows = np.flatnonzero(((kinds == TEXT).sum(axis=1) >= fewest) | np.isin(np.arange(len(kinds)), data[:_DEEPEST]))
    rows = rows[:_MOST_TRIED]
    return rows[np.lexsort((-rows, np.searchsorted(data, rows, side="right")))].tolist()


def likeliest_row(sheet: Sheet) -> int | None:
    """The header by its looks alone: of the rows over the first numbers, the one that heads the most columns."""
    kinds = sheet.kinds[: _MOST_TRIED + _DEEPEST]
    numeric = np.isin(kinds, (NUMBER, MISSING))
    best, most = None, (sheet.fewest_variables - 1, len(sheet.columns))
    for row, its_kinds in enumerate(kinds[:_MOST_TRIED]):
        if best is not None and numeric[row].sum() >= sheet.fewest_variables:
            break
        texts = its_kinds == TEXT
        merit = (int((texts & numeric[row + 1 : row + 1 + _DEEPEST].any(axis=0)).sum()), int(texts.sum()))
        if merit > most:
            best, most = row, merit
    return best
