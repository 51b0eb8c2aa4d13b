"""Paths, their timing, and trajectories."""

from robot_kinematics.motion.errors import PathError, PlanCancelled
from robot_kinematics.motion.point_to_point import plan_joint, plan_stop
from robot_kinematics.motion.trajectory import Trajectory

__all__ = ["PathError", "PlanCancelled", "Trajectory", "plan_joint", "plan_stop"]
