"""Each inverse against the property that defines it."""

import pickle

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

import robot_kinematics as rk
from robot_kinematics.control import Inverse, wrist_weights
from support.robots import bundled_arm, home

DAMPED = ["damped", "manipulability_damped", "singular_value_damped"]


@st.composite
def problems(draw):
    """A Jacobian of any shape and rank, and a generator for whatever else a test needs."""
    rows, columns = draw(st.integers(1, 7)), draw(st.integers(1, 8))
    rank = draw(st.integers(0, min(rows, columns)))
    random = np.random.default_rng(draw(st.integers(0, 2**32)))
    return with_singular_values(random.uniform(0.05, 2, rank), rows, columns, random), random


def with_singular_values(values, rows=6, columns=6, random=None):
    random = random or np.random.default_rng(0)
    left, right = (np.linalg.qr(random.normal(size=(n, n)))[0] for n in (rows, columns))
    return (left[:, : len(values)] * values) @ right[: len(values)]


def positive_definite(size, random):
    root = random.normal(size=(size, size))
    return root @ root.T + 0.5 * np.eye(size)


def test_the_exact_inverse_is_exact_or_refuses():
    arm, exact = bundled_arm("rx90"), Inverse("exact")
    jacobian = arm.jacobian(home(arm))
    assert_allclose(exact(jacobian) @ jacobian, np.eye(6), atol=1e-13)
    with pytest.raises(rk.InputError, match="singular"):
        exact(arm.jacobian(np.zeros(6)))
    with pytest.raises(rk.InputError, match="3x6"):
        exact(jacobian[:3])


@given(problems())
def test_the_pseudoinverse_meets_penroses_conditions(problem):
    jacobian = problem[0]
    inverse = Inverse("pseudoinverse")(jacobian)
    assert_allclose(jacobian @ inverse @ jacobian, jacobian, atol=1e-10)
    assert_allclose(inverse @ jacobian @ inverse, inverse, atol=1e-10)
    for product in (jacobian @ inverse, inverse @ jacobian):
        assert_allclose(product, product.T, atol=1e-10)


@given(problems())
def test_no_self_motion_lowers_the_weighted_inverses_cost(problem):
    jacobian, random = problem
    metric = positive_definite(jacobian.shape[1], random)
    inverse = Inverse("weighted", joint_weights=metric)(jacobian)
    plain = np.linalg.pinv(jacobian, 1e-10)
    assert_allclose(jacobian @ inverse, jacobian @ plain, atol=1e-9)
    self_motions = np.eye(len(metric)) - plain @ jacobian
    assert_allclose(self_motions @ metric @ inverse, 0, atol=1e-8)


def test_a_heavy_joint_moves_less():
    assert_allclose(Inverse("weighted", joint_weights=[1, 3])([[1, 1]]), [[0.75], [0.25]])


@given(problems())
def test_the_transpose_never_moves_against_the_command(problem):
    jacobian, random = problem
    inverse, wanted = Inverse("transpose")(jacobian), random.normal(size=len(jacobian))
    assert_allclose(inverse, jacobian.T, atol=0)
    assert wanted @ jacobian @ inverse @ wanted >= -1e-15


@given(problems())
def test_damping_solves_the_weighted_normal_equations(problem):
    jacobian, random = problem
    rows, columns = jacobian.shape
    metric, weights = positive_definite(columns, random), positive_definite(rows, random)
    inverse = Inverse("damped", damping=0.3, joint_weights=metric)(jacobian, weights)
    pulled = jacobian.T @ weights.T @ weights
    assert_allclose((pulled @ jacobian + 0.09 * metric) @ inverse, pulled, atol=1e-8)


@pytest.mark.parametrize(
    ("method", "squared_damping"),
    [
        ("damped", lambda smallest: 0.01),
        ("manipulability_damped", lambda smallest: 0.01 * max(1 - 2 * smallest / 0.08, 0) ** 2),
        ("singular_value_damped", lambda smallest: 0.01 * max(1 - (smallest / 0.08) ** 2, 0)),
    ],
)
@pytest.mark.parametrize("smallest", [0, 1e-7, 0.01, 0.039, 0.041, 0.079, 0.081, 0.5])
def test_each_damping_law(method, squared_damping, smallest):
    jacobian = with_singular_values([2, 1, 1, 1, 1, smallest], columns=7)
    expected = jacobian.T @ np.linalg.inv(
        jacobian @ jacobian.T + squared_damping(smallest) * np.eye(6)
    )
    assert_allclose(Inverse(method, damping=0.1, threshold=0.08)(jacobian), expected, atol=1e-9)


@pytest.mark.parametrize("method", DAMPED)
def test_damped_speeds_are_bounded_and_continuous_through_a_stretched_elbow(method):
    arm, inverse = bundled_arm("ur5e"), pickle.loads(pickle.dumps(Inverse(method)))
    path = np.tile(home(arm), (801, 1))
    path[:, 2] = np.linspace(-0.4, 0.4, 801)
    speeds = np.array([inverse(jacobian) @ np.full(6, 6**-0.5) for jacobian in arm.jacobian(path)])
    assert np.linalg.norm(speeds, axis=1).max() < 50
    assert np.abs(np.diff(speeds, axis=0)).max() < 0.5


def test_a_low_task_weight_takes_the_error():
    jacobian, wanted = np.array([[1.0], [1.0]]), np.array([1.0, 0.0])
    assert Inverse("pseudoinverse")(jacobian) @ wanted == pytest.approx(0.5)
    assert Inverse("pseudoinverse")(jacobian, [1, 0.1]) @ wanted == pytest.approx(1 / 1.01)


def test_wrist_weights_trade_the_impossible_turn_for_the_tools_position():
    arm = bundled_arm("rx90")
    q = home(arm)
    assert_allclose(wrist_weights(arm.jacobian(q)), np.eye(6), atol=0)
    q[3:5] = 0.7, 0.0
    jacobian = arm.jacobian(q)
    lost = np.concatenate([np.zeros(3), np.cross(jacobian[3:, 3], jacobian[3:, 4])])
    assert_allclose(lost @ jacobian[:, 3:], 0, atol=1e-12)
    weights = wrist_weights(jacobian)
    assert_allclose(weights, np.eye(6) - 0.9 * np.outer(lost, lost), atol=1e-12)
    plain, weighted = (jacobian[:3] @ Inverse()(jacobian, w) @ lost for w in (None, weights))
    assert np.linalg.norm(weighted) < 0.1 * np.linalg.norm(plain)


@pytest.mark.parametrize(
    ("cause", "call"),
    [
        ("choose from", lambda: Inverse("dls")),
        ("needs joint_weights", lambda: Inverse("weighted")),
        ("damping", lambda: Inverse(damping=0)),
        ("threshold", lambda: Inverse(threshold=np.nan)),
        ("positive", lambda: Inverse(joint_weights=[1, 0])),
        ("symmetric", lambda: Inverse(joint_weights=[[1, 1], [0, 1]])),
        ("square", lambda: Inverse(joint_weights=2.0)),
        ("for 3 joints", lambda: Inverse(joint_weights=[1, 2])(np.eye(3))),
        ("3x3", lambda: Inverse()(np.eye(3), [1, 2])),
        ("matrix", lambda: Inverse()([1, 2, 3])),
        ("NaN", lambda: Inverse()([[np.nan]])),
        ("6 rows", lambda: wrist_weights(np.eye(3))),
        ("no wrist", lambda: wrist_weights(bundled_arm("scara").jacobian(np.zeros(4)))),
    ],
)
def test_bad_input_is_named(cause, call):
    with pytest.raises(rk.InputError, match=cause):
        call()
