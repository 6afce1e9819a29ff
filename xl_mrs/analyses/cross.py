"""Cross-efficiency (Sexton, Silkman and Hogan 1986; Doyle and Green 1994), with all that the choice of weights allows.

At a rater's optimal CCR weights, a unit's rating is U·y / V·x. Its cross-efficiency is the mean of its ratings by all
the units, itself included.
"""

from collections.abc import Sequence

import numpy as np

from xl_mrs.analyses.catalog import CROSS
from xl_mrs.data.table import Table
from xl_mrs.dea.optima.weights import OptimalWeights
from xl_mrs.dea.settings import parse_settings
from xl_mrs.dea.solving.comparison import Comparison
from xl_mrs.dea.study import Frontier, prepare
from xl_mrs.dea.suitability import check_plain_ccr, orientation_notes
from xl_mrs.errors import MrsError
from xl_mrs.lp.arrays import Array, in_pieces
from xl_mrs.lp.chain import Advance, one_thread
from xl_mrs.progress import Listener, Progress
from xl_mrs.results.result_table import NAME, PROVEN, Column, ResultTable, figures
from xl_mrs.results.scoring import proof_notes

_FIGURES = (
    Column("score", "Score", "The unit's rating at its own weights.", "score"),
    Column("aggressive", "Aggressive", "Its mean rating, if each rater takes its weights worst for the rest.", "score"),
    Column("benevolent", "Benevolent", "Its mean rating, if each rater takes its weights best for the rest.", "score"),
    Column("least", "Least", "The least mean rating that any choice of optimal weights gives.", "score"),
    Column("greatest", "Greatest", "The greatest mean rating that any choice of optimal weights gives.", "score"),
)
_RATINGS_AT_ONCE = 1 << 14
_STEPS_PER_UNIT = 21  # of progress: one for its score, and the others for the ratings that it gives


def cross(
    table: Table,
    model: str | None = None,
    method: str | None = None,
    solver: str | None = None,
    *,
    time_limit: float | None = None,
    progress: Listener | None = None,
) -> ResultTable:
    """Each unit's aggressive and benevolent cross-efficiency, and the least and greatest that it can be."""
    settings = parse_settings(model, method, solver, default=CROSS.default_model)
    check_plain_ccr(table, settings, "Cross-efficiency")
    study = prepare(table, settings, time_limit)
    table, frontiers = study.table, study.frontiers()
    if zeros := np.argwhere(table.inputs == 0).tolist():
        text = "Cross-efficiency divides by the inputs, so none may be zero. Correct it, or use --exclude on the unit."
        raise MrsError(*(table.problem_at(row, column, text) for row, column in zeros))

    done = Progress(progress, _STEPS_PER_UNIT * sum(len(reference) for _, reference in frontiers))
    found, proven, comparisons = np.zeros((len(_FIGURES), len(table))), np.zeros(len(table), bool), []
    for assessed, reference in frontiers:
        comparisons.append(comparison := Comparison(study, Frontier(reference, reference), done))
        with one_thread():
            means, sure = _cross_efficiencies(comparison, done)
        points = comparison.point_of_row[assessed]
        found[:, assessed], proven[assessed] = means[:, points], sure[points]
    values: dict[Column, Sequence[object]] = {
        NAME: table.names,
        **dict(zip(_FIGURES, map(figures, found), strict=True)),
        PROVEN: proven.tolist(),
    }
    notes = (*study.notes, *orientation_notes(settings), *proof_notes(comparisons, table.names, proven.tolist()))
    return ResultTable(CROSS, study.settings, values, notes, table=study.table)


def _cross_efficiencies(comparison: Comparison, progress: Progress) -> tuple[Array, Array]:
    """A row for each of `_FIGURES` with an entry for each point, and whether each point's are proven."""
    assessment, technology, sizes = comparison.assessment, comparison.technology, comparison.point_sizes
    weights = OptimalWeights.of(comparison.points, technology, comparison.study.settings, assessment)
    ratings, everyone = _Ratings(comparison), np.arange(len(sizes))
    unique = weights.are_unique(everyone) | (sizes.sum() == 1)
    undecided = everyone[~unique]
    advance = progress.stage((_STEPS_PER_UNIT - 1) * int(sizes.sum()), 2 * len(undecided) * len(sizes))

    ratings.proven &= assessment.proven.all()
    decided = ratings.at(weights.one_choice[unique], sizes[unique])
    by_rule, at_extreme = [], []
    for sign in (-1, 1):
        others = [sizes @ side - side[undecided] for side in (ratings.outputs, ratings.inputs)]
        chosen, proven = weights.where_greatest(undecided, sign * others[0], others[1])
        ratings.proven &= proven.all()
        by_rule.append(ratings.extreme(chosen, np.arange(len(undecided)), sizes[undecided], sign, lambda _: advance(0)))
        at_extreme.append(ratings.extreme(weights, undecided, sizes[undecided], sign, advance))
    aggressive, benevolent, least, greatest = (decided + np.array([*by_rule, *at_extreme])) / sizes.sum()
    # Rounding must not leave a figure outside its range.
    greatest = np.minimum(greatest, assessment.scores)
    least = np.minimum(least, greatest)
    rules = np.clip([aggressive, benevolent], least, greatest)
    return np.array([assessment.scores, *rules, least, greatest]), ratings.proven


class _Ratings:
    """Sums of the ratings that raters give each point. A rater counts for as many rows as it stands for."""

    def __init__(self, comparison: Comparison) -> None:
        values, is_input = comparison.points.values, comparison.technology.signs > 0
        self.inputs, self.outputs = values * is_input, values * ~is_input
        self.proven = np.ones(len(values), bool)

    def at(self, weights: Array, counts: Array) -> Array:
        """By raters with one set of weights each."""
        total = np.zeros(len(self.inputs))
        for some in in_pieces(np.arange(len(weights)), _RATINGS_AT_ONCE // len(total) + 8):
            total += counts[some] @ ((weights[some] @ self.outputs.T) / (weights[some] @ self.inputs.T))
        return total

    def extreme(self, weights: OptimalWeights, raters: Array, counts: Array, sign: int, advance: Advance) -> Array:
        """With each single rating at its least (sign -1) or greatest (sign 1) over the rater's weights."""
        unique, rated = weights.are_unique(raters), np.arange(len(self.inputs))
        total = self.at(weights.one_choice[raters[unique]], counts[unique])
        for some in in_pieces(np.flatnonzero(~unique), _RATINGS_AT_ONCE // len(rated) + 1):
            rater, unit = np.repeat(raters[some], len(rated)), np.tile(rated, len(some))
            found = weights.greatest_ratios(rater, sign * self.outputs[unit], self.inputs[unit], advance)
            total += counts[some] @ np.maximum(sign * found.ratios, 0).reshape(len(some), -1)
            self.proven &= found.proven.reshape(len(some), -1).all(axis=0)
        return total
