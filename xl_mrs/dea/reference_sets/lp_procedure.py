"""From one optimal solution to the maximal reference set: the LP procedure of the paper's section 3.1.1.

The first optimum parts the units in three. R has a positive λ. S has a positive reduced cost, and so is in no optimal
solution. T, the undecided, has neither. Model (7) then asks whether any of T can be a peer:

    Maximise   Σ λⱼ over j in T
    where      Σ λⱼxⱼ ≤ θ*x,   Σ λⱼyⱼ ≥ y,   Σ λⱼ = 1,   λ ≥ 0,   each sum over the units j not in S.

If the optimum is positive, the units used join R, and the question is asked again. If it is zero, R is maximal.

Here the slacks are decided along with the units, and the programs keep to the columns of zero reduced cost. That
keeps every solution optimal under any model, so the optimum θ*, which is rounded, never enters a constraint.
"""

from collections.abc import Callable, Iterator

import numpy as np

from xl_mrs.lp.arrays import Array, floats, padded, ratio, right_product
from xl_mrs.lp.batch import LpBatch, Solutions, Solve, Start, of_like_width
from xl_mrs.lp.pricing import Ties, max_step

_SolveOnFace = Callable[[LpBatch], Solutions]

_WIDE = 64  # columns. A solution of (7) is a vertex, with few positive λ, so more than these are first raised together.


def tied_faces(batch: LpBatch, first: Solutions, ties: Ties) -> Iterator[tuple[Array, Solutions]]:
    """Groups of programs, with the first solution of each laid out over the units that tie with it."""
    width, units = batch.width, len(batch.unit_columns)
    lambdas = np.zeros(len(ties.unit), first.values.dtype)
    program, slot = np.nonzero(first.units >= 0)
    keys, wanted = ties.program * units + ties.unit, program * units + first.units[program, slot]
    place = np.searchsorted(keys, wanted)
    there = np.append(keys, -1)[place] == wanted
    lambdas[place[there]] = first.values[program, width + slot][there]

    counts = np.bincount(ties.program, minlength=len(batch))
    for chosen in of_like_width(counts, batch.rows):
        theirs = np.isin(ties.program, chosen)
        values = np.hstack([first.values[chosen, :width], padded(counts[chosen], lambdas[theirs], 0)])
        yield chosen, first.of(chosen)._replace(values=values, units=padded(counts[chosen], ties.unit[theirs], -1))


def maximal_support(
    face: LpBatch, values: Array, duals: Array, solve: Solve, *, may_be_unbounded: bool = False
) -> tuple[Array, Array]:
    """An optimal solution with as many positive values as any, and duals that rule out every other column.

    `face` has no unit columns, and `values` and `duals` are optimal for it. Model (7) alone could take one round for
    each member, so every other round raises all the undecided columns together, in fixed proportion: either all are
    members, or the dual rules some out and the face loses a dimension.
    """
    total, duals, met = face.without_noise(values), duals.copy(), face.roughly(np.ones(len(face)))
    vertex = (total != 0) & (np.count_nonzero(total, axis=1) <= face.rows)[:, None]
    live, wide = np.arange(len(face)), face.width > _WIDE
    for step in range(2 * face.rows + 4):
        batch = face[live] if step else face
        decided = (total[live] != 0) | batch.free
        tied = (batch.margins(duals[live]) <= face.tolerances.tie) | decided
        undecided = tied & ~decided
        going = undecided.any(axis=1)
        if not going.any():
            break
        live, batch, tied, undecided = live[going], batch[going], tied[going], undecided[going]
        question = _raise_together if (step + wide) % 2 else _raise_sum
        found, direction = question(batch, tied, undecided, _from(vertex[live], solve, may_be_unbounded))
        found = batch.without_noise(found)
        gained = ((found > 0) & undecided).any(axis=1)
        total[live[gained]] += found[gained]
        met[live[gained]] += 1
        duals[live[~gained]] = perturb_duals(batch[~gained], duals[live[~gained]], direction[~gained], ~tied[~gained])
    return total / met[:, None], duals


def perturb_duals(face: LpBatch, duals: Array, direction: Array, inside: Array) -> Array:
    """The duals plus a multiple of `direction` small enough that the columns `inside` stay inside."""
    room = face.reduced_costs(duals)
    strain = ratio((room - face.reduced_costs(duals + direction)) * inside, room).max(axis=1)
    norm = face.dual_norm(duals)
    excess = face.dual_norm(direction) / np.where(norm > 0, norm, 1)
    return duals + face.roughly(ratio(1, np.maximum(2 * strain, excess)))[:, None] * direction


def keep_others_inside(batch: LpBatch, members: Array, first: Array, final: Array) -> Array:
    """Duals between the first and the final ones that leave inside the many units that the face left out."""
    duals, moved = first.copy(), np.flatnonzero((first != final).any(axis=1))
    change = (final - first)[moved]
    duals[moved] += max_step(batch[moved], first[moved], change)[:, None] * change
    return without_dual_noise(batch, members, duals)


def without_dual_noise(batch: LpBatch, members: Array, duals: Array) -> Array:
    """The duals, with exactly zero for a row whose slack is a member and costs nothing."""
    entries = batch.magnitudes > 0
    idle = members[:, : batch.width] & (floats(batch.cost) == 0) & (entries.sum(axis=1) == 1)
    return np.where((entries & idle[:, None]).any(axis=2), 0, duals)


def _raise_sum(face: LpBatch, tied: Array, undecided: Array, solve: _SolveOnFace) -> tuple[Array, Array]:
    """The values and the duals of model (7)."""
    found = solve(face.only(tied, cost=-face.roughly(face.column_sizes * undecided)))
    return found.values, found.duals


def _raise_together(face: LpBatch, tied: Array, undecided: Array, solve: _SolveOnFace) -> tuple[Array, Array]:
    """The same, where what is maximised is one more column that stands for equal parts of all the undecided ones."""
    parts = face.roughly(ratio(undecided, face.column_sizes * undecided.sum(axis=1, keepdims=True)))
    blend = right_product(face.local_columns, parts)[:, :, None]
    found = solve(face.only(tied, cost=np.zeros_like(face.cost)).with_columns(blend, cost=-1))
    return found.values[:, :-1] + found.values[:, -1:] * parts, found.duals


def _from(vertex: Array, solve: Solve, may_be_unbounded: bool) -> _SolveOnFace:
    """The solver, started at the columns of a vertex.

    Trade-offs that undo each other make a face without end, so there each gain is held to at most 1.
    """

    def solve_on_face(batch: LpBatch) -> Solutions:
        if not may_be_unbounded:
            return solve(batch, Start.with_local(vertex))
        found = solve(batch.with_slack_row(-batch.cost, most=1, scale=1), Start.with_local(vertex))
        return found._replace(values=found.values[:, :-1], duals=found.duals[:, :-1])

    return solve_on_face
