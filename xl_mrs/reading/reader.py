"""The two ways in: a table from files, and a table from a grid of cells."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from xl_mrs.data.table import Table
from xl_mrs.errors import MrsError
from xl_mrs.reading import limits
from xl_mrs.reading.assembly import build_table
from xl_mrs.reading.body import Body, find_body
from xl_mrs.reading.formats.book import Book
from xl_mrs.reading.grid import Area, Grid, text_of
from xl_mrs.reading.layout.exports import with_full_header
from xl_mrs.reading.layout.years import other_years
from xl_mrs.reading.request import Choice, Request, items
from xl_mrs.reading.search import first_areas, later_areas, only_table, report_model
from xl_mrs.reading.sheet import Sheet, survey

File = str | os.PathLike[str]


def read_table(
    path: File | Sequence[File],
    sheet: str | None = None,
    inputs: Choice = None,
    outputs: Choice = None,
    *,
    range: str | None = None,
    names: str | None = None,
    fixed: Choice = None,
    bad: Choice = None,
    prices: Mapping[str, Any] | None = None,
    input_prices: Choice = None,
    output_prices: Choice = None,
    period: Choice = None,
    group: Choice = None,
    links: Choice = None,
    join_sheet: Choice = None,
    transposed: bool = False,
    missing: str | None = None,
    exclude: Choice = None,
    no_peer: Choice = None,
    where: Choice = None,
) -> Table:
    """Read the table in a workbook (xlsx, xlsm, xlsb, xls, ods) or a text file (CSV, TSV), or join those of several.

    Columns are given by header or letter, as a list or parted by commas, and only where the table does not tell.

    - `range` is an address such as A1:F20, a named range or an Excel Table.
    - `names`, `period` and `group` are the columns that label each row, and `links` those between two stages.
    - `fixed` are inputs and outputs that a unit cannot control, and `bad` are undesirable outputs.
    - `prices` maps an input or output to its column of prices, or to a number.
    - `input_prices` and `output_prices` are columns of prices, in the order of the inputs or the outputs.
    - `join_sheet` names further sheets of the first file, whose tables are joined to the first.
    - `transposed` says that each unit has a column.
    - `missing` is "zero" or "drop": a missing value counts as 0, or leaves its unit out.
    - `exclude` names units to leave out, and `no_peer` units that are scored but are never peers.
    - `where` is a condition such as "Year = 2025", or a list of them. Only the rows that meet all are kept.

    The table's `notes` say what was inferred or left out.
    """
    request = Request.of(
        prices, transposed, missing, inputs=inputs, outputs=outputs, names=names, fixed=fixed, bad=bad,
        input_prices=input_prices, output_prices=output_prices, period=period, group=group, links=links,
        exclude=exclude, no_peer=no_peer, where=where,
    )  # fmt: skip
    files: list[Any] = list(path) if isinstance(path, list | tuple) else [path]
    if not files or not all(isinstance(file, str | os.PathLike) for file in files):
        raise MrsError("read_table takes a file's name. For numbers in memory, use Table(inputs, outputs).")
    chosen = None if sheet is None else str(sheet)
    bodies = _bodies([Path(file) for file in files], chosen, text_of(range), items(join_sheet), request)
    return build_table(bodies, request)


def table_from_grid(grid: Grid, **keywords: Any) -> Table:
    """The table in a grid. The keywords are those of `read_table` that a `Request` holds."""
    request = Request.of(**keywords)
    found = only_table([Area(grid.sheet)], lambda _: survey(grid), request)
    return build_table([find_body(*found, request)], request)


def _bodies(
    files: Sequence[Path], sheet: str | None, address: str, further_sheets: Sequence[str], request: Request
) -> list[Body]:
    """The body of each table. The range and the further sheets are those of the first file."""
    from xl_mrs.reading.formats.opening import open_book, unreadable  # formulas never need these

    bodies: list[Body] = []

    def read(file: Path, book: Book, area: Area) -> Sheet:
        with unreadable(file):
            grid, notes = with_full_header(book.grid(area), book.first_lines, request)
            model = report_model(book, area.sheet)
        joined = len(files) + len(further_sheets) > 1
        return replace(
            survey(grid),
            path=file,
            notes=(*book.notes, *notes, *([] if joined else other_years(area.sheet, book.sheets))),
            joined=joined,
            columns_before=sum(int(body.sheet.columns[-1]) for body in bodies),
            report_model=model,
        )

    for file in files:
        with open_book(file) as book:
            tables = [later_areas(book, sheet)] if bodies else first_areas(book, sheet, address, further_sheets)
            for areas in tables:
                bodies.append(find_body(*only_table(areas, partial(read, file, book), request), request))
                limits.check_joined(sum(body.sheet.cells.size for body in bodies))
    return bodies
