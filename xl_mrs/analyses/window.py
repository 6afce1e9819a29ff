"""Window analysis (Charnes, Clark, Cooper and Golany 1985): the rows of a few neighbouring periods share a frontier."""

from collections.abc import Sequence

import numpy as np

from xl_mrs.analyses.catalog import WIDTH, WINDOW
from xl_mrs.data.table import Table
from xl_mrs.dea.settings import parse_settings
from xl_mrs.dea.study import Frontier, prepare_panel
from xl_mrs.errors import MrsError
from xl_mrs.progress import Listener, Progress
from xl_mrs.results.notes import no_solution_notes
from xl_mrs.results.result_table import NAME, PROVEN, Column, ResultTable, figures
from xl_mrs.results.scoring import Scoring, proof_notes, steps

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
    settings, width = parse_settings(model, method, solver, default=WINDOW.default_model), WIDTH.checked(width)
    if settings.frontier in ("global", "sequential"):
        raise MrsError(f'Each window has a frontier of its own. Leave out "{settings.frontier}", as in "bcc".')
    study, panel = prepare_panel(table, settings, time_limit)
    periods, period_of_row = panel.periods, panel.period_of_row
    if width > len(periods):
        raise MrsError(f"A window of {width} periods is wider than the table's {len(periods)}. Give a smaller width.")

    starts = range(len(periods) - width + 1)
    members = [np.flatnonzero((period_of_row >= start) & (period_of_row < start + width)) for start in starts]
    frontiers = [Frontier(rows, rows) for rows in members]
    done = Progress(progress, steps(frontiers))
    scorings = [Scoring(study, [frontier], done) for frontier in frontiers]

    pairs = [(start, row) for start, rows in enumerate(members) for row in rows.tolist()]
    pairs.sort(key=lambda pair: (panel.unit_of_row[pair[1]], pair[0], period_of_row[pair[1]]))
    labels = ["-".join(dict.fromkeys((periods[start], periods[start + width - 1]))) for start in starts]
    names = [panel.units[panel.unit_of_row[row]] for _, row in pairs]
    proven = [bool(scorings[start].proven[row]) for start, row in pairs]
    values: dict[Column, Sequence[object]] = {
        NAME: names,
        _WINDOW: [labels[start] for start, _ in pairs],
        _PERIOD: [periods[period_of_row[row]] for _, row in pairs],
        _SCORE: figures(np.array([scorings[start].scores[row] for start, row in pairs])),
        _MRS: [scorings[start].peer_names(row) for start, row in pairs],
        PROVEN: proven,
    }
    comparisons = [scoring.comparisons[0] for scoring in scorings]
    unsolved = no_solution_notes(comparisons, " in some window")
    notes = [*study.notes, *unsolved, *proof_notes(comparisons, names, proven)]
    if settings.frontier:
        notes.append(f'"{settings.frontier}" changes nothing, since each window has a frontier of its own.')
    return ResultTable(WINDOW, study.settings, values, tuple(notes), table=study.table)
