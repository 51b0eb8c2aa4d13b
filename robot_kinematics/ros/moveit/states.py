"""MoveIt's RobotState and DisplayTrajectory messages."""

from __future__ import annotations

from array import array
from collections.abc import Mapping

from moveit_msgs.msg import DisplayTrajectory, RobotState, RobotTrajectory
from trajectory_msgs.msg import JointTrajectory


def set_state(message: RobotState, positions: Mapping[str, float]) -> None:
    message.joint_state.name = list(positions)
    message.joint_state.position = array("d", positions.values())


def set_partial_state(message: RobotState, positions: Mapping[str, float]) -> None:
    """As a difference, so that move_group keeps its other joints and what the tool is holding."""
    set_state(message, positions)
    message.is_diff = True


def display_message(
    robot_name: str, start: Mapping[str, float], trajectory: JointTrajectory
) -> DisplayTrajectory:
    """A preview for MoveIt's RViz displays."""
    message = DisplayTrajectory(
        model_id=robot_name, trajectory=[RobotTrajectory(joint_trajectory=trajectory)]
    )
    set_state(message.trajectory_start, start)
    return message
