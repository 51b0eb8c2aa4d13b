"""A JointTrajectory as joint_trajectory_controller checks and plays it."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Sequence
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from robot_kinematics._typing import Array
from robot_kinematics.errors import InputError

# The controller's test for a trajectory that ends at rest: single precision's epsilon.
_REST_SPEED = 1.19e-7


class State(NamedTuple):
    """Joint values at one time. A point of a trajectory may lack either derivative."""

    q: Array
    qd: Array | None
    qdd: Array | None


def rejection(message: Any, joints: Sequence[str], now: float, allow_partial: bool = False) -> str:
    """Why the controller would reject a JointTrajectory; empty if it would play it.

    Like the controller, this looks at neither NaN nor joint limits.
    """
    names, points = list(message.joint_names), message.points
    if not points:
        return "the trajectory has no points"
    if unknown := [name for name in names if name not in joints]:
        return f"the controller has no joint '{unknown[0]:.80}'"
    if not names or len(set(names)) < len(names):
        return "the joint names are empty or repeated"
    if not allow_partial and len(names) < len(joints):
        return f"joint '{next(name for name in joints if name not in names)}' is missing"
    times = [_seconds(point.time_from_start) for point in points]
    stamp = _seconds(message.header.stamp)
    if stamp and stamp + times[-1] < now:
        return "the trajectory ended in the past"
    if any(later <= earlier for earlier, later in pairwise(times)):
        return "the times of the points are not strictly increasing"
    for index, point in enumerate(points):
        if len(point.positions) != len(names):
            return f"point {index} does not have one position for each joint"
        if {len(point.velocities), len(point.accelerations)} - {0, len(names)}:
            return f"point {index} has the wrong number of velocities or accelerations"
        if len(point.effort):
            return f"point {index} has efforts, but there is no effort interface"
    if any(abs(speed) > _REST_SPEED for speed in points[-1].velocities):
        return "the last point's velocity is not zero"
    return ""


class Playback:
    """A trajectory that arrived at time `now`, with the arm in state `start`."""

    def __init__(
        self,
        message: Any,
        joints: Sequence[str],
        now: float,
        start: State,
        allow_partial: bool = False,
    ) -> None:
        if reason := rejection(message, joints, now, allow_partial):
            raise InputError(reason)
        columns = [joints.index(name) for name in message.joint_names]
        zero = np.zeros(len(joints))

        def spread(values: Sequence[float], others: Array) -> Array:
            row = others.copy()
            row[columns] = values
            return row

        offset = (_seconds(message.header.stamp) or now) - now
        self.times = [offset + _seconds(point.time_from_start) for point in message.points]
        self.states = [
            State(
                spread(point.positions, start.q),
                spread(point.velocities, zero) if len(point.velocities) else None,
                spread(point.accelerations, zero) if len(point.accelerations) else None,
            )
            for point in message.points
        ]
        # A first point still to come is approached from where the arm is; any other is jumped to.
        if self.times[0] > 0:
            self.times.insert(0, 0.0)
            self.states.insert(0, start)
        self.duration = self.times[-1]

    def sample(self, elapsed: float) -> tuple[Array, Array, Array]:
        """Position, velocity and acceleration, `elapsed` seconds after the trajectory arrived."""
        if elapsed >= self.duration:
            q = self.states[-1].q
            return q, np.zeros_like(q), np.zeros_like(q)
        index = max(bisect_right(self.times, elapsed), 1)
        span = self.times[index] - self.times[index - 1]
        c = _coefficients(self.states[index - 1], self.states[index], span)
        s = (elapsed - self.times[index - 1]) / span
        powers = [
            [1, s, s**2, s**3, s**4, s**5],
            [0, 1, 2 * s, 3 * s**2, 4 * s**3, 5 * s**4],
            [0, 0, 2, 6 * s, 12 * s**2, 20 * s**3],
        ]
        q, qd, qdd = np.array(powers)[:, : len(c)] @ c
        return q, qd / span, qdd / span**2


def _coefficients(first: State, second: State, span: float) -> Array:
    """The polynomial in s = t / span: linear, cubic with velocities, quintic with accelerations."""
    step = second.q - first.q
    if first.qd is None or second.qd is None:
        return np.array([first.q, step])
    v0, v1 = first.qd * span, second.qd * span
    if first.qdd is None or second.qdd is None:
        return np.array([first.q, v0, 3 * step - 2 * v0 - v1, v0 + v1 - 2 * step])
    a0, a1 = first.qdd * span**2 / 2, second.qdd * span**2 / 2
    return np.array(
        [
            first.q,
            v0,
            a0,
            10 * step - 6 * v0 - 4 * v1 - 3 * a0 + a1,
            -15 * step + 8 * v0 + 7 * v1 + 3 * a0 - 2 * a1,
            6 * step - 3 * v0 - 3 * v1 - a0 + a1,
        ]
    )


def _seconds(time: Any) -> float:
    return time.sec + time.nanosec / 1e9
