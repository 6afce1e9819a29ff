"""Preprocessing for large tables: find the strictly dominated units once, so that they need never be priced.

If a convex combination of units is clearly better than a unit in every variable, that unit has a positive reduced cost.
So it is no peer under any model, unless all weights are zero, a unit is left out, or `weak` lets a weight be negative.
"""

from dataclasses import replace
from functools import partial

import numpy as np

from xl_mrs.dea.models.program import Program
from xl_mrs.dea.settings import Settings
from xl_mrs.dea.solving.assess import assess
from xl_mrs.dea.solving.assessment import Assessment
from xl_mrs.dea.solving.formulation import formulate
from xl_mrs.dea.technology import Points, Technology
from xl_mrs.lp.arrays import Array, in_pieces, ratio, right_product
from xl_mrs.lp.batch import WarmStart
from xl_mrs.lp.chain import Advance, batch_size, one_thread
from xl_mrs.lp.solvers import SIMPLEX
from xl_mrs.lp.tolerances import WELL_INSIDE
from xl_mrs.lp.two_cores import side_by_side

_FIRST_SAMPLE = 1000


def outer_units(technology: Technology, pause: Advance) -> Array:
    """The units that are not proven to be strictly dominated, in order. `pause` hears 0 now and then.

    Most units are dominated within the hull of a sample's undominated ones. The samples grow as the rest dwindle.
    """
    outer, size, random = np.arange(len(technology)), _FIRST_SAMPLE, np.random.default_rng(0)
    with one_thread():
        while size <= len(outer) // 2:
            sample = np.sort(random.choice(outer, size, replace=False))
            rivals = sample[~_dominated(technology, sample, sample, pause)]
            if len(rivals) > size * 0.8:  # as in a wide table, where few units lie inside
                break
            first, second = (partial(_dominated, technology, half, rivals) for half in np.array_split(outer, 2))
            outer, size = outer[~np.concatenate(side_by_side(first, second, pause))], size * 4
    return outer


def assess_on_outer(
    points: Points, technology: Technology, outer: Array, settings: Settings, time_limit: float, advance: Advance
) -> Assessment:
    """`assess`, with only the technology's `outer` units tried as peers. No point may leave a unit out."""
    assert (points.left_out < 0).all(), "a unit may lie inside only because of the one that is left out"
    number = np.full(len(technology) + 1, -1)
    number[outer] = np.arange(len(outer))
    found = assess(replace(points, own=number[points.own]), technology.among(outer), settings, time_limit, advance)
    found.sets.peers[:] = np.fromiter((outer[peers] for peers in found.sets.peers), object, len(found))
    # Where all the weights are zero, dominated units tie too.
    if (zero_weights := np.flatnonzero(~found.sets.duals[:, : technology.variables].any(axis=1))).size:
        found[zero_weights] = assess(points[zero_weights], technology, settings, time_limit)
    return found


def _dominated(technology: Technology, units: Array, rivals: Array, pause: Advance) -> Array:
    """Whether a convex combination of the rivals is found that strictly dominates each unit."""
    convex = replace(technology.among(rivals), returns_to_scale="vrs", trade_offs=())
    dominated = []
    for some in in_pieces(units, batch_size(SIMPLEX, convex.rows)):
        points = Points.at(technology.values[some])
        point, steps = convex.point(points.values), convex.scale(points.values)
        share = point.unknown("share", free=True)
        moves = {v: share * (steps[:, v.position] * -v.sign) + v.value for v in point.variables}
        formulation = formulate(Program(point, maximise=share, moves=moves), points, convex)
        # Capping the improvement at a thousandth halves the pivots.
        batch = formulation.batch.with_slack_row(formulation.batch.cost * -1000, most=1, scale=1000)
        found = SIMPLEX.solve(batch, WarmStart(formulation.first_basis(points.own)))

        # The dominance is checked from λ alone, so the solver need not be trusted.
        lambdas = np.maximum(found.values[:, batch.width :], 0) * (found.units >= 0)
        lambdas = ratio(lambdas, lambdas.sum(axis=1, keepdims=True))
        parts = convex.unit_columns.gathered(found.units, convex.rows)[:, : convex.variables]
        own = convex.as_columns(points.values)[:, : convex.variables]
        margin = WELL_INSIDE * (np.abs(own) + right_product(np.abs(parts), lambdas))
        dominated.append((own - right_product(parts, lambdas) > margin).all(axis=1) & lambdas.any(axis=1))
        pause(0)
    return np.concatenate(dominated)
