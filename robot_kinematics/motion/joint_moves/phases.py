"""From each joint's phases of constant jerk to one trajectory."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from robot_kinematics._typing import Array
from robot_kinematics.motion.inputs import check_duration
from robot_kinematics.motion.joint_moves._profile import phase_starts
from robot_kinematics.motion.trajectory import Trajectory, whole_nanoseconds

Phases = list[tuple[float, float]]
"""One joint's motion as (duration, jerk) pairs."""

# On a shorter piece, rounding in the positions would show in the interpolated acceleration.
_CLOSEST_KNOTS = 2e-6


def join_phases(
    joint_names: Sequence[str],
    start: tuple[Array, Array, Array],
    phases: Sequence[Phases],
    goal: Array | None = None,
) -> Trajectory:
    """A knot wherever a joint's jerk changes, so that the quintics between are the exact cubics."""
    q_start, qd_start, qdd_start = start
    table = np.array(list(map(phase_starts, phases, qd_start.tolist(), qdd_start.tolist())))
    switches = table[:, :, 0]
    check_duration(switches.max())
    times = _knot_times(switches, moving=bool(qd_start.any() or qdd_start.any()))
    current = (switches <= times[:, None, None]).sum(axis=2) - 1
    began, distance, v, a, jerk = table[np.arange(len(table)), current].transpose(2, 0, 1)
    t = times[:, None] - began
    q = q_start + (distance + t * (v + t * (a / 2 + t * jerk / 6)))
    qd = v + t * (a + t * jerk / 2)
    qdd = a + t * jerk
    q[0], qd[0], qdd[0] = start
    qd[-1] = qdd[-1] = 0.0
    if goal is not None:
        q[-1] = goal
    return Trajectory(joint_names, times, q, qd, qdd)


def _knot_times(switches: Array, moving: bool) -> Array:
    if not switches.any() and not moving:
        return np.zeros(1)
    end = max(math.ceil(switches.max() * 1e9) / 1e9, _CLOSEST_KNOTS)
    times = [0.0]
    for time in sorted(whole_nanoseconds(switches).ravel().tolist()):
        if times[-1] + _CLOSEST_KNOTS <= time <= end - _CLOSEST_KNOTS:
            times.append(time)
    return np.array([*times, end])
