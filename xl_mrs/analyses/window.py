"""Window analysis (Charnes, Clark, Cooper and Golany 1985): the rows of a few neighbouring periods share a frontier."""

from collections.abc import Sequence

import numpy as np

from xl_mrs.analyses.catalog import WIDTH, WINDOW
from xl_mrs.data.table import Table
from xl_mrs.dea.frontiers import Partition
from xl_mrs.dea.settings import Settings
from xl_mrs.errors import MrsError
from xl_mrs.progress import Listener, Progress
from xl_mrs.results.answers import Scoring, steps
from xl_mrs.results.columns import NAME, PROVEN, Column
from xl_mrs.results.notes import no_reference_notes, no_solution_notes
from xl_mrs.results.result_table import ResultTable, figures

_WINDOW = Column("window", "Window", "The periods whose rows make the frontier.", "text")
_PERIOD = Column("period", "Period", "The period of the row that is scored.", "text")
_SCORE = Column("score", "Score", "The row's score against all the rows of the window.", "score")
_MRS = Column("mrs", "Peers", "Its maximal reference set in the window.", "names")


def window(
    table: Table,
    model: str | None = None,
    method: str | None = None,
    solver: str | None = None,
    *,
    width: int = WIDTH.default,
    time_limit: float | None = None,
    progress: Listener | None = None,
) -> ResultTable:
    """The score and peers of each row in each window of `width` periods, by unit, then window, then period."""
    width = WIDTH.checked(width)
    study = WINDOW.study(table, model, method, solver, time_limit, _check_model)
    panel, periods = study.panel, study.panel.periods
    real = panel.period_of_row[study.table.may_be_peer]
    first, last = int(real.min()), int(real.max())
    if width > (count := last - first + 1):
        raise MrsError(f"A window of {width} periods is wider than the table's {count}. Give a smaller width.")
    spans = Partition.of_periods(panel, reach=width)
    rule, ends = study.peer_rule.parted_by(spans), range(width - 1, len(periods))
    windows = []
    for end in ends:
        # A window that reaches into a year of plans is there for the plans. It would only flatter the others.
        assessed = ~study.table.may_be_peer | (first + width - 1 <= end <= last)
        windows.append(rule.frontiers(np.flatnonzero(spans.admitted(end) & assessed), as_of=end))
    done = Progress(progress, steps(*windows))
    scorings = [Scoring(study, frontiers, done) for frontiers in windows]
    rows = [
        (row, frontier, scoring)
        for frontiers, scoring in zip(windows, scorings, strict=True)
        for frontier in frontiers
        for row in frontier.assessed.tolist()
    ]
    rows.sort(key=lambda entry: (panel.unit_of_row[entry[0]], entry[1].period, panel.period_of_row[entry[0]]))
    values: dict[Column, Sequence[object]] = {
        NAME: [panel.units[panel.unit_of_row[row]] for row, _, _ in rows],
        _WINDOW: [frontier.labels["period"] for _, frontier, _ in rows],
        _PERIOD: [periods[panel.period_of_row[row]] for row, _, _ in rows],
        _SCORE: figures(np.array([scoring.scores[row] for row, _, scoring in rows])),
        _MRS: [scoring.peer_names(row) for row, _, scoring in rows],
        PROVEN: [bool(scoring.proven[row]) for row, _, scoring in rows],
    }
    comparisons = [each for scoring in scorings for each in scoring.comparisons]
    notes = [*no_solution_notes(comparisons, " in some window"), *no_reference_notes(*scorings)]
    if word := study.settings.frontier:
        notes.append(f'"{word}" changes nothing, since each window has a frontier of its own.')
    return ResultTable.of(WINDOW, study, values, notes, comparisons=comparisons)


def _check_model(settings: Settings) -> None:
    if settings.frontier in ("global", "sequential"):
        raise MrsError(f'Each window has a frontier of its own. Leave out "{settings.frontier}", as in "bcc".')
