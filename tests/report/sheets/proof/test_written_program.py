"""The proof is made from each model's own program, so it holds for every model, and for one that is new."""

import pytest

from tests.calc.office import needs_calc
from tests.report.books import (
    VERDICT,
    assert_as_stored,
    assert_proof_holds,
    badly_scaled,
    below,
    beside,
    edit,
    every_role,
    invented,
    nudged,
    report,
    text,
    values,
)
from xl_mrs import analyze, write_report
from xl_mrs.dea.models import MODELS
from xl_mrs.dea.models.model import Model
from xl_mrs.dea.models.program import Program, total, where

LIMITS = "; 0.5 <= Staff/Rent <= 2; Loans/Accounts <= 1.5"
# Each of the returns to scale, the frontiers and the other words changes the same formulas under every model.
ON_HARD_NUMBERS = ["radial input vrs", "additive nirs", "erm output ndrs", "russell crs", "erm fdh super"]
ON_EVERY_ROLE = [
    *("radial output vrs super sequential", "erm crs super", "ram sequential", "ddf output crs weak"),
    *("ddf super global" + LIMITS, "cost crs", "revenue weak", "profit nirs", "russell fdh weak global"),
]


def assert_true_until_spoiled(recalculate, path, others):
    card, proof = recalculate(path)
    assert_as_stored(path, (card, proof))
    book, unit = values(path), beside(card, "Unit")
    assert beside(proof, VERDICT) == 1
    assert_proof_holds(recalculate, path, [other for other in others if other != unit])

    peer = below(card, "Peer", 1)[0][0]
    spoiled = [
        edit(book, "Scores", unit, "Score", lambda score: nudged(score) + 1e-7),
        edit(book, "Peers", unit, "λ", nudged, peer),
    ]
    if "Weights" in book:
        spoiled.append(
            edit(book, "Weights", unit, "Constant (u0)", lambda u0: u0 + 1e-6 * max(beside(card, "Score"), 1, abs(u0)))
        )
    for change in spoiled:
        assert beside(recalculate(path, unit, [change])[1], VERDICT) == 0, change


@needs_calc
@pytest.mark.parametrize("model", ON_HARD_NUMBERS + ON_EVERY_ROLE)
def test_the_proof_is_as_stored_and_true_until_a_cell_is_spoiled(recalculate, tmp_path, model):
    table = badly_scaled() if model in ON_HARD_NUMBERS else every_role()
    write_report(result := analyze(table, model), path := tmp_path / "report.xlsx")
    scored = [unit for unit in result if unit.score is not None]
    with_zeros = [unit.name for unit in scored if not all(unit.actual.values())]
    ends = [choose(scored, key=lambda unit: unit.score).name for choose in (min, max)]
    assert_true_until_spoiled(recalculate, path, dict.fromkeys([*with_zeros[:1], *with_zeros[-1:], *ends]))


def test_every_model_is_tried_above():
    assert {model.split()[0] for model in ON_HARD_NUMBERS + ON_EVERY_ROLE} == set(MODELS)


def formulate_invented(point, orientation):
    """A factor for the first input and another for the rest, over one more than the outputs' weighted slacks."""
    first, rest = point.unknown("first"), point.unknown("rest")
    moves = {v: (rest if v.position else first) * v.value for v in point.inputs}
    gains = total(
        v.slack / where(v.value >= 3, v.value * 2, v.column.range + v.column.least_positive) for v in point.outputs
    )
    return Program(point, minimise=(first + rest * 3) / 4, divided_by=1 + gains, moves=moves)


@needs_calc
@pytest.mark.parametrize("returns", ["vrs", "fdh"])
def test_a_new_model_needs_no_edit_in_the_report(recalculate, tmp_path, monkeypatch, returns):
    meaning = "1 is best. This is invented."
    monkeypatch.setitem(MODELS, "new", Model(title="New", formulate=formulate_invented, meanings={None: meaning}))
    path = report(tmp_path, table := invented("plain_ties"), f"new {returns}")
    assert meaning in text(values(path)["Summary"].values)
    assert_true_until_spoiled(recalculate, path, table.names[:4])
