"""What an analysis returns: a table whose columns say what they hold, so that any host can show it."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field, replace
from functools import cached_property
from typing import Any, Literal, Self

import numpy as np

from xl_mrs.analyses.catalog import Analysis
from xl_mrs.data.table import Table
from xl_mrs.dea.settings import Settings
from xl_mrs.lp.arrays import Array
from xl_mrs.wording import cut_short, yes_no

# "names" is a tuple of units, and "share" is shown as a percentage.
Format = Literal["text", "names", "score", "ratio", "share", "count", "flag"]
Row = dict[str, Any]

NO_SOLUTION, NOT_APPLICABLE = "no solution", "not applicable"
_ROWS_IN_REPR, _NAMES_IN_REPR = 40, 12

_PATTERNS = {"score": "{:.6f}", "ratio": "{:.6f}", "share": "{:.4%}"}


@dataclass(frozen=True)
class Column:
    """`key` is its name in Python, JSON and CSV, and `title` its heading for people."""

    key: str
    title: str
    meaning: str
    format: Format
    applies: bool = True  # if not, the model has no such figure: every value is None, and people need not see it


NAME = Column("name", "Unit", "The unit's name.", "text")
PROVEN = Column("proven", "Proven", "Whether every answer behind the row passed the proof.", "flag")


@dataclass(frozen=True, eq=False, repr=False)
class ResultTable:
    """The rows of an analysis. Each is a dict with a key for each column. A figure with no solution is None."""

    analysis: Analysis
    settings: Settings
    values: Mapping[Column, Sequence[Any]]
    notes: tuple[str, ...]
    _: KW_ONLY
    table: Table | None = None
    options: Mapping[str, Any] = field(default_factory=dict)  # those that a sentence on the rows must mention

    @property
    def model(self) -> str:
        """The model text in full, such as `radial input vrs`."""
        return self.settings.model_text

    @property
    def title(self) -> str:
        return f"{self.analysis.title}: {self.settings.title}"

    @property
    def columns(self) -> tuple[Column, ...]:
        return tuple(self.values)

    @property
    def shown_columns(self) -> tuple[Column, ...]:
        """The columns that have something to tell a reader."""
        return tuple(column for column in self.values if column.applies)

    @cached_property
    def rows(self) -> list[Row]:
        return list(self)

    def column(self, key: str) -> Sequence[Any]:
        """One column's values, in the order of the rows."""
        return {column.key: values for column, values in self.values.items()}[key]

    def only(self, rows: Sequence[int]) -> Self:
        """The table with just these rows, in this order."""
        return replace(self, values={column: [each[row] for row in rows] for column, each in self.values.items()})

    def __len__(self) -> int:
        return len(self.values[self.columns[0]])

    def __iter__(self) -> Iterator[Row]:
        keys = [column.key for column in self.values]
        return (dict(zip(keys, row, strict=True)) for row in zip(*self.values.values(), strict=True))

    def __getitem__(self, position: int) -> Row:
        return self.rows[position]

    def __str__(self) -> str:
        return self.as_text()

    def __repr__(self) -> str:
        return self.as_text(_ROWS_IN_REPR, _NAMES_IN_REPR)

    def as_text(self, most_rows: int | None = None, most_names: int | None = None) -> str:
        """The title and the rows as a plain table, for a terminal."""

        shown = {column: self.values[column][:most_rows] for column in self.shown_columns}
        left_out = len(self) - len(shown[self.columns[0]])
        return f"{self.title}\n{columns_as_text(shown, most_names)}" + f"\n... and {left_out} more rows" * (
            left_out > 0
        )


def figures(numbers: Array) -> list[float | None]:
    """Plain floats for a column, with None for NaN."""
    return np.where(np.isnan(numbers), None, numbers).tolist()  # type: ignore[call-overload]


def columns_as_text(values: Mapping[Column, Sequence[Any]], most_names: int | None = None) -> str:
    """The columns of an analysis, with at most `most_names` in a cell."""
    cells = [[_cell(column, value, most_names) for value in each] for column, each in values.items()]
    sides = ["right" if column.format in _PATTERNS else "left" for column in values]
    return tabulated(list(zip(*cells, strict=True)), [column.title for column in values], sides)


def _cell(column: Column, value: Any, most_names: int | None) -> str:
    if value is None:
        return NO_SOLUTION
    if column.format == "names":
        return ", ".join(cut_short(value, most_names))
    return yes_no(value) if column.format == "flag" else _PATTERNS.get(column.format, "{}").format(value)


def tabulated(rows: Sequence[Sequence[str]], header: Sequence[str], sides: Sequence[str]) -> str:
    from tabulate import tabulate

    return tabulate(rows, header, disable_numparse=True, colalign=sides) if rows else tabulate([], header)
