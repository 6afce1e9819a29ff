"""What the analyses that set rows against several frontiers share: the answers by row, and their notes."""

from collections.abc import Iterator, Sequence

import numpy as np

from xl_mrs.dea.solving.comparison import Comparison
from xl_mrs.dea.study import Frontier, Study
from xl_mrs.lp.arrays import Array
from xl_mrs.progress import Progress
from xl_mrs.results.notes import a_few, method_notes, unproven_note


class Scoring:
    """The answers on frontiers that assess no row twice. Each array has an entry for every row of the table.

    A row that none of them assesses has a score of NaN, as has one with no solution, and counts as proven.
    """

    def __init__(self, study: Study, frontiers: Sequence[Frontier], progress: Progress) -> None:
        self.study, rows = study, len(study.table)
        self.comparisons = [Comparison(study, frontier, progress) for frontier in frontiers if frontier.assessed.size]
        self.scores, self.proven = np.full(rows, np.nan), np.ones(rows, bool)
        self._comparison_of_row = np.full(rows, -1)
        self._peer_names: dict[tuple[int, int], tuple[str, ...]] = {}
        for number, comparison in enumerate(self.comparisons):
            assessed = comparison.frontier.assessed
            points = comparison.point_of_row[assessed]
            self.scores[assessed] = comparison.assessment.scores[points]
            self.proven[assessed] = comparison.assessment.proven[points]
            self._comparison_of_row[assessed] = number

    @property
    def efficiencies(self) -> Array:
        """E: 1 over the distance, and so 1 on the frontier and less inside it. NaN where it has no value."""
        distance, nothing = self.study.settings.model.distance, np.full(len(self.scores), np.nan)
        distances = distance(self.scores) if distance else nothing
        return np.divide(1, distances, out=nothing, where=(distances > 0) & (distances < np.inf))

    def peer_rows(self, row: int) -> Array:
        """The rows of an assessed row's R^M, in table order."""
        return self.comparisons[self._comparison_of_row[row]].peer_rows(row)[0]

    def peer_names(self, row: int) -> tuple[str, ...]:
        """An assessed row's R^M by name. Twins share one tuple."""
        number = self._comparison_of_row[row]
        key = number, row if self.study.settings.super_efficiency else self.comparisons[number].point_of_row[row]
        if key not in self._peer_names:
            self._peer_names[key] = tuple(map(self.study.table.names.__getitem__, self.peer_rows(row).tolist()))
        return self._peer_names[key]


def steps(*lists: Sequence[Frontier]) -> int:
    """How many steps of progress the scoring on those frontiers takes."""
    return sum(len(frontier.assessed) for frontiers in lists for frontier in frontiers)


def proof_notes(comparisons: Sequence[Comparison], names: Sequence[str], proven: Sequence[bool]) -> Iterator[str]:
    """The notes on how the comparisons were solved, and on the rows of an analysis that are not proven."""
    yield from method_notes(comparisons)
    if not all(proven):
        yield unproven_note(a_few(list(dict.fromkeys(n for n, sure in zip(names, proven, strict=True) if not sure))))
