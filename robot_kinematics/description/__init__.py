"""Robot descriptions: files in, a Robot tree out."""

from robot_kinematics.description.gruebler import mobility, robot_mobility
from robot_kinematics.description.loading import bundled_names, load_robot
from robot_kinematics.description.motors import MotorCoupling, motor_coupling
from robot_kinematics.description.oddities import review
from robot_kinematics.description.robot import Robot
from robot_kinematics.description.tables.recovery import recover_table
from robot_kinematics.description.tables.table import Table
from robot_kinematics.description.urdf.reader import parse_urdf
from robot_kinematics.description.urdf.writer import to_urdf

__all__ = [
    "MotorCoupling",
    "Robot",
    "Table",
    "bundled_names",
    "load_robot",
    "mobility",
    "motor_coupling",
    "parse_urdf",
    "recover_table",
    "review",
    "robot_mobility",
    "to_urdf",
]
