"""Rows that are someone's own workings: totals and averages, and a DEA model laid out for Excel's Solver.

A row's name only raises the suspicion. Its numbers decide.
"""

import re
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import chain
from typing import Any

import numpy as np
from numpy.typing import NDArray

from xl_mrs.data.origin import Axes
from xl_mrs.data.table import Matrix
from xl_mrs.errors import MrsError
from xl_mrs.reading.layout import vocabulary
from xl_mrs.reading.layout.headers import Header
from xl_mrs.reading.sheet import NUMBER, TEXT, Positions, Sheet
from xl_mrs.wording import counted, quoted

Statistic = Callable[[Matrix], Any]

LEFT_OUT = "Left out as totals or statistics of the units"
_SUM: Statistic = partial(np.sum, axis=0)
_MEAN: Statistic = partial(np.mean, axis=0)
_STATISTICS: dict[str, tuple[Statistic, ...]] = {
    "(?:sub|grand)?tota(?:ls?|le|les|al|lt|ux)|sum(?:me|ma|a)?|(?:ins)?gesamt|som(?:a|me)|razem|celkem|toplam|jumlah"
    "|összesen|yhteensä|ukupno|σύνολο|جمع|(?:ال)?مجموع"
    "|all|overall|итого|всего|合计|合計|总计|總計|総計|小计|小計|합계": (
        _SUM,
        _MEAN,
    ),
    "averages?|avg|means?|m[eé]dia|promedio|moyenne|mittelwert|durchschnitt|gemiddelde|ortalama|rata-rata"
    "|średnia|průměr|átlag|keskiarvo|medelvärde|gennemsnit|среднее|میانگین|(?:ال)?متوسط|平均值?|평균": (_MEAN,),
    "median[ae]?": (partial(np.median, axis=0),),
    "min(?:imum)?": (partial(np.min, axis=0),),
    "max(?:imum)?": (partial(np.max, axis=0),),
    r"s\.?d|std|stdev|stddev|dev|deviation": (partial(np.std, axis=0), partial(np.std, axis=0, ddof=1)),
    "var(?:iance)?": (partial(np.var, axis=0), partial(np.var, axis=0, ddof=1)),
    "count": (lambda values: np.full(values.shape[1], float(len(values))),),
}
_LABEL = re.compile(rf"\b(?:{'|'.join(_STATISTICS)})\b")
_PLAIN_LABEL = re.compile(rf"^$|{_LABEL.pattern}(?:\W*$|\s*\(|\s(?:of|for|values?)\b)")  # not "Min Buri"
_ROUNDING = 1e-3  # a sum of rounded values differs from their rounded sum
# Among fewer units, one may well equal the sum of the others by chance.
_FEWEST_TO_SUSPECT, _FEWEST_TO_CONFIRM = 3, 5
_MOST_DIGITS_BY_CHANCE = 5
_MOST_DOUBTS = 50  # after which such names are plainly the units' own
_OPENING = re.compile(
    r"(?:(?:in|out)put |unit )?(?:weights?|prices|costs)\b.*|lambdas?|λ|constraints?\b.*|objective\b.*|subject to"
    r"|(?:decision|changing) (?:variables?|cells?)\b.*|m(?:ax|in)imi[sz]e\b.*|solver\b.*"
    r"|(?:selected|chosen|evaluated) (?:dmu|unit)\b.*|(?:dmu|unit) (?:under|being|to) .*"
)
_RELATIONS = ("<=", ">=", "=<", "=>", "≤", "≥", "=")
_FEWEST_UNITS = 3
_LONGEST_MODEL = 5_000  # rows


def is_summary_label(text: str) -> bool:
    """Whether a text has a word such as "Total" or "Mean"."""
    return _LABEL.search(text.lower()) is not None


def summary_rows(
    values: Matrix, labels: Sequence[str | None], numbers: Sequence[int | str], axes: Axes
) -> tuple[list[int], bool, list[str]]:
    """The rows that sum up others, whether the last of them covers only rows above it, and notes on them.

    `values` is NaN for a bad cell. A label is empty where a row lacks its name, and None if no row has one.
    """
    with np.errstate(all="ignore"):
        confirmed, doubted, closes = _judge_labelled(values, labels)
        units = np.delete(np.arange(len(values)), confirmed)
        ends = [units[0], units[-1]] if len(units) > _FEWEST_TO_SUSPECT else []
        sums, means = ([row for row in ends if _equals_rest(values, units, row, kind)] for kind in (_SUM, _MEAN))

    def places(rows: Sequence[int]) -> str:
        lines = [f"{numbers[row]} ({quoted(name)})" if (name := labels[row]) else str(numbers[row]) for row in rows]
        return counted(axes.row, lines)

    notes = []
    if sums and len(units) > _FEWEST_TO_CONFIRM and not _named_in_series([labels[row] for row in units.tolist()]):
        confirmed = sorted([*confirmed, sums[-1]])
    elif sums or means:
        kind = "sum" if sums else "mean"
        notes.append(f"Kept among the units, though it equals the {kind} of the others: {places(sums or means)}.")
    if confirmed:
        notes.append(f"{LEFT_OUT}: {places(confirmed)}.")
    if doubted := [row for row in doubted if labels[row] and row not in confirmed]:
        notes.append(f"Kept among the units, since the numbers do not sum up the other {axes.row}s: {places(doubted)}.")
    return confirmed, closes, notes


def _judge_labelled(values: Matrix, labels: Sequence[str | None]) -> tuple[list[int], list[int], bool]:
    """The rows whose labels suggest a summary: those that their numbers confirm, the others, and `closes`."""
    suspects = {row: found for row, label in enumerate(labels) if label is not None and (found := _suggested(label))}
    order = list(suspects)
    others = np.delete(np.arange(len(values)), order)
    body = range(others[0], others[-1]) if len(others) else range(0)
    confirmed: list[int] = []
    doubted: list[int] = []
    closes = False
    for row, statistics in suspects.items():
        # Among small whole numbers a unit may well equal the mean or the least, so name and place must tell too.
        plainly_meant = row not in body and _PLAIN_LABEL.search((labels[row] or "").lower())
        if not plainly_meant and _digits(values[row]) <= _MOST_DIGITS_BY_CHANCE:
            statistics = tuple(statistic for statistic in statistics if statistic is _SUM)
        for group in _groups(row, len(values), order, confirmed):
            if any(_confirms(values[row], values[group], statistic) for statistic in statistics):
                confirmed.append(row)
                closes = bool(group[-1] < row)
                break
        else:
            doubted.append(row)
            if len(doubted) > _MOST_DOUBTS:
                break
    return confirmed, doubted, closes


def _suggested(label: str) -> tuple[Statistic, ...]:
    if not label:
        return _SUM, _MEAN
    if not is_summary_label(label):
        return ()
    found = (statistics for words, statistics in _STATISTICS.items() if re.search(rf"\b(?:{words})\b", label.lower()))
    return tuple(chain.from_iterable(found))


def _digits(row: Matrix) -> int:
    """The significant digits of all a row's numbers."""
    return sum(len(np.format_float_positional(value).strip("-0.").replace(".", "")) for value in row[~np.isnan(row)])


def _groups(row: int, count: int, suspects: Sequence[int], confirmed: Sequence[int]) -> Iterator[NDArray[np.intp]]:
    """The sets of rows that a row might sum up: its section above, its section below, all above, or all."""
    section = np.arange(confirmed[-1] + 1 if confirmed else 0, row)
    if len(section) > 1 or (len(section) and confirmed):
        yield section
    for group in (
        np.arange(row + 1, next((other for other in suspects if other > row), count)),
        np.delete(np.arange(row), confirmed),
        np.delete(np.arange(count), suspects),
    ):
        if len(group) > 1:
            yield group


def _confirms(row: Matrix, group: Matrix, statistic: Statistic) -> bool:
    """Whether most of a row's numbers are the statistic. Beside a sum, a ratio's column has some kind of mean."""
    given = ~np.isnan(row)
    row, group = row[given], np.nan_to_num(group[:, given])
    if not len(row):
        return False
    due = statistic(group)
    agrees = np.abs(row - due) <= np.maximum(_last_digit(row) / 2, _ROUNDING * np.abs(due))
    within = (group.min(axis=0) <= row) & (row <= group.max(axis=0))
    if statistic is _SUM:
        sums = row[agrees & ~within]
        telling = len(sums) > 0 and (len(group) >= _FEWEST_TO_CONFIRM or _digits(sums) > 2)  # 1 + 2 = 3 by chance
        return bool(telling and (agrees | within).all()) or agrees.sum() * 2 > len(row)
    return bool(agrees.all() or agrees.sum() > max(2, len(row) / 2))


def _last_digit(row: Matrix) -> Matrix:
    """What the last digit of each number is worth."""
    return np.array([10.0 ** -len(np.format_float_positional(value).partition(".")[2]) for value in row])


def _equals_rest(values: Matrix, units: NDArray[np.intp], row: int, statistic: Statistic) -> bool:
    """A summary whose label is not known here, such as a country's name, has to agree in every digit."""
    own, rest = values[row], values[units[units != row]]
    if not (np.abs(own - statistic(rest)) <= np.maximum(_last_digit(own) / 2, 1e-12 * np.abs(own))).all():
        return False
    if statistic is _SUM:
        return bool((own > rest.max(axis=0)).all())
    return _digits(own) > _MOST_DIGITS_BY_CHANCE and bool((own != rest).any())


def _named_in_series(labels: Sequence[str | None]) -> bool:
    """Whether the names run A, B, C or DMU1, DMU2, so that each is a unit's. A total may well sum up bare numbers."""
    names = [label for label in labels if label and not label.isdigit()]
    return len(names) == len(labels) and len({re.sub(r"\d+$|\b\w$", "", name) for name in names}) == 1


def without_solver_model(sheet: Sheet, header: Header) -> tuple[Sheet, list[str]]:
    """The sheet down to where weights or constraints begin, and a note on them."""
    rows = np.arange(header.rows.stop, len(sheet.rows))
    if len(rows) > _LONGEST_MODEL:
        return sheet, []
    first, *others = np.split(rows, np.flatnonzero(np.diff(sheet.rows[rows]) > 1) + 1)
    ends_in_weights = len(first) > _FEWEST_UNITS and vocabulary.WEIGHTS.fullmatch(_first_word(sheet, first[-1]))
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
    opening = _first_word(sheet, block[0])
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


def _first_word(sheet: Sheet, row: int) -> str:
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
