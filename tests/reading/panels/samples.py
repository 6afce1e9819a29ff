"""One invented panel, as an ordinary table and in the shapes in which people keep it."""

import random

from tests.reading.samples import read

ROLES = {"inputs": "Staff, Rent", "outputs": "Sales"}
VARIABLES = ["Staff", "Rent", "Sales"]
SHOPS = ["Alder", "Birch", "Cedar", "Elm", "Fir", "Hazel"]
YEARS = [2021, 2022, 2023]
AREAS = dict(zip(SHOPS, ["North", "South"] * 3, strict=True))
_random = random.Random(23)
VALUES = {(s, y, v): float(_random.randint(20, 90)) for s in SHOPS for y in YEARS for v in VARIABLES}


def ordinary(**options):
    rows = [[s, y, AREAS[s], *(VALUES[s, y, v] for v in VARIABLES)] for y in YEARS for s in SHOPS]
    return read([["Shop", "Year", "Area", *VARIABLES], *rows], **ROLES | options)


def of_year(year, variables=VARIABLES):
    return [["Shop", "Area", *variables], *([s, AREAS[s], *(VALUES[s, year, v] for v in variables)] for s in SHOPS)]


def of_variable(variable, spelling="{}", years=YEARS):
    header = ["Shop", "Area", *map(spelling.format, years)]
    return [header, *([s, AREAS[s], *(VALUES[s, y, variable] for y in years)] for s in SHOPS)]


def side_by_side(spelling="{v} {y}", years=YEARS):
    pairs = [(v, y) for v in VARIABLES for y in years]
    header = ["Shop", "Area", *(spelling.format(v=v, y=y) for v, y in pairs)]
    return [header, *([s, AREAS[s], *(VALUES[s, y, v] for v, y in pairs)] for s in SHOPS)]


def long_form():
    return [["Shop", "Area", "Year", "Item", "Amount"], *([s, AREAS[s], y, v, x] for (s, y, v), x in VALUES.items())]


def world_bank():
    header = ["Country Name", "Area", "Country Code", "Series Name", "Series Code", *(f"{y} [YR{y}]" for y in YEARS)]
    rows = [
        [s, AREAS[s], s[:3].upper(), v, f"X.{v[:2].upper()}", *(VALUES[s, y, v] for y in YEARS)]
        for s in SHOPS
        for v in VARIABLES
    ]
    return [header, *rows, [], [], ["Data from database: Invented Indicators"], ["Last Updated: 01/02/2024"]]


def as_yearbook(rows, title):
    """With a title, a line of units, a total that is a little out, and a source."""
    total = [1.003 * sum(column) for column in zip(*(row[2:] for row in rows[1:]), strict=True)]
    return [[title], [None, None, "单位：万元"], rows[0], ["全  国", None, *total], [], *rows[1:], ["资料来源：虚构。"]]


def assert_same(table, due=None):
    due = due or ordinary()
    assert (table.names, table.variables, table.roles) == (due.names, due.variables, due.roles)
    assert (table.values.tolist(), table.group) == (due.values.tolist(), due.group)
    assert table.panel.periods == due.panel.periods
