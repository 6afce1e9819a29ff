"""What a column holds: measurements, words, or numbers that only identify the units."""

import re
from collections.abc import Container, Sequence

import numpy as np
from numpy.typing import NDArray

from xl_mrs.data.dates import is_date
from xl_mrs.reading.layout import vocabulary
from xl_mrs.reading.layout.headers import UnclearRolesError, the_column
from xl_mrs.reading.layout.marks import USE_TAGS, tagged
from xl_mrs.reading.layout.vocabulary import plain
from xl_mrs.reading.limits import check_variables
from xl_mrs.reading.sheet import MISSING, NUMBER, OTHER, TEXT, Positions, Sheet

YEAR = re.compile(r"(?<!\d)(?:19|20)\d\d(?!\d)")
# A column with a few repeats is a column of names with mistakes in it. One with many holds regions or types.
MOSTLY_DISTINCT = 0.75

_NO = r"(?:n[or°º]\.?|num|number|#)"
_EITHER = "index|store|shop|site|bank|plant|farm|office|depot"  # "Plant" may name the unit, or be its capital
_IDENTIFIER = re.compile(
    rf"(?i:{_NO}|№|numero|s[lr.]?[ ./]*no?\.?|obs|row|rank|key|dmus|name|year|period|date|zip|postcode|c[oó]digo|jahr"
    r"|año|année|region|district|country|city|(?:.*[\W_])?(?:id|code)\W?|(?:id|dmu)[\W_].*"
    rf"|(?:dmu|unit|serial|branch|firm|company|hospital|school|{_EITHER})(?:[\W_]*(?:id|{_NO}))?)"
    r"|.*[a-z](?:ID|Id|Code)"
)
_NAMES = re.compile(r"dmus?|units?|names?|(dmu|unit)[\W_]*names?", re.IGNORECASE)
_NUMBER_OF = re.compile(rf".*[\W_]{_NO}", re.IGNORECASE)  # "Ward no." names, "Staff no." counts
_WORKINGS = re.compile(
    r"(?:(?:dea|ccr|bcc|[cv]rs|technical|relative|scale)\W*)*(?:eff(?:iciency)?(?:\W*scores?)?|scores?)\W*"
    r"|(?:[θφλ]|theta|phi|lambdas?|weights|targets?|composite)[\W\d]*|.*\bslacks?\b.*"
    r"|(?:weighted|virtual|composite|target) (?:in|out)put.*|(?:in|out)put (?:price|weight|target).*",
    re.IGNORECASE,
)
_MODELS = re.compile(r"(?:dea|ccr|bcc|sbm|[cv]rs)(?:[\W_]*(?:[io]|te|ccr|bcc|[cv]rs))?", re.IGNORECASE)
_ZERO_PADDED = re.compile(r"0\d+")
_AMOUNT = re.compile(r"[\d.,]+\s*[^\W\d]*$")
_SAMPLE = 100  # rows
_SHORTEST_SERIES = 5
_YEARS = range(1950, 2100)
DAYS = range(25_000, 75_000)  # dates, as a formula sees them
_TIME = ("t", "time", "tempo", "tiempo", "zeit", "时间", "時間", "data")
_MONTHS = 12
_FULL_SCORES = (1, 100)
_LONGEST_STEP = 10  # in years, from one period to the next


def is_identifier(header: str) -> bool:
    """Whether a header says that its column tells the units apart, and measures nothing."""
    return bool(_IDENTIFIER.fullmatch(header) or vocabulary.IDENTIFIERS.fullmatch(plain(header)))


def labels_units(sheet: Sheet, body: Positions, header: str, column: int) -> bool:
    """Whether a column plainly measures nothing: it holds identifiers, periods or categories."""
    return (
        is_identifier(header) or heads_periods(sheet, body, header, column) or is_category(sheet, body, header, column)
    )


def heads_periods(sheet: Sheet, body: Positions, header: str, column: int) -> bool:
    """Whether a header such as "Year" or "Ano" stands over values that can be periods."""
    words = plain(header)
    if heads_time(header):
        return _holds_spaced_years(sheet, body, column) or _counts_time(sheet, body, column)
    if vocabulary.PERIODS.fullmatch(re.sub(r"(?:s|[\W_]id)$", "", words)) and holds_years(sheet, body, column):
        return True
    if not vocabulary.PERIODS.fullmatch(words):
        return False
    return not holds_numbers(sheet, body, column) or holds_years(sheet, body, column) or _are_codes(sheet, body, column)


def heads_time(header: str) -> bool:
    """Whether a header is one such as "Time" or "Data", which may head the periods or a variable."""
    return plain(header) in _TIME


def is_category(sheet: Sheet, body: Positions, header: str, column: int) -> bool:
    """Whether a header such as "Category" or "Size class" stands over whole numbers that repeat."""
    if "dummy" in plain(header) and len(np.unique(numbers_in(sheet, body, column))) == 1:
        return False  # the constant input of a model that has only outputs
    return _heads_categories(header) and _are_codes(sheet, body, column)


def holds_years(sheet: Sheet, body: Positions, column: int) -> bool:
    """Whether all a column's numbers are years, and either repeat or count up."""
    values = numbers_in(sheet, body, column)
    if len(values) < 2 or not np.isin(values, _YEARS).all():
        return False
    return len(distinct := np.unique(values)) < len(values) or bool((np.diff(distinct) == 1).all())


def holds_dates(sheet: Sheet, body: Positions, column: int) -> bool:
    """Whether a column holds dates, months or quarters, as such or as text."""
    texts = set(sheet.texts_down(body[:_SAMPLE], column)) - {""}
    return bool(texts) and not holds_numbers(sheet, body, column) and all(map(is_date, texts))


def heads_names(header: str) -> bool:
    """Whether a header, such as "DMU" or "Name", says that its column has the units' names."""
    return _NAMES.fullmatch(header) is not None


def is_workings(text: str) -> bool:
    """Whether a header or a name is that of someone's own analysis, such as "Efficiency" or "Weights"."""
    return bool(_WORKINGS.fullmatch(text[:200]) or vocabulary.SCORES.fullmatch(plain(text)))


def heads_workings(header: str) -> bool:
    """Whether a column is of an earlier analysis. As the name of a unit, "BCC" or "SBM" would be a bank."""
    return is_workings(header) or _MODELS.fullmatch(header) is not None


def holds_numbers(sheet: Sheet, body: Positions, column: int) -> bool:
    """Whether a column is meant to hold numbers, though some or all may be missing."""
    counts = np.bincount(sheet.kinds[body, column], minlength=OTHER + 1)
    numeric = counts[NUMBER] + counts[MISSING]
    return bool(numeric and numeric >= counts[TEXT] + counts[OTHER])


def are_years(sheet: Sheet, row: int, columns: Sequence[int]) -> bool:
    """Whether a row holds years, as a header might, and the next row does not."""
    years = np.isin(sheet.with_point[row : row + 2, columns], _YEARS)
    return len(years) == 2 and len(columns) > 1 and bool(years[0].all()) and not years[1].any()


def numbers_in(sheet: Sheet, body: Positions, column: int) -> NDArray[np.float64]:
    """A column's numbers, without its other cells."""
    values = sheet.with_point[body, column]
    return values[~np.isnan(values)]


def whole_numbers(sheet: Sheet, body: Positions, column: int) -> bool:
    """Whether none of a column's numbers has a fraction."""
    return not (numbers_in(sheet, body, column) % 1).any()


def measurements(
    sheet: Sheet, body: Positions, texts: Sequence[str], columns: Sequence[int], labelled: Container[int] = ()
) -> list[int]:
    """Those of a block's columns that can be variables. Raises where one, not `labelled` as such, may be none."""
    check_variables(
        sum(holds_numbers(sheet, body, c) and not is_identifier(texts[c]) for c in columns), sheet.grid.sheet
    )
    found = [
        column
        for column in columns
        if is_measurement(sheet, body, texts, column)
        or (column in labelled and is_category(sheet, body, texts[column], column))
    ]
    first = _first_column(sheet, body)
    for column in found:
        if (column in labelled and column != first) or tagged(texts[column]):
            continue
        refuse_workings(sheet, texts, column)
        if _might_be_periods(sheet, body, texts[column], column):
            text = f"{the_column(sheet, texts, column)} could be a variable or the period."
            raise UnclearRolesError(sheet.problem(f'{text} If it is the period, head it "Period". If not, {USE_TAGS}.'))
        if might_identify(sheet, body, texts[column], column):
            text = (
                f"{the_column(sheet, texts, column)} could be a variable or the units' numbers. "
                f'If it numbers them, head it "ID". If not, {USE_TAGS}.'
            )
            raise UnclearRolesError(sheet.problem(text))
    return found


def refuse_workings(sheet: Sheet, texts: Sequence[str], column: int) -> None:
    """Raises if a column may be of an earlier analysis. Under a model's name, some unit must then have a full score."""
    scores = np.isin(sheet.with_point[:, column], _FULL_SCORES) | np.isin(sheet.with_comma[:, column], _FULL_SCORES)
    if is_workings(texts[column]) or (heads_workings(texts[column]) and scores.any()):
        text = f"{the_column(sheet, texts, column)} could be a variable or part of an earlier analysis."
        raise UnclearRolesError(sheet.problem(f"{text} To settle it, {USE_TAGS}."))


def is_measurement(sheet: Sheet, body: Positions, texts: Sequence[str], column: int) -> bool:
    """Whether a column was meant for numbers, be they "3 kg", and shows no clear sign of naming the units."""
    first = _first_column(sheet, body)
    title, sample = texts[column], sheet.texts_down(body[:_SAMPLE], column)
    names_again = bool(title) and title == texts[first] and texts.count(title) > 1
    if (
        (is_identifier(title) and (column == first or not _is_either(title)))
        or (not is_identifier(title) and labels_units(sheet, body, title, column))
        or names_again
        or (column == first and not title)
        or any(map(_ZERO_PADDED.fullmatch, sample))
    ):
        return False
    amounts = sum(_AMOUNT.match(text) is not None for text in sample)
    return holds_numbers(sheet, body, column) or (column != first and amounts * 2 > len(sample))


def is_likely_variable(sheet: Sheet, body: Positions, texts: Sequence[str], column: int) -> bool:
    """Whether a column is a measurement that looks like neither years nor serial numbers."""
    return (
        is_measurement(sheet, body, texts, column)
        and not holds_years(sheet, body, column)
        and not might_identify(sheet, body, texts[column], column)
    )


def might_identify(sheet: Sheet, body: Positions, header: str, column: int) -> bool:
    """Whether a column's header, or its distinct whole numbers, are of the sort that serial numbers and codes have."""
    if _is_either(header):
        return True
    values = numbers_in(sheet, body, column)
    if len(values) < 3 or len(np.unique(values)) < len(values) or not whole_numbers(sheet, body, column):
        return False
    steps = np.diff(values)
    if _NUMBER_OF.fullmatch(header) or (len(values) >= _SHORTEST_SERIES and (steps == 1).all()):
        return True
    same_length = values.min() >= 100 and len(f"{values.min():.0f}") == len(f"{values.max():.0f}")
    return column == _first_column(sheet, body) and bool((steps > 0).all() or same_length)


def _are_codes(sheet: Sheet, body: Positions, column: int) -> bool:
    """Whether a column holds whole numbers that repeat: much, or at all if they are small."""
    values = numbers_in(sheet, body, column)
    distinct = len(np.unique(values))
    if not whole_numbers(sheet, body, column) or distinct == len(values):
        return False
    return distinct * 2 <= len(values) or bool(values.max() <= max(distinct, _MONTHS))


def _holds_spaced_years(sheet: Sheet, body: Positions, column: int) -> bool:
    """Whether a column holds years at even steps, as hours of 1950, 2000 and 2080 are not."""
    steps = set(np.diff(np.unique(numbers_in(sheet, body, column))).tolist())
    return holds_years(sheet, body, column) and len(steps) <= 1 and max(steps, default=0) <= _LONGEST_STEP


def _counts_time(sheet: Sheet, body: Positions, column: int) -> bool:
    """Whether a column holds dates, texts with a year in them, or the numbers 1, 2, ... with as many rows of each.

    Numbers could as well be hours, so they count only where the units come again.
    """
    if not holds_numbers(sheet, body, column):
        return all(map(YEAR.search, filter(None, sheet.texts_down(body[:_SAMPLE], column))))
    values, rows = np.unique(numbers_in(sheet, body, column), return_counts=True)
    counted = np.array_equal(values, np.arange(len(values)) + 1) and len(set(rows.tolist())) == 1
    dated = bool(np.isin(values, DAYS).all()) or holds_years(sheet, body, column)
    return (counted or dated) and _are_codes(sheet, body, column) and _units_come_again(sheet, body, column)


def _units_come_again(sheet: Sheet, body: Positions, time: int) -> bool:
    """Whether no column of words tells the rows apart, and some column does so together with that of the `time`."""
    others = [c for c in range(len(sheet.columns)) if c != time and sheet.kinds[body, c].any()]
    words = [c for c in others if not holds_numbers(sheet, body, c)]
    labels = [sheet.texts_down(body, column) for column in words or others[:1]]
    times = sheet.texts_down(body, time)
    keys = [[(name, at) for name, at in zip(own, times, strict=True) if name] for own in labels]
    return all(len(set(own)) <= MOSTLY_DISTINCT * len(body) for own in labels) and any(
        len(set(own)) > MOSTLY_DISTINCT * len(own) for own in keys
    )


def _might_be_periods(sheet: Sheet, body: Positions, header: str, column: int) -> bool:
    """Evenly spaced years under any header, or numbers such as 202401 and 20240131 under one such as "Month"."""
    if _holds_spaced_years(sheet, body, column):
        return True
    values = numbers_in(sheet, body, column)
    dated = np.isin(values // 100, _YEARS).all() or np.isin(values // 10_000, _YEARS).all()
    return bool(dated) and vocabulary.PERIODS.fullmatch(plain(header)) is not None


def _heads_categories(header: str) -> bool:
    """As in "Type", "Bank type" or "Tipo de banco", but not "Group sales" or "Class size"."""
    words = re.split(r"[\W_]+", re.sub(r"\(.*", "", plain(header)).strip())
    head = words[0] if len(words) > 2 and words[1] in ("of", "de", "do", "da", "di") else words[-1]
    return "per" not in words and vocabulary.CATEGORIES.fullmatch(head) is not None


def _is_either(header: str) -> bool:
    return header.lower() in _EITHER.split("|")


def _first_column(sheet: Sheet, body: Positions) -> int:
    return int(np.argmax(np.count_nonzero(sheet.kinds[body[:_SAMPLE]], axis=0) * 2 > len(body[:_SAMPLE])))
