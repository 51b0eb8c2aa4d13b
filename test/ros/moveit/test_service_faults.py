"""service_node with no robot, no MoveIt, a MoveIt that comes and goes, and a changing world."""

import numpy as np
import pytest

from support.move_group import (
    Codes,
    MoveGroup,
    by_name,
    explains,
    fk_request,
    ik_request,
    path_request,
    solution,
)

# isort: split
from geometry_msgs.msg import TransformStamped
from moveit_msgs.msg import Constraints, PositionConstraint
from moveit_msgs.srv import GetCartesianPath, GetPositionFK, GetPositionIK
from std_msgs.msg import String

import robot_kinematics as rk
from robot_kinematics.ros.base_node import LATCHED
from robot_kinematics.ros.messages import pose_from_message, set_pose
from robot_kinematics.spatial.transforms import inverse
from support.robots import bundled_arm
from support.ros import SimulatedClock, joint_state

ARM = bundled_arm("ur5e")
Q = np.array([0.3, -1.4, 1.5, -1.6, -1.5, 0.2])
STATE, TOOL = by_name(ARM, Q), ARM.fk(Q)
LINE = [rk.pose((0, 0, 0.05)) @ TOOL]
CHECKED = ik_request(TOOL, STATE, ARM.base, group_name="manipulator", avoid_collisions=True)


def ik(graph, request):
    return graph.call(GetPositionIK, "compute_ik", request)


def path(graph, request):
    return graph.call(GetCartesianPath, "service_node/compute_cartesian_path", request)


def start(graph, **parameters):
    return graph.start("service_node", parameters, remap={"~/compute_ik": "compute_ik"})


def test_without_a_checker_nothing_is_passed_off_as_checked(graph):
    start(graph, description="ur5e", moveit_timeout=0.2)
    on_a_link = Constraints(position_constraints=[PositionConstraint(link_name="tool0")])
    replies = [
        ik(graph, CHECKED),
        ik(graph, ik_request(TOOL, STATE, ARM.base, constraints=on_a_link)),
        path(graph, path_request(LINE, STATE, ARM.base, avoid_collisions=True)),
    ]
    assert [reply.error_code.val for reply in replies] == [Codes.COLLISION_CHECKING_UNAVAILABLE] * 3
    assert not replies[0].solution.joint_state.name
    assert not replies[2].solution.joint_trajectory.points

    graph.set_parameters("service_node", moveit_timeout=30.0)
    with MoveGroup(graph, ARM) as moveit:
        graph.wait_for(lambda: ik(graph, CHECKED).error_code.val == Codes.SUCCESS)
        assert moveit.checks[-1].group_name == "manipulator", "with no SRDF, any name will do"
    graph.set_parameters("service_node", moveit_timeout=0.2)
    graph.wait_for(lambda: ik(graph, CHECKED).error_code.val == -22)


def test_the_robot_may_come_late_and_change_and_ctrl_c_ends_a_wait(graph):
    node = start(graph, moveit_timeout=60)
    early = ik(graph, CHECKED)
    assert early.error_code.val == Codes.FAILURE
    assert explains(early, "waiting for a robot description")
    panda = bundled_arm("panda")
    request = ik_request(panda.fk(panda.chain.middle), {}, panda.base)
    overtaking = graph._clients["compute_ik"].call_async(request)
    graph.spin_for(0.2)
    graph.publish("robot_description", String(data=panda.robot.urdf), LATCHED)
    graph.wait_for(overtaking.done)
    assert overtaking.result().error_code.val == Codes.SUCCESS
    graph.publish("robot_description", String(data=ARM.robot.urdf), LATCHED)
    request = fk_request([ARM.tip], STATE)
    graph.wait_for(
        lambda: graph.call(GetPositionFK, "service_node/compute_fk", request).error_code.val == 1
    )
    with MoveGroup(graph, ARM) as moveit:
        graph.wait_for(lambda: ik(graph, CHECKED).error_code.val == Codes.SUCCESS)
        moveit.stalled = True
        moveit.checks.clear()
        graph._clients["compute_ik"].call_async(CHECKED)
        graph.wait_for(lambda: moveit.checks)
        assert graph.stop(node) == 0


def test_a_path_never_starts_from_a_stale_state_whatever_the_clock_does(graph):
    clock = SimulatedClock(graph, step=0.01)
    clock.paused = True
    start(graph, description="ur5e", use_sim_time=True, moveit_timeout=0.2)
    from_here = path_request(LINE, {}, ARM.base)

    def wait_for_code(code):
        graph.wait_for(lambda: path(graph, from_here).error_code.val == code, f"the code {code}")

    for jump in 10.0, -100.0:
        with graph.stream("joint_states", lambda: joint_state(STATE, Q), 50):
            wait_for_code(Codes.SUCCESS)
        graph.spin_for(0.2)
        assert solution(ARM, ik(graph, ik_request(TOOL, {}, ARM.base))) == pytest.approx(Q)
        assert ik(graph, CHECKED).error_code.val == -22, "waits end while time stands still"
        clock.time += jump
        wait_for_code(Codes.ROBOT_STATE_STALE)


def test_a_foreign_frame_is_found_through_tf(graph):
    tf2_ros = pytest.importorskip("tf2_ros", reason="tf2_ros is not installed")
    start(graph, description="ur5e", frame_prefix="left/")
    base_to_camera = rk.pose((1, 0, 0.5), rpy=(0.1, 0.2, 3))
    placed = TransformStamped(child_frame_id="camera")
    placed.header.frame_id = "left/base_link"
    set_pose(placed.transform.translation, placed.transform.rotation, base_to_camera)
    broadcaster = tf2_ros.StaticTransformBroadcaster(graph.node)
    broadcaster.sendTransform(placed)
    request = ik_request(inverse(base_to_camera) @ TOOL, STATE, "camera")
    graph.wait_for(lambda: ik(graph, request).error_code.val == Codes.SUCCESS)
    assert solution(ARM, ik(graph, request)) == pytest.approx(Q)
    reply = graph.call(
        GetPositionFK, "service_node/compute_fk", fk_request(["tool0"], STATE, "camera")
    )
    assert base_to_camera @ pose_from_message(reply.pose_stamped[0].pose) == pytest.approx(TOOL)
