"""Odd tables, each with a model and the further sheets to ask for. All are invented, and the random ones are seeded."""

from tests.dea.tables import levelled, tied, with_plans
from xl_mrs import Table

LIMITS = "; 1/2 <= x1/x2 <= 2"


def table(rows, **roles):
    """Each row is a name, one input and one output."""
    names, inputs, outputs = zip(*rows, strict=True)
    return Table(inputs, outputs, names, **roles)


def panel(*periods, **roles):
    """Each period maps its units to their input and output."""
    rows = [(name, *values, year) for year, units in enumerate(periods, 2001) for name, values in units.items()]
    return table([row[:3] for row in rows], period=[row[3] for row in rows], **roles)


TWINS = table([("A", 1, 1), ("B", 1, 1), ("C", 2, 1), ("D", 3, 1)], group=list("abab"))
ALL_EFFICIENT = table([("A", 1, 1), ("B", 2, 3), ("C", 4, 4)], prices={"x1": 3, "y1": 1})
ALL_LEVEL = table([(name, 1, 4 if name < "F" else 2) for name in "ABCDEFGHIJ"], group=["a"] * 10)
NOBODY_NEAR = table([("A", 100, 100), ("B", 200, 400), ("C", 400, 500), ("D", 500, 399.9)])
VERY_NEAR = table([("A", 100, 100), ("B", 100, 99.5), ("C", 200, 150), ("D", 200, 146), ("E", 200, 60)])
BEATEN = table([("A", 1, 5), ("B", 2, 4), ("C", 4, 3)], bad={"b1": [1, 9, 5]})
BEATEN_IN_THE_LEAD = table([("A", 1, 5), ("B", 2, 4), ("C", 4, 4), ("D", 3, 1)], bad={"b1": [1, 9, 9, 5]})
BEATEN_AT_A_PRICE = table([("A", 2, 4), ("B", 1, 4)], bad={"b1": [1, 1]}, prices={"x1": 1, "y1": 1, "b1": 1})
LOSSES = table([("A", 1, -1), ("B", 2, 3), ("C", 3, 2)])
IDLE = table([("A", 1, 0), ("B", 2, 3), ("C", 3, 2)])
GROWING = panel(
    {"A": (1, 1), "B": (2, 2), "C": (3, 2)},
    {"A": (1, 1), "B": (2, 4), "C": (3, 2)},
    {"A": (1, 2), "B": (2, 8), "C": (3, 3)},
)
DECLINING = panel({"A": (1, 4), "B": (2, 8)}, {"A": (1, 2), "B": (2, 2)})
STILL = panel({"A": (1, 2), "B": (2, 2)}, {"A": (1, 2), "B": (2, 2)})
ALONE = panel({"A": (1, 1)}, {"A": (1, 2)})
PLANS = table(
    [("A", 2, 2), ("Lean", 1, 2), ("B", 4, 6), ("C", 5, 4), ("Bold", 4, 9), ("Level", 3, 4), ("Lax", 6, 3)],
    no_peer=["Lean", "Bold", "Level", "Lax"],
)
NEXT_YEAR = panel({"A": (1, 1), "B": (2, 3)}, {"A": (1, 2), "B": (2, 3)}, {"A": (1, 4)}, no_peer=["A 2003"])
WIDE = Table([[1] * 9, [2] * 9], [1, 1], ["A", "B"])

CASES = {
    "twins": (TWINS, "radial input crs", "cross"),
    "twins under super": (TWINS, "erm vrs super", ""),
    "all efficient": (ALL_EFFICIENT, "radial input vrs", ""),
    "all efficient, with a profit to gain": (ALL_EFFICIENT, "profit vrs", ""),
    "no solution": (ALL_EFFICIENT, "radial input vrs super", ""),
    "ties at every end": (ALL_LEVEL, "radial output crs", "cross"),
    "one unit": (table([("A", 1, 1)]), "radial input vrs", ""),
    "nobody near": (NOBODY_NEAR, "radial input vrs", ""),
    "very near": (VERY_NEAR, "radial output vrs", ""),
    "a target that is beaten": (BEATEN, "radial input vrs weak", ""),
    "beaten, with no solution": (BEATEN, "radial input vrs weak super", ""),
    "beaten, with a lead": (BEATEN_IN_THE_LEAD, "radial input vrs weak super", ""),
    "a loss": (LOSSES, "radial input vrs", ""),
    "no output": (IDLE, "ram vrs", ""),
    "no output, under constant returns": (IDLE, "radial input crs", ""),
    "a period with no output": (panel({"A": (1, 1), "B": (2, 3)}, {"A": (1, 0), "B": (2, 3)}), "radial input crs", ""),
    "an output in proportion": (table([(f"U{k}", k, 3 * k) for k in range(1, 6)]), "radial input crs", ""),
    "one group, kept separate": (ALL_LEVEL, "radial input vrs separate", ""),
    "separate": (levelled(tied("separate", 12, linked=True)), "radial input crs separate", "cross"),
    "nested": (levelled(tied("nested", 9)), "erm vrs nested", ""),
    "nested over time": (levelled(tied("time", 6, periods=2)), "radial output crs sequential nested", "cross window"),
    "plans": (PLANS, "radial input vrs", ""),
    "plans in every analysis": (with_plans(tied("plans", 12, linked=True)), "radial input crs", "cross bootstrap"),
    "plans under weak": (with_plans(tied("weak", 8, bad=True)), "ddf vrs weak", ""),
    "one year, and plans": (
        panel({"A": (1, 1), "B": (2, 3)}, {"A": (1, 4)}, no_peer=["A 2002"]),
        "radial input crs global",
        "",
    ),
    "a unit that moves": (
        panel(*[{"A": (2, 2), "B": (3, 6), "C": (4, 4)}] * 2, group=list("121221")),
        "radial input crs separate",
        "",
    ),
    "a year with no output": (panel({"A": (1, 1), "B": (2, 3)}, {"A": (1, 0), "B": (2, 0)}), "radial input crs", ""),
    "a year of plans": (NEXT_YEAR, "radial input crs global", ""),
    "a constant column": (ALL_LEVEL, "ram vrs", ""),
    "prices that are not read": (BEATEN_AT_A_PRICE, "revenue fdh", ""),
    "many variables": (WIDE, "radial input crs", ""),
    "growing": (GROWING, "radial output crs", "window"),
    "changes with no solution": (GROWING, "radial input vrs", ""),
    "a panel under super": (GROWING, "radial input vrs super sequential", "window"),
    "declining": (DECLINING, "radial output crs global", ""),
    "still": (STILL, "ddf crs", ""),
    "one unit over time": (ALONE, "radial input crs", ""),
    **{
        f"{model}, seed {seed}": (tied(f"{model} {seed}", **columns), model, asked)
        for seed in range(2)
        for model, columns, asked in [
            ("radial input vrs", {"grouped": True, "units": 9}, "bootstrap"),
            ("radial input crs", {"linked": True, "grouped": True, "periods": 3, "units": 6}, "cross bootstrap"),
            ("radial output vrs", {"fixed": True, "bad": True}, ""),
            ("radial output crs super", {"grouped": True}, ""),
            ("radial input vrs super", {"grouped": True}, ""),
            ("radial input fdh", {}, ""),
            ("radial input crs" + LIMITS, {}, ""),
            ("radial input vrs weak", {}, ""),
            ("erm vrs super", {"bad": True}, ""),
            ("erm input crs weak super", {"bad": True}, ""),
            ("erm output vrs", {"least": 0}, ""),
            ("erm crs weak", {"least": 0, "bad": True}, ""),
            ("ddf vrs weak", {"bad": True}, ""),
            ("ddf input vrs super", {}, ""),
            ("ddf output crs weak super", {"bad": True, "periods": 2, "units": 4}, ""),
            ("additive nirs", {"periods": 2, "units": 4}, ""),
            ("ram vrs", {"grouped": True}, ""),
            ("cost fdh global", {"priced": True, "periods": 2, "units": 4}, ""),
            ("cost vrs", {"priced": True}, ""),
            ("revenue crs", {"priced": True, "bad": True}, ""),
            ("profit vrs", {"priced": True}, ""),
        ]
    },
}
