"""A chain's poses, Jacobians, velocities and accelerations."""

from robot_kinematics.kinematics.second_order import (
    LinkMotion,
    jacobian_derivative,
    jacobian_partials,
    joint_accelerations,
    link_motions,
    tool_acceleration,
)

__all__ = [
    "LinkMotion",
    "jacobian_derivative",
    "jacobian_partials",
    "joint_accelerations",
    "link_motions",
    "tool_acceleration",
]
