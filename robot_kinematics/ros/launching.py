"""What the launch files share: arguments that become parameters, and the package's nodes."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from launch.actions import DeclareLaunchArgument
from launch_ros.actions import Node
from launch_ros.parameter_descriptions import ParameterValue

from robot_kinematics._resources import data_folder
from robot_kinematics.ros.moves.settings import MoveSettings
from robot_kinematics.ros.settings import declarations

ROBOT_ARGUMENTS = (
    "description",
    "base_link",
    "tip_link",
    "srdf",
    "group",
    "limits",
    "frame_prefix",
)


def common_arguments(**defaults: str) -> list[DeclareLaunchArgument]:
    """Those that name the robot, and `namespace`, `params_file` and `use_sim_time`."""
    return [
        *parameter_arguments(MoveSettings, ROBOT_ARGUMENTS, **defaults),
        argument("namespace", "", "The namespace of the nodes and of the arm's topics."),
        argument("params_file", "", "A parameter file to lay over the package's own."),
        switch("use_sim_time", False, "Follow /clock."),
    ]


def argument(name: str, default: str, description: str) -> DeclareLaunchArgument:
    return DeclareLaunchArgument(name, default_value=default, description=description)


def switch(name: str, default: bool, description: str) -> DeclareLaunchArgument:
    return DeclareLaunchArgument(
        name, default_value=str(default).lower(), description=description, choices=["true", "false"]
    )


def parameter_arguments(
    settings_class: type, names: Sequence[str], **defaults: str
) -> list[DeclareLaunchArgument]:
    """An argument for each named text parameter. Left empty, it leaves the parameter alone."""
    table = declarations(settings_class)
    return [argument(name, defaults.get(name, ""), table[name].description) for name in names]


def given(arguments: Mapping[str, str], names: Sequence[str]) -> dict[str, str]:
    return {name: arguments[name] for name in names if arguments[name]}


def package_node(
    executable: str, arguments: Mapping[str, str], files: Sequence[str] = (), **parameters: Any
) -> Node:
    """A node set by `files` in config/, then by `params_file`, then by the launch's arguments."""
    paths = [data_folder("config") / name for name in files]
    if arguments["params_file"]:
        paths.append(Path(arguments["params_file"]).expanduser().resolve(strict=True))
    values = {**given(arguments, ROBOT_ARGUMENTS), **parameters}
    if arguments["use_sim_time"] == "true":
        values["use_sim_time"] = True
    # Left to itself, launch would read text such as "1" or "no" as YAML.
    typed = {name: ParameterValue(value, value_type=type(value)) for name, value in values.items()}
    return Node(
        package="robot_kinematics",
        executable=executable,
        name=executable,
        namespace=arguments["namespace"],
        parameters=[*paths, typed],
        output="screen",
    )


def rviz_node(arguments: Mapping[str, str], fixed_frame: str) -> Node:
    options = ["-d", str(data_folder("config") / "kinematics.rviz")]
    return Node(
        package="rviz2",
        executable="rviz2",
        namespace=arguments["namespace"],
        arguments=options + (["-f", fixed_frame] if fixed_frame else []),
        parameters=[{"use_sim_time": arguments["use_sim_time"] == "true"}],
    )
