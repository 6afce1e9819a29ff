"""Someone's own DEA model under the table, as it is laid out for Excel's Solver."""

import re
from collections.abc import Sequence

import numpy as np

from xl_mrs.errors import MrsError
from xl_mrs.reading.layout import vocabulary
from xl_mrs.reading.layout.headers import Header
from xl_mrs.reading.layout.units.totals import is_summary_label
from xl_mrs.reading.sheet import NUMBER, TEXT, Positions, Sheet
from xl_mrs.wording import quoted

_OPENING = re.compile(
    r"(?:(?:in|out)put |unit )?(?:weights?|prices|costs)\b.*|lambdas?|λ|constraints?\b.*|objective\b.*|subject to"
    r"|(?:decision|changing) (?:variables?|cells?)\b.*|m(?:ax|in)imi[sz]e\b.*|solver\b.*"
    r"|(?:selected|chosen|evaluated) (?:dmu|unit)\b.*|(?:dmu|unit) (?:under|being|to) .*"
)
_RELATIONS = ("<=", ">=", "=<", "=>", "≤", "≥", "=")
_FEWEST_UNITS = 3
_LONGEST_MODEL = 5_000  # rows


def without_solver_model(sheet: Sheet, header: Header) -> tuple[Sheet, list[str]]:
    """The sheet down to where weights or constraints begin, and a note on them."""
    rows = np.arange(header.rows.stop, len(sheet.rows))
    if len(rows) > _LONGEST_MODEL:
        return sheet, []
    first, *others = np.split(rows, np.flatnonzero(np.diff(sheet.rows[rows]) > 1) + 1)
    ends_in_weights = len(first) > _FEWEST_UNITS and vocabulary.WEIGHTS.fullmatch(_opening(sheet, first[-1]))
    if ends_in_weights and (others or not _is_like_the_units(sheet, header, first[-1])):
        first, others = first[:-1], [first[-1:], *others]
    # Constraints may also stand beside the units. Then only those under the table's own columns tell.
    beside = _has_relations(sheet, first, range(len(sheet.columns)))
    columns = range(max(header.roles) + 1 if beside else len(sheet.columns))
    for position, block in enumerate(others):
        if _opens_a_model(sheet, header, block) or _has_relations(sheet, block, columns):
            if np.count_nonzero((sheet.kinds[rows[0] : block[0], header.variables] == NUMBER).any(axis=1)) < 2:
                continue
            if position and len(first) >= _FEWEST_UNITS > len(others[position - 1]):
                _refuse_unclear_start(sheet, header, others[position - 1])
            span = sheet.row_span(block[0], -1)
            note = f"Left out as the workings of an earlier analysis: {span} ({quoted(sheet.opening(block[0]))})."
            return sheet.down_to(block[0]), [note]
    return sheet, []


def _opens_a_model(sheet: Sheet, header: Header, block: Positions) -> bool:
    """Whether a block's first word is one of Solver's, and not the name of a firm such as "Objective Ltd"."""
    opening = _opening(sheet, block[0])
    full_rows = len(block) > 1 and (sheet.kinds[block][:, header.variables] == NUMBER).all()
    stands_alone = block[0] == len(sheet.rows) - 1
    if (full_rows or stands_alone) and _is_like_the_units(sheet, header, block[0]):
        return False
    return bool(vocabulary.WEIGHTS.fullmatch(opening) or (_OPENING.fullmatch(opening) and not full_rows))


def _is_like_the_units(sheet: Sheet, header: Header, row: int) -> bool:
    """Whether a row's numbers are of the size of those above it. Weights are mostly far smaller, or all 1."""
    numbers = np.fmin(sheet.with_point, sheet.with_comma)[header.rows.stop : row + 1, header.variables]
    own, least = numbers[-1], np.fmin.reduce(numbers[:-1], initial=np.inf)
    return not np.isnan(own).any() and bool((own > 1).any() and (own >= least / 2).mean() > 1 / 2)


def _opening(sheet: Sheet, row: int) -> str:
    return vocabulary.plain(sheet.opening(row)).rstrip(": ")


def _has_relations(sheet: Sheet, rows: Positions, columns: Sequence[int]) -> bool:
    cells = np.ix_(rows, np.array(columns))
    return any(text.strip() in _RELATIONS for text in sheet.cells[cells][sheet.kinds[cells] == TEXT].tolist())


def _refuse_unclear_start(sheet: Sheet, header: Header, rows: Positions) -> None:
    """A row or two of numbers between the table and the constraints may be the weights, under any name."""
    if (sheet.kinds[rows][:, header.variables] == NUMBER).any() and not is_summary_label(sheet.opening(rows[0])):
        table = sheet.range_down_to(header.rows.start, rows[0] - 1, [0, *header.roles])
        text = (
            f"{quoted(sheet.opening(rows[0]))} stands between the units and the workings of an earlier analysis. "
            f"If it is a unit, move it up among them. If not, choose the range {table}."
        )
        raise MrsError(sheet.problem(text, rows[0]))
