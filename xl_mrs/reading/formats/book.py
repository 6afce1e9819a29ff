"""A file as sheets of cells, whatever its format."""

import datetime
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field

from xl_mrs.errors import MrsError
from xl_mrs.reading.grid import Area, Cell, CellError, Grid, Merge
from xl_mrs.reading.limits import check_extent

NumberedRow = tuple[int, Sequence[Cell]]  # its number, and its cells from column A


@dataclass(frozen=True)
class SheetCells:
    """A sheet's rows in rising order, which may skip the empty ones."""

    rows: Iterable[NumberedRow]
    merges: Sequence[Merge] = ()


@dataclass(frozen=True)
class NamedRange:
    """A defined name or an Excel Table. It has no area if it stands for a formula, one cell or several ranges."""

    name: str
    area: Area | None


@dataclass(frozen=True)
class Book:
    """A sheet is read only when it is asked for. A text file has one, whose name is None."""

    sheets: Mapping[str | None, Callable[[], SheetCells]]
    hidden: frozenset[str] = field(default_factory=frozenset)
    ranges: Sequence[NamedRange] | None = ()  # None if this format's cannot be read
    separator: str | None = None
    notes: tuple[str, ...] = ()
    first_lines: Sequence[str] = ()  # of a text file, with the quotes and indents that its cells have lost

    def grid(self, area: Area) -> Grid:
        """The cells of an area. Reading stops as soon as they pass a limit."""
        page = self.sheets[area.sheet]()
        rows: list[Sequence[Cell]] = []
        filled = width = 0
        for number, whole_row in page.rows:
            if area.bottom and number > area.bottom:
                break
            row = whole_row[area.left - 1 : area.right]
            if number >= area.top and (any(row) or 0 in row):
                filled, width = filled + 1, max(width, len(row))
                check_extent(filled, width, area.left, area.sheet)
                rows += [()] * (number - area.top - len(rows))
                rows.append(row)
        return Grid(rows, area.sheet, area.top, area.left, page.merges, self.separator)


def iso_date(text: str) -> Cell:
    """A date or a time as files store it. One that no calendar has spoils only its own cell."""
    try:
        return datetime.datetime.fromisoformat(text) if "-" in text else datetime.time.fromisoformat(text)
    except ValueError:
        return CellError("#####")


def damaged() -> MrsError:
    return MrsError("The file is damaged, or is no spreadsheet. Open it in a spreadsheet program and save it as .xlsx.")


def encrypted() -> MrsError:
    return MrsError("The file is protected by a password. Save a copy that has none.")
