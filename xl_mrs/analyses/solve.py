"""`analyze`: every unit's score and maximal reference set."""

from xl_mrs.data.table import Table
from xl_mrs.dea.settings import parse_settings
from xl_mrs.dea.study import prepare
from xl_mrs.progress import Listener, Progress
from xl_mrs.results.result import Result


def analyze(
    table: Table,
    model: str | None = None,
    method: str | None = None,
    solver: str | None = None,
    *,
    time_limit: float | None = None,
    progress: Listener | None = None,
) -> Result:
    """Score every unit, and find and prove its maximal reference set. The default model is bcc.

    `time_limit` is in seconds, for each call of a MILP solver (60 by default). `progress` is called with the number
    of units done and their total.
    """
    study = prepare(table, parse_settings(model, method, solver), time_limit)
    return Result.of(study, Progress(progress, len(table)))
