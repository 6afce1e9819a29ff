"""The answers for the rows of one frontier, with the further analyses of them, each worked out on first use."""

from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from functools import cached_property
from typing import Any

import numpy as np
from cachetools import LRUCache

from xl_mrs.dea.optima.ranges import Ranges
from xl_mrs.dea.solving.comparison import Comparison
from xl_mrs.dea.study import Frontier, Study
from xl_mrs.lp.arrays import Array, lengths
from xl_mrs.progress import Listener, Progress
from xl_mrs.results import standing
from xl_mrs.results.notes import solving_notes
from xl_mrs.results.standing import ParetoStatus, Scale, allocative_efficiencies, find_scale, has_scale

_MOST_NAMES_KEPT = 1 << 21


class FrontierAnswers:
    """Every array here has one entry for each distinct point of the comparison."""

    def __init__(self, study: Study, frontier: Frontier, progress: Progress) -> None:
        self.comparison = Comparison(study, frontier, progress)
        self.assessment, own = self.comparison.assessment, self.comparison.points.own
        self.pareto = ParetoStatus(self.comparison, progress)
        self.efficient = self.pareto.efficient[own]
        self.proven = self.assessment.proven & self.pareto.proven[own]
        if not self.pareto.proven.all():  # E^M rests on the peers' own answers
            self.proven &= np.array([self.pareto.proven[peers].all() for peers in self.assessment.sets.peers])
        self.ranges = Ranges(self.comparison)
        self.progress = Progress()  # which the further analyses tell how far they are
        self._latest_peer_rows: tuple[int, tuple[Array, Array]] | None = None

    def peer_rows(self, row: int) -> tuple[Array, Array]:
        """As the comparison gives them. The latest are kept, since a unit's lists are mostly asked for together."""
        latest = self._latest_peer_rows
        if latest is None or latest[0] != row:
            latest = self._latest_peer_rows = row, self.comparison.peer_rows(row)
        return latest[1]

    @cached_property
    def all_peers_efficient(self) -> list[bool]:
        peers = self.assessment.sets.peers
        point, inefficient = np.repeat(np.arange(len(peers)), lengths(peers)), ~self.pareto.efficient
        return (np.bincount(point[inefficient[np.concatenate(list(peers))]], minlength=len(peers)) == 0).tolist()

    @cached_property
    def least_lambdas(self) -> list[Array]:
        return self.ranges.least_lambdas(self.progress)

    @cached_property
    def scale(self) -> Scale | None:
        return find_scale(self.comparison, self.progress) if has_scale(self.comparison.study) else None

    @cached_property
    def super_efficiencies(self) -> Array | None:
        return standing.super_efficiencies(self.comparison, self.progress)

    @cached_property
    def allocative_efficiencies(self) -> Array | None:
        return allocative_efficiencies(self.comparison, self.pareto)

    @cached_property
    def ranks(self) -> Array:
        comparison = self.comparison
        scores = self.assessment.scores if self.super_efficiencies is None else self.super_efficiencies
        leading = self.efficient & comparison.kept_in.best  # under prices, an efficient unit can score badly
        return standing.ranks(scores, leading, comparison.point_sizes, comparison.study.settings.model.best)


class SolvedTable:
    """What a `Result` and its units read their answers from."""

    def __init__(self, study: Study, progress: Progress) -> None:
        self.study = study
        self.names = np.array(study.table.names, dtype=object)
        self.frontiers = [FrontierAnswers(study, frontier, progress) for frontier in study.frontiers()]
        self.long_lists: LRUCache[Hashable, Any] = LRUCache(_MOST_NAMES_KEPT, getsizeof=len)

    @cached_property
    def places(self) -> list[tuple[FrontierAnswers, int]]:
        """For each row, the answers of its frontier and its point among them."""
        places: dict[int, tuple[FrontierAnswers, int]] = {}
        for answers in self.frontiers:
            rows = answers.comparison.frontier.assessed
            points = answers.comparison.point_of_row[rows].tolist()
            places.update((row, (answers, point)) for row, point in zip(rows.tolist(), points, strict=True))
        return [places[row] for row in range(len(places))]

    @cached_property
    def can_be_peer_of(self) -> Array:
        return can_be_peer_of(self.frontiers)

    @cached_property
    def must_be_peer_of(self) -> Array:
        return must_be_peer_of(self.frontiers)

    def notes(self) -> Iterator[str]:
        """What the user should know of how the answers came out."""
        return solving_notes([(answers.comparison, answers.proven) for answers in self.frontiers])

    def work_out(self, listener: Listener | None) -> None:
        """Do now, with progress, the further analyses that every full account of the units shows."""
        radial = self.study.settings.model.radial
        progress = Progress(listener, len(self.names) * (3 if radial else 1))
        for answers in self.frontiers:
            answers.progress = progress
            try:
                _ = answers.scale, answers.ranks, answers.least_lambdas
            finally:
                answers.progress = Progress()


def can_be_peer_of(frontiers: Sequence[FrontierAnswers]) -> Array:
    """For each row, the number of other rows that have it as a peer in some optimal solution."""
    return _others_served(frontiers, lambda answers: answers.assessment.sets.peers)


def must_be_peer_of(frontiers: Sequence[FrontierAnswers]) -> Array:
    """For each row, the number of other rows that have it as a peer in every optimal solution."""

    def essential(answers: FrontierAnswers) -> Iterable[Array]:
        sets = zip(answers.assessment.sets.peers, answers.least_lambdas, strict=True)
        return (peers[least > 0] for peers, least in sets)

    return _others_served(frontiers, essential)


def _others_served(frontiers: Sequence[FrontierAnswers], sets: Callable[[FrontierAnswers], Iterable[Array]]) -> Array:
    counts = np.zeros(len(frontiers[0].comparison.point_of_row), int)
    for answers in frontiers:
        comparison, (assessed, reference) = answers.comparison, answers.comparison.frontier
        served, serves_itself = np.zeros(len(comparison.units), int), np.zeros(len(comparison.points), int)
        for point, (peers, own) in enumerate(zip(sets(answers), comparison.points.own.tolist(), strict=True)):
            served[peers] += comparison.point_sizes[point]
            serves_itself[point] = own in peers
        counts[reference] += served[comparison.unit_of_row[reference]]
        counts[assessed] -= serves_itself[comparison.point_of_row[assessed]]
    return counts
