"""marker_node over DDS, with a client that behaves as RViz does."""

import contextlib
import math
import time

import numpy as np
import pytest

from support.rviz import HandleDisplay, MarkerDisplay

# isort: split
from geometry_msgs.msg import PoseStamped
from std_msgs.msg import String
from visualization_msgs.msg import InteractiveMarkerControl as Control
from visualization_msgs.msg import InteractiveMarkerFeedback as Feedback
from visualization_msgs.msg import Marker

import robot_kinematics as rk
from robot_kinematics.ros.base_node import LATCHED
from robot_kinematics.ros.messages import pose_from_message, xyz
from robot_kinematics.spatial.transforms import inverse, matrix_from_quaternion
from support.robots import bundled_arm
from support.ros import PATIENT, SimulatedClock, joint_state

ARM = bundled_arm("ur5e")
Q = np.array([0.3, -1.4, 1.5, -1.6, -1.5, 0.2])
TOOL = ARM.fk(Q)
NEAR, NEXT, FAR = (rk.pose((x, 0, 0)) @ TOOL for x in (0.05, -0.05, 3.0))
SRDF = """<robot name="ur5e">
  <group name="arm"><chain base_link="base_link" tip_link="tool0"/></group>
  <group name="wrist"><joint name="wrist_3_joint"/></group>
  <group_state name="zero" group="arm">{}</group_state>
  <group_state name="twisted" group="wrist"><joint name="wrist_3_joint" value="1"/></group_state>
</robot>""".format("".join(f'<joint name="{name}" value="0"/>' for name in ARM.joint_names))


class Desk:
    """A running marker_node, what RViz shows of it, and the targets that it has sent."""

    def __init__(self, graph, parameters):
        self.graph, self.q = graph, Q
        self.goals = graph.record(PoseStamped, "motion_node/target_pose")
        self.stream = graph.record(PoseStamped, "servo_node/target_pose")
        self.postures = graph.record(String, "motion_node/target_posture")
        self.markers = MarkerDisplay(graph, "marker_node/markers")
        self.process = graph.start("marker_node", parameters)
        self.handle = HandleDisplay(graph)

    def joint_states(self):
        return self.graph.stream("joint_states", lambda: joint_state(ARM.joint_names, self.q), 50)

    def wait_for_handle_at(self, pose):
        self.graph.wait_for(lambda: np.allclose(self.handle.pose, pose), "the handle to be placed")

    def wait_for_silence(self):
        def silent():
            count = len(self.stream)
            self.graph.spin_for(0.3)
            return len(self.stream) == count

        self.graph.wait_for(silent, "the stream to end", timeout=10)

    def sent_so_far(self):
        """The goals sent, known to be all of them because a later one has arrived."""
        self.handle.drag_to(NEXT)
        self.graph.wait_for(lambda: self.goals and np.allclose(last(self.goals), NEXT))
        return self.goals[:-1]


def last(messages):
    return pose_from_message(messages[-1].pose)


@pytest.fixture(scope="module")
def _desk(shared_graph):
    robot = {"description": "ur5e", "robot_description_semantic": SRDF, "frame_prefix": "left/"}
    desk = Desk(shared_graph, {**robot, **PATIENT})
    with desk.joint_states():
        shared_graph.wait_until_healthy("marker_node")
        yield desk


@pytest.fixture
def desk(_desk):
    yield _desk
    assert _desk.handle.resets == 0
    _desk.q = Q
    _desk.handle.release(TOOL)
    _desk.graph.set_parameters("marker_node", mode="goal", drag_timeout=60.0)
    _desk.handle.marker.pose.position.z = 9.0
    _desk.graph.set_parameters("marker_node", size=0.0)
    _desk.wait_for_handle_at(TOOL)
    _desk.graph.spin_for(0.1)
    _desk.goals.clear()
    _desk.stream.clear()


def test_the_handle_has_six_freedoms_and_sits_on_the_tool(desk):
    marker = desk.handle.marker
    assert marker.header.frame_id == "left/base_link"
    assert desk.handle.pose == pytest.approx(TOOL)
    for mode in Control.MOVE_AXIS, Control.ROTATE_AXIS:
        turns = [c.orientation for c in marker.controls if c.interaction_mode == mode]
        axes = [matrix_from_quaternion((*xyz(turn), turn.w))[:, 0] for turn in turns]
        assert np.array(axes) == pytest.approx(np.eye(3))
    assert len({control.name for control in marker.controls}) == len(marker.controls)


def test_the_handle_follows_the_arm_and_a_late_rviz_finds_it_there(desk):
    desk.q = Q + 0.2
    desk.wait_for_handle_at(ARM.fk(Q + 0.2))
    assert HandleDisplay(desk.graph).pose == pytest.approx(ARM.fk(Q + 0.2))


def test_a_goal_is_sent_on_release_only_with_a_ghost_for_each_solution_meanwhile(desk):
    desk.handle.press()
    desk.handle.move(NEAR)
    ghosts = desk.graph.wait_for(lambda: desk.markers["solutions"])
    skeletons = [marker for marker in ghosts if marker.type == Marker.LINE_STRIP]
    assert len(skeletons) == len(ARM.ik_all(NEAR)) == 8
    assert np.allclose([xyz(each.points[-1]) for each in skeletons], NEAR[:3, 3])
    assert desk.goals == []
    desk.handle.release(NEAR)
    (goal,) = desk.sent_so_far()
    assert goal.header.frame_id == "left/base_link"
    assert pose_from_message(goal.pose) == pytest.approx(NEAR)
    assert desk.stream == []


def test_a_pose_out_of_reach_is_shown_in_red_and_not_sent(desk):
    desk.handle.drag_to(FAR)
    desk.graph.wait_for(lambda: any("out of reach" in m.text for m in desk.markers["target"]))
    ball = desk.markers["target"][0]
    assert ball.color.r > 0.8 > ball.color.g
    assert pose_from_message(ball.pose) == pytest.approx(FAR)
    desk.wait_for_handle_at(TOOL)
    assert desk.sent_so_far() == []


def test_the_menu_offers_the_postures_that_set_the_whole_arm(desk):
    assert [entry.title for entry in desk.handle.marker.menu_entries][2:] == ["Go to zero"]
    desk.handle.choose("Go to zero")
    assert desk.graph.wait_for(lambda: desk.postures) == [String(data="zero")]


def test_a_click_moves_nothing(desk):
    desk.handle.drag_to(TOOL.astype(np.float32).astype(float))
    assert desk.sent_so_far() == []


def test_a_report_in_another_frame_is_converted(desk):
    desk.handle.press()
    desk.handle.send(Feedback.MOUSE_UP, inverse(TOOL) @ NEAR, "left/tool0")
    assert last(desk.sent_so_far()) == pytest.approx(NEAR)


def test_bad_feedback_sends_nothing(desk):
    for spoil in (
        lambda feedback: setattr(feedback.pose.position, "x", math.nan),
        lambda feedback: setattr(feedback.pose.position, "x", 1e300),
        lambda feedback: setattr(feedback.pose.orientation, "w", 0.0),
        lambda feedback: setattr(feedback.header, "frame_id", "moon"),
        lambda feedback: setattr(feedback, "marker_name", "other"),
        lambda feedback: setattr(feedback, "client_id", "another rviz"),
        lambda feedback: setattr(feedback, "event_type", Feedback.MENU_SELECT),
        lambda feedback: setattr(feedback, "event_type", 99),
    ):
        feedback = Feedback(client_id="rviz", marker_name="tool", event_type=Feedback.MOUSE_UP)
        feedback.pose.position.x = feedback.pose.position.z = 0.4
        spoil(feedback)
        desk.handle.press()
        desk.handle.publish(feedback)
        desk.wait_for_handle_at(TOOL)
    assert desk.sent_so_far() == []


def test_in_servo_mode_a_held_handle_is_streamed_up_to_the_edge_of_reach(desk):
    desk.handle.choose("Follow while dragging")
    desk.graph.wait_for(lambda: desk.handle.marker.description == "Follow while dragging")
    desk.handle.press()
    desk.handle.move(NEAR)
    desk.graph.wait_for(lambda: len(desk.stream) > 5, "repeats while the mouse is still")
    desk.handle.move(FAR)
    desk.graph.wait_for(lambda: any(marker.text for marker in desk.markers["target"]))
    desk.handle.release(FAR)
    desk.wait_for_silence()
    assert all(np.allclose(pose_from_message(message.pose), NEAR) for message in desk.stream)
    assert desk.goals == []


def test_the_stream_ends_when_rviz_falls_silent_and_resumes_with_it(desk):
    desk.graph.set_parameters("marker_node", mode="servo", drag_timeout=0.5)
    desk.handle.press()
    for pose in NEAR, NEXT:
        desk.handle.move(pose)
        desk.graph.wait_for(lambda pose=pose: desk.stream and np.allclose(last(desk.stream), pose))
        desk.wait_for_silence()


def test_a_flood_of_reports_is_streamed_at_the_nodes_own_rate(desk):
    desk.graph.set_parameters("marker_node", mode="servo")
    desk.handle.press()
    began = time.monotonic()
    for step in range(400):
        desk.handle.move(rk.pose((0, 1e-4 * step, 0)) @ TOOL)
        desk.graph.spin_for(0.001)
    desk.handle.move(NEAR)
    desk.graph.wait_for(lambda: desk.stream and np.allclose(last(desk.stream), NEAR))
    assert len(desk.stream) <= 40 * (time.monotonic() - began) + 5
    assert desk.process.memory < 150


def test_a_change_of_mode_during_a_drag_voids_it(desk):
    desk.handle.press()
    desk.handle.move(NEAR)
    desk.graph.wait_for(lambda: desk.markers["solutions"])
    desk.graph.set_parameters("marker_node", mode="servo")
    desk.handle.move(NEXT)
    desk.graph.spin_for(0.2)
    assert desk.stream == desk.goals == []


def test_faults_end_a_drag_and_it_does_not_resume_by_itself(graph):
    """Started before its robot; joint states lost; the clock back; a new robot; Ctrl-C."""
    clock = SimulatedClock(graph, step=0.01)
    desk = Desk(graph, {"mode": "servo", "drag_timeout": 60, "use_sim_time": True})
    assert desk.handle.markers == {}
    graph.publish("robot_description", String(data=ARM.robot.urdf), LATCHED)
    joint_states = contextlib.ExitStack()
    joint_states.enter_context(desk.joint_states())

    def lose_joint_states():
        joint_states.close()
        graph.wait_for(lambda: not desk.handle.markers, "the handle to be hidden")
        joint_states.enter_context(desk.joint_states())

    def turn_the_clock_back():
        clock.time -= 100

    def describe_anew():
        graph.publish("robot_description", String(data=ARM.robot.urdf + " "), LATCHED)

    def start_dragging():
        desk.stream.clear()
        desk.wait_for_handle_at(TOOL)
        desk.handle.press()
        desk.handle.move(NEAR)
        graph.wait_for(lambda: desk.stream)

    for fault in lose_joint_states, turn_the_clock_back, describe_anew:
        start_dragging()
        fault()
        desk.wait_for_silence()
        desk.handle.move(NEXT)
        graph.spin_for(0.2)
        assert last(desk.stream) == pytest.approx(NEAR), fault.__name__
        desk.handle.release(NEXT)
    start_dragging()
    assert graph.stop(desk.process) == 0
