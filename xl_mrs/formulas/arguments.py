"""From the cells of a formula's arguments to Python values."""

import math
from collections.abc import Iterator
from contextlib import suppress

from xl_mrs.analyses.catalog import Option
from xl_mrs.dea.weight_limits import split_limits
from xl_mrs.errors import MrsError, Problem, UnknownUnitError
from xl_mrs.reading.grid import Cell, CellError, Grid, column_letters, text_of
from xl_mrs.wording import quoted

Given = Grid | Cell
Headers = tuple[str, ...]


def table_range(given: Given, name: str) -> Grid:
    """The range that holds the table."""
    if isinstance(given, Grid):
        return given
    raise MrsError(f'The argument "{name}" is not a range. Select the whole table, with its header row.')


def unit_name(given: Given, name: str) -> str:
    """A unit's name, as the reader spells it."""
    if text := _one_text(given, name, "Name one unit, or use MRS_TABLE for all of them."):
        return text
    raise UnknownUnitError(f'The argument "{name}" is blank. Give the name of a unit.')


def model_text(given: Given, name: str) -> str:
    """The model text, whose parts may stand in several cells or lines. It is empty if the default is meant."""
    lines = (line for cell in _cells(given, name) for line in (cell.splitlines() if isinstance(cell, str) else [cell]))
    return "; ".join(filter(None, map(text_of, lines)))


def limits_text(given: Given) -> str:
    """Limits on weights, as they stand in a model text. Raises `MrsError` for anything else among them."""
    text = model_text(given, "Weight limits")
    if words := split_limits(text)[0].strip():
        raise MrsError(f'{quoted(words)} is no limit on weights. Write each as in "0.5 <= Staff/Rent <= 2".')
    return text


def option_value(option: Option, given: Given, name: str) -> object:
    """The number that an analysis takes, or its default for a blank."""
    text = _one_text(given, name, "Give one number.")
    cell = next(_cells(given, name)) if text else None
    if isinstance(cell, str):
        # A count takes digits only: "2.000" is two thousand in many countries.
        with suppress(ValueError):
            cell = float(text[:-1]) / 100 if text.endswith("%") else type(option.default)(text)
    return option.checked(cell)


def headers(given: Given, name: str) -> Headers:
    """Texts that each name one column or several. There are none if the table is to tell."""
    return tuple(filter(None, map(text_of, _cells(given, name))))


def numbers(given: Given, name: str) -> tuple[float, ...]:
    """The numbers in a row, in a column, or in a text such as "2, 3"."""
    if isinstance(given, Grid) and len(given.rows) > 1 and len(given.rows[0]) > 1:
        raise MrsError(f'The argument "{name}" has several rows and columns. Give one row or one column of numbers.')
    cells = list(_cells(given, name))
    if len(cells) == 1 and isinstance(text := cells[0], str):
        cells = [*text.split(";" if ";" in text else ",")]
    return tuple(_number(cell, position, name) for position, cell in enumerate(cells, 1))


def _number(cell: Cell, position: int, name: str) -> float:
    try:
        if math.isfinite(number := float(str(cell))):
            return number
    except ValueError:
        pass
    fault = f'"{text}", which is not a number' if (text := text_of(cell)) else "blank"
    raise MrsError(f'Value {position} of "{name}" is {fault}. Give a number for each input, then for each output.')


def _one_text(given: Given, name: str, cure: str) -> str:
    cells = list(_cells(given, name))
    if len(cells) > 1:
        raise MrsError(f'The argument "{name}" has {len(cells)} cells. {cure}')
    return text_of(cells[0]) if cells else ""


def _cells(given: Given, name: str) -> Iterator[Cell]:
    grid = given if isinstance(given, Grid) else Grid([[given]])
    for row, cells in enumerate(grid.rows, grid.top):
        for column, cell in enumerate(cells, grid.left):
            if isinstance(cell, CellError):
                text = f'The argument "{name}" holds the error {cell.code}. Put that right first.'
                raise MrsError(Problem(text, f"{column_letters(column)}{row}", grid.sheet) if grid.sheet else text)
            yield cell
