"""Paths, their timing, and trajectories."""

from robot_kinematics.motion.cartesian import (
    plan_arc,
    plan_circle,
    plan_linear,
    plan_spline,
    plan_waypoints,
)
from robot_kinematics.motion.errors import PathError, PlanCancelled
from robot_kinematics.motion.joint_moves.planners import plan_joint, plan_stop
from robot_kinematics.motion.path_trajectory import PathTrajectory, Slowdown
from robot_kinematics.motion.trajectory import Trajectory
from robot_kinematics.motion.via import plan_via

__all__ = [
    "PathError",
    "PathTrajectory",
    "PlanCancelled",
    "Slowdown",
    "Trajectory",
    "plan_arc",
    "plan_circle",
    "plan_joint",
    "plan_linear",
    "plan_spline",
    "plan_stop",
    "plan_via",
    "plan_waypoints",
]
