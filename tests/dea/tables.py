"""Small invented tables full of ties, and the models to try on them."""

import numpy as np
from hypothesis import strategies as st

from xl_mrs import Table
from xl_mrs.dea.frontiers import ALL_EARLIER, Partition, PeerRule
from xl_mrs.dea.models import MODELS

RETURNS_TO_SCALE = ("vrs", "crs", "nirs", "ndrs")
PAPERS_MODELS = ("radial", "additive", "ram", "erm", "russell")
MEASURES = [f"{name} {side or ''}".strip() for name in PAPERS_MODELS for side in MODELS[name].orientations]
LINEAR = [measure for measure in MEASURES if measure != "russell"]


def models(measures=MEASURES):
    return st.tuples(st.sampled_from(measures), st.sampled_from(RETURNS_TO_SCALE)).map(" ".join)


@st.composite
def tables(draw, *, zeros=True, most=8):
    random = np.random.default_rng(draw(st.integers(0, 2**32)))
    units, least = random.integers(2, most + 1), draw(st.sampled_from([1, 0] if zeros else [1]))
    inputs, outputs = (random.integers(least, 5, (units, random.integers(1, 4))) for _ in range(2))
    for side in (inputs, outputs):
        side[:, 0] += ~side.any(axis=1)
    return Table(inputs, outputs)


def remade(table, values, names=None):
    inputs = len(table.input_names)
    return Table(values[:, :inputs], values[:, inputs:], names)


def tied(seed, units=6, *, least=1, bad=False, fixed=False, priced=False, linked=False, grouped=False, periods=0):
    """A table of small whole numbers, with x1, x2, y1, y2 and the columns asked for.

    The seed is any text. A panel's rows are shuffled, and one of them is missing.
    """
    random = np.random.default_rng(list(str(seed).encode()))
    rows = [(f"U{unit}", 2001 + period) for unit in range(units) for period in range(periods or 1)]
    names, period = zip(*(random.permutation(rows)[1:].tolist() if periods else rows), strict=True)

    def numbers(columns, least=least):
        values = random.integers(least, 5, (len(names), columns))
        values[:, 0] += ~values[:, :2].any(axis=1)
        return values

    return Table(
        numbers(2 + fixed),
        numbers(2 + fixed),
        names,
        bad={"b1": random.integers(least, 4, len(names))} if bad else None,
        fixed=["x3", "y3"] if fixed else None,
        prices=dict(zip(("x1", "x2", "y1", "y2"), 1 + numbers(4, 1).T // 3, strict=True)) if priced else None,
        links=numbers(2) if linked else None,
        group=random.choice(["North", "South"], len(names)) if grouped else None,
        period=period if periods else None,
    )


def changed(table, rows=None, values=None, prices=None):
    """A table with the same roles, and with other values, other prices, or its rows in another order."""
    rows = np.arange(len(table)) if rows is None else rows
    values, inputs = (table.values if values is None else values)[rows], len(table.input_names)
    return Table(
        values[:, :inputs],
        values[:, inputs:],
        [table.names[row].split()[0] for row in rows],
        output_names=table.output_names,
        bad=table.bad,
        fixed=table.fixed,
        prices={name: column[rows] for name, column in (prices or table.prices).items()},
        links={name: column[rows] for name, column in table.links.items()},
        group=table.group and [table.group[row] for row in rows],
        period=table.period and [table.period[row] for row in rows],
    )


def order_the_groups(patch):
    """Make a unit's peers come from its own group and those before it, by a change to the rule alone."""
    plain = PeerRule.of.__func__

    def nested(cls, table, settings):
        own_group = Partition.of_groups(table)
        return plain(cls, table, settings).parted_by(
            Partition("group", own_group.labels, own_group.of_row, ALL_EARLIER)
        )

    patch.setattr(PeerRule, "of", classmethod(nested))


def two_equal_periods(rows=slice(None)):
    one = tied("all", 12, linked=True)
    group, names = np.arange(12)[rows] % 3, list(np.array(one.names)[rows])
    twice = {name: np.tile(values[rows], 2) for name, values in one.links.items()}
    inputs, outputs = (np.tile(values[rows], (2, 1)) for values in (one.inputs, one.outputs))
    return Table(inputs, outputs, names * 2, period=np.repeat([1, 2], len(names)), group=np.tile(group, 2), links=twice)
