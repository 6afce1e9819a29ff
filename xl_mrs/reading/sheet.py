"""A grid without its empty rows and columns, and with each cell sorted into a kind."""

import math
import re
import sys
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import chain
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from xl_mrs.data.origin import TURNED, UPRIGHT, Axes, Origin
from xl_mrs.errors import Problem
from xl_mrs.reading.grid import Cell, CellError, Grid, column_letters, text_of
from xl_mrs.reading.limits import check_extent
from xl_mrs.reading.numerals import NO_NUMBER, readings

# MISSING stands where a number was meant (an error, "n/a"). OTHER is a date, a time, TRUE or FALSE.
BLANK, NUMBER, MISSING, TEXT, OTHER = range(5)

Positions = NDArray[np.intp]

_MATRICES = ("cells", "kinds", "with_point", "with_comma")
_NO_VALUE = re.compile(
    r"[-–—.…:?*#]+|n[./]?[ad]\.?|s[./]d\.?|nan|null|none|missing|tb[acd]|-?inf(inity)?|#[A-Z/0]+[!?]?", re.I
)


@dataclass(frozen=True)
class Sheet:
    """The matrices are indexed by position. `rows` and `columns` give each position's number on the real sheet.

    Each unit has a row here. If the sheet is `transposed`, its rows are the real sheet's columns, and the reverse.
    """

    grid: Grid
    rows: Positions
    columns: Positions
    cells: NDArray[np.object_]
    kinds: NDArray[np.int8]
    with_point: NDArray[np.float64]  # each cell's value if the decimal mark is a point, or NaN
    with_comma: NDArray[np.float64]
    path: Path | None = None
    notes: tuple[str, ...] = ()  # on how its file was read
    transposed: bool = False
    joined: bool = False  # its table is one of several, so it may have only inputs or only outputs
    columns_before: int = 0  # those of the tables to its left in a join
    report_model: str | None = None  # if it is the Data of one of our reports

    @property
    def fewest_variables(self) -> int:
        """How many columns of numbers its table must have."""
        return 1 if self.joined else 2

    @property
    def title(self) -> str:
        """The file and the sheet, to tell this table from the others of a join."""
        names = (f'"{self.path.name}"' if self.path else None, self.grid.sheet and f'sheet "{self.grid.sheet}"')
        return ", ".join(filter(None, names))

    @property
    def axes(self) -> Axes:
        """What a message must call this sheet's rows and columns."""
        return TURNED if self.transposed else UPRIGHT

    def turned(self) -> "Sheet":
        """The sheet with its rows and columns swapped."""
        return replace(
            self._with_matrices(lambda matrix: matrix.T),
            grid=replace(self.grid, merges=()),
            rows=self.columns,
            columns=self.rows,
            transposed=True,
        )

    def down_to(self, stop: int) -> "Sheet":
        """The sheet without this row and those below it."""
        return replace(self._with_matrices(lambda matrix: matrix[:stop]), rows=self.rows[:stop])

    def copied_down(self, column: int, sources: Positions, rows: Positions) -> "Sheet":
        """The sheet in which each of a column's `rows` holds what its row among the `sources` does."""

        def copied(matrix: NDArray[Any]) -> NDArray[Any]:
            matrix = matrix.copy()
            matrix[rows, column] = matrix[sources, column]
            return matrix

        return self._with_matrices(copied)

    def text(self, row: int, column: int) -> str:
        return text_of(self.cells[row, column])

    def texts_across(self, row: int) -> list[str]:
        return [text_of(cell) for cell in self.cells[row].tolist()]

    def texts_down(self, rows: Positions, column: int) -> list[str]:
        return [text_of(cell) for cell in self.cells[rows, column].tolist()]

    def labels_down(self, rows: Positions, columns: Sequence[int]) -> list[str]:
        """Each row's texts in these columns as one label, such as "2024 Q1". A blank or an error empties it."""
        texts = zip(*(self.texts_down(rows, column) for column in columns), strict=True)
        errors = (any(isinstance(cell, CellError) for cell in row) for row in self.cells[:, columns][rows].tolist())
        return [" ".join(parts) if all(parts) and not bad else "" for parts, bad in zip(texts, errors, strict=True)]

    def opening(self, row: int, column: int = 0) -> str:
        """A row's first text, from this column on."""
        return next(filter(None, map(text_of, self.cells[row, column:].tolist())), "")

    def letter(self, column: int) -> str:
        """What the real sheet calls a column."""
        return str(self.columns[column]) if self.transposed else column_letters(int(self.columns[column]))

    def row_label(self, row: int) -> int | str:
        """What the real sheet calls a row."""
        return self.row_labels(np.array([row]))[0]

    def row_labels(self, rows: Positions) -> list[int | str]:
        numbers = self.rows[rows].tolist()
        return [column_letters(number) for number in numbers] if self.transposed else numbers

    def origin(self, rows: Positions) -> Origin:
        """The place of a table whose units stand in these rows, as yet without its columns."""
        return Origin(self.row_labels(rows), (), None, self.grid.sheet, self.path, transposed=self.transposed)

    def row_span(self, first: int, last: int | None = None) -> str:
        """As in: row 3, or rows 3 to 7."""
        start, end = self.row_label(first), self.row_label(first if last is None else last)
        return f"{self.axes.row} {start}" if start == end else f"{self.axes.row}s {start} to {end}"

    def address(self, row: int, column: int) -> str:
        parts = [self.letter(column), str(self.row_label(row))]
        return "".join(reversed(parts) if self.transposed else parts)

    def range_down_to(self, top: int, bottom: int, columns: Sequence[int]) -> str:
        """The address of these rows, from the first of the columns to the last."""
        return f"{self.address(top, min(columns))}:{self.address(bottom, max(columns))}"

    def problem(self, text: str, row: int | None = None, column: int = 0) -> Problem:
        """A problem with one cell, or with the whole sheet."""
        cell = None if row is None else self.address(row, column)
        file = self.path.name if self.path and self.joined else None
        return Problem(text, cell, self.grid.sheet, file)

    def note(self, text: str) -> str:
        """A note as the user reads it. In a join, it says which table it is on."""
        return f"In {self.title}: " + text if self.joined else text

    def merged_with(self, row: int, first: int) -> range:
        """The columns of the merged cell that starts here. Empty if there is none."""
        ends = (right for *start, right in self.grid.merges if start == [self.rows[row], self.columns[first]])
        return range(first, int(np.searchsorted(self.columns, next(ends, 0), side="right")))

    def rows_with_numbers(self, start: int, columns: Iterable[int]) -> Positions:
        """The rows from `start` on that have a number in any of the columns."""
        return start + np.flatnonzero((self.kinds[start:, list(columns)] == NUMBER).any(axis=1))

    def _with_matrices(self, change: Callable[[NDArray[Any]], NDArray[Any]]) -> "Sheet":
        matrices: dict[str, Any] = {name: change(getattr(self, name)) for name in _MATRICES}
        return replace(self, **matrices)


def survey(grid: Grid) -> Sheet:
    """Sort a grid's cells into kinds."""
    filled = {number: row for number, row in enumerate(grid.rows, grid.top) if any(row) or 0 in row}
    width = max(map(len, filled.values()), default=0)
    check_extent(len(filled), width, grid.left, grid.sheet)
    cells = np.full((len(filled), width), None, dtype=object)
    for position, row in enumerate(filled.values()):
        cells[position, : len(row)] = row

    found = np.full((*cells.shape, 3), (BLANK, *NO_NUMBER))
    present = np.not_equal(cells, np.array(None))
    found[present] = _read_all(cells[present])
    kinds = found[..., 0].astype(np.int8)
    rows, columns = np.flatnonzero(kinds.any(axis=1)), np.flatnonzero(kinds.any(axis=0))
    kept = np.ix_(rows, columns)
    numbers = np.fromiter(filled, np.intp)[rows]
    return Sheet(grid, numbers, columns + grid.left, cells[kept], kinds[kept], found[..., 1][kept], found[..., 2][kept])


def _read_all(cells: NDArray[np.object_]) -> NDArray[np.float64]:
    """`_read` of each cell. Most are floats, which need no call."""
    values = np.array([cell if type(cell) is float else math.nan for cell in cells.tolist()])
    found = np.column_stack([np.full(len(cells), NUMBER), values, values])
    others = ~np.isfinite(values)
    found[others] = np.fromiter(chain.from_iterable(map(_read, cells[others].tolist())), np.float64).reshape(-1, 3)
    return found


def _read(cell: Cell) -> tuple[int, float, float]:
    """A cell's kind, and its value with a decimal point and with a decimal comma."""
    if isinstance(cell, str):
        with_point, with_comma = readings(cell)
        if with_point == with_point or with_comma == with_comma:  # not NaN
            return NUMBER, with_point, with_comma
        text = text_of(cell)
        return (BLANK if not text else MISSING if _NO_VALUE.fullmatch(text) else TEXT), *NO_NUMBER
    if isinstance(cell, int | float) and not isinstance(cell, bool):
        return (NUMBER, cell, cell) if abs(cell) <= sys.float_info.max else (MISSING, *NO_NUMBER)
    return (MISSING if isinstance(cell, CellError) else OTHER), *NO_NUMBER
