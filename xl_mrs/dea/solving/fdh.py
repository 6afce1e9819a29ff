"""The free disposal hull (Deprins, Simar and Tulkens 1984): no mixes, only single units.

The model's program is worked out with each unit in turn as the mix. The reference set is every unit that reaches the
best score. Floats find the units that may, and fractions decide wherever floats leave any doubt.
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
    """What each pair of a point and a unit comes to."""

    possible: Array  # whether the unit is a solution, or in floats may be one
    minimum: Array  # of the objective, or of its negative where that is maximised
    size: Array  # of the terms that made it
    slacks: Array  # with the variable as the last axis
    has_waste: Array  # slack in a controlled variable, other than a move that the prices judge
    inverted: bool
    sense: int


def assess(points: Points, technology: Technology, settings: Settings, advance: Advance | None) -> Assessment:
    """Each point's score, its reference set, and as its target the member with the most slack."""
    assessment, model = Assessment.unsolved(len(points), technology), settings.model
    assessment.proven[:] = True
    for chosen in in_pieces(np.arange(len(points)), _PAIRS_AT_ONCE // len(technology) + 1):
        _settle(assessment, chosen, points, technology, model.formulate, settings)
        if model.formulate_outside and (beyond := chosen[~assessment.solved[chosen]]).size:
            assessment.trace.outside[beyond] = True
            _settle(assessment, beyond, points, technology, model.formulate_outside, settings)
        if advance:
            advance(len(chosen))
    return assessment


def _settle(
    known: Assessment, chosen: Array, points: Points, technology: Technology, formulate: Formulate, settings: Settings
) -> None:
    """Enter the answers of the chosen points that have a solution."""
    pairs = _best_pairs(points[chosen], technology, formulate, settings.orientation)
    point, unit, exact = chosen[pairs[0]], pairs[1], pairs[2]
    slacks, sets, targets = floats(exact.slacks), known.sets, known.targets
    for some in np.split(np.arange(len(point)), np.flatnonzero(np.diff(point)) + 1) if len(point) else ():
        k, peers, optimum = point[some[0]], unit[some], exact.sense * exact.minimum[some[0]]
        # Sums are compared exactly, since a slack in small units must not be lost beside one in large units.
        totals = exact.slacks[some][:, technology.controlled].sum(axis=1)
        known.best[k], known.has_slack[k] = points.own[k] in peers, exact.has_waste[some].any()
        most = int(np.argmax(peers == points.own[k] if known.best[k] and not known.has_slack[k] else totals))
        known.scores[k] = float(1 / optimum if exact.inverted else optimum)
        sets.peers[k], sets.lambdas[k], sets.one_solution[k] = peers, np.ones(len(peers)), len(peers) == 1
        targets.lambdas[k] = (np.arange(len(peers)) == most) * 1.0
        targets.values[k], targets.slacks[k] = technology.values[peers[most]], slacks[some[most]]


def _best_pairs(
    points: Points, technology: Technology, formulate: Formulate, orientation: Orientation
) -> tuple[Array, Array, _Outcomes]:
    """Each point with each unit that gives it its best score, in order, and the exact outcomes of those pairs."""

    def exactly(point: Array, unit: Array) -> _Outcomes:
        some = points[point].in_fractions()
        program = formulate(technology.point(some.values, some.prices), orientation)
        return _outcomes(program, technology.in_fractions.values[unit])

    prices = None if points.prices is None else points.prices[:, None]
    rough = _outcomes(formulate(technology.point(points.values[:, None], prices), orientation), technology.values[None])
    untried = rough.possible & (np.arange(len(technology)) != points.left_out[:, None])
    doubt = FLOATS.clear * rough.size
    least, kept = np.full(len(points), np.inf, object), np.zeros(untried.shape, bool)
    # A unit that floats let through may fail in fractions. Those that were behind it are then tried.
    while (contenders := untried & _within_reach(rough.minimum, doubt, untried, floats(least))).any():
        point, unit = np.nonzero(contenders)
        exact = exactly(point, unit)
        np.minimum.at(least, point[exact.possible], exact.minimum[exact.possible])
        kept[point, unit], untried = exact.possible, untried & ~contenders
    point, unit = np.nonzero(kept)
    exact = exactly(point, unit)
    best = exact.minimum == least[point]
    chosen = exact._replace(minimum=exact.minimum[best], slacks=exact.slacks[best], has_waste=exact.has_waste[best])
    return point[best], unit[best], chosen


def _within_reach(minimum: Array, doubt: Array, untried: Array, least: Array) -> Array:
    """The pairs that may be as good as the best that is untried, and as the best so far."""
    bound = np.minimum(np.where(untried, minimum + doubt, np.inf).min(axis=1), least)
    return minimum - doubt <= bound[:, None]


def _outcomes(program: Program, units: Array) -> _Outcomes:
    """Work the program out with the units as its mix. Their last axis is the variable, and the others broadcast."""
    variables, exact = program.point.variables, is_exact(units)
    # The room in each row is what is left for its slack, if no unknown moves the point.
    rooms = [
        v.sign * (level.constant - units[..., v.position]) for v, level in zip(variables, program.levels, strict=True)
    ]
    values = {unknown: _tightest(unknown, program, rooms) for unknown in program.unknowns}
    possible, has_waste, slacks = np.ones(rooms[0].shape, bool), np.zeros(rooms[0].shape, bool), []
    for v, level, slack in zip(variables, program.levels, program.slacks, strict=True):
        reached, mix = level.at(values), units[..., v.position]
        slacks.append(v.sign * (reached - mix))
        noise = 0 if exact else FLOATS.zero * (np.abs(reached) + np.abs(mix) + np.abs(level.constant))
        if slack is None:
            possible &= np.abs(slacks[-1]) <= noise
        elif not slack.free:
            possible &= slacks[-1] >= -noise
        if exact and slack and not v.role.fixed:
            has_waste |= (slacks[-1] > 0) & (not slack.free or program.numerator.coefficients[slack] == 0)
    # A pair that is no solution gets harmless values, so that nothing is divided by zero.
    values |= {slack: value for slack, value in zip(program.slacks, slacks, strict=True) if slack}
    values = {unknown: np.where(possible, value, 0) for unknown, value in values.items()}
    denominator = program.denominator.at(values)
    possible &= denominator > (0 if exact else -FLOATS.zero)
    numerator = sum((1 / each.at(values) for each in program.plus_reciprocals), program.numerator.at(values))
    optimum = ratio(numerator + 0 * rooms[0], denominator)
    if exact and program.inverted:
        possible &= optimum > 0
    size = np.zeros(1) if exact else _size(program, values, units, denominator)
    return _Outcomes(
        possible, program.sense * optimum, size, np.stack(slacks, axis=-1), has_waste, program.inverted, program.sense
    )


def _tightest(unknown: Unknown, program: Program, rooms: list[Array]) -> Array:
    """The value of an unknown at which the tightest of the rows that it moves has no slack."""
    need: Array = np.full(rooms[0].shape, -np.inf, rooms[0].dtype)
    direction: Array | int = 0
    for v, level, room in zip(program.point.variables, program.levels, rooms, strict=True):
        if (coefficient := level.coefficients.get(unknown)) is not None:
            need = np.where(coefficient != 0, np.maximum(need, ratio(-room, np.abs(coefficient))), need)
            direction = direction + v.sign * coefficient
    value = np.where(direction != 0, need, 0) * np.where(np.asarray(direction) > 0, 1, -1).astype(need.dtype)
    return value if unknown.free else np.maximum(value, 0)


def _size(program: Program, values: dict[Unknown, Array], units: Array, denominator: Array) -> Array:
    """A bound on the terms that make each objective, by which its rounding is judged."""
    size = np.abs(program.numerator.constant) + len(program.plus_reciprocals)
    for part in (program.numerator, program.denominator):
        for unknown, coefficient in part.coefficients.items():
            i = unknown.slack_of
            behind = 1 if i is None else np.abs(units[..., i])
            size = size + np.abs(coefficient) * (np.abs(values[unknown]) + behind)
    return size / np.clip(np.abs(denominator), FLOATS.zero, None) / np.clip(np.abs(denominator), FLOATS.zero, 1)
