import gc
import math
import weakref

import numpy as np
import pytest
from numpy.testing import assert_allclose

import robot_kinematics as rk
from robot_kinematics.analysis import analyze_jacobian, near_singularity, redundancy, task_dimension
from support.robots import INDEX, bundled_arm, random_configurations, real_arm, real_names
from support.textbook_arms import cuspidal_shoulder, rx90, rx90_factors, two_link

BENT = np.array([0.3, 0.4, -0.5, 0.6, 1.0, 0.2])
# With D3 = RL4, the wrist is over the base where 2 q2 + q3 is a right angle.
RX90_SINGULAR = {
    "shoulder": np.array([0.3, (np.pi / 2 + 0.5) / 2, -0.5, 0.6, 1.0, 0.2]),
    "elbow": np.array([0.3, 0.4, -np.pi / 2, 0.6, 1.0, 0.2]),
    "wrist": np.array([0.3, 0.4, -0.5, 0.6, 0.0, 0.2]),
}


@pytest.mark.parametrize("name", RX90_SINGULAR)
@pytest.mark.parametrize("offset", [0, 1e-9, -1e-4, 1e-4, 0.03, -0.03])
def test_each_rx90_singularity_is_named(name, offset):
    assert near_singularity(rx90(), RX90_SINGULAR[name] + offset) == name


def test_the_name_is_that_of_the_factor_that_vanishes():
    q = random_configurations(rx90(), 1500)
    factors = {name: np.abs(value) for name, value in rx90_factors(q).items()}
    factors["shoulder"] /= 0.9
    smallest, second = np.sort(list(factors.values()), axis=0)[:2]
    near, far = (smallest < 0.04) & (second > 0.3), smallest > 0.3
    names = np.array(list(factors))[np.argmin(list(factors.values()), axis=0)]
    assert set(names[near]) == set(factors)
    assert [near_singularity(rx90(), row) for row in q[near]] == names[near].tolist()
    assert {near_singularity(rx90(), row) for row in q[far]} == {None}


@pytest.mark.parametrize(
    ("robot", "q", "name"),
    [
        ("ur5e", [0, -1, 1.2, -1.5, 0, 0], "wrist"),
        ("ur5e", [0, -1, 0, -1.5, -1.5, 0], "elbow"),
        ("ur5e", [0, -2.0, 0.9, 1.1, -1.5, 0], "shoulder"),
        ("ur5e", [0, -1, 1.2, -1.5, -1.5, 0], None),
        ("scara", [0.3, 0, 0.2, 0], "elbow"),
        ("scara", [0.3, 1.2, 0.2, 0], None),
        ("panda", [0, -0.785, 0, -2.356, 0, 1.571, 0.785], None),
        ("panda", [0, 0, 0, -1.5, 0, 1.5, 0], None),
    ],
)
def test_bundled_arms(robot, q, name):
    assert near_singularity(bundled_arm(robot), q) == name


def test_a_stretched_seven_joint_arm_is_at_its_elbow_singularity():
    assert near_singularity(real_arm("iiwa14"), [0.2, 0.8, 0.5, 0, 0.4, 1.0, 0]) == "elbow"


def test_the_distance_is_in_radians_and_within_sets_what_is_near():
    q = RX90_SINGULAR["wrist"] + [0, 0, 0, 0, 0.02, 0]
    assert analyze_jacobian(rx90(), q).singularity_distance == pytest.approx(0.02, rel=0.02)
    assert near_singularity(rx90(), q, within=0.01) is None
    assert near_singularity(rx90(), BENT) is None
    assert near_singularity(rx90(), BENT, within=math.inf) in RX90_SINGULAR


@pytest.mark.parametrize("name", RX90_SINGULAR)
def test_a_singularity_loses_one_direction_and_gains_one_self_motion(name):
    q = RX90_SINGULAR[name]
    found, jacobian = analyze_jacobian(rx90(), q), rx90().jacobian(q)
    assert (found.rank, found.task_dimension, found.singularity) == (5, 6, name)
    assert (found.condition_number, found.singularity_distance) == (math.inf, 0)
    assert found.lost_directions.shape == found.null_space.shape == (1, 6)
    assert_allclose(found.lost_directions @ jacobian, 0, atol=1e-12)
    assert_allclose(jacobian @ found.null_space.T, 0, atol=1e-12)


def test_the_lost_directions_are_the_books():
    stretched, overhead = RX90_SINGULAR["elbow"], RX90_SINGULAR["shoulder"]
    outward = rx90().fk(stretched)[:3, 3] / 0.9
    across = [-np.sin(overhead[0]), np.cos(overhead[0]), 0]
    for q, direction in ((stretched, outward), (overhead, across)):
        lost = analyze_jacobian(rx90(), q).lost_directions[0]
        assert abs(lost[:3] @ direction) == pytest.approx(1)


def test_a_regular_configuration():
    found, jacobian = analyze_jacobian(rx90(), BENT), rx90().jacobian(BENT)
    assert (found.rank, found.redundancy, found.singularity) == (6, 0, None)
    assert found.condition_number == pytest.approx(np.linalg.cond(jacobian))
    assert_allclose(np.linalg.norm(found.directions @ jacobian, axis=1), found.singular_values)
    assert len(found.lost_directions) == len(found.null_space) == 0


def test_task_dimension_and_redundancy():
    arms = [two_link(), cuspidal_shoulder(), bundled_arm("scara"), rx90(), bundled_arm("panda")]
    assert [task_dimension(arm) for arm in arms] == [2, 3, 4, 6, 6]
    assert [redundancy(arm) for arm in arms] == [0, 0, 0, 0, 1]
    assert redundancy(bundled_arm("ur5e"), "position") == 3
    assert task_dimension(bundled_arm("scara"), "orientation") == 1


@pytest.mark.parametrize("name", real_names())
def test_a_real_arm_is_mostly_far_from_singularities(name):
    arm = real_arm(name)
    assert task_dimension(arm) == min(INDEX[name]["dof"], 6)
    names = [near_singularity(arm, q) for q in random_configurations(arm, 60)]
    assert names.count(None) >= 35


@pytest.mark.parametrize("function", [near_singularity, analyze_jacobian, redundancy])
def test_a_name_is_not_an_arm(function):
    with pytest.raises(rk.InputError, match="load_arm"):
        function("rx90", BENT)


def test_an_analysed_arm_can_be_freed():
    arm = rk.load_arm("scara")
    near_singularity(arm, np.zeros(4))
    chain = weakref.ref(arm.chain)
    del arm
    gc.collect()
    assert chain() is None


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"q": [0] * 5}, "shape"),
        ({"q": [BENT]}, "shape"),
        ({"q": [np.nan] * 6}, "NaN"),
        ({"q": [1e300] * 6}, "too large"),
        ({"q": None}, "numbers"),
        ({"q": BENT, "task": "twist"}, "task"),
        ({"q": BENT, "task": []}, "task"),
    ],
)
@pytest.mark.parametrize("function", [near_singularity, analyze_jacobian])
def test_bad_input_is_named(function, arguments, cause):
    with pytest.raises(rk.InputError, match=cause):
        function(rx90(), **arguments)
