"""The tables of a web page, which many programs export under the name .xls. Each table is a sheet."""

import math
import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from html.parser import HTMLParser

from xl_mrs.errors import MrsError
from xl_mrs.reading.formats.book import Book, SheetCells
from xl_mrs.reading.grid import LAST_COLUMN, Cell, Merge
from xl_mrs.reading.limits import MOST_CELLS, too_large

_UNSEEN = ("script", "style")
_HIDDEN = re.compile(r"display\s*:\s*none", re.IGNORECASE)  # as a key for sorting is, beside a number
_BREAKS = ("br", "p", "div", "li")


def open_web_page(text: str, notes: tuple[str, ...]) -> Book:
    """The page's tables, called "Table 1" and so on. Nothing in the page is run or fetched."""
    parser = _Parser()
    parser.feed(text)
    parser.close()
    tables = [table for table in parser.tables if any(map(any, table.rows))]
    if not tables:
        raise MrsError("The file is a web page (HTML) that has no table. Open it, and save the table as .xlsx or CSV.")
    return Book({f"Table {number}": table.page for number, table in enumerate(tables, 1)}, notes=notes)


@dataclass
class _Table:
    """A table as far as it has been parsed."""

    rows: list[list[Cell]] = field(default_factory=list)
    merges: list[Merge] = field(default_factory=list)
    covered: dict[int, int] = field(default_factory=dict)  # by column, the last row of a cell that spans rows
    pieces: list[str] | None = None  # of the open cell's text
    place: int = 0  # of the open cell in its row

    def page(self) -> SheetCells:
        return SheetCells(enumerate(self.rows, 1), self.merges)

    def open_cell(self, width: int, height: int, number: float | None) -> None:
        """Add a cell at the next free place. It gathers text unless its `number` is known."""
        if not self.rows:
            self.rows.append([])
        row, line = self.rows[-1], len(self.rows)
        while self.covered.get(len(row), 0) >= line:
            row.append(None)
        self.place, self.pieces = len(row), [] if number is None else None
        row += [number, *[None] * (width - 1)]
        if width > 1:
            self.merges.append((line, self.place + 1, len(row)))
        if height > 1:
            self.covered |= dict.fromkeys(range(self.place, len(row)), line + height - 1)

    def close_cell(self) -> None:
        if self.pieces is not None:
            self.rows[-1][self.place], self.pieces = " ".join("".join(self.pieces).split()), None


class _Parser(HTMLParser):
    """Closing tags are optional in HTML, so a cell also ends where the next begins."""

    def __init__(self) -> None:
        super().__init__()
        self.tables: list[_Table] = []
        self._open: list[_Table] = []  # the innermost last
        self._unseen = False
        self._cells = 0

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        self._unseen = tag in _UNSEEN or (tag == "span" and bool(_HIDDEN.search(dict(attrs).get("style") or "")))
        if tag == "table":
            self.tables.append(_Table())
            self._open.append(self.tables[-1])
        elif tag in _BREAKS:
            self.handle_data(" ")
        elif tag == "sup":  # or 12 with a footnote 3 would be 123
            self.handle_data("^")
        elif tag in ("tr", "td", "th") and self._open:
            self._add(self._open[-1], tag, dict(attrs))

    def handle_endtag(self, tag: str) -> None:
        self._unseen = False
        if tag in ("td", "th", "tr", "table") and self._open:
            (self._open.pop() if tag == "table" else self._open[-1]).close_cell()

    def handle_data(self, data: str) -> None:
        if self._open and not self._unseen and (pieces := self._open[-1].pieces) is not None:
            pieces.append(data)

    def close(self) -> None:
        super().close()
        for table in self._open:
            table.close_cell()

    def _add(self, table: _Table, tag: str, attributes: dict[str, str | None]) -> None:
        table.close_cell()
        if tag == "tr":
            table.rows.append([])
            self._cells += 1
        else:
            before = len(table.rows[-1]) if table.rows else 0
            width, height = (_span(attributes.get(name)) for name in ("colspan", "rowspan"))
            table.open_cell(width, height, next(_stored_numbers(attributes), None))
            self._cells += len(table.rows[-1]) - before
        if self._cells > MOST_CELLS:
            raise too_large(f"its tables span more than {MOST_CELLS:,} cells")


def _span(text: str | None) -> int:
    return min(max(int(text[:9]), 1), LAST_COLUMN) if text and text.isdecimal() else 1


def _stored_numbers(attributes: dict[str, str | None]) -> Iterator[float]:
    """Excel and Calc keep a cell's full value beside the rounded text that the page shows."""
    for name in ("x:num", "sdval"):
        with suppress(ValueError):
            if math.isfinite(number := float(attributes.get(name) or "")):
                yield number
