"""From the JointTrajectory of a MoveIt plan to a Trajectory that is safe to execute."""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from robot_kinematics._typing import Array
from robot_kinematics.arm import Arm
from robot_kinematics.description.messages import listing
from robot_kinematics.motion import Trajectory
from robot_kinematics.motion.inputs import MAX_MAGNITUDE, MAX_WAYPOINTS
from robot_kinematics.ros.moveit.codes import Code, Refusal
from robot_kinematics.ros.moveit.sampling import fine_times, slowed

_END_TOLERANCE = 1e-3
_AT_REST = 1e-2
# Covers the peaks that fall between samples.
_PARTS_OF_A_PIECE, _MARGIN = 32, 1.01


def vetted_plan(arm: Arm, plan: Any, start: Array, goal: Array, speed_scale: float) -> Trajectory:
    """The plan's path, from `start` to `goal`, played slower if the arm's limits require it.

    MoveIt's limits may be wider than ours, and a controller's interpolation between its points
    overshoots them. A plan without velocities rests at each point, and is straight in between.
    """
    times, q, qd, qdd = _arrays(arm, plan)
    # MoveIt keeps a continuous joint within half a turn of zero.
    q += _whole_turns(arm, start - q[0])
    if np.abs(q[0] - start).max() > _END_TOLERANCE:
        raise _invalid("does not start where the arm is")
    if np.abs(goal - q[-1] - _whole_turns(arm, goal - q[-1])).max() > _END_TOLERANCE:
        raise _invalid("does not end at the goal")
    if np.abs(qd[[0, -1]]).max() > _AT_REST:
        raise _invalid("does not start and end at rest")
    q[0] = start
    qd[[0, -1]] = qdd[[0, -1]] = 0.0
    trajectory = Trajectory(arm.joint_names, times, q, qd, qdd)
    trajectory = slowed(trajectory, _stretch(arm, trajectory, speed_scale))
    if excess := trajectory.limit_excess(arm):
        raise _invalid(f"breaks a limit: {excess}")
    return trajectory


def _arrays(arm: Arm, plan: Any) -> tuple[Array, Array, Array, Array]:
    """Times from zero, and positions, velocities and accelerations in the arm's joint order."""
    names, points = list(plan.joint_names), plan.points
    if not 0 < len(points) <= MAX_WAYPOINTS:
        raise _invalid(f"has {len(points)} points")
    if sorted(names) != sorted(arm.joint_names):
        raise _invalid(f"moves the joints {listing(names)}, which are not this arm's")
    rest = [0.0] * len(names)
    rows = [(p.positions, p.velocities or rest, p.accelerations or rest) for p in points]
    if any(len(values) != len(names) for row in rows for values in row):
        raise _invalid("has a point of the wrong length")
    states = np.array(rows, dtype=float)[..., [names.index(name) for name in arm.joint_names]]
    if not (np.abs(states) < MAX_MAGNITUDE).all():
        raise _invalid("holds a number that is not finite")
    times = np.array([p.time_from_start.sec + p.time_from_start.nanosec / 1e9 for p in points])
    if not (np.diff(times) > 0).all():
        raise _invalid("is not timed: its times do not increase")
    return times - times[0], states[:, 0], states[:, 1], states[:, 2]


def _whole_turns(arm: Arm, angles: Array) -> Array:
    continuous = arm.chain.periodic & np.isinf(arm.upper)
    return np.where(continuous, math.tau * np.rint(angles / math.tau), 0.0)


def _stretch(arm: Arm, trajectory: Trajectory, speed_scale: float) -> float:
    """The factor on its times that brings a trajectory inside the limits on rates."""
    _, qd, qdd = trajectory.sample(fine_times(trajectory, _PARTS_OF_A_PIECE))
    speed = np.abs(qd / arm.max_velocity).max()
    acceleration = np.abs(qdd / arm.max_acceleration).max()
    return max(1.0, _MARGIN * max(speed, math.sqrt(acceleration)) / speed_scale)


def _invalid(fault: str) -> Refusal:
    return Refusal(Code.INVALID_MOTION_PLAN, f"MoveIt's plan {fault}")
