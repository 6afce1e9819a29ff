"""Excel's xlsx and xlsm.

They are parsed here because python-calamine turns errors and uncalculated formulas into blanks and fills the whole
rectangle up to a stray cell, while openpyxl builds an object for each formatted cell, empty or not.
"""

import datetime
import posixpath
import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial
from itertools import islice, takewhile
from xml.etree.ElementTree import Element
from zipfile import ZipFile

from xl_mrs.reading.formats.archive import CHUNK, chunks, elements, local_name
from xl_mrs.reading.formats.book import Book, NamedRange, NumberedRow, SheetCells, damaged, iso_date
from xl_mrs.reading.grid import LAST_ROW, UNCALCULATED, Cell, CellError, Merge, column_number, parse_area
from xl_mrs.reading.limits import MOST_CELLS, too_large

_BUILT_IN_DATES = {*range(14, 23), *range(27, 37), 45, 46, 47, *range(50, 59)}
_FORMAT_LITERAL = re.compile(r'"[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\]|general', re.IGNORECASE)
_ESCAPE = re.compile("_x([0-9A-Fa-f]{4})_")
_MERGE = re.compile(rb"""mergeCell\s+ref=["']([A-Z]{1,3})(\d+):([A-Z]{1,3})\d""")
_CONTENT_SIGNS = (b"v>", b"is>", b"<f", b":f", b"\0")  # a value, a text or a formula; in UTF-16, anything
_OVERLAP = 64  # bytes, so that a tag is seen whole where two chunks meet
_CHUNKS_IN_A_ROW = 2**20 // CHUNK  # at the most, if all its 16,384 cells are formatted
_TRUE = ("1", "true")


@dataclass(frozen=True)
class _Context:
    """What a workbook's cells refer to."""

    strings: list[str]
    date_styles: set[str]
    epoch: datetime.datetime
    never_calculated: bool  # libraries ask for a full calculation, and store 0 for each formula until then


def open_xlsx(archive: ZipFile, workbook: str) -> Book:
    links = _links(archive, workbook)
    part_of = dict(links.values())
    sheets: dict[str, str] = {}
    hidden, ranges, settings = set(), [], dict[str, str]()
    for element in elements(chunks(archive, workbook), {"sheet", "definedName", "workbookPr", "calcPr"}):
        tag, values = local_name(element.tag), {local_name(key): value for key, value in element.items()}
        if tag == "sheet":
            kind, part = links.get(values["id"], ("", ""))
            if kind == "worksheet":
                sheets[values["name"]] = part
            if values.get("state", "visible") != "visible":
                hidden.add(values["name"])
        elif tag != "definedName":
            settings |= values
        elif not values.get("name", "_xl").startswith("_xl"):
            ranges.append(NamedRange(values["name"], parse_area(element.text or "")))
    ranges += [table for sheet, part in sheets.items() for table in _tables(archive, sheet, part)]
    strings = elements(chunks(archive, part_of["sharedStrings"]), {"si"}) if "sharedStrings" in part_of else iter(())
    context = _Context(
        [_text(string) for string in islice(strings, MOST_CELLS)],
        _date_styles(archive, part_of["styles"]) if "styles" in part_of else set(),
        datetime.datetime(1904, 1, 1) if settings.get("date1904") in _TRUE else datetime.datetime(1899, 12, 30),
        settings.get("fullCalcOnLoad") in _TRUE,
    )
    return Book(
        {name: partial(_page, archive, part, context) for name, part in sheets.items()}, frozenset(hidden), ranges
    )


def main_part(archive: ZipFile) -> str | None:
    """The part that an Office file starts from."""
    return dict(_links(archive, "").values()).get("officeDocument")


def _links(archive: ZipFile, part: str) -> dict[str, tuple[str, str]]:
    """The kind and the name of each part that a part links to, by the link's id."""
    names = {name.replace("\\", "/").lower(): name for name in archive.namelist()}
    folder, file = posixpath.split(part.replace("\\", "/"))
    listing = names.get(posixpath.join(folder, "_rels", f"{file}.rels").lower())
    links = {}
    for link in elements(chunks(archive, listing), {"Relationship"}) if listing else ():
        target = posixpath.normpath(posixpath.join(folder, link.attrib["Target"])).lstrip("/")
        kind = posixpath.basename(link.attrib["Type"])
        if target.lower() in names:
            links[link.attrib["Id"]] = kind, names[target.lower()]
        elif kind == "worksheet":
            raise damaged()
    return links


def _tables(archive: ZipFile, sheet: str, sheet_part: str) -> Iterator[NamedRange]:
    """A sheet's Excel Tables, without their Total Rows."""
    for kind, part in _links(archive, sheet_part).values():
        for table in elements(chunks(archive, part), {"table"}) if kind == "table" else ():
            if (area := parse_area(table.get("ref", ""))) and area.bottom:  # the element for its alt text has none
                bottom = area.bottom - int(table.get("totalsRowCount", 0))
                yield NamedRange(table.attrib["displayName"], replace(area, sheet=sheet, bottom=bottom))


def _date_styles(archive: ZipFile, part: str) -> set[str]:
    is_date, styles = dict.fromkeys(_BUILT_IN_DATES, True), []
    for group in elements(chunks(archive, part), {"numFmts", "cellXfs"}):
        for item in group:
            number = int(item.get("numFmtId", 0))
            if local_name(item.tag) == "xf":
                styles.append(number)
            else:
                code = _FORMAT_LITERAL.sub("", item.get("formatCode", "")).lower()
                is_date[number] = bool(set(code) & set("dmyhs")) and not re.search(r"#|(?<![.0])0", code)
    return {str(style) for style, number in enumerate(styles) if is_date.get(number)}


def _page(archive: ZipFile, part: str, context: _Context) -> SheetCells:
    """A first pass over the bytes finds where the values end, so that rows with only formats are never parsed."""
    merges: set[Merge] = set()
    filled, last, ended, previous = 0, 0, False, b""
    for position, chunk in enumerate(chunks(archive, part)):
        window, previous = previous[-_OVERLAP:] + chunk, chunk
        cells, end, _ = window.partition(b"</sheetData>")
        if not ended and any(sign in cells for sign in _CONTENT_SIGNS):
            filled, last = filled + chunk.count(b"</v>"), position
        ended = ended or bool(end)
        if filled > MOST_CELLS:
            raise too_large(f"a sheet has more than {MOST_CELLS:,} cells")
        if b"mergeCell" in window:
            found = _MERGE.findall(window)
            merges.update((int(row), column_number(a.decode()), column_number(z.decode())) for a, row, z in found)
    rows = elements(chunks(archive, part), {"row", "sheetData"}, enough=last + _CHUNKS_IN_A_ROW)
    rows = takewhile(lambda element: element.tag.endswith("row"), rows)  # after the cells, a button has a row too
    return SheetCells(_rows(rows, context), sorted(merges))


def _rows(rows: Iterator[Element], context: _Context) -> Iterator[NumberedRow]:
    number = 0
    for row in rows:
        previous, number = number, int(row.get("r", number + 1))
        if not previous < number <= LAST_ROW:
            raise damaged()
        namespace = row.tag.removesuffix("row")
        cells: list[Cell] = []
        column = 0
        for cell in row.findall(namespace + "c"):
            address = cell.get("r")
            column = column_number(address.rstrip("0123456789")) if address else column + 1
            if len(cell):
                if column > len(cells):
                    cells += [None] * (column - len(cells))
                cells[column - 1] = _value(cell, namespace, context)
        yield number, cells


def _value(cell: Element, namespace: str, context: _Context) -> Cell:
    kind, text = cell.get("t", "n"), cell.findtext(namespace + "v")
    if kind == "inlineStr" and (inline := cell.find(namespace + "is")) is not None:
        return _text(inline)
    if not text or (text == "0" and context.never_calculated and kind == "n"):
        if cell.find(namespace + "f") is not None and (kind != "str" or text is None):
            return UNCALCULATED
        if not text:
            return None
    match kind:
        case "n":
            return _date(float(text), context.epoch) if cell.get("s", "0") in context.date_styles else float(text)
        case "s":
            return context.strings[int(text)]
        case "b":
            return text in _TRUE
        case "e":
            return CellError(text)
        case "d":
            return iso_date(text)
    return _unescaped(text)


def _date(days: float, epoch: datetime.datetime) -> Cell:
    try:
        moment = epoch + datetime.timedelta(seconds=round(days * 86_400))
    except OverflowError:
        return CellError("#####")  # as Excel shows it
    return moment.time() if 0 <= days < 1 else moment


def _text(string: Element) -> str:
    """A string's runs, without the phonetic guide that Japanese text carries."""
    runs = (run for run in string if not run.tag.endswith("rPh"))
    return "".join(_unescaped(part.text or "") for run in runs for part in run.iter() if local_name(part.tag) == "t")


def _unescaped(text: str) -> str:
    """The text with each _x0141_ as its character, once. Those are UTF-16, so two may make one."""
    if "_x" not in text:
        return text
    halves = _ESCAPE.sub(lambda match: chr(int(match[1], 16)), text)
    return halves.encode("utf-16-le", "surrogatepass").decode("utf-16-le", "replace")
