"""What Python tells the add-in to do. `vba/MrsCommand.cls` takes the steps."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

from xl_mrs.cures import OptionNames, for_host
from xl_mrs.jobs import Job

# status TEXT: still running.   inform TEXT, warn TEXT: the closing message.   select CELL.   write CELL TEXT.
# formula CELLS FORMULA: an array formula, if CELLS are several.   pick SHEET CELL TEXT: from the cell's list.
# open PATH: as a new workbook, on which later steps act.   insert PATH: copy its sheets in.
# reenter: enter our formulas again, so that Excel ties them to the add-in.
Verb = Literal["status", "inform", "warn", "select", "write", "formula", "pick", "open", "insert", "reenter"]
Step = tuple[Verb, *tuple[str, ...]]

_LONGEST_MESSAGE = 1000  # MsgBox shows about 1024 characters
ON_THE_RIBBON: OptionNames = {
    "missing_zero": "Check data > Count missing values as 0",
    "missing_drop": "Check data > Leave out units with missing values",
    "transposed": "Check data > Units are in columns",
    "exclude": "Check data > Leave out units",
    "period": "Mark as inputs > Mark as periods",
    "group": "Mark as inputs > Mark as groups",
    "links": "Mark as inputs > Mark as links",
}


@dataclass(frozen=True)
class JobContext:
    """What an action has to work with."""

    folder: Path  # lasts until Excel has taken the steps
    job: Job[list[Step]]  # whose status the status bar shows

    @property
    def report_path(self) -> Path:
        """Where to write sheets to insert. Excel cannot open two workbooks of one name, so it is named as no other."""
        return self.folder / f"{self.folder.name}.xlsx"


def message(verb: Verb, *paragraphs: str) -> Step:
    """A closing message that fits Excel's dialog."""
    text = "\n\n".join(for_host(paragraph, ON_THE_RIBBON) for paragraph in paragraphs if paragraph)
    return verb, text if len(text) <= _LONGEST_MESSAGE else f"{text[: _LONGEST_MESSAGE - 3]}..."


def encoded(steps: Iterable[Iterable[str]]) -> str:
    """One line of ASCII, which `ParsedSteps` in `vba/MrsText.bas` reads."""
    return "|".join(";".join(re.sub(r"[^ -~]|[\\|;]", _escape, field) for field in step) for step in steps)


def _escape(match: re.Match[str]) -> str:
    units = match[0].encode("utf-16-be", "surrogatepass").hex(" ", 2).split()
    return "".join(f"\\u{unit}" for unit in units)
