"""Past a singularity with bounded speeds, and out of an exact one."""

import numpy as np
import pytest

import robot_kinematics as rk
from support.robots import BUNDLED, bundled_arm, real_arm
from support.servoing import Run, linear

X, Y, Z, ROLL, PITCH, YAW = np.eye(6)


def arm_named(name):
    return bundled_arm(name) if name in BUNDLED else real_arm(name)


@pytest.mark.parametrize("miss", [0, 0.001, 0.01, 0.02, 0.03, 0.05, 0.2])
@pytest.mark.parametrize("speed", [0.05, 0.5])
def test_a_line_past_the_wrist_singularity_is_completed(miss, speed):
    arm = bundled_arm("rx90")
    aligned = arm.fk([0, 0.5, -0.3, 0, 0, 0])
    across = np.cross(aligned[:3, 2], [0, 1, 0])
    start = aligned.copy()
    start[:3, :3] = rk.spatial.transforms.matrix_from_rotation_vector(miss * across) @ start[:3, :3]
    start[:3, 3] -= 0.1 * across
    run = Run(arm, arm.ik(start, [0, 0.5, -0.3, 0, 0.1, 0]).q, 0.004)
    while len(run.commands) < 1500 and (arm.fk(run.q[-1]) - start)[:3, 3] @ across < 0.2:
        run.twist(linear(*speed * across), 0.1)
    assert np.abs(run.q[:, 4]).min() < miss + 0.02
    assert run.check_limits().travel(across) >= 0.2
    assert run.off_line(across) < 2e-4
    assert run.tilt() < min(3 * miss + 1e-3, 0.06)
    if miss <= 0.01:
        assert np.ptp(run.q[:, 3]) < 0.7


@pytest.mark.parametrize("miss", [0, 0.001, 0.02])
def test_a_line_past_the_shoulder_singularity_is_completed(miss):
    arm = bundled_arm("rx90")
    start = rk.pose((0.1, miss, 1.15))
    run = Run(arm, arm.ik(start, [0, 0.8, 0, 0, -0.8, 0]).q, 0.004).twist(-0.05 * X, 6)
    assert run.check_limits().travel([-1, 0, 0]) > 0.15
    assert run.off_line([1, 0, 0]) < 2e-3


@pytest.mark.parametrize(
    ("name", "twist"),
    [
        ("ur5e", 0.2 * ROLL),
        ("ur5e", -0.2 * ROLL),
        ("rx90", 0.2 * ROLL),
        ("puma560", -0.2 * ROLL),
        ("scara", -0.05 * X),
        ("iiwa14", -0.05 * Z),
        ("gen3_2f85", -0.05 * Z),
        ("staubli_rx160", -0.05 * Z),
        ("abb_irb120", 0.05 * Y),
        ("abb_irb120", 0.2 * YAW),
        ("epson_gx8", -0.05 * X),
    ],
)
def test_the_all_zero_home_is_left_along_its_lost_direction(name, twist):
    arm = arm_named(name)
    home = np.clip(0, arm.lower, arm.upper)
    jacobian = arm.jacobian(home)
    served = jacobian @ np.linalg.pinv(jacobian, 1e-3) @ twist
    assert np.linalg.norm(served - twist) > 0.05 * np.linalg.norm(twist)
    run = Run(arm, home, 0.004).twist(twist, 3).check_limits()
    motion = np.hstack([run.points - run.points[0], run.turns()])
    progress = motion @ twist / (twist @ twist)
    aside = np.abs(motion - np.outer(progress, twist))
    assert progress[-1] > 1.5
    assert aside[:, :3].max() < 2e-3
    assert aside[:, 3:].max() < 0.04
    assert "leaving_singularity" in run.statuses
    assert run.last.status == "ok"


def test_a_stretched_elbow_holds_outward_and_folds_inward():
    arm = bundled_arm("ur5e")
    q = np.array([0, -0.6, 0, -1, -1.4, 0])
    links = arm.link_poses(q)
    outward = (links["wrist_1_link"] - links["upper_arm_link"])[:3, 3] * (1, 0, 1)
    outward /= np.linalg.norm(outward)
    run = Run(arm, q, 0.004).twist(linear(*0.1 * outward), 1.5)
    assert (run.last.status, run.last.at_rest) == ("singularity", True)
    assert np.abs(run.q - q).max() < 0.03
    run.twist(linear(*-0.1 * outward), 2).check_limits()
    assert run.speeds[-1] == pytest.approx(0.1, rel=1e-3)
    assert run.off_line(outward) < 1e-3


def test_a_pose_is_reached_from_a_singular_home_and_the_home_from_there():
    arm = bundled_arm("ur5e")
    home = arm.fk(np.zeros(6))
    target = rk.pose((-0.2, 0, 0.1)) @ home @ rk.pose(rpy=(0.3, 0, 0))
    run = Run(arm, np.zeros(6), 0.004).pose(target, 5)
    np.testing.assert_allclose(arm.fk(run.last.q), target, atol=1e-6)
    np.testing.assert_allclose(arm.fk(run.pose(home, 6).check_limits().last.q), home, atol=5e-3)


def test_a_singular_arm_holds_still_under_a_zero_twist():
    run = Run(bundled_arm("ur5e"), np.zeros(6)).twist(np.zeros(6), 0.2)
    assert not run.q.any()
