"""The free disposal hull (Deprins, Simar and Tulkens 1984), by enumeration: λ is a unit vector.

The model's program is evaluated at each unit in turn, and the reference set is every unit that attains the optimum.
Floats screen the units, and fractions decide among those that may attain it.
"""

from typing import NamedTuple

import numpy as np

from xl_mrs.dea.models.model import Formulate, Orientation
from xl_mrs.dea.models.program import Program, Unknown
from xl_mrs.dea.settings import Settings
from xl_mrs.dea.solving.assessment import Assessment
from xl_mrs.dea.technology import Points, Technology
from xl_mrs.lp.arrays import Array, floats, in_pieces, is_exact, ratio
from xl_mrs.lp.chain import Advance
from xl_mrs.lp.tolerances import FLOATS

_PAIRS_AT_ONCE = 1 << 16


class _Outcomes(NamedTuple):
    """A program's value for each pair of a point and a unit."""

    feasible: Array  # in floats: whether it may be
    objective: Array  # negated where the model maximises
    size: Array  # of the terms that made it
    slacks: Array  # with the variable as the last axis
    has_waste: Array  # slack in a controlled variable, but for a free slack with a price. Only in fractions.
    inverted: bool
    sense: int


def assess(points: Points, technology: Technology, settings: Settings, advance: Advance | None) -> Assessment:
    """Each point's score, its reference set, and as its target the member with the most slack."""
    assessment, model = Assessment.unsolved(len(points), technology), settings.model
    assessment.proven[:] = True
    for chosen in in_pieces(np.arange(len(points)), _PAIRS_AT_ONCE // len(technology) + 1):
        _enter_answers(assessment, chosen, points, technology, model.formulate, settings)
        if model.formulate_outside and (beyond := chosen[~assessment.solved[chosen]]).size:
            assessment.trace.outside[beyond] = True
            _enter_answers(assessment, beyond, points, technology, model.formulate_outside, settings)
        if advance:
            advance(len(chosen))
    return assessment


def _enter_answers(
    known: Assessment, chosen: Array, points: Points, technology: Technology, formulate: Formulate, settings: Settings
) -> None:
    """Enter the answers of the chosen points that have a solution."""
    pairs = _best_pairs(points[chosen], technology, formulate, settings.orientation)
    point, unit, exact = chosen[pairs[0]], pairs[1], pairs[2]
    slacks, sets, targets = floats(exact.slacks), known.sets, known.targets
    for some in np.split(np.arange(len(point)), np.flatnonzero(np.diff(point)) + 1) if len(point) else ():
        k, peers, optimum = point[some[0]], unit[some], exact.sense * exact.objective[some[0]]
        # Sums are compared exactly, since a slack in small units must not be lost beside one in large units.
        totals = exact.slacks[some][:, technology.controlled].sum(axis=1)
        known.is_own_peer[k], known.has_slack[k] = points.own[k] in peers, exact.has_waste[some].any()
        most = int(np.argmax(peers == points.own[k] if known.is_own_peer[k] and not known.has_slack[k] else totals))
        known.scores[k] = float(1 / optimum if exact.inverted else optimum)
        sets.peers[k], sets.lambdas[k], sets.unique_primal[k] = peers, np.ones(len(peers)), len(peers) == 1
        targets.lambdas[k] = (np.arange(len(peers)) == most) * 1.0
        targets.values[k], targets.slacks[k] = technology.values[peers[most]], slacks[some[most]]


def _best_pairs(
    points: Points, technology: Technology, formulate: Formulate, orientation: Orientation
) -> tuple[Array, Array, _Outcomes]:
    """The optimal pairs, as sorted arrays of points and of units, and their exact outcomes."""

    def exactly(point: Array, unit: Array) -> _Outcomes:
        some = points[point].in_fractions()
        program = formulate(technology.point(some.values, some.prices), orientation)
        return _outcomes(program, technology.in_fractions.values[unit])

    prices = None if points.prices is None else points.prices[:, None]
    rough = _outcomes(formulate(technology.point(points.values[:, None], prices), orientation), technology.values[None])
    untried = rough.feasible & (np.arange(len(technology)) != points.left_out[:, None])
    error = FLOATS.clear * rough.size
    least, kept = np.full(len(points), np.inf, object), np.zeros(untried.shape, bool)
    # A unit that seems feasible in floats may not be in fractions. The next best are then tried.
    while (contenders := untried & _contenders(rough.objective, error, untried, floats(least))).any():
        point, unit = np.nonzero(contenders)
        exact = exactly(point, unit)
        np.minimum.at(least, point[exact.feasible], exact.objective[exact.feasible])
        kept[point, unit], untried = exact.feasible, untried & ~contenders
    point, unit = np.nonzero(kept)
    exact = exactly(point, unit)
    best = exact.objective == least[point]
    chosen = exact._replace(objective=exact.objective[best], slacks=exact.slacks[best], has_waste=exact.has_waste[best])
    return point[best], unit[best], chosen


def _contenders(objective: Array, error: Array, untried: Array, least: Array) -> Array:
    """The pairs whose objective, within its rounding error, may be as low as the best untried one and the incumbent."""
    bound = np.minimum(np.where(untried, objective + error, np.inf).min(axis=1), least)
    return objective - error <= bound[:, None]


def _outcomes(program: Program, units: Array) -> _Outcomes:
    """Evaluate the program with λ on one unit. The last axis of `units` is the variable, and the others broadcast."""
    variables, exact = program.point.variables, is_exact(units)
    # Each row's slack with every unknown at zero.
    rooms = [
        v.sign * (level.constant - units[..., v.position]) for v, level in zip(variables, program.levels, strict=True)
    ]
    values = {unknown: _binding_value(unknown, program, rooms) for unknown in program.unknowns}
    feasible, has_waste, slacks = np.ones(rooms[0].shape, bool), np.zeros(rooms[0].shape, bool), []
    for v, level, slack in zip(variables, program.levels, program.slacks, strict=True):
        reached, mix = level.at(values), units[..., v.position]
        slacks.append(v.sign * (reached - mix))
        noise = 0 if exact else FLOATS.zero * (np.abs(reached) + np.abs(mix) + np.abs(level.constant))
        if slack is None:
            feasible &= np.abs(slacks[-1]) <= noise
        elif not slack.free:
            feasible &= slacks[-1] >= -noise
        if exact and slack and not v.role.fixed:
            has_waste |= (slacks[-1] > 0) & (not slack.free or program.numerator.coefficients[slack] == 0)
    # An infeasible pair gets harmless values, so that nothing is divided by zero.
    values |= {slack: value for slack, value in zip(program.slacks, slacks, strict=True) if slack}
    values = {unknown: np.where(feasible, value, 0) for unknown, value in values.items()}
    denominator = program.denominator.at(values)
    feasible &= denominator > (0 if exact else -FLOATS.zero)
    numerator = sum((1 / each.at(values) for each in program.plus_reciprocals), program.numerator.at(values))
    optimum = ratio(numerator + 0 * rooms[0], denominator)
    if exact and program.inverted:
        feasible &= optimum > 0
    size = np.zeros(1) if exact else _error_scale(program, values, units, denominator)
    return _Outcomes(
        feasible, program.sense * optimum, size, np.stack(slacks, axis=-1), has_waste, program.inverted, program.sense
    )


def _binding_value(unknown: Unknown, program: Program, rooms: list[Array]) -> Array:
    """The value of an unknown such as θ at which the tightest of its rows is binding."""
    need: Array = np.full(rooms[0].shape, -np.inf, rooms[0].dtype)
    direction: Array | int = 0
    for v, level, room in zip(program.point.variables, program.levels, rooms, strict=True):
        if (coefficient := level.coefficients.get(unknown)) is not None:
            need = np.where(coefficient != 0, np.maximum(need, ratio(-room, np.abs(coefficient))), need)
            direction = direction + v.sign * coefficient
    value = np.where(direction != 0, need, 0) * np.where(np.asarray(direction) > 0, 1, -1).astype(need.dtype)
    return value if unknown.free else np.maximum(value, 0)


def _error_scale(program: Program, values: dict[Unknown, Array], units: Array, denominator: Array) -> Array:
    """A bound on the terms of each objective, in proportion to which it has been rounded."""
    size = np.abs(program.numerator.constant) + len(program.plus_reciprocals)
    for part in (program.numerator, program.denominator):
        for unknown, coefficient in part.coefficients.items():
            i = unknown.slack_of
            behind = 1 if i is None else np.abs(units[..., i])
            size = size + np.abs(coefficient) * (np.abs(values[unknown]) + behind)
    return size / np.clip(np.abs(denominator), FLOATS.zero, None) / np.clip(np.abs(denominator), FLOATS.zero, 1)
