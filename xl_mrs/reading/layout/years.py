"""The period in a header or a sheet's name, and advice on years that were not read as a panel."""

import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence

from xl_mrs.cures import AS_PERIOD, TRANSPOSE, cure
from xl_mrs.data.dates import is_date
from xl_mrs.data.labels import folded, without_point_zero
from xl_mrs.data.origin import UPRIGHT, Axes
from xl_mrs.errors import Problem
from xl_mrs.reading.layout.columns import YEAR, are_years
from xl_mrs.reading.layout.headers import Header, possible_rows
from xl_mrs.reading.layout.marks import labelled, untagged
from xl_mrs.reading.sheet import NUMBER, Positions, Sheet
from xl_mrs.wording import listed, quoted

_Y = r"(?:19|20)\d\d"
_PART = r"(?:[qh][1-4]|[1-4]q)"
_MONTH = r"(?:0?[1-9]|1[0-2])"
# The longer spellings come first. `is_date` tells which words are months; "Out" is likelier an output than October.
_SPELLINGS = [
    re.compile(rf"(?<!\d)(?:{spelling})(?!\d)", re.IGNORECASE)
    for spelling in (
        rf"{_Y}[-_./]\d\d?[-_./]\d\d?|\d\d?[-./]\d\d?[-./]{_Y}|{_Y}年\d\d?月(?:\d\d?日)?|{_Y}年第?[一二三四1-4]季度?",
        rf"(?:fy ?)?{_Y}[-_ ]?(?:{_PART}|m{_MONTH})(?![a-z])|(?<![a-z]){_PART}[-_/ ]?(?:fy ?)?{_Y}",
        rf"(?:fy ?)?{_Y}[-–_/](?:{_Y}|\d\d)|(?<![a-z])(?:0[1-9]|1[0-2])[-./]{_Y}",
        rf"(?<![^\W\d_])(?!out)[^\W\d_]{{3,10}}[-_ ]?{_Y}",
        rf"{_Y}[-_ ]?(?!out)[^\W\d_]{{3,10}}(?![^\W\d_])",
    )
]
_YEAR_ALONE = re.compile(rf"(?:(?<![a-z])(?:fy|cy|yr|year)[-_ ]?)?(?<!\d)({_Y})(?!\d)(?: ?\[yr\1\]| ?年度?|년)?", re.I)
_NO_YEAR_ALONE = re.compile(
    rf"(?<![a-z])(?:fy ?\d\d|q[1-4]|(?:period|year|wave)[_ ]?\d\d?)(?![a-z\d])|(?<!\d){_Y}(?:0[1-9]|1[0-2])(?![\d.,])",
    re.IGNORECASE,
)
_PARTING = "_-–/.,: "
_LONGEST_TITLE = 300


def split_period(title: str) -> tuple[str, str]:
    """The stem and the period of a header or a sheet's name: "Staff" and "2023" for "Staff (FY2023)".

    The period is empty if there is none. Of several, it is the last: "Sales (2015 prices) 2023".
    """
    text = without_point_zero(unicodedata.normalize("NFKC", title[:_LONGEST_TITLE]))
    years = list(_YEAR_ALONE.finditer(text))
    if not years and is_date(text):  # as in Jan-24
        return "", text
    if not (match := years[-1] if years else _NO_YEAR_ALONE.search(text)):
        return title, ""
    period = match[1] if years else re.sub(r"(?i)^(period|year|wave)[_ ]?", "", match[0])
    if years:
        longer = (m for spelling in _SPELLINGS for m in spelling.finditer(text) if m.end() >= years[-1].end(1))
        if date := next((m for m in longer if is_date(m[0])), None):
            match, period = date, re.sub(r"(?<=\d)_(?=\d)", "-", date[0]).replace("_", " ")
    rest = f"{text[: match.start()].rstrip(_PARTING)} {text[match.end() :].lstrip(_PARTING)}"
    stem = re.sub(r"[(\[]\s*[)\]]", "", rest)
    return " ".join(stem.split()).strip("*†"), period


def periods_named(titles: Sequence[str]) -> list[str]:
    """The period that each of the names of some sheets or files holds, or an empty text. Months need no year."""
    months = [title if not re.search(r"\d", title) and is_date(f"{title} 2000") else "" for title in titles]
    return [split_period(title)[1] or month for title, month in zip(titles, months, strict=True)]


def make_a_panel(axes: Axes = UPRIGHT) -> str:
    """The end of a sentence that tells how to lay years out."""
    layout = f"give each unit a {axes.row} for each year, with the year in a {axes.column} of its own"
    return f"{layout}, and name it with " + AS_PERIOD + "."


def alike_but_for_the_year(titles: Iterable[str]) -> list[str]:
    """The first set of titles that differ only in a year, as "Staff 2023" and "Staff 2024" do; or none."""
    alike = defaultdict(list)
    for title in dict.fromkeys(filter(YEAR.search, titles)):
        alike[folded(YEAR.sub("", title))].append(title)
    return next((found for found in alike.values() if len(found) > 1), [])


def years_across(sheet: Sheet) -> str:
    """The cure for a table whose columns are headed by years; empty for any other."""
    for row in possible_rows(sheet)[:5]:
        columns = (sheet.kinds[row] == NUMBER).nonzero()[0].tolist()
        if are_years(sheet, row, columns):
            years = f"from {sheet.text(row, columns[0])} to {sheet.text(row, columns[-1])}"
            other = "" if sheet.transposed else " If the years are the units, " + TRANSPOSE + "."
            names = f"the names of their {sheet.axes.row}s" + cure(", or of their sheets or files (with no {sheet})")
            text = f"The {sheet.axes.column}s are years, {years}. To compare them, give the inputs and outputs by "
            return text + names + "; or " + make_a_panel(sheet.axes) + other
    return ""


def years_side_by_side(titles: Iterable[str]) -> list[str]:
    """A warning where the same variable has a column for each of several years."""
    if not (alike := alike_but_for_the_year(titles)):
        return []
    return [
        f"The years stand side by side, as in {quoted(alike[0])} and {quoted(alike[1])}, so each year counts as "
        "another variable. To compare the years, keep such headers in one row, and give the inputs and outputs "
        f"without their years, as in {quoted(split_period(alike[0])[0])}; or " + make_a_panel()
    ]


def blocks_side_by_side(sheet: Sheet, header: Header) -> Iterator[Problem]:
    """The refusal of a header that has each variable several times."""
    titles = Counter(untagged(header.texts[column]) for column in header.variables)
    if len(titles) > 1 and all(count > 1 and title and not labelled(title) for title, count in titles.items()):
        yield sheet.problem(
            f"Each variable heads several {sheet.axes.column}s, as {quoted(next(iter(titles)))} does, so several "
            "tables stand side by side. Choose one by its range. If they are years, make them one: "
            + make_a_panel(sheet.axes)
        )


def years_over_blocks(sheet: Sheet, header: Header, rows: Positions) -> Iterator[Problem]:
    """The refusal of a table in which a year heads each block of rows."""
    bare_rows = rows[~sheet.kinds[rows][:, header.variables].any(axis=1)].tolist()
    headings = {sheet.opening(row): row for row in bare_rows}
    if years := alike_but_for_the_year(headings):
        text = f"{quoted(years[0])} and {quoted(years[1])} each head a block of {sheet.axes.row}s. Remove them, "
        yield sheet.problem(text + make_a_panel(sheet.axes), headings[years[0]])


def sheets_of_years(sheets: Iterable[str | None]) -> str:
    """The cure for a workbook that has a sheet for each year; empty for any other."""
    if not alike_but_for_the_year(filter(None, sheets)):
        return ""
    return "To read the sheets as the years of one panel, each needs the same inputs and outputs, tagged or given."


def other_years(sheet: str | None, sheets: Collection[str | None]) -> list[str]:
    """A note where the sheet that is read is one year of several."""
    siblings = [other for other in sheets if sheet and other and alike_but_for_the_year([sheet, other])]
    if not siblings:
        return []
    text = f'Only sheet "{sheet}" was read, and not {listed(map(quoted, siblings))}. {sheets_of_years(sheets)}'
    return [text + cure(" Then give no {sheet}.")]
