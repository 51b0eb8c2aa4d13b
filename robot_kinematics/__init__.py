"""Kinematics, safe motion and dynamics for any arm, straight from its description."""

from robot_kinematics.arm import Arm, load_arm
from robot_kinematics.control.servo import KeepOutPlane, KeepOutSphere, Servo, ServoStatus
from robot_kinematics.errors import DescriptionError, InputError, KinematicsError
from robot_kinematics.ik import IKResult
from robot_kinematics.motion import (
    PathError,
    Trajectory,
    plan_arc,
    plan_circle,
    plan_joint,
    plan_linear,
    plan_spline,
    plan_stop,
    plan_via,
    plan_waypoints,
)
from robot_kinematics.spatial import pose
from robot_kinematics.tasks import Task

__version__ = "0.1.0"

__all__ = [
    "Arm",
    "DescriptionError",
    "IKResult",
    "InputError",
    "KeepOutPlane",
    "KeepOutSphere",
    "KinematicsError",
    "PathError",
    "Servo",
    "ServoStatus",
    "Task",
    "Trajectory",
    "load_arm",
    "plan_arc",
    "plan_circle",
    "plan_joint",
    "plan_linear",
    "plan_spline",
    "plan_stop",
    "plan_via",
    "plan_waypoints",
    "pose",
]
