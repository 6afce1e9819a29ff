"""The Russell measure's convex objective: a linear part plus Σ1/φ, where φ is 1 plus a multiple of an output's slack.

The objective is strictly convex in φ, so φ* is unique. It is found first, and a linear program then states the optimal
face.
"""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from xl_mrs.dea.models.program import Program
from xl_mrs.dea.solving.formulation import Formulation
from xl_mrs.dea.technology import Points, Technology
from xl_mrs.lp.arrays import Array, left_product, ratio, right_product
from xl_mrs.lp.batch import LpBatch, Solutions
from xl_mrs.lp.tolerances import FLOATS

# (batch, the indices of its points) -> optimal solutions
SolveSome = Callable[[LpBatch, Array], Solutions]

_MOST_STEPS = 200
_GAP = 1e-13  # the Frank-Wolfe gap at which the search for φ* stops
_PENALTY = 1e-5  # relative to the gradient. It moves the dual bound on the score by no more than its square.


class _Tangents:
    """The objective's linearisations at a given φ, before its division by the number of variables."""

    def __init__(self, linear: Formulation, program: Program, points: Points, technology: Technology) -> None:
        terms = [term for each in program.plus_reciprocals for term in each.coefficients.items()]
        self.outputs = np.array([slack.slack_of for slack, _ in terms], int)
        self.columns = np.arange(linear.batch.width)[linear.layout.slacks][self.outputs]
        self.denominators = 1 / np.column_stack([coefficient for _, coefficient in terms])  # y, in φ = 1 + s/y
        self.divisors = program.denominator.constant[:, None]
        self.linear = replace(linear.batch, cost=linear.batch.cost * self.divisors)
        self._values, self._technology = points.values, technology

    def at(self, phi: Array, chosen: Array) -> LpBatch:
        """The chosen points' programs."""
        batch, reached = self.linear[chosen], self._values[chosen]
        reached[:, self.outputs] = self.denominators[chosen] * phi
        batch.cost[:, self.columns] = -1 / (self.denominators[chosen] * phi**2)
        return replace(batch, scale=self._technology.scale(reached))


def linearise(
    linear: Formulation, program: Program, points: Points, technology: Technology, solve: SolveSome
) -> Formulation:
    """The linearisation at φ*, with a small exact penalty on |φ − φ*|, so that its optimal face is the model's.

    `linear` is the formulation of the program's linear part.
    """
    tangents = _Tangents(linear, program, points, technology)
    phi, has_slack = _best_phi(tangents, solve)
    batch = tangents.at(phi, np.arange(len(phi)))
    batch = replace(batch, cost=batch.cost / tangents.divisors)

    # s⁺ − above + below = its value at φ*.
    rows = np.tile(np.eye(batch.width)[tangents.columns], (len(phi), 1, 1))
    batch = batch.with_rows(rows, (phi - 1) * tangents.denominators, batch.scale[:, tangents.outputs])
    above = np.tile(-np.eye(batch.rows)[:, -phi.shape[1] :], (len(phi), 1, 1))
    # No `below` column where φ* = 1, and no penalty for a point with no slack: either would shrink the dual margins.
    penalty = -_PENALTY * np.sqrt(phi) * batch.cost[:, tangents.columns] * has_slack[:, None]
    penalised = batch.with_columns(above, penalty).with_columns(-above * (phi > 1)[:, None], penalty)
    constant = linear.constant + ((1 / phi + (phi - 1) / phi**2) / tangents.divisors).sum(axis=1)
    layout = replace(linear.layout, penalties=slice(batch.width, penalised.width))
    return replace(linear, batch=penalised, layout=layout, constant=constant)


def _best_phi(tangents: _Tangents, solve: SolveSome) -> tuple[Array, Array]:
    """φ* (point, output), and whether each point has any slack.

    This is simplicial decomposition: add the linearisation's optimal vertex to a few kept ones, and minimise over their
    hull.
    """
    count, slots = len(tangents.denominators), len(tangents.outputs) + 2
    savings, phis = np.zeros((count, slots)), np.ones((count, slots, slots - 2))
    mix = np.tile(np.eye(slots)[0], (count, 1))
    live = np.arange(count)
    for _ in range(_MOST_STEPS):
        phi = left_product(mix[live], phis[live])
        values = solve(tangents.at(phi, live), live).values
        saving = -(tangents.linear.cost[live] * values[:, : tangents.linear.width]).sum(axis=1)
        vertex = 1 + values[:, tangents.columns] / tangents.denominators[live]
        gain = saving - (mix[live] * savings[live]).sum(axis=1) + ((vertex - phi) / phi**2).sum(axis=1)
        better = gain > _GAP * (1 + (vertex / phi**2).sum(axis=1))
        live = live[better]
        if not live.size:
            break
        slot = mix[live].argmin(axis=1)
        savings[live, slot], phis[live, slot] = saving[better], vertex[better]
        before = mix[live]
        mix[live] = _solve_master(savings[live], phis[live], before, (before > 0) | (np.arange(slots) == slot[:, None]))
        live = live[(mix[live] != before).any(axis=1)]
        if not live.size:
            break
    phi = left_product(mix, phis)
    return np.where(phi < 1 + FLOATS.zero, 1, phi), (savings.max(axis=1) > 0) | (phis.max(axis=(1, 2)) > 1)


def _solve_master(savings: Array, phis: Array, start: Array, used: Array) -> Array:
    """Minimise Σ1/φ − saving over the simplex of the used vertices, by Newton's method with an active set."""
    mix, slots, live = start.copy(), start.shape[1], np.arange(len(start))
    for _ in range(_MOST_STEPS):
        phi, kept = left_product(mix[live], phis[live])[:, None], used[live]
        away = (phis[live] - phi) / phi * kept[:, :, None]
        descent = savings[live] - (mix[live] * savings[live]).sum(axis=1, keepdims=True) + (away / phi).sum(axis=2)
        hessian = (2 * away / phi) @ away.swapaxes(1, 2)
        # The ridge turns a direction with no curvature into a long step, which the boundary then cuts short.
        ridge = FLOATS.zero * (hessian.diagonal(axis1=1, axis2=2) + 1 / phi.max(axis=2)) + ~kept
        system = np.zeros((len(live), slots + 1, slots + 1))
        system[:, :-1, :-1] = hessian + ridge[:, :, None] * np.eye(slots)
        system[:, -1, :-1] = system[:, :-1, -1] = kept
        step = np.linalg.solve(system, np.pad(descent * kept, ((0, 0), (0, 1)))[:, :, None])[:, :-1, 0]

        change = right_product(away.swapaxes(1, 2), step)
        room = np.where(step < 0, ratio(mix[live], -step), np.inf)
        length = np.minimum(room.min(axis=1), 1 / np.maximum(3 * np.abs(change).max(axis=1), 1))[:, None]
        used[live] = kept & (room > length)
        moved = np.maximum(mix[live] + length * step, 0) * used[live]
        mix[live] = moved / moved.sum(axis=1, keepdims=True)
        live = live[(length[:, 0] < 1) | (np.abs(change).max(axis=1) > FLOATS.tie)]
        if not live.size:
            break
    return mix
