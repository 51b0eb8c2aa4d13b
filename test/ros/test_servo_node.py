"""servo_node with position output, over DDS. The tests share one arm and leave it at rest."""

import time

import numpy as np
import pytest

from support.ros import pose_stamped

pytest.importorskip("rclpy")

from std_msgs.msg import Bool
from std_srvs.srv import SetBool
from visualization_msgs.msg import Marker, MarkerArray

import robot_kinematics as rk
from robot_kinematics.ros.messages import trajectory_message
from support.robots import bundled_arm
from support.ros_servo import START, TOPICS, Rig, twist_stamped

SHUFFLED = [bundled_arm("ur5e").joint_names[i] for i in (2, 0, 1, 5, 3, 4)]


@pytest.fixture(scope="module")
def running(shared_graph):
    return Rig(shared_graph, sim={"joints": SHUFFLED}).start()


@pytest.fixture
def rig(running):
    running.sent.clear()
    return running


def plan_move(rig, goal):
    """As another node would, on the trajectory controller."""
    move = rk.plan_joint(rig.arm, rig.joints.q, goal)
    rig.graph.publish(TOPICS["trajectory"], trajectory_message(move.joint_names, *move.knots()))
    rig.joints.wait_until_at(goal)


@pytest.mark.parametrize("stamp", [None, 0.0, 2e9])
def test_a_stream_moves_the_tool_straight_and_its_death_brakes(rig, stamp):
    with rig.jog([0, 0.1, 0], stamp=time.time() if stamp is None else stamp):
        values = rig.wait_for_status("servoing: following the target")
        rig.wait_for_travel(0.01)
    rig.wait_until_idle("no target for 0.5 s")
    points = rig.arm.fk(rig.check_commands())[:, :3, 3]
    assert np.ptp(points[:, [0, 2]], axis=0).max() < 1e-5
    assert np.diff(points[:, 1]).max() == pytest.approx(0.001, rel=1e-2)
    np.testing.assert_allclose(rig.point, points[-1], atol=1e-9)
    assert values["joint_order"] == "from the controller"
    assert (values["singularity"], values["limit"]) == ("none", "ok")


def test_after_one_twist_a_planned_move_completes_and_the_next_jog_starts_there(rig):
    rig.graph.publish("servo_node/target_twist", twist_stamped([0, 0, 0.05, 0, 0, 0]))
    rig.graph.wait_for(lambda: rig.sent, "a command")
    rig.wait_until_idle()
    rig.check_commands()
    goal = np.array([-0.5, *START[1:]])
    plan_move(rig, goal)
    assert rig.sent == []
    with rig.jog([0, 0, -0.1], frame="tool0"):
        rig.wait_for_travel(0.01)
    rig.wait_until_idle()
    commands = rig.check_commands()
    np.testing.assert_allclose(commands[0], goal, atol=1e-3)
    way = rig.arm.fk(commands[-1])[:3, 3] - rig.arm.fk(goal)[:3, 3]
    np.testing.assert_allclose(way / np.linalg.norm(way), -rig.arm.fk(goal)[:3, 2], atol=1e-4)


def test_a_pose_step_of_half_a_metre_in_another_frame(rig):
    plan_move(rig, np.array(START))
    target = rk.pose((0, -0.5, 0)) @ rig.arm.fk(START)
    message = pose_stamped(np.linalg.inv(rig.arm.link_poses(START)["base"]) @ target, "base")
    with rig.graph.stream("servo_node/target_pose", lambda: message, 50):
        rig.graph.wait_for(
            lambda: np.abs(rig.arm.fk(rig.joints.q) - target).max() < 1e-6, "the pose"
        )
    rig.wait_until_idle()
    rig.check_commands()
    plan_move(rig, np.array(START))


@pytest.mark.parametrize(
    ("twist", "frame", "cause"),
    [([np.nan, 0, 0], "", "NaN"), ([1e300, 0, 0], "", "too large"), ([0, 0, 0.1], "moon", "moon")],
)
def test_a_bad_target_brakes_and_is_named(rig, twist, frame, cause):
    with rig.jog([0, -0.1, 0]):
        rig.wait_for_travel(0.005)
    with rig.jog(twist, frame):
        rig.wait_until_idle("bad target")
        assert cause in rig.statuses[-1].message
    rig.check_commands()


def test_disabling_brakes_and_enabling_resumes(rig):
    with rig.jog([0, 0.05, 0]):
        rig.wait_for_travel(0.003)
        assert rig.graph.call(SetBool, "servo_node/enable", SetBool.Request(data=False)).success
        rig.wait_until_idle("disabled")
        rig.graph.publish("servo_node/enable", Bool(data=True))
        rig.wait_for_travel(0.003)
    rig.wait_until_idle()
    rig.check_commands()


def test_limits_and_zones_change_in_motion_and_bad_ones_are_refused(rig):
    markers = rig.graph.record(MarkerArray, "servo_node/markers")
    floor = rig.point[2] - 0.05
    with rig.jog([0, 0, -0.05]):
        assert rig.graph.set_parameters("servo_node", max_linear_speed=0.01).successful
        assert rig.wait_for_status("tool's speed limit")["scale"] == "0.200"
        for bad in (
            {"max_linear_speed": -1.0},
            {"pose_gain": float("nan")},
            {"keep_out_spheres": [0.0, 0.0, 1.0]},
            {"keep_out_spheres": [0.0, 0.0, 9.0, 1.0], "keep_out_links": ["elbow"]},
            {"max_linear_speed": 1.0, "tool": [1.0]},
            {"task": "hinge"},
            {"rate": 50.0},
        ):
            assert not rig.graph.set_parameters("servo_node", **bad).successful
        assert rig.wait_for_status("tool's speed limit")["scale"] == "0.200"
        plane = [0.0, 0.0, float(floor), 0.0, 0.0, 1.0]
        changed = rig.graph.set_parameters(
            "servo_node", keep_out_planes=plane, max_linear_speed=1.0
        )
        assert changed.successful
        assert rig.wait_for_status("keep-out zone")["limiter"] == "plane 0"
    rig.wait_until_idle()
    assert floor < rig.arm.fk(rig.check_commands())[:, 2, 3].min() < floor + 0.003
    assert Marker.CUBE in [marker.type for marker in markers[-1].markers]


def test_targets_at_ten_times_the_loop_rate(rig):
    with rig.graph.flood("servo_node/target_twist", twist_stamped([0, 0, 0.05, 0, 0, 0]), 1200):
        rig.wait_for_travel(0.03)
    rig.wait_until_idle()
    rig.check_commands()


def test_the_status_names_the_singularity_that_is_near(rig):
    with rig.jog([0.5, 0, 0]):
        assert rig.wait_for_status("held back by a singularity")["singularity"] == "elbow"
    rig.wait_until_idle()
    rig.check_commands()


def test_an_arm_that_does_not_follow_stops_the_servo_until_the_input_pauses(rig):
    plan_move(rig, np.array(START))
    assert rig.graph.set_parameters("sim_node", lag=10.0).successful
    assert rig.graph.set_parameters("servo_node", max_lag=0.1).successful
    with rig.jog([0, 0.2, 0]):
        rig.wait_until_idle("the following error")
        assert rig.graph.set_parameters("sim_node", lag=0.0).successful
        assert rig.graph.set_parameters("servo_node", max_lag=1.0).successful
        rig.wait_until_idle("the following error")
    rig.check_commands()
    rig.graph.spin_for(1.0)
    with rig.jog([0, -0.1, 0]):
        rig.wait_for_travel(0.01)
    rig.wait_until_idle()


def test_ctrl_c_brakes_before_it_exits(rig):
    with rig.jog([0, -0.3, 0]):
        rig.wait_for_travel(0.03)
        assert rig.graph.stop(rig.servo) == 0
    rig.graph.spin_for(0.1)
    rig.check_commands()
