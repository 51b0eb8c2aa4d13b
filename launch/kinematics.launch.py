"""The nodes for a robot whose driver, controllers and robot_state_publisher are already running."""

from launch.actions import OpaqueFunction

from launch import LaunchDescription
from robot_kinematics.ros import launching
from robot_kinematics.ros.moves.settings import MoveSettings

MOTION_ARGUMENTS = ("controller", "execution")


def generate_launch_description():
    return LaunchDescription(
        [
            *launching.common_arguments(),
            *launching.parameter_arguments(MoveSettings, MOTION_ARGUMENTS),
            launching.switch("publish_tf", False, "Stand in for robot_state_publisher."),
            launching.switch("rviz", False, "Open RViz, with a handle on the tool to drag."),
            OpaqueFunction(function=nodes),
        ]
    )


def nodes(context):
    arguments = context.launch_configurations
    own_parameters = {
        "state_node": {"publish_tf": True} if arguments["publish_tf"] == "true" else {},
        "motion_node": launching.given(arguments, MOTION_ARGUMENTS),
        "service_node": {},
    }
    viewers = []
    if arguments["rviz"] == "true":
        own_parameters["marker_node"] = {}
        base = arguments["base_link"] and arguments["frame_prefix"] + arguments["base_link"]
        viewers.append(launching.rviz_node(arguments, base))
    return [
        launching.package_node(name, arguments, ["kinematics.yaml"], **parameters)
        for name, parameters in own_parameters.items()
    ] + viewers
