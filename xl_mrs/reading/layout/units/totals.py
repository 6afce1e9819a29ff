"""Rows of totals and averages. A name only raises the suspicion: the numbers decide."""

import re
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import chain
from typing import Any

import numpy as np
from numpy.typing import NDArray

from xl_mrs.data.origin import Axes
from xl_mrs.data.table import Matrix
from xl_mrs.wording import counted, quoted

Statistic = Callable[[Matrix], Any]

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
        notes.append(f"Left out as totals or statistics of the units: {places(confirmed)}.")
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
