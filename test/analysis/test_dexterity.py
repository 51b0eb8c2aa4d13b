import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

import robot_kinematics as rk
from robot_kinematics.analysis import force_ellipsoid, manipulability, velocity_ellipsoid
from support.robots import bundled_arm, random_configurations
from support.textbook_arms import two_link

READY = np.array([0, -0.785, 0, -2.356, 0, 1.571, 0.785])


@given(st.floats(-4, 4), st.floats(-4, 4))
def test_the_two_link_arms_manipulability(shoulder, elbow):
    expected = 0.6 * abs(np.sin(elbow))
    assert manipulability(two_link(), [shoulder, elbow]) == pytest.approx(expected, abs=1e-12)


@pytest.mark.parametrize(("name", "dimension"), [("scara", 4), ("ur5e", 6), ("panda", 6)])
def test_manipulability_of_a_stack_is_the_product_of_singular_values(name, dimension):
    arm = bundled_arm(name)
    q = random_configurations(arm, 20)
    expected = np.linalg.svd(arm.jacobian(q), compute_uv=False)[:, :dimension].prod(axis=1)
    assert_allclose(manipulability(arm, q), expected, rtol=1e-8)
    assert manipulability(arm, q[:0]).shape == (0,)


@pytest.mark.parametrize(("task", "rows"), [("position", slice(3)), ("orientation", slice(3, 6))])
def test_the_ellipsoids_surfaces_take_unit_speed_and_unit_torque(task, rows):
    arm = bundled_arm("panda")
    jacobian = arm.jacobian(READY)[rows]
    sphere = np.random.default_rng(0).normal(size=(3, 50))
    sphere /= np.linalg.norm(sphere, axis=0)
    for make, to_joints in (
        (velocity_ellipsoid, np.linalg.pinv(jacobian)),
        (force_ellipsoid, jacobian.T),
    ):
        ellipsoid = make(arm, READY, task)
        surface = ellipsoid.axes * ellipsoid.radii @ sphere
        assert_allclose(np.linalg.norm(to_joints @ surface, axis=0), 1)
        assert_allclose(ellipsoid.center, arm.fk(READY)[:3, 3])
        assert np.linalg.det(ellipsoid.axes) == pytest.approx(1)


def test_a_stretched_arm_moves_one_way_and_bears_any_load_the_other_ways():
    assert_allclose(velocity_ellipsoid(two_link(), [0, 0]).radii, [np.hypot(1.6, 0.6), 0, 0])
    assert_allclose(force_ellipsoid(two_link(), [0, 0]).radii[1:], np.inf)


def test_an_ellipsoid_has_three_dimensions():
    with pytest.raises(rk.InputError, match="'position' or 'orientation'"):
        velocity_ellipsoid(two_link(), [0, 1], "pose")
