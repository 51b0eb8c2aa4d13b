"""A simulated arm with every node, and RViz on request."""

from launch.actions import OpaqueFunction

from launch import LaunchDescription
from robot_kinematics.ros import launching
from robot_kinematics.ros.frames import Frames
from robot_kinematics.ros.robot_settings import RobotSettings


def generate_launch_description():
    return LaunchDescription(
        [
            *launching.common_arguments(description="ur5e"),
            launching.switch("rviz", False, "Open RViz, with a handle on the tool to drag."),
            OpaqueFunction(function=nodes),
        ]
    )


def nodes(context):
    arguments = context.launch_configurations
    names = ["sim_node", "state_node", "motion_node", "servo_node", "service_node"]
    viewers = []
    if arguments["rviz"] == "true":
        robot = RobotSettings(**launching.given(arguments, launching.ROBOT_ARGUMENTS))
        names.append("marker_node")
        base = Frames(robot.load().chain, robot.frame_prefix).base
        viewers.append(launching.rviz_node(arguments, base))
    return [launching.package_node(name, arguments, ["demo.yaml"]) for name in names] + viewers
