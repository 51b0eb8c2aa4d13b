"""The robot-kinematics command."""

from robot_kinematics.cli.program import main

__all__ = ["main"]
