"""What is so of a table under a model, by the exact judge. Only the targets, one choice of many, are the product's."""

from fractions import Fraction
from functools import cache, cached_property
from math import prod

from tests.dea.judge import Judge, analyses
from tests.dea.judge.polyhedron import Polyhedron, total
from tests.dea.judge.technology import Mix
from tests.dea.tables import changed
from xl_mrs import analyze

LAST_DIGITS, ROUNDING = Fraction(1, 10**12), Fraction(1, 10**9)  # of a target, and of the slack that they leave


class Facts:
    """`counted` are the `rows` that may be peers, and `latest` their last period's. `unit` is on the card."""

    def __init__(self, table, model):
        self.table, self.model, self.judge = table, model, Judge(table, model)
        self.words, self.result, self.unit = self.judge.words, analyze(table, model), None
        self.best = 0 if self.judge.name in ("additive", "ddf", "profit") else 1
        self.rows = range(len(table))
        self.counted = [row for row in self.rows if table.names[row] not in table.no_peer]
        last = max(self.judge.periods[row] for row in self.counted)
        self.latest = [row for row in self.counted if self.judge.periods[row] == last]
        self.verdict, self.efficient = cache(self.judge.verdict), self.judge.efficient

    def row(self, name):
        return self.table.names.index(name)

    def score(self, row):
        return self.verdict(row).score

    def behind(self, row):
        """Above 0 behind the best score, below 0 beyond it, and None with no solution."""
        score = self.score(row)
        return None if score is None else self.best - score if self.best else score

    def is_beyond(self, row):
        return self.behind(row) is None or self.behind(row) < 0

    def has_choice(self, row):
        return any(self.verdict(row).lambda_range(peer)[0] == 0 for peer in self.verdict(row).mrs)

    def uses(self, peer):
        return sum(peer in self.verdict(row).mrs for row in self.counted if row != peer)

    def frontier(self, row):
        return self.judge.frontier(row)

    def target(self, row):
        return {name: Fraction(value) for name, value in self.result[self.table.names[row]].targets.items()}

    def actual(self, row):
        return {column.name: column.values[row] for column in self.judge.columns}

    def room(self, point, rows):
        """By how much a mix of these rows can better a point in what it controls. None if no mix matches it."""
        judge, found = self.judge, []
        mixes = [([j], "vrs") for j in rows] if judge.returns == "fdh" else [(rows, judge.returns)] * bool(rows)
        for mix in (Mix(judge.columns, some, returns, False, judge.trade_offs, rows) for some, returns in mixes):
            slacks = {c.name: (mix.amounts[c.name] - point[c.name]) * c.sign for c in judge.columns}
            matching = Polyhedron([*(slack >= -LAST_DIGITS for slack in slacks.values()), mix.convexity])
            if not matching.empty:
                found.append(matching.most(total(slacks[c.name] for c in judge.columns if not c.fixed)))
        return max(found, default=None)

    def is_matched(self, row):
        return self.room(self.actual(row), [j for j in self.frontier(row) if j != row]) is not None

    def has_efficient_target(self, row):
        return self.room(self.target(row), self.frontier(row)) < ROUNDING

    def under(self, *changes):
        """The facts under the model with some words replaced, each as (old, new)."""
        words = [dict(changes).get(word, word) for word in self.words]
        return Facts(self.table, ";".join([" ".join(words), *self.judge.limits]))

    @cached_property
    def sizes(self):
        """For each of the latest rows, where it stands to the most productive size, by DEAP's rule."""
        crs, vrs, nirs = (self.under((self.judge.returns, other), ("super", "")) for other in ("crs", "vrs", "nirs"))
        return [
            "at" if crs.score(row) == vrs.score(row) else "above" if nirs.score(row) == vrs.score(row) else "below"
            for row in self.latest
            if self.table.outputs[row].any()
        ]

    @cached_property
    def near(self):
        return list(analyses.near(self.judge, 0.05))

    @cached_property
    def nearest(self):
        """The least gap of each of the latest rows that has a near peer."""
        gaps = ([each["gap"] for each in self.near if self.row(each["name"]) == row] for row in self.latest)
        return [min(some) for some in gaps if some]

    @cached_property
    def gap_ratios(self):
        """Each group's mean in the last period."""
        rows = [row for row in analyses.groups(self.judge) if self.row(row["name"]) in self.latest]
        ratios = {group: [row["gap_ratio"] for row in rows if row["group"] == group] for group in set(self.table.group)}
        return {group: sum(some) / len(some) for group, some in ratios.items() if some}

    @cached_property
    def cross(self):
        """The least and greatest cross-efficiency of the latest rows, by name."""
        ranges = {}
        for frontier in {tuple(self.frontier(row)) for row in self.latest}:
            rows = zip(
                frontier, analyses.cross(Judge(changed(self.table, list(frontier)), "radial input crs")), strict=True
            )
            ranges |= {
                self.table.names[j]: (row["least"], row["greatest"])
                for j, row in rows
                if self.frontier(j) == list(frontier)
            }
        return ranges

    def has_firm_rank(self, name):
        least, greatest = own = self.cross[name]
        return all(
            high < least or greatest < low or (least == greatest and (low, high) == own)
            for other, (low, high) in self.cross.items()
            if other != name and self.frontier(self.row(other)) == self.frontier(self.row(name))
        )

    @cached_property
    def stages(self):
        return [row for row in analyses.stages(self.judge) if self.row(row["name"]) in self.latest]

    @cached_property
    def changes(self):
        """The rows of the Malmquist index, under the model that suits it."""
        usual = " ".join(
            ["radial output crs", *{"global", "sequential", "separate", "nested"}.intersection(self.words)]
        )
        suits = self.judge.name in ("radial", "erm", "ddf")
        return list(analyses.malmquist(self.judge if suits else Judge(self.table, usual)))

    @property
    def counted_changes(self):
        apart = set(self.table.no_peer)
        return [row for row in self.changes if apart.isdisjoint(f"{row['name']} {row[end]}" for end in ("from", "to"))]

    @property
    def measured(self):
        return [row for row in self.counted_changes if row["technical_change"] is not None]

    def typical(self, key, first=None, last=None):
        """The product, over the steps between two periods, of the geometric mean of the measured changes."""
        steps = {row["from"] for row in self.measured if (first or "0") <= row["from"] < (last or "9")}
        return prod(geometric_mean([row[key] for row in self.measured if row["from"] == step]) for step in steps)

    @cached_property
    def growth(self):
        """The geometric mean of each unit that has every change."""
        series = {
            name: [row["index"] for row in self.measured if row["name"] == name] for name in self.table.panel.units
        }
        steps = len({self.judge.periods[row] for row in self.counted}) - 1
        return {name: geometric_mean(indices) for name, indices in series.items() if len(indices) == steps}


def geometric_mean(values):
    return float(prod(values)) ** (1 / len(values))
