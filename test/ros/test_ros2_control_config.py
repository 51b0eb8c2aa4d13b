"""The ros2_control launch file, its YAML, and the bundled descriptions agree."""

import runpy
from xml.etree import ElementTree

import pytest
import yaml

from robot_kinematics._resources import data_folder
from support.robots import BUNDLED, ROOT, bundled_arm


@pytest.mark.parametrize("name", BUNDLED)
def test_each_controller_claims_interfaces_that_the_hardware_has(name):
    arm = bundled_arm(name)
    file = yaml.safe_load((data_folder("config") / "ros2_control" / f"{name}.yaml").read_text())
    nodes = {key.removeprefix("/**/"): value["ros__parameters"] for key, value in file.items()}
    types = {key for key, value in nodes.pop("controller_manager").items() if "type" in str(value)}
    assert types == {"joint_state_broadcaster", *nodes}
    hardware = ElementTree.fromstring(arm.robot.urdf).find("ros2_control")
    assert hardware.findtext("hardware/plugin") == "mock_components/GenericSystem"
    for controller in nodes.values():
        assert controller["joints"] == arm.joint_names
        claims = {
            "command": controller.get("command_interfaces") or [controller["interface_name"]],
            "state": controller.get("state_interfaces", []),
        }
        for joint in arm.joint_names:
            for kind, wanted in claims.items():
                offered = hardware.findall(f"joint[@name='{joint}']/{kind}_interface")
                assert set(wanted) <= {each.get("name") for each in offered}


def test_the_launch_file_offers_every_bundled_arm_and_starts_four_processes():
    launch = pytest.importorskip("launch", reason="ROS 2's launch is not installed")
    pytest.importorskip("launch_ros", reason="ROS 2's launch_ros is not installed")
    module = runpy.run_path(str(ROOT / "launch" / "ros2_control.launch.py"))
    context, description = launch.LaunchContext(), module["generate_launch_description"]()
    robot, *_ = arguments = description.get_launch_arguments()
    assert robot.choices == sorted(BUNDLED)
    for argument in arguments:
        argument.execute(context)
    executables = [node.node_executable for node in module["nodes"](context)]
    assert executables == ["robot_state_publisher", "ros2_control_node", "spawner", "spawner"]
