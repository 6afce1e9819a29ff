"""Excel's binary formats, xls and xlsb, which python-calamine reads.

It runs in a process of its own, since a damaged file can make it panic or abort.
"""

import pickle
import subprocess
import sys
from functools import partial
from pathlib import Path
from typing import Any

from xl_mrs.errors import MrsError
from xl_mrs.reading.formats.binary_worker import NOT_LOADED
from xl_mrs.reading.formats.book import Book, SheetCells, damaged, encrypted
from xl_mrs.reading.limits import MOST_CELLS, too_large

_WORKER = Path(__file__).with_name("binary_worker.py")
_PATIENCE = 60  # seconds


def open_binary(path: Path) -> Book:
    sheets: dict[str, bool] = _ask(path)
    hidden = frozenset(name for name, visible in sheets.items() if not visible)
    return Book({name: partial(_page, path, name) for name in sheets}, hidden, ranges=None)


def _page(path: Path, sheet: str) -> SheetCells:
    return SheetCells(*_ask(path, sheet))


def _ask(path: Path, sheet: str | None = None) -> Any:
    """The sheets and whether each is visible, or one sheet's rows and merged cells."""
    request = pickle.dumps((sys.path, str(path), sheet, MOST_CELLS))
    try:
        run = subprocess.run([sys.executable, "-P", _WORKER], input=request, capture_output=True, timeout=_PATIENCE)
    except subprocess.TimeoutExpired:
        raise too_large(f"it takes more than {_PATIENCE} seconds") from None
    if run.returncode == NOT_LOADED:
        reason = run.stderr.decode(errors="replace").strip()
        raise MrsError(
            f"The library that reads xls and xlsb files, python-calamine, cannot be loaded: {reason}. "
            "Install it again, or save the file as .xlsx."
        )
    if b"PasswordError" in run.stderr:
        raise encrypted()
    if any(sign in run.stderr for sign in (b"MemoryError", b"memory allocation", b"Cell limit")):
        raise too_large(f"a sheet spans more than {MOST_CELLS:,} cells, perhaps up to a stray one")
    if run.returncode:
        raise damaged()
    return pickle.loads(run.stdout)
