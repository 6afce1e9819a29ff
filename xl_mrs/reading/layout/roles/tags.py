"""Headers that are tagged, as in (I)Staff, and headings that stand over several columns."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import takewhile

import numpy as np

from xl_mrs.data.labels import folded
from xl_mrs.errors import MrsError
from xl_mrs.reading.layout.columns import are_years, holds_numbers
from xl_mrs.reading.layout.headers import Header, described, has_sides, possible_rows
from xl_mrs.reading.layout.marks import (
    MARKS,
    PLAIN,
    PRICES,
    Mark,
    bare,
    is_tag,
    qualified,
    stray_tag,
    tagged,
    tagged_sides,
    untagged,
    worded,
)
from xl_mrs.reading.sheet import NUMBER, TEXT, Sheet
from xl_mrs.wording import listed, quoted


def by_plain_tags(sheet: Sheet, row: int) -> Header | None:
    """A header with (I) and (O). Beside x1 and y1, an (IN) and an (OBad) are not all the variables."""
    marks = dict(enumerate(map(tagged, sheet.texts_across(row))))
    plain = {column: mark for column, mark in marks.items() if mark and mark in PLAIN.values()}
    return by_tags(sheet, row) if has_sides(sheet, plain) else None


def by_tags(sheet: Sheet, row: int) -> Header | None:
    """A header with tags for both sides."""
    texts = sheet.texts_across(row)
    marks = {column: mark for column, text in enumerate(texts) if (mark := tagged(text)) and mark.role}
    if not any(bare(texts[column]) for column in marks):  # bare tags make a band
        return None
    legends = []  # beside the table, as in "(I) marks an input"
    for column in list(marks):
        alone = not np.isin(sheet.columns[column] + np.array([-1, 1]), sheet.columns).any()
        if alone and not sheet.kinds[row + 1 :, column].any() and list(marks.values()).count(marks[column]) > 1:
            legends.append(column)
            del marks[column]
    if not has_sides(sheet, marks):
        return None
    check_tags(sheet, row, texts)
    special = special_tags(sheet, range(row, row + 1), texts)
    marks |= {column: mark for column, mark in special.items() if column not in legends}
    marks |= {other: mark for c, mark in marks.items() if mark.role for other in _columns_under(sheet, row, c)}
    return Header(range(row, row + 1), texts, without_false_prices(sheet, texts, dict(sorted(marks.items()))))


def special_tags(sheet: Sheet, rows: range, texts: Sequence[str]) -> dict[int, Mark]:
    """The marks other than (I) and (O), from the tags in the headers and from bare tags just above them."""
    above = sheet.texts_across(rows.start - 1) if len(rows) == 1 and rows.start else [""] * len(texts)
    marks = (tagged(text if bare(label) else label + text) for label, text in zip(above, texts, strict=True))
    return {column: mark for column, mark in enumerate(marks) if mark and mark not in PLAIN.values()}


def without_false_prices(sheet: Sheet, texts: Sequence[str], marks: Mapping[int, Mark]) -> dict[int, Mark]:
    """The marks but for each (C) and (P) that stands before no variable's name. In a join, that is told later."""
    names = {folded(untagged(texts[column])) for column, mark in marks.items() if mark.role}
    return {
        column: mark
        for column, mark in marks.items()
        if mark not in PRICES.values() or sheet.joined or folded(bare(texts[column])) in names
    }


def check_tags(sheet: Sheet, row: int, texts: Sequence[str]) -> None:
    """Refuse the tags that are unknown, misplaced or at odds with each other."""
    problems = []
    for column, text in enumerate(texts):
        sides = tagged_sides(text)
        if len(sides) > 1:
            problems.append(sheet.problem(f"{quoted(text)} is tagged both ways. Keep one tag.", row, column))
        elif not sides and (tag := stray_tag(text)):
            problems.append(sheet.problem(_why_not(sheet, tag), row, column))
    if problems:
        raise MrsError(*problems)


def idle_tags(sheet: Sheet, header: Header) -> list[str]:
    """A note on each variable whose name holds a further tag, or a word, that gives it another role."""
    notes = []
    for column in header.roles:
        text, mark = header.texts[column], header.marks[column]
        if tag := stray_tag(text):
            notes.append(f"In {quoted(text)}, {tag} was read as part of the name. {_why_not(sheet, tag)}")
        elif tagged_sides(text) and (other := tagged(bare(text))) and other not in PRICES.values():
            notes.append(f"In {quoted(text)}, {other.tag} was read as part of the name. Keep one of the tags.")
        elif (meant := qualified(mark, text)) != mark and meant in MARKS and (tagged(text) or not worded(text)):
            notes.append(f"{quoted(text)} is among the {mark.title}s. For the {meant.title}s, the tag is {meant.tag}.")
    return notes


def _why_not(sheet: Sheet, tag: str) -> str:
    if is_tag(tag):
        return f"The tag {tag} counts only in front of the name. Move it there."
    known = listed(f"{mark.tag} for {mark.title}s" for mark in MARKS if mark.role)
    return f"The tag {tag} is not supported. There are {known}. A {sheet.axes.column} with no tag is left out."


def merged_headings(sheet: Sheet) -> Iterator[tuple[str, list[int]]]:
    """The text of each cell that is merged over several columns of numbers, with those columns."""
    merged_rows = {row for row, _, _ in sheet.grid.merges}
    for row in possible_rows(sheet) if merged_rows else ():
        for column in np.flatnonzero(sheet.kinds[row] == TEXT).tolist() if sheet.rows[row] in merged_rows else ():
            if len(columns := _columns_under(sheet, row, column)) > 1:
                yield sheet.text(row, column), columns


def _columns_under(sheet: Sheet, row: int, first: int) -> list[int]:
    """The columns of numbers under the merged cell that starts here."""
    if not (merged := sheet.merged_with(row, first)):
        return []
    body = sheet.rows_with_numbers(row + 1, merged)
    return [column for column in merged if holds_numbers(sheet, body, column)]


def with_titles_under_headings(sheet: Sheet, header: Header) -> Header:
    """The header with the next row, if that names the columns under merged headings.

    Raises where a heading seems to stand over further columns, but is not merged, or a formula cannot see that it is.
    """
    row, variables = header.rows.stop, header.variables
    if len(header.rows) != 1 or row >= len(sheet.rows):
        return header
    titles, body = list(sheet.texts_across(row)), sheet.rows_with_numbers(row + 1, variables)
    if are_years(sheet, row, variables):  # "Staff 2023" and "Staff 2024" get their own warning
        for first in variables:
            for column in sheet.merged_with(row - 1, first):
                titles[column] = f"{untagged(header.texts[first])} {titles[column]}"
    elif NUMBER in sheet.kinds[row, variables]:
        return header

    def is_left_over(column: int) -> bool:
        adjoins = sheet.columns[column] == sheet.columns[column - 1] + 1
        is_free = not header.texts[column] and column not in header.marks
        return adjoins and is_free and sheet.kinds[row, column] == TEXT and holds_numbers(sheet, body, column)

    for first in (column for column in variables if header.texts[column] and titles[column]):
        if others := list(takewhile(is_left_over, range(first + 1, len(titles)))):
            columns = listed(described(sheet, titles, column) for column in [first, *others])
            text = (
                f"{quoted(header.texts[first])} may stand for {columns}, or for the first alone. "
                f"Name or tag the {sheet.axes.column}s that you mean by those headers."
            )
            raise MrsError(sheet.problem(text, row - 1, first))
    untitled = [column for column in variables if not header.texts[column]]
    named = [titles[column] or header.texts[column] for column in variables]
    is_merged = any(len(sheet.merged_with(row - 1, column)) > 1 for column in variables)
    if not (untitled and is_merged and all(named) and len(set(named)) == len(named)):
        return header
    texts = [title or text for title, text in zip(titles, header.texts, strict=True)]
    return replace(header, rows=range(row - 1, row + 1), texts=texts)
