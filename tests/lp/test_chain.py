"""The method and the solver that were asked for do the work, and their failures never reach an answer unmarked."""

import shutil
import tempfile

import numpy as np
import pytest

from tests.dea.cases import answers, table
from xl_mrs import MrsError, analyze
from xl_mrs.dea.reference_sets import milps
from xl_mrs.dea.solving import assess
from xl_mrs.lp import solvers
from xl_mrs.lp.solvers import cbc, simplex

PEERS_OF_E = ("A", "B", "C", "D")


@pytest.fixture
def calls(monkeypatch):
    """The solver's name, and whether the problem had whole variables, for each call of HiGHS or CBC."""
    heard, load = set(), solvers.load

    def listening(name):
        def run(problems, time_limit):
            heard.update((name, bool(problem.integer.any())) for problem in problems)
            return load(name).run(problems, time_limit)

        return load(name)._replace(run=run)

    monkeypatch.setattr(solvers, "load", listening)
    return heard


def spoil_the_simplex(monkeypatch, spoil):
    spoiled = solvers.SIMPLEX._replace(solve=lambda batch, start=None: spoil(simplex.solve(batch, start)))
    monkeypatch.setattr(solvers, "SIMPLEX", spoiled)


@pytest.mark.parametrize("solver", ["highs", "cbc"])
@pytest.mark.parametrize("method", ["primal-milp", "dual-milp"])
def test_a_milp_runs_on_the_solver_named(calls, monkeypatch, method, solver):
    monkeypatch.setattr(solvers, "SIMPLEX", None)
    assert analyze(table("four_on_a_line"), "bcc", method, solver)["E"].mrs == PEERS_OF_E
    assert calls == {(solver, True), (solver, False)}


def test_the_lp_procedure_runs_on_cbc_when_asked(calls, monkeypatch):
    monkeypatch.setattr(solvers, "SIMPLEX", None)
    assert analyze(table("four_on_a_line"), "bcc cbc")["E"].mrs == PEERS_OF_E
    assert calls == {("cbc", False)}


@pytest.mark.parametrize(
    "spoil",
    [
        lambda found: found._replace(values=found.values * 1.001),
        lambda found: found._replace(duals=found.duals * [1.001, *[1] * (found.duals.shape[1] - 1)]),
        lambda found: found._replace(values=0 * found.values, duals=0 * found.duals),
    ],
    ids=["values", "duals", "nothing found"],
)
@pytest.mark.parametrize("model", ["radial input vrs", "additive vrs", "erm crs", "russell vrs"])
def test_what_the_batch_simplex_gets_wrong_is_solved_again(calls, monkeypatch, spoil, model):
    spoil_the_simplex(monkeypatch, spoil)
    result = analyze(table("four_on_a_line"), model)
    assert calls == ({("highs", False)} if "russell" in model else set())
    for unit, due in zip(result, answers("four_on_a_line")[model].values(), strict=True):
        assert (unit.proven, list(unit.mrs), unit.score) == (True, due["mrs"], pytest.approx(due["score"]))


def test_what_nothing_can_prove_is_marked(monkeypatch):
    monkeypatch.setattr(assess, "is_maximal", lambda programs, pair, **_: np.zeros(len(programs), bool))
    result = analyze(table("four_on_a_line"))
    assert not any(unit.proven for unit in result)
    assert result.notes[-1].startswith("Unproven: A, B, C, D, E.")
    assert "A, B, C, D (unproven)" in str(result)
    assert "(unproven)" in repr(result["E"])


@pytest.mark.parametrize("method", ["primal-milp", "dual-milp"])
def test_peers_that_the_big_m_loses_are_restored_with_a_note(monkeypatch, method):
    monkeypatch.setattr(milps, "BIG_M", 1e-9)
    result = analyze(table("ratings_1_to_5"), "bcc", method, "highs")
    assert [list(unit.mrs) for unit in result] == [a["mrs"] for a in answers("ratings_1_to_5")[result.model].values()]
    assert any("MILP gave a wrong set" in note for note in result.notes)


@pytest.mark.parametrize("solver", ["highs", "cbc"])
@pytest.mark.parametrize("method", ["primal-milp", "dual-milp"])
def test_a_milp_says_when_its_time_is_up(method, solver):
    result = analyze(table("flat_facet"), "bcc", method, solver, time_limit=1e-9)
    assert any("reached its time limit of 1e-09 s" in note for note in result.notes)
    assert [list(unit.mrs) for unit in result] == [a["mrs"] for a in answers("flat_facet")[result.model].values()]


@pytest.fixture
def bundled_cbc(monkeypatch):
    """Where the bundled CBC is, once PuLP has been made to look elsewhere."""
    path = cbc.pulp.PULP_CBC_CMD.pulp_cbc_path
    monkeypatch.setattr(cbc.pulp.PULP_CBC_CMD, "pulp_cbc_path", "no-such-cbc")
    cbc.backend.cache_clear()
    yield path
    cbc.backend.cache_clear()


def test_a_cbc_on_the_path_serves_where_the_bundled_one_cannot(bundled_cbc, monkeypatch, tmp_path):
    folder = tmp_path / "a b & ü"
    folder.mkdir()
    shutil.copy(bundled_cbc, folder)
    monkeypatch.setenv("PATH", str(folder))
    monkeypatch.setattr(tempfile, "tempdir", str(folder))
    result = analyze(table("four_on_a_line"), "primal-milp")
    assert result["E"].mrs == PEERS_OF_E
    assert not any("LP procedure" in note for note in result.notes)


def test_no_cbc_at_all_gets_a_cure(bundled_cbc, monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(MrsError, match='Choose the solver "highs"'):
        analyze(table("four_on_a_line"), "cbc")
