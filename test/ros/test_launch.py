"""The launch files, under the real launch system where it is installed."""

import signal

import numpy as np
import pytest
import yaml

from robot_kinematics._resources import data_folder
from robot_kinematics.ros.settings import declarations, updated
from support.robots import bundled_arm
from support.ros import PATIENT, Joints
from support.ros_motion import MotionClient
from support.ros_servo import twist_stamped

pytest.importorskip("rclpy")

from geometry_msgs.msg import TransformStamped
from rcl_interfaces.srv import GetParameters
from tf2_msgs.msg import TFMessage

from robot_kinematics.ros.base_node import LATCHED
from robot_kinematics.ros.messages import set_pose
from robot_kinematics.ros.moves.settings import MoveSettings
from robot_kinematics.ros.sim_node import SimSettings
from robot_kinematics.ros.state_node import StateSettings
from robot_kinematics.spatial.transforms import inverse, pose

ARM = bundled_arm("panda")
ROS2 = "import sys; from ros2cli.cli import main; sys.exit(main())"


def launch(graph, file, **arguments):
    for needed in ("launch_ros", "ros2launch"):
        pytest.importorskip(needed)
    from ament_index_python import get_packages_with_prefixes

    if "robot_kinematics" not in get_packages_with_prefixes():
        pytest.skip("the package is not in a sourced workspace")
    words = [
        f"{name}:={value}" for name, value in {"namespace": graph.namespace, **arguments}.items()
    ]
    return graph.start_python(
        "launch", ["-c", ROS2, "launch", "-n", "robot_kinematics", file, *words]
    )


@pytest.mark.parametrize("file", ["demo.yaml", "kinematics.yaml"])
def test_the_parameter_files_hold_only_valid_parameters(file):
    values = yaml.safe_load((data_folder("config") / file).read_text())["/**"]["ros__parameters"]
    for name, value in values.items():
        readers = [c for c in (SimSettings, StateSettings, MoveSettings) if name in declarations(c)]
        assert {getattr(updated(reader(), {name: value}), name) for reader in readers} == {value}


def test_the_demo_launch_reaches_a_pose_given_in_a_frame_from_tf(graph):
    launcher = launch(graph, "demo.launch.py", description="panda")
    client, joints = MotionClient(graph), Joints(graph, ARM)
    base_to_table = pose([0.5, 0.1, 0.0], rpy=[0, 0, 1])
    table = TransformStamped(child_frame_id="table")
    table.header.frame_id = ARM.base
    set_pose(table.transform.translation, table.transform.rotation, base_to_table)
    graph.publish("/tf_static", TFMessage(transforms=[table]), LATCHED)
    graph.wait_until_healthy("state_node", "motion_node", "servo_node", "service_node")
    goal = ARM.fk(joints.q + 0.1)
    assert "tf2 says" in client.outcome(client.pose(goal, "moon"))
    outcome = client.outcome(client.pose(inverse(base_to_table) @ goal, "table"))
    assert outcome.startswith("succeeded")
    graph.wait_for(lambda: np.allclose(ARM.fk(joints.q), goal, atol=1e-5))
    assert graph.stop(launcher, signal.SIGINT) == 0
    assert launcher.log.count("process has finished cleanly") == 5


def test_the_kinematics_launch_joins_a_running_robot(graph, tmp_path):
    file = tmp_path / "my cell.yaml"
    file.write_text(yaml.safe_dump({"/**": {"ros__parameters": {**PATIENT, "speed_scale": 0.9}}}))
    launch(graph, "kinematics.launch.py", controller="arm", params_file=file)
    graph.start("state_node", {"description": "panda"}, remap={"__node": "describer"})
    graph.start("sim_node", {"trajectory_controller": "arm"})
    client, joints = MotionClient(graph), Joints(graph, ARM)
    graph.wait_until_healthy("state_node", "motion_node", "service_node")
    assert client.outcome(client.joints(joints.q + 0.05)).startswith("succeeded")
    assert graph.node.count_publishers("/tf") == 1
    request = GetParameters.Request(names=["speed_scale", "tool_speed"])
    values = graph.call(GetParameters, "motion_node/get_parameters", request).values
    assert [value.double_value for value in values] == [0.9, 0.1]


def test_the_servo_launch_starts_the_watchdog_for_velocity_output(graph):
    launcher = launch(graph, "servo.launch.py", description="panda", sim="true", output="velocity")
    joints = Joints(graph, ARM)
    graph.wait_until_healthy("servo_node", "watchdog_node")
    with graph.stream("servo_node/target_twist", lambda: twist_stamped([0, 0.05, 0, 0, 0, 0]), 50):
        joints.wait_until_moving(0.02)
        assert graph.stop(launcher, signal.SIGINT) == 0
    assert launcher.log.count("process has finished cleanly") == 3
