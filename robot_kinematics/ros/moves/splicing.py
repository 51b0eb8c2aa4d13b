"""Cutting and joining trajectories without changing their shape."""

from __future__ import annotations

import numpy as np

from robot_kinematics._typing import Array
from robot_kinematics.motion import Trajectory
from robot_kinematics.motion.trajectory import whole_nanoseconds

# A shorter piece would lose its acceleration to rounding.
_SHORTEST_PIECE = 2e-6

Knots = tuple[Array, Array, Array, Array]


def cut(trajectory: Trajectory, start: float, end: float) -> Trajectory:
    """The part between two times, as a trajectory of its own. Past its end, the arm holds."""
    start, end = whole_nanoseconds(np.array([start, max(start, end)])).tolist()
    times = trajectory.knots()[0]
    inner = times[(times > start + _SHORTEST_PIECE) & (times < end - _SHORTEST_PIECE)]
    times = np.concatenate([[start], inner, [end]]) if end > start else np.array([start])
    q, qd, qdd = trajectory.sample(times)
    over = times > trajectory.duration
    qd[over] = qdd[over] = 0.0
    return Trajectory(trajectory.joint_names, whole_nanoseconds(times - start), q, qd, qdd)


def join(first: Trajectory, second: Trajectory) -> Trajectory:
    """One after the other. `second` must start in the state in which `first` ends."""
    times, *rows = second.knots()
    later = (whole_nanoseconds(times + first.duration), *rows)
    parts = (np.concatenate([a[:-1], b]) for a, b in zip(first.knots(), later, strict=True))
    return Trajectory(first.joint_names, *parts)


def coast(joint_names: list[str], q: Array, qd: Array, duration: float) -> Trajectory:
    """Constant velocity; with zero velocity, a wait."""
    times = whole_nanoseconds(np.array([0.0, duration]))
    return Trajectory(joint_names, times, [q, q + qd * times[1]], [qd, qd], np.zeros((2, len(q))))


def final_state(trajectory: Trajectory) -> tuple[Array, Array, Array]:
    _, q, qd, qdd = trajectory.knots()
    return q[-1], qd[-1], qdd[-1]
