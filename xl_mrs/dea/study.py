"""A table and a model that have been found fit for each other: where every analysis starts."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from math import inf
from numbers import Real
from typing import Self

import numpy as np

from xl_mrs.cures import cure
from xl_mrs.data.panel import Panel
from xl_mrs.data.table import Table
from xl_mrs.dea.frontiers import PeerRule
from xl_mrs.dea.settings import TIME_LIMIT, Settings, models_that
from xl_mrs.dea.suitability import check_is_table, check_values
from xl_mrs.dea.technology import Technology
from xl_mrs.dea.weight_limits import check_limits, trade_offs
from xl_mrs.errors import MrsError
from xl_mrs.lp import solvers
from xl_mrs.lp.arrays import Array
from xl_mrs.wording import listed, quoted


@dataclass(frozen=True)
class Study:
    """Make one with `prepare`."""

    table: Table
    settings: Settings
    notes: tuple[str, ...]
    time_limit: float = TIME_LIMIT

    def under(self, settings: Settings) -> Self:
        """The same table under other settings, which the caller knows to fit it."""
        return replace(self, settings=settings)

    def technology(self, values: Array) -> Technology:
        """The technology of units with these values."""
        settings = self.settings
        limits = trade_offs(settings.limits, self.table, weak=settings.weak)
        return Technology(values, self.table.roles, settings.returns_to_scale, settings.convex, settings.weak, limits)

    @cached_property
    def peer_rule(self) -> PeerRule:
        return PeerRule.of(self.table, self.settings)

    @property
    def panel(self) -> Panel:
        """The table's panel, for an analysis that needs periods."""
        assert self.table.panel is not None
        return self.table.panel


def prepare(table: Table, settings: Settings, time_limit: float | None = None, *, reads: str | None = None) -> Study:
    """The study of a table under a model, with its notes. Raises `MrsError` if the two do not fit.

    `reads` is the attribute of the table, such as "group", that the analysis uses besides what every model does.
    """
    check_is_table(table)
    if time_limit is not None and (not isinstance(time_limit, Real) or not 0 < time_limit < inf):
        raise MrsError(f"The time limit must be a positive number of seconds, not {time_limit!r}.")
    table = table.as_panel() if settings.frontier or reads == "period" else table
    notes = [*table.notes, *check_values(table, settings), *_idle_columns(table, settings, reads)]
    if table.origin and (model := table.origin.report_model) and model != settings.model_text:
        notes.append(f'The data is from a report under the model "{model}", not "{settings.model_text}" as here.')
    if not settings.convex and (settings.required_solver or settings.solver_named or time_limit):
        notes.append('Under "fdh" the units are compared one by one, so no method, solver or time limit is needed.')
    elif time_limit and settings.method == "lp":
        notes.append('The time limit changes nothing, since it is for a MILP and the method is "lp".')
    elif settings.solver == "cbc" and not settings.solver_named and not _cbc_runs():
        settings = replace(settings, solver="highs")
        notes.append("CBC does not run on this computer, so HiGHS solved the MILPs.")
    study = Study(table, settings, (), float(time_limit or TIME_LIMIT))
    if settings.limits:
        check_limits(study.technology(table.values))
    return replace(study, notes=(*notes, *_idle_weak(study)))


def _idle_columns(table: Table, settings: Settings, reads: str | None) -> Iterator[str]:
    """A note on each kind of marked column that these scores do not use as the user may expect."""
    if table.period and not table.panel:
        text = "Every row has a name of its own, so all the periods are pooled on one frontier. For a frontier in each "
        yield text + "period, " + cure("give {period}, or ") + 'add "contemporaneous" to the model.'

    alone = table.panel and 1 < len(table) == len(table.panel.periods)
    if alone and reads != "period" and PeerRule.of(table, settings).keeps_periods_apart:
        yield 'Each period has one row, which has no rival. To score the periods against each other, add "global".'
    if table.group and reads != "group":
        title = table.origin and table.origin.other_titles.get("(Group)")
        yield (
            f"The groups{f' of {quoted(title)}' if title else ''} are pooled in these scores. "
            "The analysis Groups gives each a separate frontier."
        )
    if table.links and reads != "links":
        links = listed(map(quoted, table.links))
        yield f"The links are not used in these scores: {links}. Only the analysis Two stages reads them."
    if table.prices and not settings.model.uses_prices:
        yield (
            f"The prices of {listed(map(quoted, table.prices))} are not used in these scores. "
            f"These models read prices: {models_that(lambda model: model.uses_prices)}."
        )


def _idle_weak(study: Study) -> Iterator[str]:
    """A note where "weak" was given, but changes no program."""
    if study.settings.weak and not study.table.bad:
        yield '"weak" changes nothing, since no output is marked as undesirable, with (OBad).'
    elif study.settings.weak and _leaves_slack_everywhere(study):
        yield (
            f'"weak" changes nothing, since the {study.settings.name} model counts any cut in an undesirable output as '
            'slack. For weak disposability, choose "ddf weak".'
        )


def _leaves_slack_everywhere(study: Study) -> bool:
    """Whether the model's program has a slack for every variable. Prices play no part in that."""
    values, settings = study.table.values, study.settings
    point = study.technology(values).point(values, np.ones_like(values))
    return all(settings.model.formulate(point, settings.orientation).slacks)


def _cbc_runs() -> bool:
    try:
        solvers.load("cbc")
    except MrsError:
        return False
    return True
