"""Fitting answers and failures into cells, which hold only so much text."""

from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass
from math import isnan

from xl_mrs.cures import NO_OPTIONS, for_host
from xl_mrs.errors import MrsError, UnknownUnitError
from xl_mrs.reading.grid import Cell, CellError
from xl_mrs.wording import cut_short

CELL_LIMIT = 32_767


@dataclass(frozen=True)
class Names:
    """A list of units that shares one cell."""

    names: Sequence[str]
    proven: bool = True


Rows = Sequence[Sequence[Cell | Names]]


def marked(text: str, proven: bool) -> str:
    """The text, with a warning if the answer behind it failed its proof."""
    return text if proven else f"{text} (unproven)"


def fitted(value: Cell | Names, limit: int) -> Cell:
    """The value as a cell with at most `limit` characters."""
    if isinstance(value, Names):
        return _listed(value, limit)
    if isinstance(value, float) and isnan(value):  # how the core marks a number that it could not prove
        return "unproven"
    if isinstance(value, str) and _length(value) > limit:
        return value.encode("utf-16-le", "surrogatepass")[: 2 * (limit - 3)].decode("utf-16-le", "ignore") + "..."
    return value


def _listed(units: Names, limit: int) -> str:
    def first(count: int) -> str:
        ending = "... and {} more" if count else "... {} left out"
        return marked(", ".join(cut_short(units.names, count, ending)), units.proven)

    whole = first(len(units.names))
    if _length(whole) <= limit:
        return whole
    return first(bisect_right(range(1, min(len(units.names), limit)), limit, key=lambda count: _length(first(count))))


def _length(text: str) -> int:
    """The length as spreadsheets count it: an emoji is two characters."""
    return len(text.encode("utf-16-le", "surrogatepass")) // 2


def explained(error: Exception) -> MrsError:
    """The error in words for the user, without the traceback and all that it keeps alive."""
    if isinstance(error, MrsError):
        return type(error)(*error.problems)
    return MrsError(f"xl-mrs failed ({type(error).__name__}: {error}). Please report this.")


def error_cells(error: Exception) -> list[Cell]:
    """A true error value, and its reason."""
    first, *others = explained(error).problems
    reason = for_host(first.message, NO_OPTIONS) + f" MRS_CHECK lists {len(others)} more." * bool(others)
    return [CellError("#N/A" if isinstance(error, UnknownUnitError) else "#VALUE!"), reason]
