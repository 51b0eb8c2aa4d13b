"""servo_node for a running robot, or for a simulated one, and its watchdog where it needs one."""

from launch.actions import OpaqueFunction

from launch import LaunchDescription
from robot_kinematics.ros import launching
from robot_kinematics.ros.servoing.settings import ServoNodeSettings

SERVO_ARGUMENTS = ("output", "controller", "command_topic", "task")


def generate_launch_description():
    return LaunchDescription(
        [
            *launching.common_arguments(),
            *launching.parameter_arguments(ServoNodeSettings, SERVO_ARGUMENTS),
            launching.switch("sim", False, "Also start sim_node, in place of a robot."),
            OpaqueFunction(function=nodes),
        ]
    )


def nodes(context):
    arguments = context.launch_configurations
    servo = launching.given(arguments, SERVO_ARGUMENTS)
    started = [launching.package_node("servo_node", arguments, ["servo.yaml"], **servo)]
    # A parameter file may choose velocity output, and an idle watchdog does no harm.
    if arguments["output"] == "velocity" or (arguments["params_file"] and not arguments["output"]):
        started.append(launching.package_node("watchdog_node", arguments))
    if arguments["sim"] == "true":
        started.append(launching.package_node("sim_node", arguments))
    return started
