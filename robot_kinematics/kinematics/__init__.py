"""A chain's poses, Jacobians, velocities and accelerations."""

from robot_kinematics.kinematics.chain import Chain
from robot_kinematics.kinematics.second_order import (
    LinkMotion,
    jacobian_derivative,
    jacobian_partials,
    joint_accelerations,
    link_motions,
    tool_acceleration,
)
from robot_kinematics.kinematics.tree import Tree

__all__ = [
    "Chain",
    "LinkMotion",
    "Tree",
    "jacobian_derivative",
    "jacobian_partials",
    "joint_accelerations",
    "link_motions",
    "tool_acceleration",
]
