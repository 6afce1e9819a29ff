"""How much is read. Each limit is checked before the work that it guards."""

from xl_mrs.errors import MrsError, Problem
from xl_mrs.reading.grid import column_letters

MOST_UNITS = 200_000
MOST_VARIABLES = 200
MOST_CELLS = 5_000_000  # on one sheet: the rows that hold anything, times the longest of them
MOST_TEXT_BYTES = 100_000_000
MOST_UNPACKED_BYTES = 500_000_000

_SPARE_ROWS = 1_000  # for titles, totals and notes


def check_extent(rows: int, width: int, left: int, sheet: str | None) -> None:
    """Refuse `rows` filled rows of `width` cells, from column `left`, if they are too many."""
    check_units(rows - _SPARE_ROWS, sheet)
    if rows * width > MOST_CELLS:
        text = (
            f"The rows reach to column {column_letters(left + width - 1)} and span more than {MOST_CELLS:,} cells, "
            "which is the limit. Delete any stray cells, or choose the table's range."
        )
        raise MrsError(Problem(text, sheet=sheet))


def check_joined(cells: int) -> None:
    """Refuse tables that have more cells together than one sheet may have."""
    if cells > MOST_CELLS:
        raise MrsError(f"The tables have more than {MOST_CELLS:,} cells together, which is the limit. Join fewer.")


def check_rearranged(rows: int, width: int) -> None:
    """Refuse a panel that would be too large as an ordinary table."""
    if rows > MOST_UNITS or rows * width > MOST_CELLS:
        raise MrsError(
            f"With a row for each unit and period, the table passes the limit of {MOST_UNITS:,} rows or "
            f"{MOST_CELLS:,} cells. Use fewer periods or units."
        )


def check_units(count: int, sheet: str | None) -> None:
    if count > MOST_UNITS:
        text = f"There are more than {MOST_UNITS:,} units, which is the limit. Choose a range with fewer rows."
        raise MrsError(Problem(text, sheet=sheet))


def check_variables(count: int, sheet: str | None) -> None:
    if count > MOST_VARIABLES:
        text = f"There are too many inputs and outputs: the limit is {MOST_VARIABLES}. Use fewer."
        raise MrsError(Problem(text, sheet=sheet))


def too_large(what: str) -> MrsError:
    """The refusal of a file, where `what` says which limit it passes."""
    return MrsError(f"The file is too large to read: {what}. Copy the table alone to a new file.")
