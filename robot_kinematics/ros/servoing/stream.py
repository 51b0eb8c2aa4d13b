"""One period's command as a trajectory that is safe to be the last one."""

from __future__ import annotations

import numpy as np

from robot_kinematics._typing import Array


def streamed_points(
    q: Array, qd: Array, qd_before: Array, max_acceleration: Array, period: float
) -> tuple[tuple[float, float, float], Array, Array]:
    """Times, positions and velocities: where the last command got to, this one, and a stop.

    A command's velocity is the mean over its period, so it belongs to the middle of that period.
    Then the acceleration between points is constant. The stop is played only if no message
    follows, and the trajectory controller refuses a trajectory that ends in motion.
    """
    braking = max(float(np.max(np.abs(qd) / max_acceleration)), period)
    middle = q - 0.5 * period * qd
    positions = [middle - 0.5 * period * (qd + qd_before), middle, middle + 0.5 * braking * qd]
    return (0.0, period, period + braking), np.array(positions), np.array([qd_before, qd, 0 * qd])
