"""A joint-space path through via points."""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from robot_kinematics._typing import Array, ArrayLike
from robot_kinematics.arm import Arm, check_arm
from robot_kinematics.errors import InputError
from robot_kinematics.motion._quintic import Quintics
from robot_kinematics.motion._spline import spline_derivatives
from robot_kinematics.motion.following._tracker import ARRIVED
from robot_kinematics.motion.following.runs import Run
from robot_kinematics.motion.inputs import check_count, moderate, moderate_vector, within_limits
from robot_kinematics.motion.options import read_options
from robot_kinematics.motion.path_trajectory import PathTrajectory
from robot_kinematics.motion.planning import PathTimer, standstill
from robot_kinematics.motion.tool_paths.path import norms
from robot_kinematics.motion.tool_paths.waypoints import distinct_rows
from robot_kinematics.spatial._arrays import checked_numbers

_SAME_POINT = 1e-6


def plan_via(
    arm: Arm, q_start: ArrayLike, points: ArrayLike, speed: float = math.inf, **options: Any
) -> PathTrajectory:
    """A cubic spline of the joints through each of `points`, to rest at the last.

    A joint that the spline would carry past a limit pauses at the points either side instead.
    `speed` bounds the tool's, in m/s.
    """
    check_arm(arm)
    settings = read_options(speed, options)
    start = moderate_vector(q_start, arm.dof, "q_start")
    check_count(points, "points")
    given = moderate(checked_numbers(points, "points"), "points")
    if given.shape[1:] != (arm.dof,):
        raise InputError(f"points must have shape (N, {arm.dof}), not {given.shape}")
    rows = np.vstack([start, within_limits(given, "points", arm.joint_names, arm.lower, arm.upper)])
    distances = np.concatenate([[0.0], np.cumsum(norms(np.diff(rows, axis=0)))])
    kept = distinct_rows(rows, _SAME_POINT)
    if len(kept) == 2 and math.dist(start, rows[-1]) < 1e-9:
        return standstill(arm, start, settings)
    run = _spline(distances[kept], rows[kept], arm)
    return PathTimer(arm, settings, distances[-1], distances[1:]).timed(run)


def _spline(breaks: Array, rows: Array, arm: Arm) -> Run:
    first, second = spline_derivatives(breaks, rows)
    lower, upper = np.minimum(arm.lower, rows[0]), np.maximum(arm.upper, rows[0])
    while True:
        least, most = Quintics(breaks, rows, first, second).ranges()
        slack = 1e-12 * (1 + np.abs(rows).max(axis=0))
        outside = (least < lower - slack) | (most > upper + slack)
        if not outside.any():
            return Run(np.column_stack([breaks, rows, first, second]), ARRIVED)
        for derivative in (first, second):
            derivative[:-1][outside] = derivative[1:][outside] = 0.0
