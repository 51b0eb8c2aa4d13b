import math

import numpy as np
import pytest

import robot_kinematics as rk
from support.robots import ROOT, bundled_arm
from support.ros import pose_stamped
from support.ros_motion import Cell

pytest.importorskip("rclpy")

from geometry_msgs.msg import PoseArray
from std_msgs.msg import Empty, String
from trajectory_msgs.msg import JointTrajectory

from robot_kinematics.ros.messages import status_values
from robot_kinematics.ros.sim.playback import Playback, State
from robot_kinematics.spatial.transforms import inverse

ARM = bundled_arm("ur5e")
HOME = np.array([0.3, -1.4, 1.5, -1.6, -1.5, 0.2])
NUDGE = np.array([0.04, -0.03, 0.05, 0.02, -0.04, 0.03])
FAR = HOME + np.array([2.5, 0, 0, 0, 0, 0])
SRDF = """<robot name="ur5e">
  <group name="arm"><chain base_link="base_link" tip_link="tool0"/></group>
  <group_state name="ready" group="arm">{}</group_state>
</robot>""".format(
    "".join(f'<joint name="{n}" value="{q}"/>' for n, q in zip(ARM.joint_names, HOME, strict=True))
)


@pytest.fixture(scope="module")
def running(shared_graph):
    robot = {"description": "ur5e", "robot_description_semantic": SRDF, "group": "arm"}
    return Cell(shared_graph, ARM, robot, sim={"initial_posture": "ready"}).wait_until_ready()


@pytest.fixture
def cell(running):
    running.settled()
    running.forget()
    yield running
    running.settled()
    assert running.faults() == []


def shifted(pose, *offset):
    return rk.pose(offset) @ pose


def test_a_pose_is_reached_in_the_nearest_posture(cell):
    request = cell.pose(ARM.fk(cell.start + NUDGE))
    cell.expect(request)
    assert cell.states(request) == ["planning", "executing", "succeeded"]
    assert cell.settled() == pytest.approx(cell.start + NUDGE, abs=1e-5)
    assert status_values(cell.statuses[request][-1])["singularity"] == "none"
    assert cell.motion_node.memory < 150


@pytest.mark.parametrize("frame", ["tool0", "/forearm_link"])
def test_a_pose_may_be_given_in_any_link(cell, frame):
    goal = ARM.fk(cell.start - NUDGE / 2)
    in_link = inverse(ARM.link_poses(cell.start)[frame.lstrip("/")]) @ goal
    cell.expect(cell.pose(in_link, frame))
    assert ARM.fk(cell.settled()) == pytest.approx(goal, abs=1e-5)


def test_named_joints_move_and_the_others_stay(cell):
    request = cell.joints([0.25, 1.55], ["wrist_3_joint", "elbow_joint"])
    cell.expect(request)
    assert cell.settled() == pytest.approx([*cell.start[:2], 1.55, *cell.start[3:5], 0.25])


def test_a_named_posture_is_reached(cell):
    cell.expect(cell.send("posture", String(data="ready")))
    assert cell.settled() == pytest.approx(HOME)


def test_bad_targets_give_no_motion_and_say_why(cell):
    here = ARM.fk(cell.start)
    not_a_number, no_rotation = pose_stamped(here), pose_stamped(here)
    not_a_number.pose.position.x = math.nan
    turn = no_rotation.pose.orientation
    turn.x = turn.y = turn.z = turn.w = 0.0
    causes = [
        ("unreachable", lambda: cell.pose(rk.pose([5, 0, 0]))),
        ("position", lambda: cell.send("pose", not_a_number)),
        ("quaternion is zero", lambda: cell.send("line", no_rotation)),
        ("is zero", lambda: cell.send("path", PoseArray(poses=[no_rotation.pose]))),
        ("unknown frame 'moon'", lambda: cell.pose(here, "moon")),
        ("the path stops at", lambda: cell.line(shifted(here, 0, 0, 3))),
        ("no poses", lambda: cell.path([])),
        ("elbow_joint", lambda: cell.joints([9.0], ["elbow_joint"])),
        ("no joint named 'knee'", lambda: cell.joints([0.0], ["knee"])),
        ("positions", lambda: cell.joints([0.0, 1.0])),
        ("positions", lambda: cell.joints([math.nan] * 6)),
        ("'nap'", lambda: cell.send("posture", String(data="nap"))),
    ]
    for cause, send in causes:
        outcome = cell.outcome(send())
        assert outcome.startswith("rejected")
        assert cause in outcome
    assert cell.sent == []


@pytest.fixture
def unhurried(cell):
    """A move to FAR lasts long enough for a busy machine to interrupt it."""
    cell.configure(speed_scale=0.4)
    yield
    cell.configure(speed_scale=1.0)


def test_new_targets_and_a_stop_keep_velocity_continuous(cell, unhurried):
    first = cell.joints(FAR)
    cell.measured.wait_until_moving(0.3)
    cell.expect(cell.pose(rk.pose([5, 0, 0])), "rejected")
    assert cell.states(first)[-1] == "executing"
    second = cell.joints(HOME - 3 * (np.arange(6) == 0))
    cell.expect(first, "preempted")
    cell.graph.wait_for(lambda: cell.measured.qd[0] < -0.3)
    assert cell.stop().success
    cell.expect(second, "stopped")
    assert len(cell.sent) == 3


def test_a_line_sent_during_a_move_starts_after_braking(cell, unhurried):
    first = cell.joints(FAR)
    cell.measured.wait_until_moving(0.1)
    goal = shifted(ARM.fk(cell.start), 0, 0, 0.03)
    cell.expect(cell.line(goal))
    cell.expect(first, "preempted")
    assert ARM.fk(cell.settled()) == pytest.approx(goal, abs=1e-5)
    tool = ARM.fk([point.positions for point in cell.sent[-1][1].points])[:, :3, 3]
    direction = (tool[-1] - tool[0]) / np.linalg.norm(tool[-1] - tool[0])
    assert np.linalg.norm(np.cross(tool - tool[0], direction), axis=1).max() < 1e-4


@pytest.mark.parametrize("shape", ["lines", "spline", "arc"])
def test_a_path_passes_through_its_poses(cell, shape):
    cell.configure(path_shape=shape)
    steps = [rk.pose([0.01, 0.01, 0]), rk.pose([0.02, 0, 0])]
    cell.expect(cell.path(steps, "tool0"))
    goals = ARM.fk(cell.start) @ steps
    assert ARM.fk(cell.settled()) == pytest.approx(goals[1], abs=1e-5)
    # From the trajectory: on a busy machine the joint states can skip any part of the way.
    ((sent, message),) = cell.sent
    played = Playback(message, ARM.joint_names, sent, State(cell.start, None, None))
    tool = ARM.fk([played.sample(time)[0] for time in np.arange(0, played.duration, 1e-3)])
    assert np.linalg.norm(tool[:, :3, 3] - goals[0, :3, 3], axis=1).min() < 5e-4


def test_plan_only_publishes_the_trajectory_and_moves_nothing(cell):
    plans = cell.graph.record(JointTrajectory, "motion_node/trajectory")
    cell.configure(plan_only=True)
    while not plans:
        cell.expect(cell.joints(FAR), "planned")
        cell.graph.spin_for(0.1)
    cell.configure(plan_only=False)
    assert plans[0].points[-1].positions == pytest.approx(FAR)
    assert cell.sent == []


def test_a_wide_swing_is_refused(cell):
    cell.configure(max_joint_swing=0.5)
    outcomes = [cell.outcome(cell.joints(FAR)), cell.outcome(cell.pose(ARM.fk(FAR)))]
    cell.configure(max_joint_swing=math.tau)
    assert all("would swing" in outcome for outcome in outcomes)
    assert cell.sent == []


def test_a_flood_of_targets_is_followed_and_each_is_answered(cell):
    requests = []
    for step in range(1, 301):
        requests.append(cell.pose(ARM.fk(cell.start + NUDGE * step / 100)))
        cell.graph.spin_for(0.002)
    cell.expect(requests[-1])
    assert cell.settled() == pytest.approx(cell.start + 3 * NUDGE, abs=1e-5)
    answered = [request for request in requests[:-1] if request in cell.statuses]
    assert {cell.states(request)[-1] for request in answered} <= {"preempted", "succeeded"}
    assert 1 < len(cell.sent) < 300


def test_a_stop_does_not_wait_for_planning(cell):
    turns = np.linspace(0, 400 * math.pi, 8000)
    cell.configure(path_shape="spline")
    coil = [rk.pose([0.05 * math.sin(turn), 0.05 * (1 - math.cos(turn)), 0]) for turn in turns]
    request = cell.path(coil, "tool0")
    cell.graph.wait_for(lambda: cell.states(request))
    cell.graph.publish("motion_node/stop", Empty())
    cell.expect(request, "stopped")
    assert cell.states(request) == ["planning", "stopped"]
    assert cell.sent == []


def test_the_example_client_moves_the_arm(cell):
    pytest.importorskip("tf_transformations")
    goal = ARM.fk(cell.start)[:3, 3] + [0, 0, 0.02]
    arguments = [*map(str, goal), "--rpy", "180", "0", "-90"]
    remap = ["--ros-args", "-r", f"__ns:={cell.graph.namespace}"]
    client = cell.graph.start_python(
        "example", [ROOT / "examples/send_goal.py", *arguments, *remap]
    )
    client.expected_to_run = False
    cell.graph.wait_for(lambda: not client.running)
    assert client.wait() == 0
    expected = rk.pose(goal, rpy=[math.pi, 0, -math.pi / 2])
    assert ARM.fk(cell.settled()) == pytest.approx(expected, abs=1e-5)
