"""Which format a file has, by its content, and a plain message for one that cannot be read."""

import re
import zlib
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import NamedTuple
from xml.etree.ElementTree import ParseError
from zipfile import BadZipFile, ZipFile

from xl_mrs.errors import MrsError
from xl_mrs.reading.formats.archive import check_archive
from xl_mrs.reading.formats.binary import open_binary
from xl_mrs.reading.formats.book import Book, damaged, encrypted
from xl_mrs.reading.formats.ods import MANIFEST, open_ods
from xl_mrs.reading.formats.text import decode, open_text
from xl_mrs.reading.formats.web_page import open_web_page
from xl_mrs.reading.formats.xlsx import main_part, open_xlsx
from xl_mrs.reading.formats.xml_2003 import open_xml_2003
from xl_mrs.reading.limits import MOST_TEXT_BYTES, MOST_UNPACKED_BYTES, too_large

_ZIP, _COMPOUND = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_ZIPPED_SUFFIXES = {".xlsx", ".xlsm", ".xlsb", ".ods"}  # not .xls, which many programs give to text
_OPENING = 20_000  # characters, in which markup shows its kind
_XML_2003 = re.compile(r"<(?:\w+:)?Workbook\s[^>]*urn:schemas-microsoft-com:office:spreadsheet")
_WEB_PAGE = re.compile(r"<(?:!doctype html|html|head|meta|body|style|table)[\s>]", re.IGNORECASE)
_OTHER_FORMAT = re.compile(r"<[?!a-z]+[\s>]|%PDF|\{\\rtf|\[?\s*\{\s*\"|MIME-Version:", re.IGNORECASE)
_DEAP_INSTRUCTIONS = re.compile(r"(\S+)[ \t]+DATA FILE NAME\s+\S+[ \t]+OUTPUT FILE NAME", re.IGNORECASE)
_ENCRYPTED_STREAM = "EncryptedPackage".encode("utf-16-le")
_SIGNATURE_BYTES = 400


@contextmanager
def open_book(path: Path) -> Iterator[Book]:
    """A file's sheets, which can be read until the block ends."""
    with ExitStack() as stack:
        with unreadable(path):
            book = _open(path, stack)
        yield book


@contextmanager
def unreadable(path: Path) -> Iterator[None]:
    """Turn the ways in which reading fails into messages."""
    try:
        yield
    except FileNotFoundError as error:
        raise MrsError(f'There is no file "{path}". Check its name and folder.') from error
    except OSError as error:
        cure = "Check that you may read it, and close it in any program that locks it."
        raise MrsError(f'Cannot read "{path}": {error.strerror or error}. {cure}') from error
    except (
        BadZipFile,
        zlib.error,
        ParseError,
        EOFError,
        ValueError,
        LookupError,
        OverflowError,
        RuntimeError,
    ) as error:
        raise damaged() from error


def _open(path: Path, stack: ExitStack) -> Book:
    size = path.stat().st_size
    if not path.is_file():
        raise MrsError(f'"{path}" is {"a folder" if path.is_dir() else "not a file"}. Name a workbook or a CSV file.')
    if not size:
        raise MrsError(f'The file "{path}" is empty. Save or export it again.')
    if size > MOST_UNPACKED_BYTES:
        raise too_large(f"it has more than {MOST_UNPACKED_BYTES // 10**6} MB")
    with path.open("rb") as file:
        start = file.read(_SIGNATURE_BYTES)
    _refuse_foreign(path, start)
    if start.startswith(_ZIP):
        return _open_archive(path, stack.enter_context(ZipFile(path)))
    if start.startswith(_COMPOUND):
        if _ENCRYPTED_STREAM in path.read_bytes():
            raise encrypted()
        return open_binary(path)
    return _open_characters(path)


def _open_characters(path: Path) -> Book:
    """A file that holds text, be that markup or fields."""
    if path.stat().st_size > MOST_TEXT_BYTES:
        raise too_large(f"a text file may have {MOST_TEXT_BYTES // 10**6} MB")
    text, notes = decode(path.read_bytes())
    start = text[:_OPENING].lstrip()
    if start.startswith("<") and _XML_2003.search(start):
        return open_xml_2003(text)
    if start.startswith("<") and _WEB_PAGE.search(start):
        return open_web_page(text, notes)
    if _OTHER_FORMAT.match(start):
        raise MrsError("The file holds XML, JSON or a document, and not cells. Save the table as .xlsx or CSV.")
    if deap := _DEAP_INSTRUCTIONS.match(start):
        raise MrsError(
            f'"{path}" holds instructions for DEAP, and no data. Name its data file instead, which is "{deap[1]}". '
            "That has the outputs first and then the inputs, so give both by their letters. If it has several "
            "periods, first add a column for the firm and one for the period."
        )
    if path.suffix.lower() in _ZIPPED_SUFFIXES:
        raise MrsError(
            f'"{path}" is damaged, or is not the workbook that its name says. If it is text, rename it to .csv.'
        )
    return open_text(text, notes)


def _open_archive(path: Path, archive: ZipFile) -> Book:
    check_archive(archive)
    if workbook := main_part(archive):
        return open_binary(path) if workbook.endswith(".bin") else open_xlsx(archive, workbook)
    if MANIFEST in archive.namelist():
        return open_ods(archive)
    raise damaged()


class _Format(NamedTuple):
    title: str
    signature: bytes  # a pattern for how the file starts
    export: str
    suffixes: tuple[str, ...] = ()  # of files that are packed, so that their start does not tell


_PACKED = re.compile(rb"\x1f\x8b|BZh[1-9]1AY|\xfd7zXZ|\x28\xb5\x2f\xfd")
_FORMATS = (
    _Format("a Stata file", rb"<stata_dta>|[\x66-\x73][\x01\x02]\x01\x00", "export delimited using data.csv, nolabel"),
    _Format(
        "an SPSS file",
        rb"\$FL[23]@|(?s:.{40})ASCII SPSS PORT FILE",
        "SAVE TRANSLATE /OUTFILE='data.csv' /TYPE=CSV /FIELDNAMES",
    ),
    _Format(
        "an R workspace",
        rb"RD[ABX][23]\n",
        'write.csv(get(load(file.choose())[1]), "data.csv", row.names = FALSE)',
        (".rda", ".rdata"),
    ),
    _Format(
        "an R file", rb"X\n\0\0\0[\2\3]", 'write.csv(readRDS(file.choose()), "data.csv", row.names = FALSE)', (".rds",)
    ),
    _Format(
        "a SAS file",
        rb"\0{12}\xc2\xea\x81\x60|HEADER RECORD\*{7}LIB",
        'proc export data=mydata outfile="data.csv" dbms=csv; run;',
    ),
    _Format("a MATLAB file", rb"MATLAB \d\.\d MAT-file", 'writematrix(X, "data.csv")'),
    _Format("a Parquet file", rb"PAR1\x15", 'pandas.read_parquet(name).to_csv("data.csv", index=False)'),
)


def _refuse_foreign(path: Path, start: bytes) -> None:
    """Raise `MrsError`, with the command that exports it, if a file that starts so is a statistics program's own."""
    packed = _PACKED.match(start)
    for kind in _FORMATS:
        if re.match(kind.signature, start) or (packed and path.suffix.lower() in kind.suffixes):
            raise MrsError(f'"{path}" is {kind.title}, which is not read here. Export it as CSV, with: {kind.export}')
    if packed:
        raise MrsError(f'"{path}" is a packed file. Unpack it, or export it as CSV if it is a file of R.')
