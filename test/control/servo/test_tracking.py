"""Twists in each frame, pose targets, tasks, and arms with few joints."""

import numpy as np
import pytest

import robot_kinematics as rk
from support.robots import BUNDLED, bundled_arm, real_arm, real_names
from support.servoing import Run, angular, limited_arm, linear, roomy_posture

BENT = np.array([0.3, -1.2, 1.5, -1.5, -1.2, 0.4])


@pytest.mark.parametrize("name", ["ur5e", "panda"])
def test_the_twist_matches_differences_of_the_pose(name):
    arm = bundled_arm(name)
    twist = np.array([0.05, -0.03, 0.04, 0.1, 0.2, -0.1])
    run = Run(arm, roomy_posture(arm)).twist(twist, 0.5)
    before, after = arm.fk(run.q[-2:])
    spin = (after[:3, :3] @ before[:3, :3].T)[[2, 0, 1], [1, 2, 0]]
    achieved = np.concatenate([after[:3, 3] - before[:3, 3], spin]) / run.period
    np.testing.assert_allclose(achieved, twist, atol=1e-4)
    assert (run.last.status, run.last.scale) == (rk.ServoStatus.OK, 1)


@pytest.mark.parametrize("name", ["ur5e", "panda"])
def test_a_twist_that_changes_within_the_limits_is_followed_without_lag(name):
    arm = bundled_arm(name)
    run = Run(arm, roomy_posture(arm))
    run.twist(lambda time: linear(0, 0, 0.1 * np.sin(np.pi * time)), 1)
    assert run.travel([0, 0, 1]) == pytest.approx(0.2 / np.pi, abs=1e-6)
    assert run.statuses == {"ok"}


def test_a_twist_is_in_the_axes_of_its_frame_and_about_the_tool_point():
    arm = rk.load_arm("ur5e", tool=rk.pose((0.02, 0, 0.1), rpy=(0.3, 0.2, 0)))
    camera = rk.pose((5, 5, 5), rpy=(1, 2, 3))
    frames = [("tool", arm.fk(BENT)), (camera, camera), ("tool0", arm.link_poses(BENT)["tool0"])]
    for frame, pose in frames:
        run = Run(arm, BENT, 0.004).twist(linear(0.1, 0, 0), 0.5, frame=frame)
        assert run.travel(pose[:3, 0]) > 0.04
        assert run.off_line(pose[:3, 0]) < 1e-6
        run = Run(arm, BENT, 0.004).twist(angular(0, 0.4, 0), 0.5, frame=frame)
        assert run.turns()[-1] @ pose[:3, 1] == pytest.approx(run.tilt(), rel=1e-6)
        assert run.tilt() > 0.15
        assert np.ptp(run.points, axis=0).max() < 1e-6


@pytest.mark.parametrize(("name", "period"), [("ur5e", 0.002), ("panda", 0.01)])
def test_an_offset_tool_point_stays_put_through_twenty_seconds_of_turning(name, period):
    arm = rk.load_arm(name, tool=(0, 0, 0.08))
    run = Run(arm, roomy_posture(arm), period, plant={"lag": 0.05, "noise": 1e-4})
    run.twist(lambda time: angular(0.3 if time % 4 < 2 else -0.3, 0, 0), 20).check_limits()
    assert run.tilt() > 0.5
    assert np.linalg.norm(run.points - run.points[0], axis=1).max() < 1e-4


@pytest.mark.parametrize("name", ["scara", *real_names(lambda entry: entry["dof"] < 6)])
def test_an_arm_of_few_joints_moves_up_at_full_speed(name):
    arm = bundled_arm(name) if name in BUNDLED else real_arm(name)
    run = Run(arm, roomy_posture(arm)).twist(linear(0, 0, 0.02), 0.8).check_limits()
    assert run.speeds[-1] == pytest.approx(0.02, rel=1e-3)
    assert run.off_line([0, 0, 1]) < 1e-6
    assert run.tilt() < 1e-3
    assert run.last.status == "ok"


def test_an_arm_of_few_joints_gives_up_orientation_and_never_position():
    arm = real_arm("open_manipulator_x")
    run = Run(arm, [0, -0.3, 0.3, 0.6]).twist(linear(0, 0.05, 0), 2)
    assert run.travel([0, 1, 0]) > 0.095
    assert run.off_line([0, 1, 0]) < 1e-6
    assert np.abs(run.turns()[:, :2]).max() < 1e-3
    assert run.last.status == "too_few_joints"
    assert np.ptp(Run(arm, run.start).twist(angular(0, 0, 1), 1).points, axis=0).max() < 1e-5


@pytest.mark.parametrize("name", ["ur5e", "panda"])
def test_a_pose_step_of_half_a_metre_is_within_limits_from_the_first_cycle(name):
    arm = bundled_arm(name)
    q = np.array([arm.robot.initial_positions[joint] for joint in arm.joint_names])
    target = rk.pose((0, -0.5, 0)) @ arm.fk(q) @ rk.pose(rpy=(0.2, 0.1, 0.5))
    run = Run(arm, q).pose(target, 3).check_limits()
    np.testing.assert_allclose(arm.fk(run.last.q), target, atol=1e-9)
    assert run.last.at_rest
    assert run.off_line([0, 1, 0]) < 1e-4
    assert run.points[:, 1].min() > target[1, 3] - 1e-6


@pytest.mark.parametrize("name", real_names())
def test_every_arm_reaches_a_pose_without_overshoot(name):
    arm = real_arm(name)
    q = roomy_posture(arm)
    target = arm.fk(q + np.where(arm.chain.prismatic, 0.005, 0.25) * np.cos(np.arange(arm.dof)))
    run = Run(arm, q, 0.004).pose(target, 4).check_limits()
    way = target[:3, 3] - run.points[0]
    np.testing.assert_allclose(arm.fk(run.last.q), target, atol=1e-6)
    assert ((run.points - target[:3, 3]) @ way).max() < 1e-4 * np.linalg.norm(way)


def test_a_pose_out_of_reach_ends_at_rest_on_the_way_to_it():
    arm = bundled_arm("ur5e")
    run = Run(arm, BENT, 0.004).pose(rk.pose((3, 0, 0)) @ arm.fk(BENT), 4).check_limits()
    assert (run.last.status, run.last.at_rest) == ("singularity", True)
    assert abs(run.last.q[2]) < 0.05
    assert run.off_line([1, 0, 0]) < 1e-3
    assert run.tilt() < 0.02


@pytest.mark.parametrize(
    ("speed", "told", "most_lag", "most_overshoot"),
    [
        (0.1, None, 1e-5, 4e-3),
        (0.4, None, 0.05, 8e-3),
        (0.3, 0.3, 1e-4, 0.03),
        (0.1, 0, 8e-3, 1e-6),
    ],
)
def test_a_moving_pose_is_followed_and_then_stops_dead(speed, told, most_lag, most_overshoot):
    arm = bundled_arm("ur5e")

    def target(time):
        return rk.pose((0, -speed * time, 0)) @ arm.fk(BENT)

    velocity = None if told is None else linear(0, -told, 0)
    run = Run(arm, BENT).pose(target, 1.2, twist=velocity)
    assert abs(run.points[-1, 1] - target(1.2)[1, 3]) < most_lag
    run.pose(target(1.2), 1.5).check_limits()
    assert target(1.2)[1, 3] - run.points[:, 1].min() < most_overshoot
    np.testing.assert_allclose(arm.fk(run.last.q), target(1.2), atol=1e-8)


@pytest.mark.parametrize(
    "task",
    [
        *(rk.Task(kind) for kind in ("point_contact", "line_contact", "plane_contact", "groove")),
        *(
            rk.Task(kind, axis="x")
            for kind in ("spherical", "cylindrical", "revolute", "prismatic")
        ),
        rk.Task(weights=[1, 1, 0, 1, 0, 1]),
    ],
    ids=repr,
)
def test_a_task_is_met_with_less_motion_than_the_whole_pose(task):
    arm = bundled_arm("ur5e")
    target = arm.fk(BENT) @ rk.pose((0.1, -0.08, 0.06), rpy=(0.5, 0.3, -0.4))
    run, whole = (Run(arm, BENT, 0.004, task=each).pose(target, 3) for each in (task, "pose"))
    assert max(task.distance(arm.fk(run.check_limits().last.q), target)) < 1e-8
    assert np.linalg.norm(run.last.q - BENT) < 0.99 * np.linalg.norm(whole.last.q - BENT)


def test_a_free_roll_is_ignored_in_a_twist_and_the_axis_is_held():
    arm = bundled_arm("ur5e")
    axis = arm.fk(BENT)[:3, 2]
    run = Run(arm, BENT, task="revolute").twist([0, 0.2, 0, *(2 * axis)], 1)
    assert np.abs(arm.fk(run.q)[:, :3, 2] - axis).max() < 1e-5
    assert run.off_line([0, 1, 0]) < 1e-5
    assert run.travel([0, 1, 0]) > 0.18
    assert run.tilt() < 0.5


def test_a_joint_without_range_is_done_without():
    arm = limited_arm("ur5e", wrist_1_joint={"min_position": -1.5, "max_position": -1.5})
    target = arm.fk(BENT + 0.2 * np.array([1, 1, -1, 0, 1, 1]))
    run = Run(arm, BENT, 0.004).pose(target, 3).check_limits()
    np.testing.assert_allclose(arm.fk(run.last.q), target, atol=1e-6)
