"""From each joint's phases of constant jerk to one trajectory."""

from __future__ import annotations

import math
from collections.abc import Sequence
from operator import itemgetter

import numpy as np

from robot_kinematics._typing import Array
from robot_kinematics.motion.inputs import check_duration
from robot_kinematics.motion.trajectory import Trajectory, whole_nanoseconds

Phases = list[tuple[float, float]]
"""One joint's motion as (duration, jerk) pairs."""

# On a shorter piece, rounding in the positions would show in the interpolated acceleration.
_CLOSEST_KNOTS = 2e-6

_duration = itemgetter(0)


def duration_of(phases: Phases) -> float:
    return sum(map(_duration, phases))


def phase_starts(phases: Phases, velocity: float, acceleration: float) -> list[tuple[float, ...]]:
    """(time, distance, velocity, acceleration, jerk) as each phase starts, and then at rest."""
    time = distance = 0.0
    starts: list[tuple[float, ...]] = []
    for span, jerk in phases:
        starts.append((time, distance, velocity, acceleration, jerk))
        time += span
        distance += span * (velocity + span * (acceleration / 2 + span * jerk / 6))
        velocity += span * (acceleration + span * jerk / 2)
        acceleration += span * jerk
        # Left in place, the rounding would be integrated over a long cruise.
        if abs(acceleration) < 1e-13 * abs(span * jerk):
            acceleration = 0.0
    return [*starts, (time, distance, 0.0, 0.0, 0.0)]


def distance_range(phases: Phases, velocity: float, acceleration: float) -> tuple[float, float]:
    """The least and the greatest distance from the start."""
    starts = phase_starts(phases, velocity, acceleration)
    distances = [start[1] for start in starts]
    for (span, _), (_, distance, v, a, jerk) in zip(phases, starts, strict=False):
        if jerk:
            root = math.sqrt(max(a * a - 2 * jerk * v, 0.0))
            reversals = [(-a - root) / jerk, (-a + root) / jerk]
        else:
            reversals = [-v / a] if a else []
        distances += [
            distance + t * (v + t * (a / 2 + t * jerk / 6)) for t in reversals if 0 < t < span
        ]
    return min(distances), max(distances)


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
