"""`Arm.ik` with the complete solvers behind it."""

import numpy as np
import pytest

import robot_kinematics as rk
from support.robots import bundled_arm, random_configurations, real_arm, real_names


@pytest.mark.parametrize("name", real_names(lambda entry: entry["dof"] == 6))
def test_it_returns_the_nearest_of_all_solutions(name):
    arm = real_arm(name)
    for q, seed in zip(*(random_configurations(arm, 40, s) for s in (0, 1)), strict=True):
        found = arm.ik(arm.fk(q), seed)
        assert found.success
        assert np.abs(arm.fk(found.q) - arm.fk(q)).max() < 1e-6
        assert np.abs(found.q - seed).max() <= np.abs(q - seed).max() + 1e-4


@pytest.mark.parametrize("name", ["rx90", "ur5e"])
def test_noise_at_a_straight_wrist_does_not_swing_it(name):
    arm, rng = bundled_arm(name), np.random.default_rng(0)
    q = np.array([0.3, 0.4, -0.6, -0.6, 0, 0.4])
    for _ in range(30):
        pose = arm.fk(q) @ rk.pose(rpy=rng.normal(size=3) * 1e-7)
        assert arm.ik(pose, q).q == pytest.approx(q, abs=1e-5)


def test_a_goal_within_tolerance_of_the_reach_is_met():
    arm = bundled_arm("scara")
    tilted = arm.fk([0.2, 0.9, 0.1, arm.chain.middle[3]]) @ rk.pose(rpy=(3e-7, 0, 0))
    assert len(arm.ik_all(tilted)) == 0
    assert arm.ik(tilted).success


def test_an_impossible_tolerance_is_not_claimed():
    arm = bundled_arm("ur5e")
    pose = rk.pose((0.4, 0.1, 0.3), rpy=(0.1, 0.2, 0.3))
    assert not arm.ik(pose, position_tolerance=1e-30, orientation_tolerance=1e-30).success
