import math

import numpy as np
import pytest

from support.robots import bundled_arm
from support.ros import Joints

pytest.importorskip("control_msgs")

from action_msgs.msg import GoalStatus
from control_msgs.action import FollowJointTrajectory
from rcl_interfaces.srv import GetParameters
from rclpy.action import ActionClient
from std_msgs.msg import Float64MultiArray

from robot_kinematics.ros.messages import doubles, status_values, trajectory_message

ARM = bundled_arm("ur5e")
ORDER = [2, 0, 1, 5, 4, 3]
JOINTS = [ARM.joint_names[index] for index in ORDER]
TOPIC = "joint_trajectory_controller/joint_trajectory"


@pytest.fixture(scope="module")
def graph(shared_graph):
    shared_graph.start("sim_node", {"description": "ur5e", "joints": JOINTS, "rate": 100})
    return shared_graph


@pytest.fixture(scope="module")
def joints(graph):
    return Joints(graph, ARM)


@pytest.fixture(scope="module")
def send_goal(graph):
    name = "joint_trajectory_controller/follow_joint_trajectory"
    client = ActionClient(graph.node, FollowJointTrajectory, name)
    graph.wait_for(client.server_is_ready)

    def send(trajectory):
        future = client.send_goal_async(FollowJointTrajectory.Goal(trajectory=trajectory))
        return graph.wait_for(future.result)

    return send


def move_to(q, duration):
    zero = np.zeros((1, 6))
    return trajectory_message(ARM.joint_names, [duration], [q], zero, zero)


def outcome(graph, goal):
    return graph.wait_for(goal.get_result_async().result)


def test_positions_are_read_in_the_order_of_the_joints_parameter(graph, joints):
    request = GetParameters.Request(names=["joints"])
    reply = graph.call(GetParameters, "forward_position_controller/get_parameters", request)
    assert list(reply.values[0].string_array_value) == JOINTS
    q = np.linspace(0.1, 0.6, 6)
    graph.publish("forward_position_controller/commands", Float64MultiArray(data=doubles(q[ORDER])))
    joints.wait_until_at(q)
    assert joints.messages[-1].name == sorted(JOINTS)


def test_the_last_velocity_persists(graph, joints):
    start = joints.q
    command = Float64MultiArray(data=[0.0, 1.0, 0.0, 0.0, 0.0, 0.0])
    graph.publish("forward_velocity_controller/commands", command)
    graph.wait_for(lambda: joints.q[0] > start[0] + 0.2)
    assert joints.qd.tolist() == [1, 0, 0, 0, 0, 0]


def test_a_trajectory_is_followed_and_bad_commands_are_counted(graph, joints):
    graph.publish(TOPIC, move_to(np.full(6, 0.3), 0.3))
    graph.publish(TOPIC, trajectory_message(ARM.joint_names, [], [], [], []))
    joints.wait_until_at(np.full(6, 0.3), 1e-14)
    graph.publish("forward_position_controller/commands", Float64MultiArray(data=[1.0]))
    graph.publish("forward_velocity_controller/commands", Float64MultiArray(data=[math.nan] * 6))
    graph.wait_for(lambda: graph.diagnostics("sim_node"))
    graph.wait_for(lambda: status_values(graph.diagnostics("sim_node"))["rejected_commands"] == "3")
    assert joints.q == pytest.approx(0.3)


def test_goals_succeed_are_preempted_and_are_rejected(graph, joints, send_goal):
    first = send_goal(move_to(np.ones(6), 60.0))
    second = send_goal(move_to(np.zeros(6), 0.2))
    assert outcome(graph, first).status == GoalStatus.STATUS_ABORTED
    assert outcome(graph, second).status == GoalStatus.STATUS_SUCCEEDED
    joints.wait_until_at(np.zeros(6))
    unfinished = move_to(np.ones(6), 1.0)
    unfinished.points[0].velocities[0] = 0.1
    assert not send_goal(unfinished).accepted


def test_a_cancelled_goal_holds_the_arm(graph, joints, send_goal):
    goal = send_goal(move_to(joints.q + 50, 30.0))
    joints.wait_until_moving(0.01)
    goal.cancel_goal_async()
    assert outcome(graph, goal).status == GoalStatus.STATUS_CANCELED
    graph.wait_for(lambda: not joints.qd.any())


def test_lag_past_the_path_tolerance_aborts_a_goal(graph, joints, send_goal):
    assert graph.set_parameters("sim_node", lag=1, path_tolerance=0.01, noise=1e-3).successful
    result = outcome(graph, send_goal(move_to(joints.q + 20, 10.0))).result
    assert result.error_code == FollowJointTrajectory.Result.PATH_TOLERANCE_VIOLATED
    count = len(joints.messages)
    graph.wait_for(lambda: len(joints.messages) > count + 40)
    spread = np.std([message.position for message in joints.messages[-30:]], axis=0)
    assert spread.mean() == pytest.approx(1e-3, rel=0.3)
    assert graph.set_parameters("sim_node", lag=0, path_tolerance=0, noise=0).successful


def test_bad_parameter_values_are_refused(graph):
    assert "0 to 10" in graph.set_parameters("sim_node", lag=-1).reason
    for values in ({"lag": math.nan}, {"lag": "slow"}, {"rate": 10.0}, {"tool": [1.0]}):
        assert not graph.set_parameters("sim_node", **values).successful
