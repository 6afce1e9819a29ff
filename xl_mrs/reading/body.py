"""From a sheet to the body of its table: the header, and the units' rows with their names and numbers."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import chain, islice
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from xl_mrs.data.labels import folded, without_point_zero
from xl_mrs.errors import MOST_PROBLEMS, MrsError, Problem
from xl_mrs.reading import limits
from xl_mrs.reading.layout.exports import with_index_names
from xl_mrs.reading.layout.headers import Header, NoTableError, the_columns
from xl_mrs.reading.layout.marks import NO_PEER, PERIOD
from xl_mrs.reading.layout.roles.conventions import near_misses
from xl_mrs.reading.layout.roles.given import find_header, with_options
from xl_mrs.reading.layout.roles.lookup import split_names
from xl_mrs.reading.layout.roles.tags import idle_tags, with_titles_under_headings
from xl_mrs.reading.layout.units.names import name_problems, panel_advice, repeats, unit_and_period, with_labels_filled
from xl_mrs.reading.layout.units.rows import detached_units, overlong_lines, range_advice, table_rows
from xl_mrs.reading.layout.units.workings import LEFT_OUT, summary_rows, without_solver_model
from xl_mrs.reading.layout.years import blocks_side_by_side, years_over_blocks
from xl_mrs.reading.request import Request
from xl_mrs.reading.sheet import BLANK, MISSING, NUMBER, TEXT, Positions, Sheet
from xl_mrs.reading.values import cell_problems, check_signs, flag_problems, flags, missing_codes, read_values

_FRACTION = re.compile(r"\d[.,]\d")


class Draft(NamedTuple):
    """What holds of a table whichever of its units are kept."""

    header: Header  # before a period was looked for
    notes: tuple[str, ...]  # on the rows that are no units


@dataclass(frozen=True, eq=False)
class Body:
    """The units of one sheet's table. Their cells may still be bad: see `checked`."""

    sheet: Sheet
    header: Header
    name_column: int | None
    rows: Positions
    names: Sequence[str]  # numbers from 1 if there is no such column
    values: NDArray[np.float64]  # a column for each of the header's variables, with NaN for a bad cell
    closing: int | None  # the row of the totals that end the table
    notes: tuple[str, ...]  # on its layout
    value_notes: tuple[str, ...]
    draft: Draft | None = None
    whole: "Body | None" = None  # before any unit was left out
    tested: frozenset[int] = frozenset()  # the columns that conditions read

    @property
    def periods(self) -> list[str] | None:
        """Each row's period, if the table has them."""
        columns = self.header.marked(PERIOD)
        if not columns:
            return None
        labels = self.sheet.labels_down(self.rows, columns)
        whole = list(map(without_point_zero, labels))
        return labels if any(map(_FRACTION.search, whole)) else whole  # 9.00 stays as it is beside 9.30

    @property
    def full_names(self) -> Sequence[str]:
        """Each row's name, with its period if it has one."""
        periods = self.periods
        return [f"{name} {period}" for name, period in zip(self.names, periods, strict=True)] if periods else self.names

    @property
    def only_numbers_its_rows(self) -> bool:
        """Whether it has no names, or only 1, 2, 3 under no header."""
        if self.name_column is None:
            return True
        rows = self.whole.rows if self.whole and self.whole.name_column == self.name_column else self.rows
        counted = np.diff(self.sheet.with_point[rows, self.name_column]) == 1
        return not self.header.texts[self.name_column] and bool(counted.all())

    def take(self, units: Positions) -> "Body":
        """The body with only these units, in this order."""
        names = [self.names[unit] for unit in units.tolist()]
        return replace(self, rows=self.rows[units], names=names, values=self.values[units], whole=self.whole or self)


def locate(sheet: Sheet, request: Request) -> Header:
    """The header of a sheet's table. Raises `NoTableError` if there is no sign of one."""
    row = sheet.axes.row
    if not len(sheet.rows):
        text = f"There is no table here, only empty cells. Give a header {row}, then a {row} for each unit."
        raise NoTableError(sheet.problem(text))
    header = find_header(sheet, request)
    if header.roles:
        header = with_index_names(sheet, with_titles_under_headings(sheet, header))
    header = with_options(sheet, header, request)
    if not header.roles:
        headers = the_columns(sheet, header.texts, (c for c, text in enumerate(header.texts) if text))
        text = f"No input or output comes from this table, which has {headers}. Name one of them, or leave it out."
        raise NoTableError(sheet.problem(text))
    if not np.isin(sheet.kinds[header.rows.stop :, header.variables], (NUMBER, MISSING)).any():
        first = min(header.roles)
        rows = header.rows.stop + np.flatnonzero(sheet.kinds[header.rows.stop :, first])
        text = f"There are no numbers under this header. Add a {row} for each unit, with its inputs and outputs."
        faults = _first(cell_problems(sheet, header, rows, None))
        raise NoTableError(*faults or [sheet.problem(text, max(header.rows.stop - 1, 0), first)])
    return header


def find_body(sheet: Sheet, header: Header, request: Request) -> Body:
    """The units under a header, without the titles, totals, notes and workings around them.

    Any conditions are yet to be tried on it: see `narrowed`.
    """
    limits.check_variables(len(header.variables), sheet.grid.sheet)
    sheet, model_notes = without_solver_model(sheet, header)
    sheet, label_notes = with_labels_filled(sheet, header)
    found = header.noting(*label_notes)
    header, column = unit_and_period(sheet, found, request)
    rows, row_notes = table_rows(sheet, header, column)
    if faults := _first(chain(overlong_lines(sheet, header, rows), blocks_side_by_side(sheet, header))):
        raise MrsError(*faults)
    try:
        numbers = read_values(sheet, header, rows, header.variables)
    except MrsError:
        if not request.where:
            raise
        # The cell at fault may be in a row that is left out. Until then the values serve only to tell the totals.
        numbers = np.fmin(sheet.with_point, sheet.with_comma)[rows][:, header.variables], []
    body = _without_totals(sheet, header, column, rows, numbers, request)
    if not request.where:
        limits.check_units(len(body.rows), sheet.grid.sheet)
    totals = [note for note in body.notes if note.startswith(LEFT_OUT)]
    draft = Draft(found, (*row_notes, *totals, *model_notes))
    return replace(body, notes=(*sheet.notes, *body.header.notes, *row_notes, *body.notes, *model_notes), draft=draft)


def narrowed(whole: Body, kept: NDArray[np.bool_], tested: Iterable[int], request: Request) -> Body:
    """The body that a file with only these units would have: its names, periods and totals are told anew.

    `tested` are the columns that conditions read.
    """
    assert whole.draft
    sheet, rows, variables = whole.sheet, whole.rows[kept], whole.header.variables
    kinds = np.full_like(sheet.kinds, BLANK)
    kinds[rows] = sheet.kinds[rows]
    header, column = whole.header, whole.name_column
    if (kinds[:, variables] == NUMBER).any():
        anew = unit_and_period(replace(sheet, kinds=kinds), whole.draft.header, request)
        if not sheet.joined or anew[1] == column:  # in a join, the rows of a single unit must keep its name
            header, column = anew
    try:
        numbers = read_values(sheet, header, rows, variables)
    except MrsError as error:
        try:  # the other rows may settle the decimal mark
            values, notes = read_values(sheet, header, whole.rows, variables)
        except MrsError:
            raise error from None
        numbers = values[kept], notes
    body = _without_totals(sheet, header, column, rows, numbers, request)
    limits.check_units(len(body.rows), sheet.grid.sheet)
    return replace(
        body,
        closing=whole.closing if body.closing is None else body.closing,
        notes=(*sheet.notes, *body.header.notes, *whole.draft.notes, *body.notes),
        whole=whole,
        tested=frozenset(tested),
    )


def _without_totals(
    sheet: Sheet,
    header: Header,
    column: int | None,
    rows: Positions,
    numbers: tuple[NDArray[np.float64], list[str]],
    request: Request,
) -> Body:
    """The body of these rows and their `read_values`. As yet its notes are only those on the totals."""
    values, mark_notes = numbers
    labels = _labels(sheet, header, rows, column)
    non_peers, places = _non_peers(sheet, header, column, rows, request), sheet.row_labels(rows)
    # A total may count a doubtful unit and leave out a plan. Neither of those is a total itself.
    summaries, closes, notes = summary_rows(values, labels, places, sheet.axes)
    if 0 < len(real := np.flatnonzero(~non_peers).tolist()) < len(rows):
        among_real = summary_rows(values[real], [labels[i] for i in real], [places[i] for i in real], sheet.axes)
        if len(among_real[0]) >= len(summaries) or non_peers[summaries].any():
            found, closes, notes = among_real
            summaries = [real[i] for i in found]
    closing = int(rows[summaries[-1]]) if closes else None
    rows, values = np.delete(rows, summaries), np.delete(values, summaries, axis=0)
    names, name_notes = _names(sheet, header, rows, column, request)
    header = header.noting(*idle_tags(sheet, header), *name_notes)
    return Body(sheet, header, column, rows, names, values, closing, tuple(notes), tuple(mark_notes))


def _non_peers(
    sheet: Sheet, header: Header, column: int | None, rows: Positions, request: Request
) -> NDArray[np.bool_]:
    """The rows of this sheet that a (NoPeer) column marks, or that `no_peer` names."""
    marked = np.zeros(len(rows), bool)
    for flagged in header.marked(NO_PEER):
        marked |= np.array(flags(sheet, rows, flagged), bool)
    for columns in ([column], [column, *header.marked(PERIOD)]) if request.no_peer and column is not None else ():
        names = list(map(folded, sheet.labels_down(rows, columns)))
        marked |= np.isin(names, list(map(folded, split_names(request.no_peer, set(names)))))
    return marked


def checked(body: Body, request: Request) -> list[str]:
    """All the notes on a body, once it is sound. Raises `MrsError` with all that is wrong with its cells."""
    sheet, header, column, rows = body.sheet, body.header, body.name_column, body.rows
    problems = cell_problems(sheet, header, rows, None if column is None else body.names, ~np.isnan(body.values))
    if column is not None:
        problems = chain(problems, name_problems(sheet, header, rows, column, body.names))
    problems = chain(problems, flag_problems(sheet, header, rows))
    in_order = np.sort(rows)
    if found := _first(problems):
        blocks = list(years_over_blocks(sheet, header, in_order))
        advice = [] if request.where else range_advice(sheet, header, in_order, column)  # it takes any gap for the end
        raise MrsError(*blocks or [*found, *advice])
    notes = [
        *body.notes,
        *detached_units(sheet, header, column, in_order, body.closing),
        *_unused_columns(sheet, header, in_order, column, body.tested),
        *([] if request.period else panel_advice(sheet, header, in_order, column)),
        *body.value_notes,
        *missing_codes(sheet, rows, header.variables, body.values),
        *check_signs(sheet, rows, header.variables, body.values),
    ]
    return [sheet.note(note) for note in notes]


def _first(problems: Iterable[Problem]) -> list[Problem]:
    return list(islice(problems, MOST_PROBLEMS))


def _names(
    sheet: Sheet, header: Header, rows: Positions, column: int | None, request: Request
) -> tuple[list[str], list[str]]:
    """Each row's name, and a note if the units had to be numbered."""
    if column is not None:
        return sheet.texts_down(rows, column), []
    no_names = f"No {sheet.axes.column} of names was found"
    periods = sheet.labels_down(rows, header.marked(PERIOD)) if request.period and header.marked(PERIOD) else []
    if len(set(Counter(periods).values())) != 1:
        note = f"{no_names}, so the units are numbered from 1."
        return [str(number) for number in range(1, len(rows) + 1)], [] if sheet.joined else [note]
    seen, names = Counter[str](), []
    for period in periods:
        seen[period] += 1
        names.append(str(seen[period]))
    return names, [f"{no_names}, so the units are taken to be in the same order in each period."]


def _labels(sheet: Sheet, header: Header, rows: Positions, names: int | None) -> list[str | None]:
    """What each row is called. The word "Total" need not stand in the column of names."""
    labels: list[str | None] = [None] * len(rows) if names is None else [*sheet.texts_down(rows, names)]
    words = sheet.kinds[rows, : max(header.roles)] == TEXT
    for position in np.flatnonzero(words.any(axis=1)).tolist():
        if not labels[position]:
            labels[position] = sheet.text(rows[position], int(words[position].argmax()))
    return labels


def _unused_columns(
    sheet: Sheet, header: Header, rows: Positions, names: int | None, tested: Iterable[int]
) -> list[str]:
    used = {*header.marks, *tested, *([] if names is None else [names, *repeats(sheet, header, rows, names)])}
    filled = np.flatnonzero(sheet.kinds[header.rows.start :].any(axis=0)).tolist()
    beside = np.count_nonzero(sheet.kinds[header.rows.start : rows[-1] + 1], axis=0)
    unused = [c for c in filled if c not in used and (beside[c] or not min(used) <= c <= max(used))]
    if not unused:
        return []
    return [f"Not used: {the_columns(sheet, header.texts, unused)}.", *near_misses(sheet, header, rows, unused)]
