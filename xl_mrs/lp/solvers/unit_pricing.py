"""The batch simplex's pricing of the unit columns, which is where most of its time goes."""

from itertools import pairwise

import numpy as np

from xl_mrs.lp.arrays import Array, ratio
from xl_mrs.lp.batch import LpBatch
from xl_mrs.lp.pricing import tiles

_MANY = 128  # columns, above which a first search in single precision pays


class UnitPricing:
    """The unit columns of a batch, in one variant or several. Only the `offered` ones are priced."""

    def __init__(self, batch: LpBatch, offered: Array | None, variants: Array | None) -> None:
        matrices = batch.unit_columns.matrix[None] if variants is None else variants
        self.variants, self._rows, self._units = matrices.shape
        self._all_rows = batch.rows
        self._offered = np.arange(matrices.shape[2]) if offered is None else offered
        self.any_offered = self._offered.size > 0
        self._side_by_side = matrices[0] if self.variants == 1 else np.hstack(list(matrices))
        if self.any_offered and len(batch):
            # Row by row and column by column, the entries are brought near 1 for a typical program.
            self._typical = batch.scale[:, : self._rows].mean(axis=0)
            columns = matrices[:, :, self._offered] / self._typical[:, None]
            self._searched = np.ascontiguousarray(columns * ratio(1, np.abs(columns).max(axis=1, keepdims=True)))
            self._single = self._searched.astype(np.float32) if self._offered.size > _MANY else None

    def columns(self, variant: Array, units: Array) -> Array:
        """Each program's column of that unit: (row, program). A negative number gives any column."""
        columns = np.zeros((self._all_rows, len(units)))
        self._side_by_side.take(variant * self._units + units, axis=1, out=columns[: self._rows], mode="clip")
        return columns

    def best(
        self, duals: Array, scale: Array, variant: Array, left_out: Array, least_gain: Array, must_be_sure: Array
    ) -> tuple[Array, Array]:
        """For each program, a unit column to enter, and its gain: the negative of its scaled reduced cost.

        Single precision may miss the best column. Where it finds no gain above `least_gain` in a program that
        `must_be_sure`, that program is priced again in double precision.
        """
        prices = (duals / scale)[: self._rows] * self._typical[:, None]

        def search(some: Array | slice, prices: Array, matrices: Array) -> tuple[Array, Array]:
            unit = self._offered[self._argmax(prices.T, matrices, variant[some], left_out[some])]
            column = self.columns(variant[some], unit) / scale[:, some]
            gain = ratio(np.einsum("rk,rk->k", duals[:, some], column), np.abs(column).max(axis=0))
            return unit, gain * (unit != left_out[some])

        if self._single is None:
            return search(slice(None), prices, self._searched)
        rounded = ratio(prices, np.abs(prices).max(axis=0)).astype(np.float32)
        unit, gain = search(slice(None), rounded, self._single)
        if (again := np.flatnonzero(must_be_sure & (gain <= least_gain))).size:
            unit[again], gain[again] = search(again, prices[:, again], self._searched)
        return unit, gain

    def _argmax(self, prices: Array, matrices: Array, variant: Array, left_out: Array) -> Array:
        """The position, among those offered, of each program's column with the greatest gain."""
        starts = {tile.start for tile in tiles(len(prices), matrices)}
        starts.update(np.searchsorted(variant, range(self.variants)).tolist())
        best = np.zeros(len(prices), int)
        if some_barred := (left_out >= 0).any():
            barred = np.searchsorted(self._offered, left_out).clip(max=self._offered.size - 1)
            is_barred = self._offered[barred] == left_out
        for start, end in pairwise(sorted({*starts, len(prices)})):
            gain = prices[start:end] @ matrices[variant[start]]
            if some_barred:
                lacking = np.flatnonzero(is_barred[start:end])
                gain[lacking, barred[start:end][lacking]] = -np.inf
            gain.argmax(axis=1, out=best[start:end])
        return best
