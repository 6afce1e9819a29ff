"""Near peers: the units that would be in a maximal reference set if they did a little better."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from xl_mrs.analyses.catalog import NEAR, WITHIN
from xl_mrs.data.table import Table
from xl_mrs.dea.optima.gaps import Gaps
from xl_mrs.dea.settings import Settings
from xl_mrs.dea.solving.comparison import Comparison
from xl_mrs.errors import MrsError
from xl_mrs.lp.arrays import Array, counting_within
from xl_mrs.lp.chain import one_thread
from xl_mrs.progress import Listener, Progress
from xl_mrs.results.columns import NAME, PROVEN, Column
from xl_mrs.results.notes import no_solution_notes
from xl_mrs.results.result import Result
from xl_mrs.results.result_table import ResultTable

_PEER = Column("peer", "Near peer", "A unit that is not its peer, but nearly is.", "text")
_GAP = Column("gap", "Gap", "The share by which that unit must better all that it controls to become a peer.", "share")


def near(
    table: Table,
    model: str | None = None,
    method: str | None = None,
    solver: str | None = None,
    *,
    within: float = WITHIN.default,
    dmu: object = None,
    time_limit: float | None = None,
    progress: Listener | None = None,
) -> ResultTable:
    """For each unit, or for `dmu` alone, the others whose gap is below `within`. Both are in table order."""
    within = WITHIN.checked(within)
    study = NEAR.study(table, model, method, solver, time_limit, _check_model)
    done = Progress(progress, len(table) + (len(table) if dmu is None else 1))
    return near_peers(Result.of(study, done), within, dmu=dmu, progress=done)


def near_peers(
    result: Result,
    within: float,
    *,
    dmu: object = None,
    first_rows: int | None = None,
    most: int | None = None,
    progress: Progress | None = None,
) -> ResultTable:
    """`near` for a table that is already solved. `most` keeps only that many of the nearest for each unit.

    `first_rows` chooses that many of the table's rows, as `dmu` chooses one.
    """
    _check_model(result.settings)
    answers, within = result.answers, WITHIN.checked(within)
    wanted = np.arange(first_rows or len(result)) if dmu is None else np.array([result[dmu].row])
    with one_thread():
        parts = [_rows(each, wanted, within, most, progress or Progress()) for each in answers.comparisons]
    row, peer, gap, proven = map(np.concatenate, zip(*parts, strict=True))
    order = np.argsort(row * len(result) + peer, kind="stable")
    values: dict[Column, Sequence[object]] = {
        NAME: answers.names[row[order]].tolist(),
        _PEER: answers.names[peer[order]].tolist(),
        _GAP: gap[order].tolist(),
        PROVEN: (proven & answers.proven[row])[order].tolist(),
    }
    notes, is_cut = list(no_solution_notes(answers.comparisons)), dmu is None and len(wanted) < len(result)
    if not row.size:
        notes.append(nobody_within(within, " of this one" if dmu is not None else " of these rows" * is_cut))
    # That a unit has no near peer is a claim too.
    unproven = answers.names[wanted[~answers.proven[wanted]]].tolist()
    found = ResultTable.of(NEAR, result.study, values, notes, unproven=unproven, comparisons=answers.comparisons)
    return replace(found, options={WITHIN.name: within}, first_rows=first_rows if is_cut else None)


def nobody_within(within: float, whose: str = "") -> str:
    """The sentence for where there is no near peer. An error in a unit's own numbers may still change its peers."""
    return f"No other unit would become a peer{whose} by doing less than {100 * within:g}% better."


def _check_model(settings: Settings) -> None:
    if not settings.convex:
        raise MrsError('Near peers are measured at a unit\'s weights, and "fdh" has none. Choose "vrs", as in "bcc".')


def _rows(comparison: Comparison, wanted: Array, within: float, most: int | None, progress: Progress) -> list[Array]:
    """Four arrays, with an entry for each wanted row and near peer: the row, the peer, the gap, and whether proven."""
    rows = wanted[comparison.point_of_row[wanted] >= 0]
    points = np.unique(comparison.point_of_row[rows])
    points, advance = points[comparison.assessment.solved[points]], progress.stage(len(rows), len(points))
    pairs = Gaps(comparison, within, most and most + 1).of(points, advance)  # one may be the row itself

    peer, pair = comparison.units.each_row(pairs.unit, most and most + 1)
    nearest_first = np.lexsort((pairs.gap[pair], pairs.point[pair])) if most else pairs.point[pair].argsort(stable=True)
    peer, pair = peer[nearest_first], pair[nearest_first]
    first, end = (np.searchsorted(pairs.point[pair], comparison.point_of_row[rows], side) for side in ("left", "right"))
    counts = np.minimum(end - first, most + 1) if most else end - first
    row, place = np.repeat(rows, counts), counting_within(counts) + np.repeat(first, counts)
    row, place = row[peer[place] != row], place[peer[place] != row]
    if most:
        kept = counting_within(np.unique(row, return_counts=True)[1]) < most
        row, place = row[kept], place[kept]
    return [row, peer[place], pairs.gap[pair[place]], pairs.proven[pair[place]]]
