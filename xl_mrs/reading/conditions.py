"""Conditions such as "Year = 2025": how one is written, and which cells of a column meet it."""

import operator
import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime, timedelta
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from xl_mrs.data.dates import AmbiguousDatesError, is_date, places_in_time
from xl_mrs.data.labels import folded, without_point_zero
from xl_mrs.errors import MrsError
from xl_mrs.reading.body import Body
from xl_mrs.reading.grid import text_of
from xl_mrs.reading.layout.columns import DAYS, holds_dates, holds_numbers
from xl_mrs.reading.layout.headers import described
from xl_mrs.reading.numerals import is_number, readings
from xl_mrs.reading.request import Items
from xl_mrs.reading.sheet import BLANK, MISSING, NUMBER
from xl_mrs.reading.values import read_values
from xl_mrs.wording import listed, quoted

Mask = NDArray[np.bool_]
Signs = NDArray[np.float64]  # of each cell less a value. NaN where the two cannot be compared.

_RELATIONS = {
    **dict.fromkeys(("==", "=", "＝"), operator.eq),
    **dict.fromkeys(("!=", "<>", "≠"), operator.ne),
    **dict.fromkeys(("<=", "=<", "≤"), operator.le),
    **dict.fromkeys((">=", "=>", "≥"), operator.ge),
    **dict.fromkeys(("<", "＜"), operator.lt),
    **dict.fromkeys((">", "＞"), operator.gt),
}
_RELATION = re.compile("|".join(sorted(_RELATIONS, key=len, reverse=True)))
_QUOTED = r"""\s*(?:"[^"]*"|'[^']*'|“[^”]*”)\s*"""
_PIECE = re.compile(rf"({_QUOTED}(?![^,;，])|[^,;，]*)([,;，]|$)")
_MOST_PIECES = 6  # of one value that holds commas
_MOST_LISTED = 30
_LONG_CODE = re.compile(r"\d{16,}")  # more digits than a float tells apart
_LAST_BITS = 5e-16  # 0.1 + 0.2, as a formula leaves it, is 0.3
_CLOCK = re.compile(r"[ T]\d\d?:\d\d.*")
_YEAR_LAST = re.compile(r"(\d\d?)[-/.] ?(\d\d?)[-/.] ?\d\d(?:\d\d)?(?!\d)")
_PART_OF_YEAR = re.compile(r"(?<![a-z])(?:(q|qtr|quart\w+|t|trim\w*)|(h|half|s|sem\w*)|(k?w|wk|week))(?![a-z])")
_DAY_ZERO = datetime(1899, 12, 30)


@dataclass(frozen=True)
class Condition:
    """A condition, as written and in its three parts."""

    text: str
    column: str
    relation: str
    value: str  # or a list of them


def conditions(where: Items) -> Iterator[list[Condition]]:
    """Each condition's readings. There are several if a header or a value holds a sign: the longest header first."""
    for item in where:
        parts = [part.strip() for part in re.findall(r'(?:"[^"]*"|[^;])+', item) if part.strip()]
        for text in parts if all(map(_RELATION.search, parts)) else [item]:
            found = [
                Condition(text, column, sign[0], value)
                for sign in _RELATION.finditer(text)
                if (column := text[: sign.start()].strip())
                and re.search(r"[^\s,;，]", value := text[sign.end() :].strip())
            ]
            if not found:
                raise MrsError(
                    f"{quoted(text)} is no condition. Write a column's header, one of = != < <= > >=, and a value, as "
                    'in "Year = 2025" or "Region = North, South".'
                )
            yield found[::-1]


class Trial:
    """A condition, tried on one column of a body. `met` has an entry for each of its rows."""

    def __init__(self, condition: Condition, body: Body, column: int) -> None:
        self.condition, self.body, self.column = condition, body, column
        self._sheet = sheet = body.sheet
        self._title = f"{sheet.axes.column} {described(sheet, body.header.texts, column)}"
        self._texts = sheet.texts_down(body.rows, column)
        self._kinds = sheet.kinds[body.rows, column]
        self._remarks: list[str] = []
        relation = _RELATIONS[condition.relation]
        is_list = relation in (operator.eq, operator.ne)
        signs = self._listed() if is_list else [self._ordered(condition.value)]
        outcomes = [relation(each, 0) & ~np.isnan(each) for each in signs]
        self.met: Mask = np.asarray((np.all if relation is operator.ne else np.any)(outcomes, axis=0))
        self._untold = ~self.met & (np.isnan(signs).all(axis=0) | (self._kinds == BLANK))

    def notes(self, among: Mask) -> Iterator[str]:
        """What the user may not expect. Only `among` these rows does it matter what this condition says."""
        yield from self._remarks
        if len(rows := self.body.rows[self._untold & among]):
            cells = listed((self._sheet.address(row, self.column) for row in rows.tolist()), 5)
            yield f"Left out for want of a value that {quoted(self.condition.text)} can be tried on: {cells}."

    def refusal(self, among: Mask) -> MrsError:
        """The refusal where none `among` these rows meets the condition, with the values that they have."""
        texts = (without_point_zero(text) for text, counts in zip(self._texts, among, strict=True) if counts and text)
        values = list(dict.fromkeys(texts))
        has = listed(map(quoted, values), _MOST_LISTED) or "only blanks"
        if len(values) > _MOST_LISTED and (self._kinds[among] == NUMBER).all():
            has = f"numbers from {self._numbers[among].min():.12g} to {self._numbers[among].max():.12g}"
        others = "" if among.all() else " and the conditions before it. Among those that meet them"
        text = f"No {self._sheet.axes.row} meets {quoted(self.condition.text)}{others}"
        return MrsError(self._sheet.problem(f"{text}{',' if others else ':'} {self._title} has {has}."))

    def _unclear(self, fault: str) -> MrsError:
        return MrsError(self._sheet.problem(f"In the condition {quoted(self.condition.text)}, {fault}"))

    def _listed(self) -> list[Signs]:
        """The signs for each value of a list. A comma is part of a value that the column has, as in 0,5."""
        pieces, found, absent = _PIECE.findall(self.condition.value), [], []
        while pieces:
            for length in range(min(len(pieces), _MOST_PIECES), 0, -1):
                value = "".join(piece + comma for piece, comma in pieces[:length]).rstrip(",;， ").strip()
                if length == 1 or (pieces[length - 1][0].strip() and self._has(value)):
                    break
            parts = [piece.strip() for piece, _ in pieces[:length]]
            del pieces[:length]
            if length > 1 and is_number(value) and all(map(self._has, parts)):
                cure = f"Write {', '.join(parts)} for the list, or put the one number in quotes."
                raise self._unclear(f"{value} could be one number or several. {cure}")
            if value:
                found.append(self._signs(value))
                if not (found[-1] == 0).any():
                    self._refuse_two_in_one(value)
                    absent.append(quoted(_unquoted(value)))
        if absent:
            self._remarks.append(f"No {self._sheet.axes.row} has {listed(absent)} in {self._title}.")
        return found

    def _has(self, value: str) -> bool:
        with suppress(MrsError):
            return bool((self._signs(value) == 0).any())
        return False

    def _refuse_two_in_one(self, value: str) -> None:
        if _RELATION.search(value) and value == _unquoted(value):
            raise self._unclear("there is more than one comparison. Part the conditions with semicolons.")

    def _ordered(self, given: str) -> Signs:
        """The signs for a bound. Words are put in the order of the alphabet, so a mistyped number must not be one."""
        self._refuse_two_in_one(given)
        value, sheet, rows = _unquoted(given), self._sheet, self.body.rows
        if is_number(value):
            point, comma = readings(value)
            if abs(point - comma) > 0 and ("," in value or self._has_decimal_comma):
                raise self._unclear(f"{value} could be {point:.12g} or {comma:.12g}. Write it with no thousands mark.")
        elif not _is_date(value):
            if holds_numbers(sheet, rows, self.column) or holds_dates(sheet, rows, self.column):
                raise self._unclear(
                    f"{quoted(value)} is neither a number nor a date. Give one, such as {self._sample}."
                )
            self._remarks.append(f"For {quoted(self.condition.text)}, texts were put in the order of the alphabet.")
            return np.where(np.isin(self._kinds, (BLANK, MISSING)), np.nan, self._by_text(value))
        return self._signs(value)

    def _signs(self, given: str) -> Signs:
        value = _unquoted(given)
        if is_number(value) and not _LONG_CODE.fullmatch(value):
            point, comma = readings(value)
            number = comma if np.isnan(point) or (self._has_decimal_comma and not np.isnan(comma)) else point
            with np.errstate(over="ignore"):
                gaps = self._numbers - number
            return np.where(np.abs(gaps) <= _LAST_BITS * abs(number), 0, np.sign(gaps))
        if _is_date(value):
            return self._by_date(value)
        return self._by_text(value)

    def _by_text(self, value: str) -> Signs:
        key = folded(value)
        return (self._keys > key).astype(float) - (self._keys < key)

    def _by_date(self, value: str) -> Signs:
        """A value with no time of day stands for its whole day."""
        texts = self._dates if _CLOCK.search(value) else [_CLOCK.sub("", text) for text in self._dates]
        if not (dates := [text for text in dict.fromkeys(texts) if _is_date(text)]):
            return np.full(len(texts), np.nan)
        if other := next((text for text in dates if _span(text) != _span(value)), None):
            raise self._unclear(f"{quoted(value)} cannot be compared with {quoted(other)}. Write it in that way.")
        either_way = (day := _YEAR_LAST.match(value)) and 12 >= int(day[1]) != int(day[2]) <= 12
        if either_way and not any(map(_YEAR_LAST.match, dates)):
            raise self._unclear(f"it is not clear which number of {value} is the day. Write it as in 2024-01-31.")
        try:
            places = places_in_time([*dates, value])
        except AmbiguousDatesError as error:
            if value not in dates or _RELATIONS[self.condition.relation] not in (operator.eq, operator.ne):
                raise self._unclear(str(error)) from None
            places = [*range(len(dates)), dates.index(value)]  # equal or not, whichever number is the day
        if places is None:
            raise self._unclear(f"the dates cannot be put in order. Write those of {self._title} in one way with it.")
        place = dict(zip(dates, places, strict=False))
        return np.sign(np.array([place.get(text, np.nan) for text in texts]) - places[-1])

    @cached_property
    def _keys(self) -> NDArray[np.object_]:
        """Spaces do not count in a text, but the list "1, 2" is not the number 1,2."""
        pairs = zip(self._texts, self._kinds.tolist(), strict=True)
        return np.array(
            [text + " " * ("," in text) if kind == NUMBER else folded(text) for text, kind in pairs], object
        )

    @cached_property
    def _dates(self) -> Sequence[str]:
        """The texts, with a date for each number that may be one: Calc sends its dates as counts of days."""
        cells = self._sheet.cells[self.body.rows, self.column].tolist()
        return [
            text_of(_DAY_ZERO + timedelta(cell)) if type(cell) is float and DAYS.start <= cell < DAYS.stop else text
            for cell, text in zip(cells, self._texts, strict=True)
        ]

    @cached_property
    def _numbers(self) -> NDArray[np.float64]:
        """Under the table's decimal mark, or else the column's own: the other columns may yet hold bad cells."""
        header, rows = self.body.header, self.body.rows
        with suppress(MrsError):
            return read_values(self._sheet, header, rows, [*header.variables, self.column])[0][:, -1]
        return read_values(self._sheet, header, rows, [self.column])[0][:, 0]

    @cached_property
    def _has_decimal_comma(self) -> bool:
        return not np.array_equal(self._numbers, self._sheet.with_point[self.body.rows, self.column], equal_nan=True)

    @property
    def _sample(self) -> str:
        return next((text for text in self._texts if is_number(text) or _is_date(text)), "100")


def _unquoted(value: str) -> str:
    return value[1:-1].strip() if re.fullmatch(_QUOTED, value) else value


def _is_date(text: str) -> bool:
    return is_date(text) or _YEAR_LAST.fullmatch(text) is not None


def _span(date: str) -> int | str:
    """How long a date lasts: a day, a month, or one of the other parts of a year."""
    text = _CLOCK.sub("", date).casefold().replace("季", " q ")
    if part := _PART_OF_YEAR.search(text):
        return part.lastindex or 0
    return "day" if len(re.findall(r"\d+", text)) + bool(re.search(r"[^\W\d]{3}", text)) > 2 else "month"
