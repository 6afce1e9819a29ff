"""Linear programs in standard form, in batches, so that numpy works on many at once.

The arrays hold floats, or `Fraction`s for the programs that floats cannot settle. The same code serves both. A comment
such as "program, row" gives an array's axes.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple, Protocol, Self

import numpy as np

from xl_mrs.lp.arrays import (
    Array,
    floats,
    is_exact,
    left_product,
    padded,
    ratio,
    remainders,
    right_product,
    to_fractions,
)
from xl_mrs.lp.tolerances import FLOATS, FRACTIONS, NOISE_FLOOR, Tolerances
from xl_mrs.lp.unit_columns import UnitColumns

_WIDE = 48  # local columns, from which it pays to work on just those that a solution uses
_LARGEST_BATCH = 1 << 19  # numbers in one batch's matrices


class Solutions(NamedTuple):
    """A solver's primal and dual solution of each program. Only `certificates` says whether they are right."""

    values: Array  # program, column: of the local columns, then λ of each of `units`
    units: Array  # program, slot: which unit columns those are; -1 pads a row
    duals: Array  # program, row
    infeasible: Array  # program: if so, the duals are a Farkas ray

    def of(self, chosen: Array) -> "Solutions":
        """The solutions of the chosen programs."""
        return Solutions(*(part[chosen] for part in self))


class WarmStart(NamedTuple):
    """A suggested first basis for each program, which a solver may ignore."""

    columns: Array  # program, slot. Unit columns are numbered after the local ones, and -1 pads a row.
    offered: Array | None = None  # sorted: the only unit columns that need be priced

    @classmethod
    def from_vertices(cls, vertices: Solutions, width: int) -> Self:
        """The bases of some basic solutions, of programs with that many local columns."""
        used = np.hstack([vertices.values[:, :width] != 0, vertices.units >= 0])
        numbers = np.hstack([np.broadcast_to(np.arange(width), (len(used), width)), width + vertices.units])
        return cls(padded(used.sum(axis=1), numbers[used], -1))

    @classmethod
    def from_local(cls, used: Array) -> Self:
        """The bases of the local columns that `used` (program, column) marks."""
        return cls(padded(used.sum(axis=1), np.nonzero(used)[1], -1))


@dataclass(frozen=True)
class LpBatch:
    """Programs of one shape: minimise cost·z, where local_columns·z + unit_columns·λ = rhs.

    λ ≥ 0, and z ≥ 0 except where it is `free`. The local columns are each program's own, such as θ and the slacks. The
    unit columns are many, cost nothing, and are shared by all the programs, though each may have one `left_out`. A
    column of zeros counts as absent.
    """

    local_columns: Array  # program, row, column
    cost: Array  # program, column
    free: Array  # program, column
    rhs: Array  # program, row
    scale: Array  # program, row: the usual size of that row's terms, as floats
    unit_columns: UnitColumns
    left_out: Array  # program: the number of a unit column, or -1

    def __len__(self) -> int:
        return len(self.rhs)

    def __getitem__(self, chosen: Array) -> Self:
        arrays = ("local_columns", "cost", "free", "rhs", "scale", "left_out")
        if chosen.dtype == bool and chosen.all():
            return self
        some = replace(self, **{name: getattr(self, name)[chosen] for name in arrays})
        return some._with_sizes(self, lambda sizes: sizes[chosen])

    @property
    def rows(self) -> int:
        return self.rhs.shape[1]

    @property
    def width(self) -> int:
        """The number of local columns."""
        return self.cost.shape[1]

    @property
    def exact(self) -> bool:
        return is_exact(self.rhs)

    @property
    def tolerances(self) -> Tolerances:
        return FRACTIONS if self.exact else FLOATS

    def with_columns(self, columns: Array, cost: Array | int, free: Array | bool = False) -> Self:
        """The programs with more local columns, of shape (program, row, column), after the others."""
        shape = len(self), columns.shape[2]
        wider = replace(
            self,
            local_columns=np.concatenate([self.local_columns, columns], axis=2),
            cost=np.hstack([self.cost, np.zeros(shape, self.cost.dtype) + cost]),
            free=np.hstack([self.free, np.broadcast_to(free, shape)]),
        )
        return wider._with_sizes(
            self, lambda sizes: np.hstack([sizes, _column_norms(np.abs(floats(columns)), self.scale)])
        )

    def with_rows(self, rows: Array, rhs: Array | int, scale: Array | int) -> Self:
        """The programs with more equations, of shape (program, row, column), on the local columns alone."""
        blank = np.zeros(rows.shape[:2], self.rhs.dtype)
        return replace(
            self,
            local_columns=np.concatenate([self.local_columns, rows], axis=1),
            rhs=np.hstack([self.rhs, blank + rhs]),
            scale=np.hstack([self.scale, floats(blank + scale)]),
        )

    def with_slack_row(self, row: Array, most: int, scale: Array | int) -> Self:
        """The programs with one more constraint, row·z ≤ most. Its slack becomes the last local column."""
        longer = self.with_rows(row[:, None], most, scale)
        slack = np.zeros((len(self), longer.rows, 1), self.rhs.dtype)
        slack[:, -1] = 1
        return longer.with_columns(slack, cost=0)

    def with_units(self, units: Array) -> Self:
        """The programs restricted to the unit columns in `units` (program, slot), which are appended as local ones.

        A unit of -1 gives a column of zeros.
        """
        if not units.size and not len(self.unit_columns):
            return self
        batch = self.with_columns(self.unit_columns.gathered(units, self.rows), cost=0)
        return replace(batch, unit_columns=self.unit_columns.none, left_out=np.full(len(self), -1))

    def among(self, units: Array) -> Self:
        """The programs restricted to one list of unit columns, which stay shared and are numbered anew."""
        number = np.full(len(self.unit_columns) + 1, -1)
        number[units] = np.arange(len(units))
        return replace(self, unit_columns=self.unit_columns[units], left_out=number[self.left_out])

    def restricted(self, kept: Array, cost: Array) -> Self:
        """The programs under a new cost, with each local variable that is not `kept` fixed at zero."""
        columns = np.where(kept[:, None], self.local_columns, 0) if self.exact else self.local_columns * kept[:, None]
        fewer = replace(self, local_columns=columns, cost=np.where(kept, cost, 0), free=self.free & kept)
        return fewer._with_sizes(self, lambda sizes: sizes * kept)

    def split_free(self) -> Self:
        """The programs with each free variable split as z⁺ − z⁻. The z⁻ become the last local columns."""
        columns = np.flatnonzero(self.free.any(axis=0))
        if not columns.size:
            return self
        free = self.free[:, columns]
        falls = np.where(free[:, None], -self.local_columns[:, :, columns], 0)
        split = self.with_columns(falls, np.where(free, -self.cost[:, columns], 0))
        return replace(split, free=np.zeros_like(split.free))

    def join_free(self, values: Array) -> Array:
        """A solution of `split_free()` mapped back to these programs."""
        columns = np.flatnonzero(self.free.any(axis=0))
        falls = slice(self.width, self.width + len(columns))
        joined = np.delete(values, falls, axis=1)
        joined[:, columns] -= values[:, falls]
        return joined

    def in_floats(self) -> Self:
        """The nearest programs in floats."""
        rounded = {name: floats(getattr(self, name)) for name in ("local_columns", "cost", "rhs")}
        return replace(self, unit_columns=self.unit_columns.in_floats, **rounded)

    def roughly(self, values: Array) -> Array:
        """Floats whose exact value does not matter, such as scale factors, in this batch's type of number."""
        return to_fractions(values, digits=3) if self.exact else values

    def objective(self, values: Array) -> Array:
        """Each program's objective at the given values."""
        return (self.cost * values[:, : self.width]).sum(axis=1)

    def reduced_costs(self, duals: Array) -> Array:
        """c − yᵀA for the local columns, as floats: (program, column)."""
        return remainders(self.cost, duals, self.local_columns)

    def relative_reduced_costs(self, duals: Array, floor: float = NOISE_FLOOR) -> Array:
        """The reduced costs over |c| + |y|ᵀ|A|, for comparing with a tolerance. Infinite for an absent column."""
        sizes = np.abs(floats(self.cost)) + left_product(self.dual_sizes(duals, floor), self.magnitudes)
        return np.where(self.column_sizes > 0, ratio(self.reduced_costs(duals), sizes), np.inf)

    def relative_values(self, values: Array) -> Array:
        """Each local variable's largest share of any row's terms, to compare with a tolerance. Signed unless free."""
        if narrow := self._on_support(values):
            batch, used, few = narrow
            relative = np.zeros(values.shape)
            relative[used] = batch.relative_values(few)[few != 0]
            return relative
        rounded = floats(values)
        return np.where(self.free, np.abs(rounded), rounded) * _column_norms(self.magnitudes, self._row_sizes(rounded))

    def without_noise(self, values: Array) -> Array:
        """The values, with rounding noise, and any negative value of a non-free variable, set to zero."""
        return np.where(self.relative_values(values) > self.tolerances.tie, values, 0)

    def infeasibility(self, values: Array, floor: Array | float = NOISE_FLOOR) -> Array:
        """Each program's largest primal residual, relative to its row's terms. There must be no unit columns."""
        if narrow := self._on_support(values):
            return narrow[0].infeasibility(narrow[2], floor)
        misses = remainders(self.rhs, values, self.local_columns.swapaxes(1, 2))
        return np.abs(ratio(misses, self._row_sizes(values, floor))).max(axis=1)

    def dual_norm(self, duals: Array) -> Array:
        """The maximum norm of each program's duals, with its rows scaled."""
        return (np.abs(floats(duals)) * self.scale).max(axis=1)

    def dual_sizes(self, duals: Array, floor: float = NOISE_FLOOR) -> Array:
        """|y|, plus `floor` times the dual norm, so that a dual near zero does not shrink a tolerance."""
        sizes = np.abs(floats(duals))
        return sizes + floor * self.dual_norm(sizes)[:, None] / self.scale

    @cached_property
    def magnitudes(self) -> Array:
        """|A| for the local columns."""
        return np.abs(floats(self.local_columns))

    @cached_property
    def column_sizes(self) -> Array:
        """The maximum norm of each local column, with the rows scaled."""
        return _column_norms(self.magnitudes, self.scale)

    def _on_support(self, values: Array) -> tuple[Self, Array, Array] | None:
        """For sparse values in wide programs: the programs on the support alone, its mask, and the values there."""
        if self.width < _WIDE or (counts := (used := values != 0).sum(axis=1)).max(initial=0) > self.width // 4:
            return None
        place = np.arange(len(self))[:, None], padded(counts, np.flatnonzero(used) % self.width, 0)
        columns = self.local_columns[place[0], :, place[1]].swapaxes(1, 2)
        narrow = replace(self, local_columns=columns, cost=self.cost[place], free=self.free[place])
        return narrow, used, padded(counts, values[used], 0)

    def _with_sizes(self, source: Self, derive: Callable[[Array], Array]) -> Self:
        """This batch, with `column_sizes` derived from those of its source, if they are known there."""
        if "column_sizes" in vars(source):
            vars(self)["column_sizes"] = derive(source.column_sizes)
        return self

    def _row_sizes(self, values: Array, floor: Array | float = NOISE_FLOOR) -> Array:
        return right_product(self.magnitudes, np.abs(floats(values))) + np.abs(floats(self.rhs)) + floor * self.scale


def _column_norms(magnitudes: Array, row_sizes: Array) -> Array:
    """The maximum norm of each column of (program, row, column), with each row divided by its size."""
    largest, part = np.zeros(magnitudes.shape[::2]), np.empty(magnitudes.shape[::2])
    # Going row by row keeps the work in the cache.
    for entries, shrink in zip(magnitudes.swapaxes(0, 1), (1 / row_sizes).T, strict=True):
        np.maximum(largest, np.multiply(entries, shrink[:, None], out=part), out=largest)
    return largest


class Solve(Protocol):
    """Gives an optimal basic solution of each program. For an infeasible one, the duals are a Farkas ray."""

    def __call__(self, batch: LpBatch, start: WarmStart | None = None, /) -> Solutions: ...


def of_like_width(widths: Array, rows: int) -> Iterator[Array]:
    """Group programs by their number of columns, in batches of bounded size, so that padding wastes little."""
    classes, by_width = np.log2(np.maximum(widths, 16)) // 2, np.argsort(widths, kind="stable")
    for like in set(classes.tolist()):
        chosen = by_width[classes[by_width] == like]
        size = len(chosen) * rows * (int(widths[chosen[-1]]) + rows)
        yield from map(np.sort, np.array_split(chosen, min(size // _LARGEST_BATCH + 1, len(chosen))))
