import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

import robot_kinematics as rk
from robot_kinematics.kinematics import (
    jacobian_derivative,
    jacobian_partials,
    joint_accelerations,
    link_motions,
    tool_acceleration,
)
from support.differences import derivative, gradient, twist_of
from support.linkages import AWKWARD_CHAINS, awkward_arm, random_state
from support.robots import bundled_arm, real_arm, real_names


def check_derivatives(arm, seed):
    q, qd, qdd = random_state(arm, seed)
    rate = derivative(lambda t: arm.jacobian(q + t * qd))
    assert_allclose(jacobian_derivative(arm, q, qd), rate, atol=1e-8)
    assert_allclose(jacobian_partials(arm, q), gradient(arm.jacobian, q), atol=1e-8)
    acceleration = derivative(lambda t: arm.jacobian(q + t * qd) @ (qd + t * qdd))
    assert_allclose(tool_acceleration(arm, q, qd, qdd), acceleration, atol=1e-8)


@given(st.sampled_from(list(AWKWARD_CHAINS)), st.integers(0, 2**32))
def test_derivatives_match_finite_differences(chain, seed):
    check_derivatives(awkward_arm(chain), seed)


@pytest.mark.parametrize("name", real_names())
def test_the_recursion_and_the_jacobian_agree_on_makers_arms(name):
    arm = real_arm(name)
    check_derivatives(arm, 0)
    q, qd, qdd = random_state(arm)
    tip = link_motions(arm, q, qd, qdd)[arm.tip]
    assert_allclose(tip.twist, arm.jacobian(q) @ qd, atol=1e-12)
    assert_allclose(tip.acceleration, tool_acceleration(arm, q, qd, qdd), atol=1e-12)


@pytest.mark.parametrize("chain", AWKWARD_CHAINS)
def test_every_link_moves_as_its_pose_does(chain):
    arm, others = awkward_arm(chain), {"finger": 0.2}
    q, qd, qdd = random_state(arm)
    motions = link_motions(arm, q, qd, qdd, others)
    assert motions.keys() == arm.robot.links.keys()
    for name, motion in motions.items():

        def pose_at(t, name=name):
            return arm.link_poses(q + t * qd, others)[name]

        def twist_at(t, name=name):
            return link_motions(arm, q + t * qd, qd + t * qdd, others=others)[name].twist

        assert_allclose(motion.pose, pose_at(0.0), atol=1e-12)
        assert_allclose(motion.twist, twist_of(pose_at), atol=1e-8)
        assert_allclose(motion.acceleration, derivative(twist_at), atol=1e-8)


@pytest.mark.parametrize("name", ["scara", "ur5e", "panda"])
def test_joint_accelerations_give_the_tool_its_acceleration(name):
    arm = bundled_arm(name)
    q, qd, qdd = random_state(arm)
    wanted = tool_acceleration(arm, q, qd, qdd)
    found = joint_accelerations(arm, q, qd, wanted)
    assert_allclose(tool_acceleration(arm, q, qd, found), wanted, atol=1e-10)
    assert np.linalg.norm(found) <= np.linalg.norm(qdd) + 1e-9


def test_damping_bounds_joint_accelerations_near_a_singularity():
    arm, q, rest, wanted = bundled_arm("ur5e"), [0, -1, 1e-5, 0, 1, 0], np.zeros(6), np.ones(6)
    assert np.linalg.norm(joint_accelerations(arm, q, rest, wanted)) > 1e4
    assert np.linalg.norm(joint_accelerations(arm, q, rest, wanted, 0.1)) <= 6**0.5 / (2 * 0.1)


def test_batches_and_bad_input():
    arm = bundled_arm("panda")
    q, qd = random_state(arm, 1), random_state(arm, 2)
    singles = [jacobian_derivative(arm, *state) for state in zip(q, qd, strict=True)]
    assert_allclose(jacobian_derivative(arm, q, qd), singles, atol=0)
    for bad in (None, qd[:2], qd[0, :6], np.full(7, np.nan)):
        with pytest.raises(rk.InputError, match="qd"):
            jacobian_derivative(arm, q, bad)
        with pytest.raises(rk.InputError, match="qd"):
            link_motions(arm, q[0], bad)
