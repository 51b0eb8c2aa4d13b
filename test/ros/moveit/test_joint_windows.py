import math
from types import SimpleNamespace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import robot_kinematics as rk
from robot_kinematics.ros.moveit.joint_windows import JointWindows
from support import cell

WHEEL = rk.load_arm(
    '<robot name="r"><link name="a"/><link name="b"/><joint name="j" type="continuous">'
    '<parent link="a"/><child link="b"/></joint></robot>'
)


def window(name, position, below, above):
    return SimpleNamespace(
        joint_name=name, position=position, tolerance_below=below, tolerance_above=above
    )


@given(st.floats(-20, 20), st.floats(-20, 20), st.floats(0, 4), st.floats(0, 4))
def test_a_continuous_joint_meets_its_window_on_any_turn_without_turning(q, at, below, above):
    windows = JointWindows(WHEEL.robot, [window("j", at, below, above)])
    turns = q + math.tau * np.arange(-9, 10)
    clearance = np.minimum(turns - (at - below), at + above - turns).max()
    inside = windows.turned_inside(WHEEL, np.array([q]))
    if clearance > 1e-6:
        assert (inside[0], windows.broken({"j": q})) == (q, "")
    elif clearance < -1e-6:
        assert (inside, windows.broken({"j": q})) == (None, "j")


def test_a_limited_joint_takes_the_turn_that_its_window_needs():
    arm = rk.load_arm("ur5e")
    windows = JointWindows(arm.robot, [window("wrist_3_joint", -5.0, 1.0, 1.0)])
    assert windows.turned_inside(arm, np.ones(6)) == pytest.approx([1] * 5 + [1 - math.tau])
    assert windows.broken({"wrist_3_joint": 1.0}) == "wrist_3_joint"


def test_a_constraint_on_a_mimic_joint_binds_its_leader():
    robot = rk.load_arm(cell.URDF, "left_tool0", "thumb").robot
    windows = JointWindows(robot, [window("grip_twin", -0.02, 0.005, 0.0)])
    verdicts = [windows.broken({"grip": value}) for value in (0.029, 0.031, 0.034, 0.036)]
    assert verdicts == ["grip", "", "", "grip"]
