import math

import numpy as np
import pytest

import robot_kinematics as rk
from robot_kinematics.ros.frames import Frames
from robot_kinematics.ros.joint_states import JointStates, StaleStateError
from robot_kinematics.spatial.transforms import inverse
from support.robots import bundled_arm

NAMES = [f"joint_{number}" for number in range(1, 7)]


@pytest.fixture
def states():
    return JointStates(NAMES, timeout=0.5)


def test_any_order_is_merged_by_name_and_nan_velocities_are_absent(states):
    order = [1, 2, 4, 5, 3, 6]
    states.update(0.0, [f"joint_{n}" for n in order], order, [math.nan] * 6, order)
    assert states.positions(NAMES, 0.0).tolist() == [1, 2, 3, 4, 5, 6]
    assert states.velocities(NAMES) is None
    assert states.efforts(NAMES).tolist() == [1, 2, 3, 4, 5, 6]


def test_each_of_two_publishers_ages_by_itself(states):
    states.update(0.0, NAMES[:3], [1, 2, 3])
    assert "missing" in states.problem(NAMES, 0.0)
    states.update(0.4, NAMES[3:], [4, 5, 6])
    assert states.positions(NAMES, 0.45).tolist() == [1, 2, 3, 4, 5, 6]
    with pytest.raises(StaleStateError, match=r"stale.*joint_1"):
        states.positions(NAMES, 0.6)
    assert states.problem(NAMES[3:], 0.6) == ""


@pytest.mark.parametrize("positions", [[math.nan], [math.inf], [1e300], [], [1.0, 2.0]])
def test_an_unusable_position_neither_replaces_nor_refreshes_the_last(states, positions):
    states.update(0.0, ["joint_1"], [0.5])
    assert not states.update(1.0, ["joint_1"], positions)
    assert states.latest() == {"joint_1": 0.5}
    assert "stale" in states.problem(["joint_1"], 1.0)


def test_other_robots_joints_take_no_memory(states):
    assert not states.update(0.0, ["wheel"], [1.0])
    assert states.readings == {}


def test_a_reading_from_before_the_clock_jumped_back_is_stale(states):
    states.update(100.0, NAMES, np.zeros(6))
    assert "stale" in states.problem(NAMES, 5.0)


def test_frames_carry_the_prefix_and_need_only_the_joints_between():
    arm = rk.load_arm("rx90", "link_1", "tool0")
    frames, states = Frames(arm.chain, "left/"), JointStates(NAMES, 0.5)
    assert (frames.base, frames.link(""), frames.link("/left/tool0")) == (
        "left/link_1",
        "link_1",
        "tool0",
    )
    assert frames.link("tool0") is frames.link("right/tool0") is None
    states.update(0.0, NAMES[:2], [0.3, 0.4])
    poses = bundled_arm("rx90").link_poses([0.3, 0.4, 0, 0, 0, 0])
    for link in ("base_link", "link_2"):
        expected = inverse(poses["link_1"]) @ poses[link]
        assert frames.base_to(link, states, 0.0) == pytest.approx(expected)
    with pytest.raises(StaleStateError, match="joint_3"):
        frames.base_to("tool0", states, 0.0)
