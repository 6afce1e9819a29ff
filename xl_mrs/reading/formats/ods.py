"""OpenDocument spreadsheets.

They are parsed here because one line of the file can stand for a million rows, which python-calamine would fill in.
"""

import datetime
import re
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from xml.etree.ElementTree import Element
from zipfile import ZipFile

from xl_mrs.reading.formats.archive import chunks, elements, local_name
from xl_mrs.reading.formats.book import Book, NamedRange, NumberedRow, SheetCells, encrypted, iso_date
from xl_mrs.reading.grid import LAST_COLUMN, LAST_ROW, UNCALCULATED, Cell, CellError, Merge, parse_area
from xl_mrs.reading.limits import MOST_CELLS, too_large

MANIFEST = "META-INF/manifest.xml"

_OFFICE, _STYLE, _TABLE, _TEXT = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}" for name in ("office", "style", "table", "text")
)
_CALC_TYPE = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}value-type"
_ADDRESS = re.compile(r"\$?(.+)\.([$\w]+):.*\.([$\w]+)")
_ERROR = re.compile(r"#[^\W\d][\w/.]*[!?]|#N/?[AVD]|[^\W\d]+ ?: ?[57]\d\d")  # as in #DIV/0!, #N/A and Err:502
_DURATION = re.compile(r"PT(\d{1,6})H(\d+)M([\d.]+)S")

Run = tuple[range, Sequence[Cell]]  # rows that are all alike


def open_ods(archive: ZipFile) -> Book:
    if any(b"encryption-data" in chunk for chunk in chunks(archive, MANIFEST)):
        raise encrypted()
    sheets: dict[str | None, Callable[[], SheetCells]] = {}
    hidden, hiding_styles, ranges = set(), set(), []
    runs: list[Run] = []
    merges: list[Merge] = []
    number, size = 1, 0
    for element in elements(
        chunks(archive, "content.xml"), {"style", "table-row", "table", "named-range", "database-range"}
    ):
        name = element.get(_TABLE + "name", "")
        match local_name(element.tag):
            case "table-row":
                rows = range(number, number + int(element.get(_TABLE + "number-rows-repeated", 1)))
                if cells := _cells(element, number, merges):
                    runs.append((rows, cells))
                    size += len(cells)
                    if size > MOST_CELLS or number > 16 * LAST_ROW:
                        raise too_large(f"its sheets span more than {MOST_CELLS:,} cells")
                number = max(rows.stop, number + 1)
            case "table":
                sheets[name] = partial(_page, runs, merges)
                if element.get(_TABLE + "style-name") in hiding_styles:
                    hidden.add(name)
                runs, merges, number = [], [], 1
            case "style":
                if any(properties.get(_TABLE + "display") == "false" for properties in element):
                    hiding_styles.add(element.get(_STYLE + "name"))
            case _ if not name.startswith("__Anonymous"):
                address = element.get(_TABLE + "cell-range-address") or element.get(_TABLE + "target-range-address", "")
                ranges.append(NamedRange(name, parse_area(_ADDRESS.sub(r"\1!\2:\3", address))))
    return Book(sheets, frozenset(hidden), ranges)


def _page(runs: Sequence[Run], merges: Sequence[Merge]) -> SheetCells:
    rows: Iterator[NumberedRow] = ((number, cells) for numbers, cells in runs for number in numbers)
    return SheetCells(rows, merges)


def _cells(row: Element, number: int, merges: list[Merge]) -> list[Cell]:
    """A row's cells up to the last that is filled. Its merged cells are added to `merges`."""
    cells: list[Cell] = []
    before = 0
    for cell in row:
        count = int(cell.get(_TABLE + "number-columns-repeated", 1))
        if (value := _value(cell)) is not None:
            if before + count > LAST_COLUMN:
                raise too_large(f"a row has more than {LAST_COLUMN:,} cells")
            cells += [None] * (before - len(cells)) + [value] * count
            if span := cell.get(_TABLE + "number-columns-spanned"):
                merges.append((number, before + 1, before + int(span)))
        before += count
    return cells


def _value(cell: Element) -> Cell:
    kind = cell.get(_OFFICE + "value-type")
    # Only LibreOffice marks an error as one. Other programs store 0, and show the error in the cell's text.
    if cell.get(_CALC_TYPE) == "error" or (_TABLE + "formula" in cell.attrib and _ERROR.fullmatch(_text(cell))):
        return CellError(_text(cell))
    match kind:
        case "float" | "percentage" | "currency":
            return float(cell.attrib[_OFFICE + "value"])
        case "boolean":
            return cell.get(_OFFICE + "boolean-value") == "true"
        case "date":
            return iso_date(cell.attrib[_OFFICE + "date-value"])
        case "time" if parts := _DURATION.fullmatch(cell.get(_OFFICE + "time-value", "")):
            return datetime.timedelta(hours=int(parts[1]), minutes=int(parts[2]), seconds=float(parts[3]))
        case None if _TABLE + "formula" in cell.attrib and not len(cell):
            return UNCALCULATED
    return cell.get(_OFFICE + "string-value") or _text(cell) or None


def _text(cell: Element) -> str:
    """A cell's own paragraphs, and not those of its comment."""
    return "\n".join("".join(_pieces(paragraph)) for paragraph in cell.findall(_TEXT + "p"))


def _pieces(element: Element) -> Iterator[str]:
    if local_name(element.tag) in ("s", "tab", "line-break"):
        yield " " * min(int(element.get(_TEXT + "c", 1)), 100)
    yield element.text or ""
    for child in element:
        yield from _pieces(child)
        yield child.tail or ""
