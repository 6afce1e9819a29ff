"""Excel's XML Spreadsheet 2003, which many programs export under the name .xls."""

from collections.abc import Callable
from functools import partial
from xml.etree.ElementTree import Element

from xl_mrs.reading.formats.archive import CHUNK, elements, local_name
from xl_mrs.reading.formats.book import Book, NumberedRow, SheetCells, damaged, iso_date
from xl_mrs.reading.grid import LAST_COLUMN, LAST_ROW, UNCALCULATED, Cell, CellError, Merge
from xl_mrs.reading.limits import MOST_CELLS, too_large

_NAMESPACE = "urn:schemas-microsoft-com:office:spreadsheet"


def open_xml_2003(text: str) -> Book:
    """The workbook's sheets. Its named ranges are in R1C1 style, and are not read."""
    sheets: dict[str | None, Callable[[], SheetCells]] = {}
    hidden: set[str] = set()
    rows: list[NumberedRow] = []
    merges: list[Merge] = []
    number, size, visible = 0, 0, True
    text = text.lstrip()
    chunks = (text[start : start + CHUNK] for start in range(0, len(text), CHUNK))
    for element in elements(chunks, {"Row", "Visible", "Worksheet"}):
        if (tag := local_name(element.tag)) == "Visible":
            visible = element.text == "SheetVisible"
        elif tag == "Worksheet":
            name = _attribute(element, "Name") or f"Sheet{len(sheets) + 1}"
            sheets[name] = partial(SheetCells, rows, merges)
            hidden |= set() if visible else {name}
            rows, merges, number, visible = [], [], 0, True
        elif element.tag.startswith(f"{{{_NAMESPACE}}}"):  # page breaks have rows too
            number = _place(element, number, LAST_ROW)
            rows.append((number, cells := _cells(element, number, merges)))
            number += max(int(_attribute(element, "Span") or 0), 0)
            if (size := size + len(cells)) > MOST_CELLS:
                raise too_large(f"its sheets span more than {MOST_CELLS:,} cells")
    return Book(sheets, frozenset(hidden), ranges=None)


def _cells(row: Element, number: int, merges: list[Merge]) -> list[Cell]:
    """A row's cells up to the last that is filled. Its merged cells are added to `merges`."""
    cells: list[Cell] = []
    column = 0
    for cell in row.findall("{*}Cell"):
        column = _place(cell, column, LAST_COLUMN)
        if (value := _value(cell)) is not None:
            cells += [*[None] * (column - 1 - len(cells)), value]
        if (across := int(_attribute(cell, "MergeAcross") or 0)) > 0:
            merges.append((number, column, column + across))
            column += across
    return cells


def _place(element: Element, previous: int, last: int) -> int:
    """A row's or a cell's number. It is stated only after a gap."""
    if not previous < (number := int(_attribute(element, "Index") or previous + 1)) <= last:
        raise damaged()
    return number


def _value(cell: Element) -> Cell:
    data = cell.find("{*}Data")
    if data is None or not (text := "".join(data.itertext())):
        return UNCALCULATED if data is None and _attribute(cell, "Formula") else None
    try:
        match _attribute(data, "Type"):
            case "Number":
                return float(text)
            case "DateTime":
                return iso_date(text)
            case "Boolean":
                return text == "1"
            case "Error":
                return CellError(text)
    except ValueError:  # programs other than Excel put anything there
        pass
    return text


def _attribute(element: Element, name: str) -> str | None:
    return element.get(f"{{{_NAMESPACE}}}{name}") or element.get(name)
