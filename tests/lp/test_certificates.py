"""The proof must accept a true claim and nothing else. No solver made the claims here."""

from dataclasses import replace

import numpy as np
import pytest

from tests.dea.cases import table
from xl_mrs.dea.models import radial
from xl_mrs.dea.solving.formulation import formulate
from xl_mrs.dea.technology import Technology
from xl_mrs.lp.batch import Solutions
from xl_mrs.lp.certificates import is_feasible, is_infeasible, is_maximal, is_optimal


def program(unit, data=None, left_out=0):
    """BCC input on the paper's example. Units are numbered from 1, as there."""
    example = table("paper_example")
    technology = Technology(example.values if data is None else np.array(data, float), example.roles, "vrs")
    points = replace(technology.units(np.array([unit - 1])), left_out=np.array([left_out - 1]))
    return formulate(radial.formulate(technology.point(points.values), "input"), points, technology).batch


def claim(theta, lambdas, v, u, u0, slacks=(0, 0)):
    values = np.array([[*slacks, theta, *lambdas.values()]], float)
    return Solutions(values, np.array([[*lambdas]]) - 1, np.array([[-v, -u, u0]], float), np.zeros(1, bool))


def proves(unit, theta, lambdas, v, u, u0, data=None, left_out=0):
    return is_maximal(program(unit, data, left_out), claim(theta, lambdas, v, u, u0))[0]


FACET = {"v": 0.2, "u": 0.2, "u0": -0.2}  # y = x + 1, through DMU2, DMU3 and DMU4, scaled for DMU6


def test_the_true_sets_are_accepted():
    assert proves(6, 0.6, {2: 0.25, 3: 0.5, 4: 0.25}, **FACET)
    assert proves(7, 0.5, {2: 1}, v=0.25, u=0.2, u0=-0.1)


@pytest.mark.parametrize("lambdas", [{3: 1}, {2: 0.5, 4: 0.5}, {2: 0.5, 3: 0, 4: 0.5}, {2: 0.5, 3: 1e-13, 4: 0.5}])
def test_a_set_with_a_peer_missing_is_rejected(lambdas):
    assert not proves(6, 0.6, lambdas, **FACET)


def test_weights_that_pass_through_a_unit_outside_the_set_are_rejected():
    assert not proves(7, 0.5, {2: 1}, v=0.25, u=0.25, u0=-0.25)


@pytest.mark.parametrize("part", [0.1, 1e-6, 1e-10, 1e-14])
def test_a_set_with_a_false_peer_is_rejected(part):
    # A feasible mix with DMU1 in it, and the θ that it reaches.
    lambdas = {1: part, 2: 0.25 - 2 * part, 3: 0.5, 4: 0.25 + part}
    x, y = np.array([*lambdas.values()]) @ table("paper_example").values[:4]
    assert (sum(lambdas.values()), y) == pytest.approx((1, 4), abs=1e-15)
    assert not proves(6, x / 5, lambdas, **FACET)


def test_a_unit_on_the_hyperplane_that_no_optimum_uses_is_rejected():
    # The facet touches DMU3 and DMU4, but only DMU2 is a peer of DMU7.
    assert not proves(7, 0.5, {2: 1, 3: 1e-15, 4: 1e-15}, v=0.25, u=0.25, u0=-0.25)


def test_a_unit_that_misses_the_hyperplane_by_a_hair_is_rejected():
    data = table("paper_example").values.copy()
    data[2, 0] += 1e-9
    assert not proves(6, 0.6 + 1e-10, {2: 0.25, 3: 0.5, 4: 0.25}, **FACET, data=data)


@pytest.mark.parametrize(
    "change", [{"theta": 0.59}, {"lambdas": {2: 0.3, 3: 0.5, 4: 0.2}}, {"lambdas": {2: -1, 3: 3, 4: -1}}, {"v": 0.21}]
)
def test_a_claim_that_does_not_add_up_is_rejected(change):
    assert not proves(6, **{"theta": 0.6, "lambdas": {2: 0.25, 3: 0.5, 4: 0.25}, **FACET} | change)


def test_a_claim_that_uses_the_unit_left_out_is_rejected():
    assert not proves(6, 0.6, {2: 0.25, 3: 0.5, 4: 0.25}, **FACET, left_out=3)
    assert not is_optimal(program(6, left_out=3), claim(0.6, {3: 1}, **FACET))[0]
    assert proves(6, 0.6, {2: 0.5, 4: 0.5}, **FACET, left_out=3)


def test_one_optimum_is_accepted_as_optimal():
    assert is_optimal(program(6), claim(0.6, {3: 1}, **FACET))[0]


def test_weights_with_a_unit_beyond_them_prove_no_optimum():
    # DMU6 as its own peer is feasible, and complementary with a line through it. But DMU3 lies above that line.
    assert not is_optimal(program(6), claim(1, {6: 1}, v=0.2, u=0.2, u0=0.2))[0]


def test_a_negative_weight_proves_no_optimum():
    # Every unit lies on or above this line, but its output weight is below zero.
    data = [[1, 1], [2, 0.5], [4, 1]]
    assert not is_optimal(program(3, data), claim(0.25, {1: 1}, v=0.25, u=-0.1, u0=0.35))[0]
    assert is_optimal(program(3, data), claim(0.25, {1: 1}, v=0.25, u=0.1, u0=0.15))[0]


def test_a_solution_off_the_hyperplane_is_not_optimal():
    assert not is_optimal(program(6), claim(1, {6: 1}, **FACET))[0]
    assert not is_optimal(program(6), claim(0.8, {3: 1}, **FACET, slacks=(1, 0)))[0]


def test_values_must_meet_the_equations_and_keep_their_signs():
    face = program(6).with_units(np.array([[2]]))
    feasible = [
        is_feasible(face, np.array([values]))[0] for values in ([1, 0, 0.8, 1], [0, 0, 0.8, 1], [-1, 0, 0.4, 1])
    ]
    assert feasible == [True, False, False]


@pytest.mark.parametrize(
    ("left_out", "height", "proven"), [(3, 2, True), (3, 1.9, False), (3, 5, False), (0, 2, False)]
)
def test_no_solution_needs_a_line_between_the_point_and_every_unit(left_out, height, proven):
    batch = program(3, [[1, 1], [2, 2], [4, 5]], left_out)
    assert is_infeasible(batch, np.array([[0, -1, -height]], float))[0] == proven
