"""Cartesian velocity control that is safe on a physical arm."""

from robot_kinematics.control.servo._kernel import ServoCommand
from robot_kinematics.control.servo.keep_out import KeepOutPlane, KeepOutSphere
from robot_kinematics.control.servo.servo import Servo
from robot_kinematics.control.servo.settings import ServoSettings
from robot_kinematics.control.servo.status import ServoStatus

__all__ = ["KeepOutPlane", "KeepOutSphere", "Servo", "ServoCommand", "ServoSettings", "ServoStatus"]
