"""motion_node while the system around it starts late, changes, dies and comes back."""

import signal

import numpy as np
import pytest

import robot_kinematics as rk
from support.ros import PATIENT, SimulatedClock, joint_state
from support.ros_motion import SIM, TRAJECTORIES, Cell

pytest.importorskip("rclpy")

from action_msgs.srv import CancelGoal
from sensor_msgs.msg import JointState
from std_msgs.msg import String
from trajectory_msgs.msg import JointTrajectory

from robot_kinematics.ros.base_node import LATCHED
from robot_kinematics.ros.demo.motion_client import MotionClient
from robot_kinematics.ros.messages import ERROR, status_values

SLOW = {
    "limits": "joint_limits:\n  shoulder_pan_joint: {has_velocity_limits: true, max_velocity: 0.2}"
}
ARM = rk.load_arm("ur5e", **SLOW)
HOME = np.array([0.3, -1.4, 1.5, -1.6, -1.5, 0.2])
AT_HOME = {"initial_positions": HOME}
TURN = np.array([1.0, 0, 0, 0, 0, 0])


def begin_long_move(cell):
    """It would take half a minute."""
    request = cell.joints(HOME + 5 * TURN)
    cell.measured.wait_until_moving(0.15)
    return request


def assert_moves(cell):
    goal = cell.settled() - 0.02 * TURN
    cell.expect(cell.joints(goal))
    assert cell.settled() == pytest.approx(goal)


def test_a_late_robot_a_new_robot_lost_joint_states_and_ctrl_c(graph):
    cell = Cell(graph, ARM, SLOW, sim=AT_HOME, motion_remap={"joint_states": "relayed"})
    graph.wait_for(lambda: graph.diagnostics("motion_node"))
    graph.publish("robot_description", String(data=ARM.robot.urdf), LATCHED)
    graph.wait_for(lambda: "joint states are missing" in cell.outcome(cell.joints(HOME)))

    relaying, relay = [True], graph.node.create_publisher(JointState, "relayed", 10)
    graph.node.create_subscription(
        JointState, "joint_states", lambda state: relaying[0] and relay.publish(state), 10
    )
    cell.wait_until_ready()

    request = begin_long_move(cell)
    graph.publish("robot_description", String(data="<robot>${1 + 1}"), LATCHED)
    graph.wait_for(lambda: graph.diagnostics("motion_node").level == ERROR)
    assert cell.states(request)[-1] == "executing"
    renamed = ARM.robot.urdf.replace(f'name="{ARM.robot.name}"', 'name="renamed"', 1)
    graph.publish("robot_description", String(data=renamed), LATCHED)
    assert cell.outcome(request) == "aborted: the robot description changed"
    graph.wait_for(lambda: status_values(graph.diagnostics("motion_node"))["robot"] == "renamed")

    request = begin_long_move(cell)
    relaying[0] = False
    cell.configure(joint_state_timeout=0.2)
    assert "stale" in cell.outcome(request)
    assert "stale" in cell.outcome(cell.joints(HOME))
    assert cell.settled()[0] < HOME[0] + 4
    cell.configure(joint_state_timeout=5.0)
    relaying[0] = True
    graph.wait_until_healthy("motion_node")
    assert_moves(cell)

    request = begin_long_move(cell)
    assert graph.stop(cell.motion_node) == 0
    assert cell.outcome(request) == "aborted: the node is shutting down"
    assert cell.settled()[0] < HOME[0] + 4
    assert cell.faults() == []


def test_the_action_with_preemption_cancellation_and_a_controller_that_dies(graph):
    robot = {**SLOW, "description": "ur5e"}
    cell = Cell(graph, ARM, robot, sim=AT_HOME, motion={"execution": "action"}).wait_until_ready()
    first, second = begin_long_move(cell), cell.joints(HOME)
    cell.expect(first, "preempted")
    cell.expect(second)
    request = begin_long_move(cell)
    cell.stop()
    cell.expect(request, "stopped")
    assert cell.motion_faults() == []

    request = begin_long_move(cell)
    cancel = "joint_trajectory_controller/follow_joint_trajectory/_action/cancel_goal"
    graph.call(CancelGoal, cancel)
    assert cell.outcome(request) == "aborted: the goal was cancelled at the controller"

    request = begin_long_move(cell)
    graph.kill(cell.sim_node)
    cell.configure(joint_state_timeout=0.2)
    assert "stale" in cell.outcome(request)
    graph.spin_for(0.1)
    left_at = cell.measured.q
    graph.start("sim_node", {**robot, **SIM, "initial_positions": left_at})
    cell.configure(joint_state_timeout=5.0, warm_up_time=3600.0)
    cell.settled()
    graph.wait_until_healthy("motion_node")
    cell.forget()
    assert cell.start == pytest.approx(left_at)
    assert_moves(cell)
    cell.configure(warm_up_time=0.0)
    assert cell.motion_faults() == []
    assert cell.sent == []

    request = begin_long_move(cell)
    assert graph.stop(cell.motion_node, signal.SIGTERM) == 0
    assert cell.settled()[0] < HOME[0] + 4
    assert cell.motion_faults() == []


def test_simulated_time_pauses_and_jumps_back(graph):
    robot = {**SLOW, "description": "ur5e", "use_sim_time": True}
    cell = Cell(graph, ARM, robot, sim=AT_HOME)
    assert "/clock has not" in graph.wait_for(lambda: graph.diagnostics("motion_node")).message
    clock = SimulatedClock(graph, step=0.005)
    cell.wait_until_ready()
    request = cell.joints(HOME + 0.15 * TURN)
    cell.measured.wait_until_moving()
    clock.paused = True
    cell.configure(joint_state_timeout=0.3, stall_timeout=0.3)
    graph.spin_for(0.8)
    assert cell.states(request)[-1] == "executing"
    cell.configure(joint_state_timeout=5.0, stall_timeout=10.0)
    clock.paused = False
    cell.expect(request)
    assert cell.motion_faults() == []

    request = begin_long_move(cell)
    clock.time -= 500
    assert cell.outcome(request) == "aborted: the clock jumped back"
    assert cell.settled()[0] < HOME[0] + 4
    positions = [cell.measured.ordered(state, "position") for state in cell.measured.messages]
    assert np.abs(np.diff(positions[-20:], axis=0)).max() < 0.05
    assert_moves(cell)


def test_a_target_may_overtake_the_description_and_the_joint_states(graph):
    graph.start("motion_node", PATIENT)
    client, sent = MotionClient(graph), graph.record(JointTrajectory, TRAJECTORIES)
    # These wait for their subscribers, so that discovery is over before the target goes.
    graph.publish("joint_states", JointState())
    graph.publish("robot_description", String(), LATCHED)
    graph.wait_for(lambda: graph.node.count_publishers("motion_node/status"))
    request = client.pose(ARM.fk(HOME + 0.1))
    graph.wait_for(lambda: client.states(request))
    graph.publish("robot_description", String(data=ARM.robot.urdf), LATCHED)
    with graph.stream("joint_states", lambda: joint_state(ARM.joint_names, HOME), 50):
        assert graph.wait_for(lambda: sent)[0].points[-1].positions == pytest.approx(HOME + 0.1)
    graph.kill(graph.processes[0])
