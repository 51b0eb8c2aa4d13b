"""Robot descriptions: files in, a Robot tree out."""

from robot_kinematics.description.loading import load_robot
from robot_kinematics.description.robot import Robot
from robot_kinematics.description.selection import select_chain
from robot_kinematics.description.urdf import parse_urdf

__all__ = ["Robot", "load_robot", "parse_urdf", "select_chain"]
