"""Planners of tool paths: lines, arcs, circles, waypoint lists and splines.

Each moves from rest to rest, at `speed` m/s wherever the joints allow, and either follows the
whole path or raises `PathError`. `q_start` is the joint positions; give a 4x4 pose instead to let
the planner choose them. A pose to go to may be just a position, which keeps the orientation.
"""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from robot_kinematics._checks import number
from robot_kinematics._typing import Array, ArrayLike
from robot_kinematics.arm import Arm, check_arm
from robot_kinematics.errors import InputError
from robot_kinematics.motion.inputs import MAX_MAGNITUDE, check_count, moderate, moderate_vector
from robot_kinematics.motion.options import read_options
from robot_kinematics.motion.path_trajectory import PathTrajectory
from robot_kinematics.motion.planning import plan_path
from robot_kinematics.motion.tool_paths.arcs import arc_about, arc_through
from robot_kinematics.motion.tool_paths.waypoints import polyline, spline
from robot_kinematics.spatial._arrays import checked_numbers, checked_poses
from robot_kinematics.spatial.transforms import as_pose, unit_vector
from robot_kinematics.tasks.task import Task

_MOST_TURNS = 1000


def plan_linear(
    arm: Arm, q_start: ArrayLike, pose: ArrayLike, speed: float = 0.25, **options: Any
) -> PathTrajectory:
    """A straight line to `pose`, with the tool turning evenly by the shortest rotation."""
    settings = read_options(speed, options)
    start, first = _start(arm, q_start)
    poses = _course(first, _one_pose(pose, first), settings.task)
    return plan_path(arm, start, polyline(poses, 0.0, settings.tolerance), settings)


def plan_arc(
    arm: Arm,
    q_start: ArrayLike,
    via: ArrayLike,
    pose: ArrayLike,
    speed: float = 0.25,
    **options: Any,
) -> PathTrajectory:
    """A circular arc through the point `via` to `pose`. In line and in order, they give a line."""
    settings = read_options(speed, options)
    start, first = _start(arm, q_start)
    point = _one_pose(via, first, "via")[0, :3, 3]
    last = _course(first, _one_pose(pose, first), settings.task)[1]
    return plan_path(arm, start, arc_through(first, point, last, settings.tolerance), settings)


def plan_circle(
    arm: Arm,
    q_start: ArrayLike,
    center: ArrayLike,
    axis: ArrayLike,
    speed: float = 0.25,
    angle: float = 2 * math.pi,
    **options: Any,
) -> PathTrajectory:
    """`angle` anticlockwise about `axis` through `center`, with the tool's orientation held."""
    settings = read_options(speed, options)
    start, first = _start(arm, q_start)
    angle = number(angle, "angle", -_MOST_TURNS * 2 * math.pi, _MOST_TURNS * 2 * math.pi)
    path = arc_about(first, moderate_vector(center, 3, "center"), unit_vector(axis, "axis"), angle)
    return plan_path(arm, start, path, settings)


def plan_waypoints(
    arm: Arm,
    q_start: ArrayLike,
    poses: ArrayLike,
    speed: float = 0.25,
    blend: float = 0.0,
    **options: Any,
) -> PathTrajectory:
    """Straight lines through `poses`, with each corner rounded from `blend` metres before it.

    A blend takes half of a leg at most. Without one the tool stops at each corner, unless that
    is slight enough to round within the tolerance.
    """
    settings = read_options(speed, options)
    start, first = _start(arm, q_start)
    blend = number(blend, "blend", 0.0, MAX_MAGNITUDE)
    course = _course(first, _pose_list(poses, first), settings.task)
    return plan_path(arm, start, polyline(course, blend, settings.tolerance), settings)


def plan_spline(
    arm: Arm, q_start: ArrayLike, poses: ArrayLike, speed: float = 0.25, **options: Any
) -> PathTrajectory:
    """A cubic spline that passes through every one of `poses`."""
    settings = read_options(speed, options)
    start, first = _start(arm, q_start)
    course = _course(first, _pose_list(poses, first), settings.task)
    return plan_path(arm, start, spline(course, settings.tolerance), settings)


def _start(arm: Arm, q_start: ArrayLike) -> tuple[Array, Array]:
    """The start as it was given, checked, and its pose."""
    check_arm(arm)
    start = checked_numbers(q_start, "q_start")
    if start.shape == (4, 4):
        start = moderate(as_pose(start, "q_start"), "q_start")
        return start, start
    start = moderate_vector(start, arm.dof, "q_start")
    return start, arm.fk(start)


def _one_pose(pose: ArrayLike, first: Array, name: str = "pose") -> Array:
    values = moderate(checked_numbers(pose, name), name)
    return _placed(values[None], first) if values.shape == (3,) else as_pose(values, name)[None]


def _pose_list(poses: ArrayLike, first: Array) -> Array:
    check_count(poses, "poses")
    values = moderate(checked_numbers(poses, "poses"), "poses")
    if values.ndim == 2 and values.shape[1] == 3:
        return _placed(values, first)
    if values.shape[1:] != (4, 4):
        raise InputError(f"poses must have shape (N, 4, 4) or (N, 3), not {values.shape}")
    return checked_poses(values, "poses")


def _placed(positions: Array, like: Array) -> Array:
    poses = np.tile(like, (len(positions), 1, 1))
    poses[:, :3, 3] = positions
    return poses


def _course(first: Array, others: Array, task: Task) -> Array:
    """All the poses, less any turning that the task leaves free."""
    poses = np.concatenate([first[None], others])
    if task.dimension == 3:
        poses[:, :3, :3] = first[:3, :3]
    elif task.kind == "revolute":
        feature = task.feature[:3, :3]
        frames = poses[:, :3, :3] @ feature
        steps = frames[:-1].transpose(0, 2, 1) @ frames[1:]
        rolls = np.arctan2(steps[:, 1, 0] - steps[:, 0, 1], steps[:, 0, 0] + steps[:, 1, 1])
        rolled = np.cumsum(rolls)[:, None]
        x, y, z = frames[1:].transpose(2, 0, 1)
        sine, cosine = np.sin(rolled), np.cos(rolled)
        unrolled = np.stack([cosine * x - sine * y, sine * x + cosine * y, z], axis=2)
        poses[1:, :3, :3] = unrolled @ feature.T
    return poses
