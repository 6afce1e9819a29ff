"""Group frontiers, and the metafrontier of all the units (O'Donnell, Rao and Battese 2008)."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from xl_mrs.analyses.catalog import GROUPS
from xl_mrs.data.table import Table
from xl_mrs.dea.frontiers import Partition
from xl_mrs.dea.settings import GROUP_RULES, Settings
from xl_mrs.progress import Listener, Progress
from xl_mrs.results.answers import Scoring, steps
from xl_mrs.results.columns import NAME, PROVEN, Column
from xl_mrs.results.notes import no_reference_notes, no_solution_notes
from xl_mrs.results.result_table import ResultTable, figures

_GROUP = Column("group", "Group", "The unit's group.", "text")
_GROUP_SCORE = Column("group_score", "Score in its group", "The score against its own group alone.", "score")
_SCORE = Column("score", "Score among all", "The score against all the units.", "score")
_GAP_RATIO = Column(
    "gap_ratio", "Gap ratio", "How near its group's best come to the best of all. At 1 they are level.", "ratio"
)
_GROUP_MRS = Column("group_mrs", "Peers in its group", "Its maximal reference set in its own group.", "names")
_MRS = Column("mrs", "Peers among all", "Its maximal reference set among all the units.", "names")


def groups(
    table: Table,
    model: str | None = None,
    method: str | None = None,
    solver: str | None = None,
    *,
    time_limit: float | None = None,
    progress: Listener | None = None,
) -> ResultTable:
    """Each unit's score and peers in its own group and among all, and the ratio of the two efficiencies."""
    study = GROUPS.study(table, model, method, solver, time_limit)
    table, partition = study.table, Partition.of_groups(study.table)
    parts, whole = study.peer_rule.parted_by(partition).frontiers(), study.peer_rule.frontiers()
    done = Progress(progress, steps(parts, whole))
    in_group, among_all = Scoring(study, parts, done), Scoring(study, whole, done)
    labels = [partition.labels[group] for group in partition.of_row.tolist()]
    is_ratio = study.settings.model.distance is not None
    values: dict[Column, Sequence[object]] = {
        NAME: table.names,
        _GROUP: labels,
        _GROUP_SCORE: figures(in_group.scores),
        _SCORE: figures(among_all.scores),
        replace(_GAP_RATIO, applies=is_ratio): figures(among_all.efficiencies / in_group.efficiencies),
        _GROUP_MRS: [in_group.peer_names(row) for row in range(len(table))],
        _MRS: [among_all.peer_names(row) for row in range(len(table))],
        PROVEN: (in_group.proven & among_all.proven).tolist(),
    }
    notes = (
        *_notes(study.settings),
        *no_reference_notes(in_group),
        *no_solution_notes(in_group.comparisons, " within the group"),
        *no_solution_notes(among_all.comparisons),
    )
    return ResultTable.of(GROUPS, study, values, notes, comparisons=[*in_group.comparisons, *among_all.comparisons])


def gap_ratio_compares_frontiers(settings: Settings) -> bool:
    """Whether the gap ratio sets each group against one metafrontier, whoever is left out and whatever RAM's ranges."""
    return not (settings.super_efficiency or settings.model.reads_ranges or settings.groups)


def _notes(settings: Settings) -> Iterator[str]:
    if settings.groups:
        yield (
            f'Under "{settings.groups}", a unit is only ever compared with {GROUP_RULES[settings.groups]}, and "all" '
            f'means those. To compare the groups with each other, leave out "{settings.groups}".'
        )
    elif not gap_ratio_compares_frontiers(settings):
        why = "its lead over its group" if settings.super_efficiency else "the ranges of its group's variables"
        yield f'Under this model, a unit\'s gap ratio also depends on {why}. To compare the groups, choose "bcc".'
