import math
import pickle

import numpy as np
import pytest
from numpy.testing import assert_allclose

import robot_kinematics as rk
from robot_kinematics.description import load_robot, parse_urdf, review, to_urdf
from robot_kinematics.description.selection import select_chain
from support.descriptions import LIMIT, assert_same_arm, joint, one_joint, urdf
from support.robots import INDEX, real_arm, real_file, real_names


def mimic(leader, multiplier=1, offset=0):
    return f'<mimic joint="{leader}" multiplier="{multiplier}" offset="{offset}"/>'


@pytest.mark.parametrize("name", real_names())
def test_a_makers_file_loads_and_survives_export(name):
    arm = real_arm(name)
    assert list(arm.joint_names) == INDEX[name]["joints"]
    assert np.all(np.isfinite(arm.max_jerk) & (arm.max_velocity > 0) & (arm.max_acceleration > 0))
    assert_same_arm(arm, rk.load_arm(to_urdf(arm.robot), arm.base, arm.tip))


@pytest.mark.parametrize("name", real_names(lambda e: e["file"] not in ("pr2.urdf", "yumi.urdf")))
def test_the_obvious_chain_is_the_arm_without_its_gripper(name):
    assert rk.load_arm(real_file(f"{name}.urdf")).joint_names == real_arm(name).joint_names


def test_two_arms_give_an_error_that_lists_both():
    with pytest.raises(rk.DescriptionError, match=r"r_gripper_tool_frame.*l_gripper_tool_frame"):
        rk.load_arm(real_file("pr2.urdf"))


def test_the_tip_is_no_sensor_collision_link_or_finger():
    ends = ("link8", "link7_sc", "camera_link", "left_finger")
    fixed = [joint(f"to_{end}", "b", end, '<axis xzy="0 0 1"/>', "fixed") for end in ends]
    assert rk.load_arm(urdf(f"a b {' '.join(ends)}", joint("j", "a", "b"), *fixed)).tip == "link8"


def test_a_misspelt_link_gets_a_suggestion():
    with pytest.raises(rk.DescriptionError, match="did you mean 'tool0'"):
        rk.load_arm("ur5e", tip="tool_0")


def test_a_leading_slash_is_optional():
    robot = parse_urdf(urdf("/a /b", joint("j", "/a", "/b")))
    assert select_chain(robot, "a", "b") == ("/a", "/b")


def test_a_string_may_declare_an_encoding():
    for encoding in ("UTF-8", "ISO-8859-1", "UTF-16"):
        text = f'<?xml version="1.0" encoding="{encoding}"?>\n' + urdf("é b", joint("j", "é", "b"))
        assert load_robot(text).root == "é"


def test_joints_in_transmissions_and_ros2_control_are_not_joints():
    others = (
        '<transmission name="t"><joint name="j"/></transmission>'
        '<ros2_control name="c"><joint name="ghost"/></ros2_control>'
    )
    assert list(parse_urdf(urdf("a b", joint("j", "a", "b"), others)).joints) == ["j"]


def test_a_mimic_has_a_transform_from_its_leader_alone():
    axis = '<axis xyz="0 0 1"/>'
    follower = joint("f", "a", "c", axis + mimic("j", -1, 0.1))
    arm = rk.load_arm(urdf("a b c", joint("j", "a", "b"), follower), "a", "b")
    assert_allclose(arm.link_poses([0.5])["c"], rk.pose(rpy=(0, 0, -0.4)), atol=1e-15)


def test_a_mimic_of_a_mimic_follows_the_first_leader():
    joints = joint("g", "c", "d", mimic("f", 3, 1)), joint("f", "b", "c", mimic("j", 2, 0.5))
    follows = parse_urdf(urdf("a b c d", *joints, joint("j", "a", "b"))).joints["g"].mimic
    assert (follows.leader, follows.multiplier, follows.offset) == ("j", 6, 2.5)


@pytest.mark.parametrize(
    ("kind", "limit", "expected"),
    [
        ("continuous", "", (-math.inf, math.inf, 1, 2, 20)),
        ("continuous", LIMIT, (-math.inf, math.inf, 2, 4, 40)),
        ("revolute", '<limit lower="1" upper="9" velocity="0" effort="0"/>', (1, 9, 1, 2, 20)),
        ("revolute", '<limit lower="-1e16" upper="1" velocity="9"/>', (-math.inf, 1, 9, 5, 50)),
        ("prismatic", '<limit upper="1" velocity="-1"/>', (0, 1, 0.25, 0.5, 5)),
        ("prismatic", '<limit upper="1" velocity="2" acceleration="7" jerk="8"/>', (0, 1, 2, 7, 8)),
    ],
)
def test_missing_limits_get_the_documented_defaults(kind, limit, expected):
    found = parse_urdf(one_joint(limit, kind)).joints["j"].limits
    assert (found.lower, found.upper, found.velocity, found.acceleration, found.jerk) == expected


def test_swapped_limits_load_but_are_not_driven():
    robot = parse_urdf(one_joint('<limit lower="1" upper="-1" velocity="1"/>'))
    with pytest.raises(rk.DescriptionError, match=r"joint 'j'.*above upper"):
        rk.load_arm(robot)


BROKEN = {
    r"joint 'j': <origin> on line 4: xyz.*decimal comma": one_joint('<origin xyz="0,5 0 0"/>'),
    "should hold 3 number": one_joint('<origin xyz="0 0"/>'),
    "'nan' is not a number": one_joint('<origin rpy="0 0 nan"/>'),
    "not a finite number": one_joint('<origin xyz="0 0 1e300"/>'),
    "unexpanded xacro": one_joint('<origin xyz="${a} 0 0"/>'),
    "<xacro:arm> on line 3: this is unexpanded": urdf("a", "<xacro:arm/>"),
    "did you mean 'rpy'": one_joint('<origin ryp="0 0 1"/>' + LIMIT),
    "did you mean 'origin'": one_joint('<orign xyz="0 0 1"/>' + LIMIT),
    "did you mean 'revolute'": one_joint(kind="revolut"),
    "contradicts": one_joint('<origin xyz="0 0 1"/><origin xyz="0 0 2"/>'),
    "axis cannot be zero": one_joint('<axis xyz="0 0 0"/>' + LIMIT),
    "needs a <limit>": one_joint(""),
    "mimics 'k', which is not defined": one_joint(mimic("k")),
    "form a cycle": one_joint(mimic("j")),
    "child link 'c' is not defined": urdf("a b", joint("j", "a", "c")),
    "link 'a' is defined twice": urdf("a a"),
    "several root links": urdf("a b"),
    "two parents": urdf("a b", joint("j", "a", "b"), joint("k", "a", "b")),
    "form a loop": urdf("a b", joint("j", "a", "b"), joint("k", "b", "a")),
    "not well-formed XML.*line 3": urdf("a", "<link"),
    "web page": "<!DOCTYPE html>\n<html><body><br></body></html>",
    "SDFormat": "<sdf/>",
    "is an SRDF": '<robot name="x"><group name="arm"/></robot>',
    "is empty": "\n",
}


@pytest.mark.parametrize("cause", BROKEN)
def test_a_broken_file_is_named_with_the_cause(cause, tmp_path):
    path = tmp_path / "broken.urdf"
    path.write_text(BROKEN[cause])
    with pytest.raises(rk.DescriptionError, match=rf"broken\.urdf: .*{cause}"):
        load_robot(path)


@pytest.mark.parametrize(
    ("source", "cause"),
    [
        ("ur5", "bundled arms are.*'ur5e'"),
        ("no/such.urdf", "no/such.urdf: cannot be read"),
        ("nul\0.urdf", "cannot be read"),
        (".", "cannot be read"),
        ("", "is empty"),
        (None, "path or text"),
    ],
)
def test_a_source_that_is_no_description(source, cause):
    with pytest.raises(rk.DescriptionError, match=cause):
        load_robot(source)


def test_review_lists_what_is_odd():
    inside = '<origin rpy="1.57 0 0"/><limit velocity="0"/><colour/>'
    text = "\n".join(review(parse_urdf(one_joint(inside))))
    for finding in ("<colour>", "no velocity limit", "equal limits", "right angle", "no link has"):
        assert finding in text


def test_a_robot_can_be_pickled():
    robot = load_robot("panda")
    assert to_urdf(pickle.loads(pickle.dumps(robot))) == to_urdf(robot)
