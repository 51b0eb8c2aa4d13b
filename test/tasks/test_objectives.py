import pickle

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

import robot_kinematics as rk
from robot_kinematics.tasks import Objective, make_objective
from support.differences import gradient
from support.linkages import AWKWARD_CHAINS, awkward_arm, random_state, two_link_urdf
from support.robots import bundled_arm

SPHERES = [(0.3, 0.1, 0.4, 0.1), (-0.2, 0.3, 0.1, 0.0)]
CASES = [
    ("joint_limits", {}),
    ("joint_limits_pnorm", {}),
    ("joint_limits_pnorm", {"p": 2.5}),
    ("manipulability", {}),
    ("manipulability", {"task": "position"}),
    ("obstacles", {"spheres": SPHERES, "influence": 5.0}),
    ("obstacles", {"spheres": SPHERES[0], "influence": 0.4}),
    ("posture", {}),
]


@pytest.mark.parametrize(("name", "options"), CASES)
@given(st.sampled_from(["panda", "scara", *AWKWARD_CHAINS]), st.integers(0, 2**32))
def test_each_gradient_is_the_slope_of_its_cost(name, options, robot, seed):
    arm = awkward_arm(robot) if robot in AWKWARD_CHAINS else bundled_arm(robot)
    objective, q = make_objective(arm, name, gain=3.0, **options), random_state(arm, seed)[0]
    assert_allclose(objective.gradient(q), gradient(objective.cost, q, 1e-6), atol=1e-6)


@pytest.mark.parametrize(("name", "options"), CASES)
def test_objectives_pickle_and_are_finite_at_the_singular_home_and_the_middle(name, options):
    arm = bundled_arm("panda")
    objective = pickle.loads(pickle.dumps(make_objective(arm, name, **options)))
    for q in (np.zeros(7), arm.chain.middle, np.full(7, 1e6)):
        assert np.isfinite([objective.cost(q), *objective.gradient(q)]).all()


def test_joint_limit_costs_measure_the_share_of_each_range():
    arm = bundled_arm("panda")
    q = arm.chain.middle + (arm.upper - arm.lower) * [0.1, -0.4, 0, 0, 0.2, 0, 0]
    assert make_objective(arm, "joint_limits").cost(q) == pytest.approx(0.21)
    assert make_objective(arm, "joint_limits_pnorm", p=2).cost(q) == pytest.approx(0.21**0.5)
    assert make_objective(arm, "joint_limits_pnorm", p=5000).cost(q) == pytest.approx(0.4)


def test_a_continuous_joint_has_no_limit_to_avoid_and_rests_the_short_way_round():
    arm, q = awkward_arm(), np.array([0, 0, 5.0, 0])
    assert not make_objective(arm, "joint_limits").gradient(q).any()
    short = rk.load_arm(arm.robot, "base", "forearm")
    slope = make_objective(short, "posture", rest=[0, 0, 0]).gradient([5.0, 0, 5.0])
    assert_allclose(slope, [5, 0, 5 - 2 * np.pi])


def test_manipulability_of_the_two_link_arm_is_the_textbooks_even_when_stretched():
    objective = make_objective(rk.load_arm(two_link_urdf()), "manipulability", task="position")
    assert objective.cost([0.3, 1.0]) == pytest.approx(-0.7 * 0.4 * np.sin(1.0))
    assert_allclose(np.abs(objective.gradient([0.3, 0.0])), [0, 0.7 * 0.4], atol=1e-12)


def test_an_obstacle_beside_the_middle_of_a_link_counts_only_within_its_influence():
    arm = rk.load_arm(two_link_urdf())
    near = make_objective(arm, "obstacles", spheres=[(0.15, 0, -0.3, 0.1)], influence=0.1)
    assert near.cost([0, 0]) == pytest.approx(0.05**2 / 0.2)
    assert near.cost([0.5, 0]) == 0
    pierced = make_objective(arm, "obstacles", spheres=[(0, 0, -0.3, 0.1)])
    assert np.isfinite(pierced.gradient([0, 0])).all()


def test_the_users_own_objectives_add_to_named_ones():
    class Height(Objective):
        def cost(self, q):
            return arm.fk(q)[2, 3]

    arm = bundled_arm("panda")
    q = random_state(arm)[0]
    exact = make_objective(arm, lambda q: q @ q, gradient=lambda q: 2 * q, gain=0.5)
    total = make_objective(arm, [Height(), exact, lambda q: q[1] ** 3, "posture"], gain=2)
    expected = arm.jacobian(q)[2] + q + 3 * q[1] ** 2 * np.eye(7)[1] + q - arm.chain.middle
    assert_allclose(total.gradient(q), 2 * expected, atol=1e-8)


@pytest.mark.parametrize(
    ("objective", "options", "cause"),
    [
        ("joint_limit", {}, "choose from"),
        ("joint_limits", {"p": 4}, "'p'"),
        ("joint_limits", {"gain": -1}, "gain"),
        ("joint_limits_pnorm", {"p": 0.5}, "at least 1"),
        ("obstacles", {}, "spheres"),
        ("obstacles", {"spheres": [(0, 0, 0, -1)]}, "radius"),
        ("posture", {"rest": [0, 0]}, "rest"),
        (["posture"], {"rest": np.zeros(7)}, "options"),
        (None, {}, "an objective is"),
        (lambda q: np.nan, {}, "cost"),
        (lambda q: 0.0, {"gradient": lambda q: q[:2]}, "gradient"),
        (lambda q: 0.0, {"gradient": 3}, "gradient"),
    ],
)
def test_bad_objectives_are_refused_by_name(objective, options, cause):
    with pytest.raises(rk.InputError, match=cause):
        make_objective(bundled_arm("panda"), objective, **options).gradient(np.zeros(7))
