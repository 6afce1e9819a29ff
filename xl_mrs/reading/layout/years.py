"""Years that are laid out otherwise than as a panel: across the columns, in blocks, or on a sheet each."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator

from xl_mrs.cures import AS_PERIOD, TRANSPOSE
from xl_mrs.data.labels import folded
from xl_mrs.data.origin import UPRIGHT, Axes
from xl_mrs.errors import Problem
from xl_mrs.reading.layout.columns import YEAR, are_years
from xl_mrs.reading.layout.headers import Header, possible_rows
from xl_mrs.reading.layout.marks import labelled, untagged
from xl_mrs.reading.sheet import NUMBER, Positions, Sheet
from xl_mrs.wording import listed, quoted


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
            return f"The {sheet.axes.column}s are years, {years}. To compare them, " + make_a_panel(sheet.axes) + other
    return ""


def years_side_by_side(titles: Iterable[str]) -> list[str]:
    """A warning where the same variable has a column for each of several years."""
    if not (alike := alike_but_for_the_year(titles)):
        return []
    return [
        f"The years stand side by side, as in {quoted(alike[0])} and {quoted(alike[1])}, so each year counts as "
        "another variable. To compare the years, " + make_a_panel()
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
    return "Each year has a sheet. To compare the years, put them on one: " + make_a_panel()


def other_years(sheet: str | None, sheets: Collection[str | None]) -> list[str]:
    """A note where the sheet that is read is one year of several."""
    siblings = [other for other in sheets if sheet and other and alike_but_for_the_year([sheet, other])]
    if not siblings:
        return []
    return [f'Only sheet "{sheet}" was read, and not {listed(map(quoted, siblings))}. ' + sheets_of_years(sheets)]
