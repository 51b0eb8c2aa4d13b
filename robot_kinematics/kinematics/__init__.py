"""A chain's poses, Jacobians, velocities and accelerations."""

from robot_kinematics.kinematics.chain import Chain
from robot_kinematics.kinematics.tree import Tree

__all__ = ["Chain", "Tree"]
