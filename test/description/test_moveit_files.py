import math

import pytest

import robot_kinematics as rk
from robot_kinematics.description import load_robot
from robot_kinematics.description.selection import select_chain
from support.descriptions import one_joint
from support.robots import real_file


def limits_of(entries, robot=None):
    text = f"joint_limits:\n  j: {{{entries}}}\n"
    return load_robot(robot or one_joint(), limits=text).joints["j"].limits


def with_srdf(content):
    return load_robot("rx90", srdf=f'<robot name="rx90">{content}</robot>')


def joints(*numbers):
    return "".join(f'<joint name="joint_{number}"/>' for number in numbers)


def test_the_pandas_own_files():
    files = {"limits": real_file("panda_joint_limits.yaml"), "srdf": real_file("panda.srdf")}
    for source in (real_file("panda.urdf"), "panda"):
        arm = rk.load_arm(source, **files)
        assert (arm.base, arm.tip) == ("panda_link0", "panda_link8")
        assert arm.max_acceleration.tolist() == [3.75, 1.875, 2.5, 3.125, 3.75, 5, 5]
        assert arm.robot.posture("ready", arm.joint_names)[3] == -2.356
    with pytest.raises(rk.DescriptionError, match="no link 'panda_hand'"):
        rk.load_arm("panda", group="hand", **files)
    with pytest.raises(rk.DescriptionError, match=r"not one serial chain.*'panda_arm'"):
        rk.load_arm(real_file("panda.urdf"), group="panda_arm_hand", **files)


def test_a_limit_that_is_turned_off_keeps_the_descriptions():
    off = "has_velocity_limits: false, max_velocity: 0, has_position_limits: no, max_position: 0"
    assert limits_of(off) == load_robot(one_joint()).joints["j"].limits


def test_defaults_follow_the_new_limits():
    found = limits_of("max_velocity: 5e-1, max_position: !degrees 45")
    assert (found.velocity, found.acceleration, found.jerk) == (0.5, 1, 10)
    assert (found.lower, found.upper) == (-1, math.pi / 4)


def test_a_gentler_deceleration_bounds_the_acceleration():
    assert limits_of("max_acceleration: 3, max_deceleration: -2").acceleration == 2


def test_a_continuous_joint_can_be_bounded():
    found = limits_of("min_position: -2, max_position: 2", one_joint("", "continuous"))
    assert (found.lower, found.upper) == (-2, 2)


def test_a_parameter_file_with_anchors_and_scaling():
    text = """
/**:
  ros__parameters:
    robot_description_planning:
      default_velocity_scaling_factor: 0.1
      joint_limits:
        joint_1: &slow {max_velocity: 0.5, max_jerk: 7}
        joint_2: {<<: *slow, max_velocity: 99}
        gripper: *slow
"""
    arm = rk.load_arm("rx90", limits=text)
    assert (*arm.max_velocity[:2], *arm.max_jerk[:2]) == (0.5, 99, 7, 7)
    assert (arm.robot.velocity_scale, arm.robot.acceleration_scale) == (0.1, 1)
    assert "'gripper'" in arm.robot.warnings[0]
    assert "'joint_2': the limits file allows more velocity" in arm.robot.warnings[1]


@pytest.mark.parametrize(
    ("entries", "cause"),
    [
        ({"joint_1": {"max_velocty": 1}}, "did you mean 'max_velocity'"),
        ({"joint1": {}, "joint_2": {}}, "did you mean 'joint_1'"),
        ({"elbow": {}}, "only joints that the robot lacks"),
        ({"joint_1": {"max_velocity": 0}}, "must be positive"),
        ({"joint_1": {"max_jerk": math.nan}}, "not a number"),
        ({"joint_1": {"min_position": 3}}, "above max_position"),
        ({"joint_1": {"has_jerk_limits": "maybe"}}, "true or false"),
        ({"joint_1": 3}, "should be a mapping"),
    ],
)
def test_doubtful_limits_are_refused(entries, cause):
    with pytest.raises(rk.DescriptionError, match=cause):
        load_robot("rx90", limits={"joint_limits": entries})


@pytest.mark.parametrize(
    ("members", "ends"),
    [
        ('<chain base_link="link_1" tip_link="tool0"/>', ("link_1", "tool0")),
        (joints(3, 1, 2), ("base_link", "link_3")),
        ('<link name="link_6"/><link name="tool0"/>', ("link_5", "tool0")),
        ('<group name="wrist"/><joint name="mount"/>' + joints(3), ("link_2", "link_6")),
        (joints(1, 3), (None, None)),
    ],
)
def test_a_group_is_a_chain_however_it_is_written(members, ends):
    others = f'<group name="wrist">{joints(4, 5, 6)}</group><virtual_joint name="mount"/>'
    group = with_srdf(f'<group name="arm">{members}</group>{others}').groups["arm"]
    assert (group.base, group.tip) == ends


def test_a_given_tip_overrides_the_groups():
    robot = with_srdf(f'<group name="arm">{joints(2, 3, 4)}</group>')
    assert select_chain(robot, tip="link_3", group="arm") == ("link_1", "link_3")


def test_a_posture_name_may_serve_several_groups():
    robot = with_srdf(
        "".join(
            f'<group name="g{n}">{joints(n)}</group><group_state name="home" group="g{n}">'
            f'<joint name="joint_{n}" value="0.{n}"/></group_state>'
            for n in (1, 2)
        )
    )
    assert robot.posture("home", ["joint_2", "joint_1"]).tolist() == [0.2, 0.1]
    with pytest.raises(rk.DescriptionError, match="no position for 'joint_3'"):
        robot.posture("home", ["joint_3"])
    with pytest.raises(rk.DescriptionError, match="did you mean 'home'"):
        robot.posture("Home", ["joint_1"])


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ('<group name="a"><group name="a"/></group>', "cycle"),
        ('<group name="a"/><group name="a"/>', "defined twice"),
        ('<group name="a"><joint name="elbow"/></group>', "does not fit.*'elbow'"),
        ('<link name="a"/>', "is a URDF"),
        (
            '<group name="a"/><group_state name="p" group="a">'
            '<joint name="joint_1" value="0,5"/></group_state>',
            "posture 'p'.*decimal comma",
        ),
    ],
)
def test_a_broken_srdf_names_the_cause(content, cause):
    with pytest.raises(rk.DescriptionError, match=cause):
        with_srdf(content)
