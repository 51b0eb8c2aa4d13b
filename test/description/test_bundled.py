import numpy as np
import pytest
from numpy.testing import assert_allclose

import robot_kinematics as rk
from robot_kinematics.description import bundled_names, review
from support.robots import BUNDLED, bundled_arm, home, random_configurations, real_arm


def test_the_names():
    assert bundled_names() == sorted(BUNDLED)


@pytest.mark.parametrize("name", BUNDLED)
def test_an_arm_has_bodies_and_starts_clear_of_limits_and_singularities(name):
    arm = bundled_arm(name)
    q = home(arm)
    assert np.all((arm.lower + 0.05 < q) & (q < arm.upper - 0.05))
    assert np.linalg.svd(arm.jacobian(q), compute_uv=False)[-1] > 0.15
    for joint in arm.joint_names:
        link = arm.robot.links[arm.robot.joints[joint].child]
        assert link.shapes
        assert link.inertia.mass > 0
    assert [line for line in review(arm.robot) if "cautious default" not in line] == []


# The makers' files cut π/2 after 9 and after 11 decimals.
@pytest.mark.parametrize(("name", "tolerance"), [("ur5e", 1e-9), ("panda", 1e-10)])
def test_the_geometry_is_the_makers(name, tolerance):
    ours, theirs = bundled_arm(name), real_arm(name)
    q = random_configurations(ours, 50)
    assert ours.joint_names == theirs.joint_names
    assert_allclose(ours.fk(q), theirs.fk(q), atol=tolerance, rtol=0)


def test_the_rx90_has_khalils_wrist_position_and_approach():
    arm = rk.load_arm("rx90", "base", "link_6")
    q = random_configurations(arm, 20)
    (c1, c2, _, c4, c5, _), (s1, s2, _, s4, s5, _) = np.cos(q.T), np.sin(q.T)
    c23, s23 = np.cos(q[:, 1] + q[:, 2]), np.sin(q[:, 1] + q[:, 2])
    radius, out = 0.45 * (c2 - s23), -(c23 * c4 * s5 + s23 * c5)
    position = [c1 * radius, s1 * radius, 0.45 * (c23 + s2)]
    approach = [c1 * out + s1 * s4 * s5, s1 * out - c1 * s4 * s5, c23 * c5 - s23 * c4 * s5]
    assert_allclose(arm.fk(q)[:, :3, 3].T, position, atol=1e-14)
    assert_allclose(arm.fk(q)[:, :3, 2].T, approach, atol=1e-14)
