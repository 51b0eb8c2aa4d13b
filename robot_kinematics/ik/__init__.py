"""Closed-form, general and numerical solvers, and the choice among solutions."""

from robot_kinematics.ik.report import SolverReport
from robot_kinematics.ik.result import IKResult

__all__ = ["IKResult", "SolverReport"]
