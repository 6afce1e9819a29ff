"""MRS_CHECK: how a table is read, and what stands in the way of solving it."""

import textwrap
from collections.abc import Iterator, Sequence

from xl_mrs.cures import NO_OPTIONS, for_host
from xl_mrs.data.table import Table
from xl_mrs.dea.settings import parse_settings
from xl_mrs.errors import MrsError, Problem
from xl_mrs.formulas.arguments import Headers
from xl_mrs.formulas.cache import read, solve
from xl_mrs.formulas.cells import Rows
from xl_mrs.reading.grid import Grid
from xl_mrs.reading.layout.marks import GROUP, MARKS, PERIOD
from xl_mrs.wording import listed

_LINE = 240  # a longer text goes on in the next row, since Excel would lose the cure at its end
_MOST_LABELS = 6

Finding = tuple[str, str, str]


def mrs_check(data: Grid, model: str, inputs: Headers, outputs: Headers) -> Rows:
    """The verdict, each problem with its cell, the notes, and the cells that were read."""
    problems: list[Problem] = []
    notes: tuple[str, ...] = ()
    reading: list[Finding] = []
    try:
        settings = parse_settings(model)
        reading += [("Model", "", settings.title), *(("Limit", "", limit.text) for limit in settings.limits)]
    except MrsError as error:
        problems += error.problems
    try:
        table = read(data, inputs, outputs)
        reading += [_units(table), *columns_read(table)]
        notes = table.notes
        if not problems:
            notes = solve(data, model, inputs, outputs).notes
    except MrsError as error:
        problems += error.problems
    return findings(problems, notes, reading)


def findings(problems: Sequence[Problem], notes: Sequence[str] = (), reading: Sequence[Finding] = ()) -> Rows:
    """The rows of MRS_CHECK."""
    count = len(problems)
    lines = [
        ("Item", "Cell", "Detail"),
        ("Status", "", f"{count} problem{'s' * (count > 1)}" if problems else "OK"),
        *(("Problem", problem.cell or "", for_host(problem.text, NO_OPTIONS)) for problem in problems),
        *(("Note", "", for_host(note, NO_OPTIONS)) for note in notes),
        *reading,
    ]
    return [row for finding in lines for row in _wrapped(*finding)]


def columns_read(table: Table) -> Iterator[Finding]:
    """Each column of a table from a sheet, other than the names: its role, its cells, and its name or its labels."""
    origin = table.origin
    assert origin is not None
    for column, (variable, role) in enumerate(zip(table.variables, table.roles, strict=True)):
        yield role.title.capitalize(), origin.cells(column), variable
    labels = {PERIOD: table.panel.periods if table.panel else table.period, GROUP: table.group}
    for header in origin.other_columns:
        mark = next(mark for mark in MARKS if header.startswith(mark.tag))
        held = listed(dict.fromkeys(filter(None, labels.get(mark) or ())), _MOST_LABELS)
        yield mark.title.capitalize(), origin.cells(header), header.removeprefix(mark.tag) or held


def _units(table: Table) -> Finding:
    assert table.origin is not None
    count = f"{len(table.panel.units)} in {len(table)} rows" if table.panel else len(table)
    units = f"{count}, from {table.names[0]} to {table.names[-1]}"
    if table.origin.name_column:
        return "Units", table.origin.cells(None), units
    return "Units", "", f"{units} (by position: the table has no names)"


def _wrapped(item: str, cell: str, detail: str) -> list[Finding]:
    first, *others = textwrap.wrap(detail, _LINE, break_on_hyphens=False) if len(detail) > _LINE else [detail]
    return [(item, cell, first), *(("", "", line) for line in others)]
