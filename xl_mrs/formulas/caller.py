"""What the calling formula tells: that a range slid as it was filled without `$`, or that its array is too short.

A range that has slid off its header is still a table: a unit's numbers pass for headers, or letters need none. Tables
that truly have such headers, or none, must stay readable. So a range is refused only on evidence: the formula beside
the caller has the same range one step back, or the row that is named as the header is plainly a unit.
"""

import math
import re
from bisect import bisect
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import islice, pairwise, zip_longest
from typing import NamedTuple

from xl_mrs.errors import MrsError, Problem
from xl_mrs.formulas.arguments import Headers
from xl_mrs.formulas.cache import read
from xl_mrs.formulas.catalog import FUNCTIONS
from xl_mrs.reading.grid import Area, Cell, Grid, parse_area, text_of
from xl_mrs.reading.layout.columns import YEAR, heads_names, is_identifier
from xl_mrs.reading.layout.marks import labelled
from xl_mrs.reading.numerals import is_number, readings

ANCHOR = "Anchor the ranges with $, as in $A$1:$E$25, and fill or copy the formula again."

_CORNER = r"(\$?)[A-Z]{1,3}(?:(\$?)\d+)?"
_REFERENCE = re.compile(rf"(?<![\w$]){_CORNER}(?::{_CORNER})?(?![\w(])")
_FIRST_ROWS = 10  # of those that are filled, among which the reader may find a header of numbers
_TIMES_OFF = 10  # a header of numbers that is so much larger or smaller than its column is no unit
# These functions pass an argument on as it is, from this position on. A plain bracket has no name.
_PASSING_ON = {"": 0, "IFERROR": 0, "IFNA": 0, "IF": 1, "CHOOSE": 1, "TRANSPOSE": 0}
# Texts and quoted sheets, which may hold any sign; a function with its bracket; the signs of a list.
_SYMBOLS = re.compile(r"""  "[^"]*" | '[^']*' | (?P<function>\w*)\( | (?P<open>[{\[]) | [)}\],;]  """, re.VERBOSE)


class Caller(NamedTuple):
    """The formula that calls, and those of the cells above it and to its left."""

    own: str
    above: str
    left: str


class _Reference(NamedTuple):
    """A cell or a range in a formula, and which of its edges have no `$`."""

    area: Area
    loose: frozenset[str]

    def has_slid_from(self, neighbours: Iterable["_Reference"], *edges: str) -> bool:
        """Whether filling made it of one of these, by moving those edges on. The first of them must have moved."""
        places = {edge: getattr(self.area, edge) for edge in self.loose.intersection(edges)}
        before = replace(self.area, **{edge: place - 1 for edge, place in places.items()})
        return edges[0] in places and any(before == each.area for each in neighbours)


def may_have_slid(data: Grid) -> bool:
    """Whether the range starts with no header, or with no column of names.

    The `Caller` matters only then, or where the inputs or the outputs are named by numbers.
    """
    return _lacks_header(data) or _lacks_names(data)


def refuse_slid_ranges(name: str, data: Grid, inputs: Headers, outputs: Headers, caller: Caller | None) -> None:
    """Raise `MrsError` if the ranges of a call of the function `name` have slid, or cannot be read and may have."""
    numbers = {text for text in (*inputs, *outputs) if is_number(text)}
    lacks_header = _lacks_header(data)
    may_slide_down, loose = lacks_header, []
    if caller:
        own, above, left = (_references(formula, name, slice(1)) for formula in caller)
        own = [each for each in own if not data.sheet or (each.area.top, each.area.left) == (data.top, data.left)]
        if _lacks_names(data) and any(each.has_slid_from(left, "left", "right") for each in own):
            raise MrsError(f"The range slid to the right as the formula was filled across. {ANCHOR}")
        suspects = [each for each in own if lacks_header and "top" in each.loose and not _may_be_a_window(each, data)]
        if lacks_header and any(each.has_slid_from(above, "top", "bottom") for each in (own if numbers else suspects)):
            raise MrsError(f"The range slid off its first rows as the formula was filled down. {ANCHOR}")
        may_slide_down = bool(suspects)
        others = (each for formula in caller[:2] for each in _references(formula, name, slice(1, None)))
        loose = [each.area for each in others if "top" in each.loose]
    if numbers and (row := _unit_named_as_header(data, numbers, may_slide_down, loose)):
        raise MrsError(
            f"Row {row} is named as the header, but holds a unit's numbers, so a range has slid. {ANCHOR} "
            "If it is the header, start the table with it."
        )
    if numbers or lacks_header or not any(_filled_rows(data)):
        _read_with_a_hint(data, inputs, outputs)


def _read_with_a_hint(data: Grid, inputs: Headers, outputs: Headers) -> None:
    """Raise the reader's refusal, if it is of the whole table, with the likeliest cause first."""
    try:
        read(data, inputs, outputs)
    except MrsError as error:
        first, *others = error.problems
        if first.cell:
            raise
        if not data.sheet:
            cause = (
                "If the array has lost its header row, as by FILTER, put that back with VSTACK. Anchor ranges with $."
            )
        elif any(_filled_rows(data)):
            cause = f"A range may have slid off the header. {ANCHOR}"
        else:
            cause = f"The range is empty. If the table is on another sheet, put that sheet's name in front. {ANCHOR}"
        raise MrsError(Problem(f"{cause} " + first.text, sheet=first.sheet), *others) from error


def _references(formula: str, name: str, positions: slice) -> list[_Reference]:
    """The references in some of the arguments of each call of that function."""
    texts = (text for arguments in _arguments_of(formula, name) for text in arguments[positions])
    found = []
    for match in (match for text in texts for match in _REFERENCE.finditer(text)):
        if area := parse_area(match[0] if ":" in match[0] else f"{match[0]}:{match[0]}"):
            signs = zip(("left", "top", "right", "bottom"), match.groups(), strict=True)
            found.append(_Reference(area, frozenset(edge for edge, sign in signs if sign == "")))
    return found


def _filled_rows(data: Grid) -> Iterator[tuple[int, Sequence[Cell]]]:
    return ((number, row) for number, row in enumerate(data.rows, data.top) if any(map(text_of, row)))


def _holds_a_unit(row: Sequence[Cell]) -> bool:
    return sum(is_number(text_of(cell)) for cell in row) > 1


def _lacks_header(data: Grid) -> bool:
    """Nothing slides into the first row of a sheet. An array has no place on one."""
    _, first = next(_filled_rows(data), (0, ()))
    return (data.top > 1 or not data.sheet) and _holds_a_unit(first)


def _lacks_names(data: Grid) -> bool:
    firsts = [text_of(row[0]) for _, row in islice(_filled_rows(data), _FIRST_ROWS)]
    return data.left > 1 and bool(firsts) and is_number(firsts[-1])


def _may_be_a_window(reference: _Reference, data: Grid) -> bool:
    """Whether a range keeps its size as it moves, and lies within the units. It may then be meant to move."""
    last = next(row for row in reversed(range(len(data.rows))) if _holds_a_unit(data.rows[row]))
    return "bottom" in reference.loose and (reference.area.bottom or 0) <= reference.area.top + last


def _unit_named_as_header(data: Grid, numbers: set[str], may_slide_down: bool, loose: Sequence[Area]) -> int | None:
    """The row that holds these numbers, if it is a unit and not a header of years or codes.

    `loose` are the cells with no `$` on their row that the caller and its neighbour above give as further arguments.
    """
    rows = {number: list(map(text_of, row)) for number, row in islice(_filled_rows(data), _FIRST_ROWS)}
    number = next((number for number, texts in rows.items() if numbers <= set(texts)), None)
    if number is None:
        return None
    texts, below = rows[number], [each for other, each in rows.items() if other > number]
    columns = [column for column, text in enumerate(texts) if text in numbers]
    if all(map(YEAR.fullmatch, numbers)) or (below and _heads_the_names(texts, below[0])):
        return None
    if any(area.top < number and area.left - data.left in columns for area in loose):
        return number  # the inputs or the outputs slid
    above = rows.get(number - 1, ())
    is_under_a_row = len(above) > columns[-1] and all(above[c] and not labelled(above[c]) for c in columns)
    values = [readings(texts[column])[0] for column in columns]
    like_the_rest = all(_is_of_a_size(value, below, column) for value, column in zip(values, columns, strict=True))
    return number if (may_slide_down or is_under_a_row) and like_the_rest and not _are_codes(values) else None


def _heads_the_names(texts: Sequence[str], unit: Sequence[str]) -> bool:
    """Whether a row has a blank, or a word such as "Branch", over the next row's name."""
    return any(
        not text or heads_names(text) or (is_identifier(text) and not is_identifier(name))
        for text, name in zip(texts, unit, strict=False)
        if name and (not is_number(name) or not is_number(text))
    )


def _is_of_a_size(value: float, rows: Sequence[Sequence[str]], column: int) -> bool:
    sizes = [abs(readings(row[column])[0]) for row in rows if column < len(row) and is_number(row[column])]
    return not sizes or not value or min(sizes) / _TIMES_OFF <= abs(value) <= max(sizes) * _TIMES_OFF


def _are_codes(values: Sequence[float]) -> bool:
    """Whether they are whole numbers that rise in even steps, or all have as many digits: 1, 2, 3 or 101, 102, 201."""
    steps = {later - earlier for earlier, later in pairwise(values)}
    rising = all(value.is_integer() for value in values) and min(steps, default=1) > 0
    return rising and (len(steps) == 1 or len({len(f"{value:.0f}") for value in values}) == 1)


@dataclass(frozen=True)
class Block:
    """The cells of one array formula, made by Ctrl+Shift+Enter. It cannot grow, so it must say if it is short."""

    formula: str
    height: int
    width: int

    def room(self, name: str) -> int | None:
        """How many rows of that function's answer the block has room for. None if it does not simply show them."""
        calls = _calls(self.formula)
        for call in (call for call in calls if call.function == name):
            around = [outer for outer in calls if outer.holds(call)]
            if all(outer.shows_rows_of(call) for outer in around):
                is_turned = sum(outer.function == "TRANSPOSE" for outer in around) % 2
                return self.width if is_turned else self.height
        return None

    def overflow(self, name: str, rows: int) -> tuple[int, str] | None:
        """If the block is too short for so many rows: its last row, counted from 0, and what that is to say."""
        if any(function.counts_itself for function in FUNCTIONS if function.name == name):
            return None
        room = self.room(name)
        return (room - 1, f"... and {rows - room + 1} more") if room and room < rows else None

    def arguments(self, name: str) -> list[str]:
        """The arguments of that function, as they are written. One in which its calls differ is "?"."""
        lists = _arguments_of(self.formula, name) or [["?"]]
        return [texts[0] if len(set(texts)) == 1 else "?" for texts in zip_longest(*lists, fillvalue="")]


def _arguments_of(formula: str, name: str) -> list[list[str]]:
    """The arguments of each call of that function, as they are written."""
    return [call.arguments for call in _calls(formula) if call.function == name]


@dataclass(frozen=True)
class _Call:
    """A function in a formula. `bounds` are the positions of its brackets, and of the signs between its arguments."""

    formula: str
    function: str
    bounds: list[int]

    @property
    def arguments(self) -> list[str]:
        return [self.formula[start + 1 : end].strip() for start, end in pairwise(self.bounds)]

    def holds(self, inner: "_Call") -> bool:
        return self.bounds[0] < inner.bounds[0] < self.bounds[-1]

    def shows_rows_of(self, inner: "_Call") -> bool:
        """Whether it keeps the rows of a call inside it, all of them and in order."""
        position = bisect(self.bounds, inner.bounds[0]) - 1
        if self.function == "INDEX":
            return position == 0 and self.arguments[1:2] in ([""], ["0"])
        return position >= _PASSING_ON.get(self.function, math.inf)


def _calls(formula: str) -> list[_Call]:
    """Every call in a formula, from left to right."""
    calls: list[_Call] = []
    unclosed: list[list[int]] = [[]]
    for symbol in _SYMBOLS.finditer(formula):
        if symbol["function"] is not None:
            calls.append(_Call(formula, symbol["function"].upper(), [symbol.end() - 1]))
            unclosed.append(calls[-1].bounds)
        elif symbol["open"]:
            unclosed.append([])
        elif symbol[0] in ",;":
            unclosed[-1].append(symbol.start())
        elif symbol[0] in ")}]" and len(unclosed) > 1:
            unclosed.pop().append(symbol.start())
    return calls
