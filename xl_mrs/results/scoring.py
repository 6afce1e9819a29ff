"""From the distinct points of several frontiers back to the rows of the table."""

from collections.abc import Iterable, Sequence

import numpy as np

from xl_mrs.dea.frontiers import Frontier
from xl_mrs.dea.solving.comparison import Comparison
from xl_mrs.dea.study import Study
from xl_mrs.lp.arrays import Array
from xl_mrs.progress import Progress


class Scoring:
    """The scores on frontiers that assess no row twice. Each array has an entry for every row of the table.

    A row that none of them assesses has a score of NaN, as has one with no solution, and counts as proven.
    """

    def __init__(
        self, study: Study, frontiers: Sequence[Frontier], progress: Progress, *, with_reference: bool = False
    ) -> None:
        """`with_reference` assesses each frontier's reference rows too, for an analysis that draws on them all."""
        self.study, self.frontiers = study, frontiers
        self.comparisons = [
            Comparison(study, each.assessing_reference() if with_reference else each, progress) for each in frontiers
        ]
        self.frontier_of_row, self.point_of_row = np.full((2, len(study.table)), -1)
        for number, (frontier, comparison) in enumerate(zip(frontiers, self.comparisons, strict=True)):
            self.frontier_of_row[frontier.assessed] = number
            self.point_of_row[frontier.assessed] = comparison.point_of_row[frontier.assessed]
        self.scores = self.by_row((each.assessment.scores for each in self.comparisons), np.nan)
        self.proven = self.by_row((each.assessment.proven for each in self.comparisons), True)
        self._peer_names: dict[tuple[int, int], tuple[str, ...]] = {}

    def by_row(self, by_point: Iterable[Array], otherwise: float | bool) -> Array:
        """Each row's value, from an array for each comparison that has one for each of its points."""
        values = np.full(len(self.point_of_row), otherwise)
        for frontier, of_points in zip(self.frontiers, by_point, strict=True):
            values[frontier.assessed] = of_points[self.point_of_row[frontier.assessed]]
        return values

    @property
    def efficiencies(self) -> Array:
        """1 over Shephard's distance: 1 on the frontier and less inside it. NaN where it has no value."""
        distance, nothing = self.study.settings.model.distance, np.full(len(self.scores), np.nan)
        distances = distance(self.scores) if distance else nothing
        return np.divide(1, distances, out=nothing, where=(distances > 0) & (distances < np.inf))

    def peer_rows(self, row: int) -> Array:
        """The rows of an assessed row's R^M, in table order."""
        return self.comparisons[self.frontier_of_row[row]].peer_rows(row)[0]

    def peer_names(self, row: int) -> tuple[str, ...]:
        """An assessed row's R^M by name. Twins share one tuple."""
        key = self.frontier_of_row[row], row if self.study.settings.super_efficiency else self.point_of_row[row]
        if key not in self._peer_names:
            self._peer_names[key] = tuple(map(self.study.table.names.__getitem__, self.peer_rows(row).tolist()))
        return self._peer_names[key]


def steps(*lists: Sequence[Frontier]) -> int:
    """How many steps of progress the scoring on those frontiers takes."""
    return sum(len(frontier.assessed) for frontiers in lists for frontier in frontiers)
