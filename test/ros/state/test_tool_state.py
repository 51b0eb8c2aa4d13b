import math

import numpy as np
import pytest

import robot_kinematics as rk
from robot_kinematics.ros.joint_states import JointStates
from robot_kinematics.ros.state.link_transforms import moving_transforms
from robot_kinematics.ros.state.throttle import Throttle
from robot_kinematics.ros.state.tool_state import ToolState
from support.robots import bundled_arm

ARM = bundled_arm("ur5e")
Q = np.array([0.3, -1.4, 1.5, -1.6, -1.5, 0.2])
GRIPPER = """<robot name="g"><link name="palm"/><link name="left"/><link name="right"/>
  <joint name="leader" type="continuous"><parent link="palm"/><child link="left"/></joint>
  <joint name="follower" type="continuous"><parent link="palm"/><child link="right"/>
    <mimic joint="leader" multiplier="-1" offset="0.1"/></joint></robot>"""


def tool_of(arm):
    states = JointStates(arm.joint_names, 0.5)
    tool = ToolState(arm, states)
    tool.carry(0.0, (0, 0, 0))
    return tool, states


def test_a_mimic_joint_has_a_transform_from_its_leader_alone():
    tree = rk.load_arm(GRIPPER, "palm", "left").chain.tree
    states = JointStates(["leader", "follower"], 0.5)
    assert list(moving_transforms(tree, states, 0.0)) == []
    states.update(0.0, ["leader"], [0.4])
    poses = {joint.child: pose for joint, pose in moving_transforms(tree, states, 0.0)}
    assert poses["right"] == pytest.approx(rk.pose(rpy=[-0.3, 0, 0]))
    assert list(moving_transforms(tree, states, 1.0)) == []


def test_velocities_that_are_not_reported_come_from_the_positions():
    tool, states = tool_of(ARM)
    qd = np.linspace(0.1, 0.6, 6)
    reported = np.where(np.arange(6) < 2, qd, math.nan)
    states.update(0.0, ARM.joint_names, Q - 0.01 * qd, reported, stamp=50.0)
    tool.update(0.0)
    assert tool.twist() is None
    states.update(0.03, ARM.joint_names, Q, reported, stamp=50.01)
    tool.update(0.03)
    assert tool.twist() == pytest.approx(ARM.jacobian(Q) @ qd)


def test_a_load_shows_in_the_wrench_until_it_is_declared():
    tool, states = tool_of(ARM)
    lifting = np.array([0, 0, 2 * 9.81, 0, 0, 0])
    efforts = ARM.dynamics.gravity_torques(Q) + ARM.jacobian(Q).T @ lifting
    states.update(0.0, ARM.joint_names, Q, np.zeros(6), efforts)
    tool.update(0.0)
    assert tool.wrench() == pytest.approx(lifting, abs=1e-9)
    tool.carry(2.0, (0, 0, 0))
    assert tool.wrench() == pytest.approx(np.zeros(6), abs=0.01)


def test_without_inertias_there_is_no_wrench_and_the_summary_says_why():
    tool, states = tool_of(rk.load_arm(GRIPPER, "palm", "left"))
    states.update(0.0, ["leader"], [0.0], [0.0], [1.0])
    tool.update(0.0)
    assert tool.wrench() is None
    assert "inertia" in tool.summary(tool.q)["wrench"]


@pytest.mark.parametrize(("rate", "passed"), [(1000, 100), (100, 100), (30, 30)])
def test_the_throttle_caps_a_fast_stream_and_passes_a_jittery_slow_one(rate, passed):
    throttle, count = Throttle(0.01), 0
    for time in np.arange(rate) / rate + np.random.default_rng(0).uniform(0, 0.3 / rate, rate):
        throttle.note_news()
        count += throttle.is_due(time)
    assert count == pytest.approx(passed, abs=1)


def test_the_throttle_keeps_early_news_and_survives_a_jump_back():
    throttle = Throttle(1.0)
    throttle.note_news()
    assert throttle.is_due(100.0)
    throttle.note_news()
    assert [throttle.is_due(time) for time in (100.1, 101.0, 105.0)] == [False, True, False]
    throttle.note_news()
    assert throttle.is_due(3.0)


def test_with_frozen_stamps_velocities_come_from_the_times_of_arrival():
    tool, states = tool_of(ARM)
    qd = np.linspace(0.1, 0.6, 6)
    for time in np.arange(10) * 0.02:
        states.update(time, ARM.joint_names, Q + time * qd, stamp=50.0)
        tool.update(time)
    assert tool.qd == pytest.approx(qd)
