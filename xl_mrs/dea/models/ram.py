"""The range-adjusted measure of Cooper, Park and Pastor (1999)."""

from collections.abc import Iterator

import numpy as np

from xl_mrs.data.table import Table
from xl_mrs.dea.models.model import Model, Orientation
from xl_mrs.dea.models.program import Point, Program, mean, reciprocal


def formulate(point: Point, orientation: Orientation) -> Program:
    """Minimise 1 − the mean of slack / range. A constant column has no range, and its slack does not count."""
    return Program(point, minimise=1 - mean(v.slack * reciprocal(v.column.range) for v in point.controlled))


def _notes(table: Table, orientation: Orientation) -> Iterator[str]:
    for name, role, spread in zip(table.variables, table.roles, np.ptp(table.values, axis=0), strict=True):
        if not spread and not role.fixed:
            yield f'"{name}" is the same for every unit, so its slack does not count in RAM.'


RAM = Model(
    title="Range-adjusted measure",
    formulate=formulate,
    meanings={None: "The score is 1 minus the mean room for improvement, as a share of each variable's range."},
    takes_negative=lambda role, orientation: True,
    notes=_notes,
    reads_ranges=True,
)
