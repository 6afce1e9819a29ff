"""Cost, revenue and profit efficiency (Farrell 1957; Färe, Grosskopf and Lovell 1985).

Each unit is valued at its own prices. The slack of a priced variable is free, and the other rows are unchanged.
"""

from collections.abc import Iterator
from functools import partial

import numpy as np

from xl_mrs.cures import WITH_EXCLUDE, cure
from xl_mrs.data.roles import Role, Side
from xl_mrs.data.table import Table
from xl_mrs.dea.models.model import Model, Orientation
from xl_mrs.dea.models.program import Point, Program, total
from xl_mrs.errors import Problem
from xl_mrs.wording import listed, quoted

_TAGS = {"input": "(C)", "output": "(P)"}


def formulate_cost(point: Point, orientation: Orientation) -> Program:
    """Minimise c·Xλ / c·x, where Yλ ≥ y."""
    cost = total((-v.free_slack + v.value) * v.price for v in point.inputs)
    return Program(point, minimise=cost, divided_by=cost.constant)


def formulate_revenue(point: Point, orientation: Orientation) -> Program:
    """Maximise p·Yλ / p·y, where Xλ ≤ x."""
    revenue = total((v.free_slack + v.value) * v.price for v in point.outputs)
    return Program(point, maximise=revenue, divided_by=revenue.constant, inverted=True)


def formulate_profit(point: Point, orientation: Orientation) -> Program:
    """Maximise (p·Yλ − c·Xλ) − (p·y − c·x)."""
    return Program(point, maximise=total(v.free_slack * v.price for v in point.inputs + point.outputs))


def _is_priced(role: Role, sides: tuple[Side, ...]) -> bool:
    return role.side in sides and not role.fixed and not role.undesirable


def _problems(sides: tuple[Side, ...], table: Table, orientation: Orientation, returns: str) -> Iterator[Problem]:
    priced = [i for i, role in enumerate(table.roles) if _is_priced(role, sides)]
    headers = {i: _TAGS[table.roles[i].side] + table.variables[i] for i in priced}
    if not priced:
        yield Problem(f"This model needs an {' or '.join(sides)} that the units control. Mark one.")
    elif lacking := [i for i in priced if table.variables[i] not in table.prices]:
        options = listed(dict.fromkeys(f"{{{table.roles[i].side}_prices}}" for i in lacking))
        yield Problem(
            f"This model needs the price of {listed(quoted(table.variables[i]) for i in lacking)}. Add a column headed "
            f"{listed(quoted(headers[i]) for i in lacking)}, "
            + cure(f"name the columns of prices with {options}, ")
            + "or choose a model without prices, such as bcc."
        )
    else:
        prices = np.column_stack([table.prices[table.variables[i]] for i in priced])
        empty = np.isnan(prices).all(axis=0) & (len(prices) > 1)
        for k in np.flatnonzero(empty).tolist():
            text = f"This {table.axes(headers[priced[k]]).column} has no numbers. Give each unit a price."
            yield table.problem_at(0, headers[priced[k]], text)
        faults = np.argwhere((~np.isfinite(prices) | (prices < 0)) & ~empty).tolist()
        for row, k in faults:
            fault = "negative" if prices[row, k] < 0 else "missing, or no number"
            yield table.problem_at(row, headers[priced[k]], f"The price is {fault}. Give a price of zero or more.")
        if not faults and not empty.any():
            yield from _unpriced_units(table, priced, prices, headers[priced[0]], len(sides) == 1, returns)


def _unpriced_units(
    table: Table, priced: list[int], prices: np.ndarray, header: str, is_ratio: bool, returns: str
) -> Iterator[Problem]:
    """The problems of units whose cost or revenue is zero, or whose zero prices let λ grow at no cost."""
    values, side = table.values[:, priced], table.roles[priced[0]].side
    for row in np.flatnonzero(~((prices * values).any(axis=1) if is_ratio else prices.any(axis=1))).tolist():
        text = (
            f'At its prices, all that "{table.names[row]}" {"uses" if side == "input" else "makes"} is worth nothing. '
            "Correct them, or leave the unit out"
        )
        yield table.problem_at(row, header, text + WITH_EXCLUDE + ".")
    if side == "input" and returns in ("crs", "ndrs") and not values[:, prices.all(axis=0)].any(axis=1).all():
        text = (
            f"With prices of zero, a unit could be copied at no cost under {returns}. Give positive prices, or use vrs."
        )
        yield table.problem_at(int(prices.all(axis=1).argmin()), header, text)


def _notes(sides: tuple[Side, ...], table: Table, orientation: Orientation) -> Iterator[str]:
    roles = zip(table.variables, table.roles, strict=True)
    unread = {name: role for name, role in roles if name in table.prices and not _is_priced(role, sides)}
    if names := listed(quoted(name) for name, role in unread.items() if role.side in sides):
        yield f"The price of {names} is not used: a fixed or undesirable variable only limits the mix."
    if names := listed(quoted(name) for name, role in unread.items() if role.side not in sides):
        yield f"The price of {names} is not used: this model reads only those of the {sides[0]}s."


COST = Model(
    title="Cost efficiency",
    formulate=formulate_cost,
    meanings={
        None: "A score of 0.8 means that {other} makes at least as much for 80% of the cost, at this unit's prices."
    },
    takes_negative=lambda role, orientation: not _is_priced(role, ("input",)),
    problems=partial(_problems, ("input",)),
    notes=partial(_notes, ("input",)),
    technical_model=("radial", "input"),
)
REVENUE = Model(
    title="Revenue efficiency",
    formulate=formulate_revenue,
    meanings={
        None: "A score of 0.8 means that the unit earns 80% of what {other} earns with no more "
        "input, at this unit's prices."
    },
    takes_negative=lambda role, orientation: not _is_priced(role, ("output",)),
    problems=partial(_problems, ("output",)),
    notes=partial(_notes, ("output",)),
    technical_model=("radial", "output"),
)
PROFIT = Model(
    title="Profit forgone",
    formulate=formulate_profit,
    meanings={None: "The score is how much more profit {best} makes, at this unit's prices."},
    best=0.0,
    distance=None,
    returns_to_scale=("vrs", "nirs"),
    takes_negative=lambda role, orientation: True,
    problems=partial(_problems, ("input", "output")),
    notes=partial(_notes, ("input", "output")),
    technical_model=("ram", None),
)
