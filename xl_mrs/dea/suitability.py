"""Whether a model can take a table's numbers, and what the user should know before trusting its scores."""

from collections.abc import Iterable, Iterator
from itertools import islice

import numpy as np

from xl_mrs.cures import WITH_EXCLUDE, cure
from xl_mrs.data.roles import Role
from xl_mrs.data.table import Table
from xl_mrs.dea.models import MODELS
from xl_mrs.dea.settings import Settings
from xl_mrs.errors import MrsError, Problem
from xl_mrs.wording import listed, quoted

# Products of values must not overflow.
SMALLEST_VALUE, LARGEST_VALUE = 1e-50, 1e50

MOST_PROBLEMS = 200  # of one sort


def check_values(table: Table, settings: Settings) -> tuple[str, ...]:
    """The notes that this model has on the table. Raises `MrsError` for values that it cannot take."""
    model = settings.model
    sorts = _lacking_roles(table), _negatives(table, settings), _empty_units(table, settings), _extremes(table)
    problems = [problem for sort in sorts for problem in islice(sort, MOST_PROBLEMS)]
    own_problems = model.problems(table, settings.orientation, settings.returns_to_scale)
    if problems := problems or list(islice(own_problems, MOST_PROBLEMS)):
        raise MrsError(*problems)
    return (*_too_few_units(table, settings), *_odd_units(table), *model.notes(table, settings.orientation))


def check_is_table(table: object) -> None:
    """Raise `MrsError` unless a caller gave a `Table`."""
    if not isinstance(table, Table):
        raise MrsError("The data must be a Table. Make one with read_table(file) or Table(inputs, outputs).")


def enough_units(table: Table) -> int:
    """How many units the table's variables call for, by the rule of thumb of Cooper, Seiford and Tone."""
    inputs, outputs = len(table.input_names), len(table.output_names)
    return max(inputs * outputs, 3 * (inputs + outputs))


def _takes_negative(role: Role, settings: Settings) -> bool:
    return settings.returns_to_scale == "vrs" and settings.model.translation_invariant(role, settings.orientation)


def _models_for_negative(roles: Iterable[Role], table: Table) -> str:
    """The models, in words, that are translation invariant in these roles, and that can score the table."""
    needed = set(roles)
    able: list[str] = []
    for name, model in MODELS.items():
        fit = [
            side
            for side in model.orientations
            if not model.uses_prices
            and all(model.translation_invariant(role, side) for role in needed)
            and not any(model.problems(table, side, "vrs"))
        ]
        able += (" ".join(filter(None, ("bcc" if name == "radial" else name, side))) for side in fit[:1])
    return ", ".join(able)


def _lacking_roles(table: Table) -> Iterator[Problem]:
    if all(role.less_is_better for role in table.roles):
        yield Problem("Every output is undesirable. Add an output of which more is better, and mark it (O).")
    if all(role.fixed for role in table.roles):
        yield Problem("Every input and output is fixed, so nothing can improve. Mark one that the units control.")


def _negatives(table: Table, settings: Settings) -> Iterator[Problem]:
    values, roles = table.values, table.roles
    faults = np.argwhere((values < 0) & [not _takes_negative(role, settings) for role in roles]).tolist()
    able = faults and _models_for_negative((roles[i] for i in np.flatnonzero((values < 0).any(axis=0))), table)
    for row, i in faults:
        text = (
            f'{values[row, i]:g} is negative, and "{settings.model_text}" takes no negative {roles[i].title}s. '
            f'Correct it, leave "{table.names[row]}" out'
        )
        yield table.problem_at(row, i, text + WITH_EXCLUDE + f", or use a model that does, under vrs: {able}.")


def _empty_units(table: Table, settings: Settings) -> Iterator[Problem]:
    for row in _all_zero(table, _inputs(table)):
        text = f'Every input of "{table.names[row]}" is zero. Give it a positive input, or leave it out'
        yield table.problem_at(row, 0, text + WITH_EXCLUDE + ".")
    outputs = _desirable_outputs(table)
    roles = [table.roles[i] for i in outputs]
    if (rows := _all_zero(table, outputs)) and not all(_takes_negative(role, settings) for role in roles):
        able = _models_for_negative(roles, table)
        for row in rows:
            text = (
                f'Every output of "{table.names[row]}" is zero, which "{settings.model_text}" cannot score. Give it a '
                "positive output, leave it out"
            )
            text += WITH_EXCLUDE + f", or use a model that can, under vrs: {able}."
            yield table.problem_at(row, outputs[0], text)


def _extremes(table: Table) -> Iterator[Problem]:
    values = table.values
    extreme = (np.abs(values) > LARGEST_VALUE) | ((values != 0) & (np.abs(values) < SMALLEST_VALUE))
    for row, i in np.argwhere(extreme).tolist():
        text = (
            f"{values[row, i]:g} is outside the sizes that can be worked with, {SMALLEST_VALUE:g} to "
            f"{LARGEST_VALUE:g}. Correct it, or measure the {table.axes(i).column} in other units."
        )
        yield table.problem_at(row, i, text)


def _too_few_units(table: Table, settings: Settings) -> Iterator[str]:
    panel = None if settings.frontier == "global" else table.panel  # on one frontier, every row is a rival
    enough, units = enough_units(table), len(panel.units if panel else table)
    if units < enough:
        yield (
            f"The table has too few {'rows' if table.panel and not panel else 'units'} ({units}) for "
            f"{len(table.variables)} variables, so many may look efficient for want of a rival. "
            f"Aim for at least {enough}, or use fewer variables."
        )


def _odd_units(table: Table) -> Iterator[str]:
    outputs = _desirable_outputs(table)
    losses = np.flatnonzero((table.values[:, outputs] < 0).any(axis=1)).tolist()
    for rows, what in ((_all_zero(table, outputs), "no output"), (losses, "a negative output, such as a loss")):
        if rows:
            names = listed((quoted(table.names[row]) for row in rows), 5)
            verb = "has" if len(rows) == 1 else "have"
            text = f"{names} {verb} {what}. This model scores such a unit; to leave it out, "
            yield text + cure("use {exclude}", "remove its row") + "."


def _inputs(table: Table) -> list[int]:
    return [i for i, role in enumerate(table.roles) if role.side == "input"]


def _desirable_outputs(table: Table) -> list[int]:
    return [i for i, role in enumerate(table.roles) if not role.less_is_better]


def _all_zero(table: Table, columns: list[int]) -> list[int]:
    """The rows that are zero in all the columns. Among negative values, zero is a value like any other."""
    values = table.values[:, columns]
    return np.flatnonzero(~values.any(axis=1)).tolist() if columns and (values >= 0).all() else []


def check_plain_ccr(analysis: str, table: Table, settings: Settings) -> None:
    """Raise `MrsError` unless a score is a ratio U·y / V·x: the model is CCR, and every variable is plain."""
    check_is_table(table)
    if not settings.model.radial or settings.returns_to_scale != "crs" or settings.super_efficiency:
        raise MrsError(
            f'{analysis} needs a score that is weighted outputs over weighted inputs, which "{settings.model_text}" '
            'does not give. Choose "ccr".'
        )
    for name, role in zip(table.variables, table.roles, strict=True):
        if role.fixed or role.undesirable:
            plain = "(I)" if role.less_is_better else "(O)"
            raise MrsError(
                f"{analysis} takes plain inputs and outputs, and {quoted(name)} is marked as {role.tag}. "
                f'Mark it as {plain}, or leave it out, and choose "ccr".'
            )


def orientation_notes(settings: Settings) -> list[str]:
    """Under constant returns the two orientations have the same weights, but for a factor."""
    note = '"output" changes nothing here, since each figure is weighted outputs over weighted inputs.'
    return [note] if settings.orientation == "output" else []
