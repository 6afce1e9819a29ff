"""The groups side by side."""

import math
from collections.abc import Iterator

import numpy as np

from xl_mrs.analyses.groups import gap_ratio_compares_frontiers
from xl_mrs.report.extras.extra import Extra, latest, mean, numbers
from xl_mrs.report.words import MOST_NAMED, best_score, shortened, when
from xl_mrs.report.writing import style
from xl_mrs.report.writing.bulk_cells import Value
from xl_mrs.report.writing.tables import Overview
from xl_mrs.results.result_table import ResultTable
from xl_mrs.wording import listed

_LEVEL = 0.005  # gap ratios this close would show as the same


def _means(found: ResultTable, key: str) -> dict[str, float]:
    groups, values = np.array(found.column("group"), object), numbers(found, key)
    return {group: mean(values[groups == group]) for group in dict.fromkeys(groups.tolist())}


def _findings(found: ResultTable) -> dict[str, str]:
    means, topic = _means(latest(found), "gap_ratio"), f"Groups{when(found.table)}"
    ratios = {group: ratio for group, ratio in means.items() if not math.isnan(ratio)}
    if len(ratios) < 2 or not gap_ratio_compares_frontiers(found.settings):
        return {}
    best, worst = max(ratios.values()), min(ratios.values())
    if best - worst < _LEVEL:
        return {topic: "On average, the best practice of each group is about as good as that of the others."}
    strongest, weakest = (
        listed((shortened(group, 60) for group, ratio in ratios.items() if math.isclose(ratio, end)), MOST_NAMED)
        for end in (best, worst)
    )
    return {
        topic: f"Best practice is strongest in {strongest}, where on average it reaches {best:.0%} of the best of all, "
        f"and weakest in {weakest}, where it reaches {worst:.0%}."
    }


def _overviews(found: ResultTable) -> Iterator[Overview]:
    found = latest(found)
    columns = [column for column in found.shown_columns if column.format in ("score", "ratio")]
    if found.settings.groups:  # no unit was set against all the others, so only the first figure is what it says
        del columns[1:]
    means, groups = [_means(found, column.key) for column in columns], found.column("group")
    rows: list[list[Value]] = [[group, *(each[group] for each in means), groups.count(group)] for group in means[0]]
    pattern = style.RATIO if found.settings.model.distance else style.number_format(numbers(found, "score"))
    patterns = [*[pattern] * len(columns), style.COUNT]
    hint = f"Each group's means, of the figures that have a solution. For a score, {best_score(found.settings)}."
    headings = ["Group", *(column.title for column in columns), "Units"]
    yield Overview(f"By group{when(found.table)}", hint, headings, patterns, rows)


EXTRA = Extra(findings=_findings, overviews=_overviews)
