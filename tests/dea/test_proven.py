"""`proven` rests on every part of an answer. Each test spoils one part, in floats and in fractions alike."""

import numpy as np
import pytest

from xl_mrs import Table, analyze, groups, malmquist, window
from xl_mrs.dea.solving import assess, targets
from xl_mrs.dea.technology import Points

# C projects onto A, and has slack. D projects onto B.
TABLE = Table([[1, 4], [4, 1], [2, 12], [8, 2]], [1] * 4, list("ABCD"))


def unproven(result):
    names = [unit.name for unit in result if not unit.proven]
    assert any(note.startswith(f"Unproven: {', '.join(names)}.") for note in result.notes) == bool(names)
    return names


@pytest.fixture
def doubt(monkeypatch):
    """A function that makes the proof fail for the point with given inputs, wherever that point is assessed."""

    def fail_for(inputs):
        find = assess.find_targets

        def spoiled(*given, **options):
            (points,) = (each for each in given if isinstance(each, Points))
            found, proven = find(*given, **options)
            return found, proven & (points.values[:, :2] != inputs).any(axis=1)

        monkeypatch.setattr(assess, "find_targets", spoiled)

    return fail_for


def test_a_target_that_fails_its_check_leaves_the_unit_unproven(doubt):
    assert unproven(analyze(TABLE, "ccr")) == []
    doubt([8, 2])
    assert unproven(analyze(TABLE, "ccr")) == ["D"]


def test_a_target_that_is_no_solution_fails_its_check(monkeypatch):
    # Under vrs the last unit can lean on either of the others, so its target takes a program of its own.
    table, solve = Table([1, 1, 2], [2, 3, 1]), targets.maximise_slacks
    assert unproven(analyze(table)) == []
    monkeypatch.setattr(targets, "maximise_slacks", lambda *given: (2 * solve(*given)[0], np.True_))
    assert "3" in unproven(analyze(table))


@pytest.mark.parametrize("model", ["ccr", "ddf input crs", "ccr weak"])
def test_a_unit_is_unproven_if_a_peer_is(doubt, model):
    doubt([1, 4])
    assert unproven(analyze(TABLE, model)) == ["A", "C"]


@pytest.mark.parametrize(
    ("analysis", "flags"),
    [(malmquist, [False, True]), (groups, [False, True, True, True]), (window, [False, True, True, True])],
)
def test_an_analysis_marks_the_rows_that_rest_on_an_unproven_answer(doubt, analysis, flags):
    table = Table(TABLE.inputs[::-1], TABLE.outputs, list("PPQQ"), period=[1, 2, 1, 2], group=["N"] * 4)
    doubt([8, 2])
    found = analysis(table, "ccr", **{"width": 2} if analysis is window else {})
    assert found.column("proven") == flags
    assert found.notes[-1].startswith("Unproven: P")
