"""docs/node-reference.md, and the RViz configuration, are true to the nodes."""

import pytest
import yaml

import support.move_group  # noqa: F401  (skips without ROS)

# isort: split
from rclpy.qos import DurabilityPolicy
from visualization_msgs.msg import MarkerArray

from robot_kinematics._resources import data_folder
from robot_kinematics.ros.settings import declarations
from tools.node_reference import NODES, PAGE, instances, reference

# What rclpy and tf2_ros give any node.
BUILT_IN_PACKAGES = ("rcl_interfaces", "type_description_interfaces", "rosgraph_msgs", "tf2_msgs")
BUILT_IN_PARAMETERS = {"use_sim_time", "start_type_description_service"}


def test_the_page_is_what_the_code_generates(shared_graph):
    page = PAGE.read_text(encoding="utf-8")
    assert page == reference(shared_graph), "run: python -m tools.node_reference"


@pytest.mark.parametrize("name", NODES)
def test_a_node_has_just_the_ports_and_parameters_that_it_describes(shared_graph, name):
    for node in instances(name, shared_graph):
        actual = {
            *(("publishes", each.topic, each.msg_type) for each in node.publishers),
            *(("subscribes", each.topic, each.msg_type) for each in node.subscriptions),
            *(("serves", each.srv_name, each.srv_type) for each in node.services),
            *(("calls", each.srv_name, each.srv_type) for each in node.clients),
        }
        described = {port[:3] for port in node.ports}
        extra = {port for port in actual - described if not is_built_in(port[2])}
        assert extra == set()
        assert all(port.description.endswith(".") for port in node.ports)
        parameters = set(node.get_parameters_by_prefix("")) - BUILT_IN_PARAMETERS
        assert parameters == set(declarations(type(node.settings)))


def is_built_in(interface):
    return interface.__module__.startswith(BUILT_IN_PACKAGES)


def test_rviz_shows_every_nodes_markers_and_the_handle(shared_graph):
    config = yaml.safe_load((data_folder("config") / "kinematics.rviz").read_text())
    displays = [each for each in config["Visualization Manager"]["Displays"] if each["Enabled"]]
    shown = {d["Topic"]["Value"] for d in displays if d["Class"].endswith("/MarkerArray")}
    published, servers = set(), set()
    for name in NODES:
        for node in instances(name, shared_graph):
            for publisher in node.publishers:
                if publisher.msg_type is MarkerArray:
                    assert publisher.qos_profile.durability == DurabilityPolicy.TRANSIENT_LOCAL
                    published.add(publisher.topic.replace("~", name))
            if any(port.name == "~/get_interactive_markers" for port in node.ports):
                servers.add(name)
    assert shown == published
    assert {d.get("Interactive Markers Namespace") for d in displays} - {None} == servers
