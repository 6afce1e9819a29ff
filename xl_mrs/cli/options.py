"""The options that every analysis takes: those that find the table, and those that choose the model."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterator
from functools import wraps
from pathlib import Path
from typing import Any

import click

import xl_mrs

Callback = Callable[..., None]

_SOLVING = (
    click.option("--method", metavar="M", help="lp, primal-milp or dual-milp.  [default: lp]"),
    click.option("--solver", metavar="S", help="highs or cbc.  [default: highs for lp, else cbc]"),
    click.option("--time-limit", type=float, metavar="SECONDS", help="For each call of a MILP solver.  [default: 60]"),
)
# Each is a keyword of `read_table`. One that takes a list may be repeated, so that no item is lost.
_TABLE: dict[str, dict[str, Any]] = {
    "sheet": {"metavar": "NAME", "help": "The sheet that holds the table."},
    "range": {"metavar": "A1:F20", "help": "Its cells, named range or Excel Table."},
    "inputs": {"metavar": "A,B", "help": "The input columns, by header or letter."},
    "outputs": {"metavar": "C,D", "help": "The output columns, by header or letter."},
    "names": {"metavar": "HEADER", "help": "The column of the units' names."},
    "fixed": {"metavar": "A,C", "multiple": True, "help": "The inputs and outputs that a unit cannot control."},
    "bad": {"metavar": "E,F", "multiple": True, "help": "The undesirable outputs."},
    "period": {"metavar": "HEADER", "multiple": True, "help": "The column of each row's period."},
    "group": {"metavar": "HEADER", "multiple": True, "help": "The column of each unit's group."},
    "links": {"metavar": "G,H", "multiple": True, "help": "The columns that stage one makes and stage two uses."},
    "join_sheet": {"metavar": "NAME", "multiple": True, "help": "A further sheet to join, as further FILEs are."},
    "transposed": {"is_flag": True, "help": "Each unit has a column, and each variable a row."},
    "missing": {"metavar": "zero|drop", "help": "A missing value counts as 0, or leaves its unit out."},
    "exclude": {"metavar": "UNIT,UNIT", "multiple": True, "help": "The units to leave out."},
}


def table_and_model(command: Callback, default_model: str = "bcc") -> Callback:
    """Give a command the FILE arguments and all these options.

    The command is called with `table`, and with `model`, `method`, `solver` and `time_limit` as they were given.
    """

    @wraps(command)
    def with_table(files: tuple[Path, ...], **options: Any) -> None:
        reading = {keyword: options.pop(keyword) for keyword in _TABLE}
        command(table=xl_mrs.read_table(files, **reading), **options)

    decorators = (
        click.argument("files", metavar="FILE...", nargs=-1, required=True, type=Path),
        click.option("--model", metavar="TEXT", help=f'Such as "ccr output" or "sbm crs".  [default: {default_model}]'),
        *_SOLVING,
        *(click.option(f"--{keyword.replace('_', '-')}", **settings) for keyword, settings in _TABLE.items()),
    )
    decorated: Callback = with_table
    for decorate in reversed(decorators):
        decorated = decorate(decorated)
    return decorated


def repetition_notes(command: click.Command, args: list[str]) -> Iterator[str]:
    """A note for each option that takes one value and was given several. Scripts rely on the last one counting."""
    try:
        values, _, given = command.make_parser(click.Context(command)).parse_args(list(args))
    except click.UsageError:  # the command says so itself
        return
    for option, times in Counter(given).items():
        if times > 1 and isinstance(option, click.Option) and not (option.multiple or option.is_flag):
            flag, last = option.opts[-1], values[str(option.name)]
            cure = " To give several, part them with commas." * ("," in (option.metavar or ""))
            yield f'{flag} is given {times} times, and only the last counts: "{last}".{cure}'
