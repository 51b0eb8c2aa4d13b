"""Sampling a trajectory evenly in space, adding knots to it, and playing it slower."""

from __future__ import annotations

import numpy as np

from robot_kinematics._typing import Array
from robot_kinematics.errors import InputError
from robot_kinematics.motion import Trajectory
from robot_kinematics.motion.trajectory import whole_nanoseconds

MAX_SAMPLES = 100_000


def fine_times(trajectory: Trajectory, parts: int = 8) -> Array:
    """The knots' times, with each piece between two of them cut into equal parts."""
    times = trajectory.knots()[0]
    return np.interp(np.arange((len(times) - 1) * parts + 1) / parts, range(len(times)), times)


def spaced_times(times: Array, travel: Array, step: float) -> Array:
    """Times at equal distances of at most `step`, given the `travel` from each of `times` on."""
    along = np.concatenate([[0.0], np.cumsum(travel)])
    steps = _counted(np.ceil(along[-1] / step))
    return np.interp(np.linspace(0, along[-1], steps + 1), along, times)


def times_by_joint_step(trajectory: Trajectory, step: float) -> Array:
    """Times from start to end, between which no joint travels more than about `step`."""
    times = fine_times(trajectory, 32)
    travel = np.abs(np.diff(trajectory.sample(times)[0], axis=0)).max(axis=1)
    return spaced_times(times, travel, step)


def subdivided(trajectory: Trajectory, parts: Array) -> Trajectory:
    """The same motion, with each piece cut into its own number of equal `parts`."""
    knots = trajectory.knots()[0]
    first_part = np.concatenate([[0.0], np.cumsum(np.maximum(parts, 1))])
    added = _counted(first_part[-1] - len(parts))
    times = np.interp(np.arange(len(knots) + added), first_part, knots)
    times = np.unique(whole_nanoseconds(times))
    return Trajectory(trajectory.joint_names, times, *trajectory.sample(times))


def slowed(trajectory: Trajectory, factor: float) -> Trajectory:
    """The same path, taking `factor` times as long."""
    times, q, qd, qdd = trajectory.knots()
    times = whole_nanoseconds(times * factor)
    return Trajectory(trajectory.joint_names, times, q, qd / factor, qdd / factor**2)


def _counted(steps: float) -> int:
    if not steps <= MAX_SAMPLES:
        raise InputError(
            f"the path would have {steps:.3g} steps, above the limit of {MAX_SAMPLES}: "
            "make them longer"
        )
    return int(steps)
