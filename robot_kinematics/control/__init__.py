"""Velocity control: Jacobian inverses, task priorities, tracking, and the Servo."""

from robot_kinematics.control.analytical import analytical_jacobian
from robot_kinematics.control.inverses import Inverse
from robot_kinematics.control.priorities import null_space_projector, prioritized_velocity
from robot_kinematics.control.tracking import Tracker
from robot_kinematics.control.wrist import wrist_weights

__all__ = [
    "Inverse",
    "Tracker",
    "analytical_jacobian",
    "null_space_projector",
    "prioritized_velocity",
    "wrist_weights",
]
