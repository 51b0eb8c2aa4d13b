"""Torque limits along a joint path: τ = a d²s/dt² + b (ds/dt)² + c."""

from __future__ import annotations

import numpy as np

from robot_kinematics._typing import Array, ArrayLike
from robot_kinematics.arm import Arm
from robot_kinematics.errors import DescriptionError, InputError
from robot_kinematics.motion._quintic import Quintics
from robot_kinematics.motion.timing._grid import Grid
from robot_kinematics.spatial._arrays import checked_vector

# Gravity must leave this share of a limit, or the arm would only crawl.
_LEAST_ROOM = 5e-3
_UNBOUNDED = 1e14


class Overload(Exception):
    """From the distance `s` on, a joint cannot hold the arm still."""

    def __init__(self, s: float, joint: int, limit: float) -> None:
        super().__init__(s, joint, limit)
        self.s, self.joint, self.limit = s, joint, limit


def torque_limits(arm: Arm, given: bool | ArrayLike | None) -> Array | None:
    """The limits that the `torque_limits` option stands for, all finite."""
    if given is None or isinstance(given, bool | np.bool_):
        if not given:
            return None
        if not np.isfinite(arm.max_effort).any():
            raise DescriptionError(
                "the description gives no joint an effort limit: pass them as torque_limits"
            )
        given = arm.max_effort
    try:
        given = np.minimum(given, _UNBOUNDED)
    except (TypeError, ValueError):
        raise InputError(
            f"torque_limits must be True, False or numbers, not {given!r:.60}"
        ) from None
    limits = checked_vector(given, arm.dof, "torque_limits")
    if not (limits > 0).all():
        raise InputError(f"torque_limits must be positive, not {limits.tolist()}")
    return limits


def torque_terms(arm: Arm, grid: Grid, limits: Array) -> tuple[Array, Array, Array]:
    """a, b and c at every point of the grid."""
    q, first, second = grid.states
    gravity = arm.dynamics.gravity_torques(q)
    overloaded = np.abs(gravity) > (1 - _LEAST_ROOM) * limits
    if overloaded.any():
        point, joint = np.argwhere(overloaded)[0].tolist()
        raise Overload(grid.place(max(point - 1, 0)), joint, float(limits[joint]))
    inertial = arm.inverse_dynamics(q, np.zeros_like(first), first) - gravity
    return inertial, arm.inverse_dynamics(q, first, second) - gravity, gravity


def torque_excess(arm: Arm, motion: Quintics, limits: Array) -> Array:
    """On each piece, the greatest torque beyond gravity's, over the room that gravity leaves."""
    times = motion.breaks[:-1, None] + np.diff(motion.breaks)[:, None] * [0.0, 0.25, 0.5, 0.75, 1.0]
    q, qd, qdd = motion.evaluate(times)
    gravity = arm.dynamics.gravity_torques(q)
    moving = arm.inverse_dynamics(q, qd, qdd) - gravity
    room = np.maximum(limits - np.sign(moving) * gravity, 1e-9 * limits)
    return (np.abs(moving) / room).reshape(len(times), -1).max(axis=1)
