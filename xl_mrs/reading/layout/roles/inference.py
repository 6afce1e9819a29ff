"""The header that a sign other than tags gives, and the doubts on columns that it took for variables."""

import re
from collections.abc import Container, Iterator, Mapping, Sequence
from itertools import groupby

import numpy as np

from xl_mrs.reading.layout import vocabulary
from xl_mrs.reading.layout.columns import (
    heads_time,
    heads_workings,
    holds_numbers,
    holds_years,
    is_workings,
    numbers_in,
    whole_numbers,
)
from xl_mrs.reading.layout.headers import Header, UnclearRolesError, described, has_sides, the_column
from xl_mrs.reading.layout.marks import PLAIN, SIDES, USE_TAGS, Mark, qualified, worded
from xl_mrs.reading.layout.roles.tags import check_tags, special_tags, without_false_prices
from xl_mrs.reading.layout.units.workings import is_summary_label
from xl_mrs.reading.sheet import Positions, Sheet
from xl_mrs.wording import listed

_NO_MEASURE = "is headed like a place, a code or a rank"
_MOST_CODES = 4
_SAMPLE = 100  # rows
_FEWEST_TO_TELL = 5  # rows; among fewer, any pattern may be chance
_SMALLEST_ID = 1000
_SPREAD_OF_IDS = 0.02  # of the least, where a measurement would vary far more


def blocks(sheet: Sheet, body: Positions, texts: Sequence[str]) -> list[list[int]]:
    """The table's columns, parted at the empty ones."""
    filled = [
        column for column, used in enumerate(np.count_nonzero(sheet.kinds[body], axis=0)) if used or texts[column]
    ]
    runs = groupby(enumerate(filled), key=lambda item: sheet.columns[item[1]] - item[0])
    return [[column for _, column in run] for _, run in runs]


def inferred(
    sheet: Sheet, rows: range, texts: Sequence[str], marks: Mapping[int, Mark], sign: str, sure: Container[int] = ()
) -> Header | None:
    """The header with the marks that a `sign` gave, and a note on them. The `sure` columns stand under a tag.

    Where a column's own header calls it undesirable or fixed, by a tag or in words, that counts too.
    """
    if not has_sides(sheet, marks):
        return None
    check_tags(sheet, rows.stop - 1, texts)
    body = sheet.rows_with_numbers(rows.stop, marks)
    found = {
        column: mark
        for column, text in enumerate(texts)
        if (mark := worded(text)) and mark not in PLAIN.values()
        if holds_numbers(sheet, body, column) and not heads_workings(text)
    }
    found |= {column: qualified(mark, texts[column]) for column, mark in marks.items()}
    special = special_tags(sheet, rows, texts)
    found = dict(sorted((found | without_false_prices(sheet, texts, found | special)).items()))
    found = without_false_prices(sheet, texts, found)
    for column, mark in found.items():
        if mark.role and mark.role.undesirable and mark.role.side == "input":
            text = f"{the_column(sheet, texts, column)} stands among the inputs, but is called undesirable."
            cure = f"To settle it, {USE_TAGS}, or (OBad) for one that is undesirable."
            raise UnclearRolesError(sheet.problem(f"{text} {cure}", rows.stop - 1, column))
    by_words = frozenset(column for column in found if column not in special and column not in sure)
    header = Header(rows, texts, found, inferred=True, worded=by_words)
    if not has_sides(sheet, found):
        return None
    return header.noting(_summary(sheet, header, sign), *_doubts(sheet, header, body))


def _summary(sheet: Sheet, header: Header, sign: str) -> str:
    """As in: The roles were read from the band. Inputs: "Staff" (B). Outputs: "Loans" (C)."""
    kinds = dict.fromkeys(header.marks[column] for column in header.variables)
    lists = (
        f"{mark.title.capitalize()}s: {listed(described(sheet, header.texts, c) for c in header.marked(mark))}."
        for mark in kinds
    )
    return " ".join([f"The roles were read from {sign}.", *lists])


def _doubts(sheet: Sheet, header: Header, body: Positions) -> Iterator[str]:
    """A warning on each doubtful variable. Raises where the headers of a whole side say that it measures nothing."""
    for side in SIDES:
        columns = header.side(side)
        if columns and all(_heads_no_measure(header.texts[c]) and c in header.worded for c in columns):
            text = f"{the_column(sheet, header.texts, columns[0])} {_NO_MEASURE}, so it may be no {side}."
            raise UnclearRolesError(sheet.problem(f"{text} To settle it, {USE_TAGS}."))
        for column in columns:
            if column in header.worded and (doubt := _doubt(sheet, header, body, column, columns)):
                name = the_column(sheet, header.texts, column)
                yield f"{name} is used as an {side}, but {doubt}. If it is none, {USE_TAGS}."


def _doubt(sheet: Sheet, header: Header, body: Positions, column: int, side: Sequence[int]) -> str | None:
    """What speaks against a column. `side` are all the inputs, or all the outputs."""
    text, values = header.texts[column], np.unique(numbers_in(sheet, body, column))
    others = [other for other in side if other != column]
    if _heads_no_measure(text):
        return _NO_MEASURE
    if others and ((worded(text) and is_summary_label(text.replace("_", " "))) or _is_sum(sheet, body, column, others)):
        return "looks like a total of the others"
    if heads_workings(text) and not is_workings(text):
        return "is headed like the scores of an earlier analysis"
    if holds_years(sheet, body, column):
        return "looks like years"
    if _has_few_codes(sheet, body, column) and (heads_time(text) or _others_are_measured(sheet, header, body)):
        return f"holds only the numbers {values[0]:g} to {values[-1]:g}, as categories or periods would"
    if len(values) == len(body) >= _FEWEST_TO_TELL and whole_numbers(sheet, body, column):
        if values[0] == 1 and values[-1] == len(body):
            return f"holds each of the numbers 1 to {len(body)} once, as ranks would"
        if values[0] >= _SMALLEST_ID and values[-1] - values[0] <= _SPREAD_OF_IDS * values[0]:
            return "its numbers are all different and nearly equal, as codes would be"
    return None


def _heads_no_measure(header: str) -> bool:
    """As in "Lat", "Postal", "Rank 2024" or "Sales rank", but not "Phone calls"."""
    words = re.findall(r"[^\W\d_]+", re.sub(r"\(.*", "", vocabulary.plain(header)))
    return vocabulary.NON_MEASURES.fullmatch(" ".join(words)) is not None


def _is_sum(sheet: Sheet, body: Positions, column: int, others: Sequence[int]) -> bool:
    """Whether a column is the sum of two or more others, up to rounding."""
    sample = body[:_SAMPLE]
    return len(others) > 1 and any(
        np.allclose(numbers[:, column], numbers[:, others].sum(axis=1), rtol=1e-4, atol=0)
        for numbers in (sheet.with_point[sample], sheet.with_comma[sample])
    )


def _has_few_codes(sheet: Sheet, body: Positions, column: int) -> bool:
    values = np.unique(numbers_in(sheet, body, column))
    return 1 < len(values) <= min(_MOST_CODES, len(body) - 1) and bool(np.isin(values, range(_MOST_CODES + 1)).all())


def _others_are_measured(sheet: Sheet, header: Header, body: Positions) -> bool:
    """Not so in a textbook's example, where every column has a few small numbers."""
    measured = sum(len(np.unique(numbers_in(sheet, body, c))) > 2 * _MOST_CODES for c in header.variables)
    return measured >= sum(_has_few_codes(sheet, body, column) for column in header.variables)
