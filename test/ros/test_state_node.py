import math
from itertools import count

import numpy as np
import pytest

import robot_kinematics as rk
from support.robots import bundled_arm
from support.ros import PATIENT, joint_state

pytest.importorskip("tf2_msgs")

from geometry_msgs.msg import PoseStamped, TwistStamped, WrenchStamped
from std_msgs.msg import Float64, Float64MultiArray, String
from tf2_msgs.msg import TFMessage

from robot_kinematics.ros.base_node import LATCHED
from robot_kinematics.ros.messages import (
    pose_from_message,
    pose_from_transform,
    pose_message,
    poses_from_messages,
    status_values,
    twist_from_message,
    xyz,
)

FINGERS = """<link name="/left"/><link name="right"/>
  <joint name="leader" type="continuous"><parent link="tool0"/><child link="/left"/></joint>
  <joint name="follower" type="continuous"><parent link="tool0"/><child link="right"/>
    <mimic joint="leader" multiplier="-1" offset="0.1"/></joint></robot>"""
URDF = bundled_arm("ur5e").robot.urdf.replace("</robot>", FINGERS)
ARM = rk.load_arm(URDF, "base_link", "tool0", tool=[0, 0, 0.1])
NAMES = np.array(ARM.joint_names)
Q = np.array([0.3, -1.4, 1.5, -1.6, -1.5, 0.2])
TOPICS = {
    "state_node/pose": PoseStamped,
    "state_node/twist": TwistStamped,
    "state_node/wrench": WrenchStamped,
    "state_node/jacobian": Float64MultiArray,
    "state_node/manipulability": Float64,
    "/tf": TFMessage,
}
STAMPS = count(1)


@pytest.fixture(scope="module")
def graph(shared_graph):
    chain = {"base_link": "base_link", "tip_link": "tool0", "tool": [0.0, 0.0, 0.1]}
    shared_graph.start("state_node", {"robot_description": URDF, **chain, **PATIENT})
    return shared_graph


@pytest.fixture(scope="module")
def answer(graph):
    """Publishes joint states until `topic` answers with their stamp, and gives that answer."""
    heard = {topic: graph.record(interface, topic) for topic, interface in TOPICS.items()}

    def stamp_of(message):
        stamped = message.transforms[0] if isinstance(message, TFMessage) else message
        return stamped.header.stamp.sec if hasattr(stamped, "header") else math.inf

    def ask(topic, *states):
        heard[topic].clear()
        stamp = next(STAMPS)

        def answered():
            for state in states:
                state.header.stamp.sec = stamp
                graph.publish("joint_states", state)
            graph.spin_for(0.02)
            return [message for message in heard[topic] if stamp_of(message) >= stamp][2:]

        return graph.wait_for(answered, topic)[-1]

    return ask


def test_the_tools_state_follows_from_shuffled_joint_states(graph, answer):
    qd, load = np.linspace(-0.3, 0.4, 6), np.array([1.0, -2.0, 3.0, 0.1, 0.2, -0.3])
    jacobian, order = ARM.jacobian(Q), [0, 1, 3, 4, 2, 5]
    efforts = ARM.inverse_dynamics(Q, qd, np.zeros(6)) + jacobian.T @ load
    state = joint_state(NAMES[order], Q[order], qd[order], efforts[order])
    pose = answer("state_node/pose", state)
    assert pose.header.frame_id == "base_link"
    assert pose_from_message(pose.pose) == pytest.approx(ARM.fk(Q), abs=1e-12)
    assert twist_from_message(answer("state_node/twist", state).twist) == pytest.approx(
        jacobian @ qd
    )
    wrench = answer("state_node/wrench", state).wrench
    assert [*xyz(wrench.force), *xyz(wrench.torque)] == pytest.approx(load)
    matrix = answer("state_node/jacobian", state)
    assert np.reshape(matrix.data, [dim.size for dim in matrix.layout.dim]) == pytest.approx(
        jacobian
    )
    measure = answer("state_node/manipulability", state).data
    assert measure == pytest.approx(abs(np.linalg.det(jacobian)))
    assert graph.processes[0].memory < 150


def test_tf_has_every_link_from_partial_states_with_nan_velocities(graph, answer):
    fixed = graph.record(TFMessage, "/tf_static", LATCHED)
    moving = answer(
        "/tf",
        joint_state(NAMES[:2], -Q[:2], [math.nan] * 2),
        joint_state([*NAMES[2:], "leader", "wheel"], [*-Q[2:], 0.4, 1.0]),
    )
    transforms = moving.transforms + graph.wait_for(lambda: fixed)[0].transforms
    expected = {
        name.lstrip("/"): pose for name, pose in ARM.link_poses(-Q, {"leader": 0.4}).items()
    }
    assert len(transforms) == len(expected) - 1
    for item in transforms:
        placed = expected[item.header.frame_id] @ pose_from_transform(item.transform)
        assert placed == pytest.approx(expected[item.child_frame_id], abs=1e-12)


def test_broken_joint_states_change_nothing(answer):
    answer("state_node/pose", joint_state(NAMES, Q))
    broken = [joint_state(NAMES, [math.nan] * 6), joint_state(NAMES, [1.0]), joint_state([], [])]
    pose = answer("state_node/pose", *broken, joint_state(NAMES[:1], Q[:1], [1.0, math.inf]))
    assert pose_from_message(pose.pose) == pytest.approx(ARM.fk(Q), abs=1e-12)


def test_the_diagnostics_name_the_singularity(graph, answer):
    answer("state_node/pose", joint_state(NAMES, [0.3, -1.4, 1.5, -1.6, 0.0, 0.2]))
    graph.wait_until_healthy("state_node")
    graph.wait_for(lambda: status_values(graph.diagnostics("state_node"))["singularity"] == "wrist")


def test_the_description_is_latched_and_can_be_replaced(graph, answer):
    descriptions = graph.record(String, "robot_description", LATCHED)
    assert graph.wait_for(lambda: descriptions)[0].data == URDF
    assert "XML" in graph.set_parameters("state_node", robot_description="<robot").reason
    other = bundled_arm("rx90")
    assert graph.set_parameters("state_node", robot_description=other.robot.urdf).successful
    pose = answer("state_node/pose", joint_state(other.joint_names, Q))
    assert pose_from_message(pose.pose) == pytest.approx(other.fk(Q) @ rk.pose([0, 0, 0.1]))


@pytest.mark.parametrize(
    ("cause", "parameters"),
    [("no link", {"description": "ur5e", "tip_link": "hand"}), ("'rate'", {"rate": -1.0})],
)
def test_a_bad_start_ends_with_its_cause(graph, cause, parameters):
    process = graph.start("state_node", parameters, namespace="broken")
    assert process.wait(60) == 1
    assert cause in process.log


def test_a_stack_of_poses_converts_as_each_does():
    poses = ARM.fk(np.random.default_rng(0).normal(size=(20, 6)))
    assert poses_from_messages([pose_message(pose) for pose in poses]) == pytest.approx(poses)
