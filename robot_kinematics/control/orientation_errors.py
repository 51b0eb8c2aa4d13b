"""Siciliano's orientation errors, each as the angular velocity that makes it die away.

Every function takes the tool's and the goal's 3x3 rotations, the goal's angular velocity `spin`,
a gain in 1/s, and Euler `axes`. Angular velocities are in base axes.
"""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from robot_kinematics._typing import Array
from robot_kinematics.errors import InputError
from robot_kinematics.spatial import (
    euler_from_matrix,
    inverse_rate_matrix,
    quaternion_from_matrix,
    rate_matrix,
)
from robot_kinematics.spatial.angles import whole_turns


def euler(tool: Array, goal: Array, spin: Array, gain: float, axes: str) -> Array:
    """e = φ_goal − φ_tool, and ω = T(φ_tool) (φ̇_goal + K e). It fails in gimbal lock."""
    actual, wanted = euler_from_matrix(tool, axes), euler_from_matrix(goal, axes)
    error = wanted - actual - whole_turns(wanted - actual)
    return rate_matrix(actual, axes) @ (inverse_rate_matrix(wanted, axes) @ spin + gain * error)


def relative_euler(tool: Array, goal: Array, spin: Array, gain: float, axes: str) -> Array:
    """e is the goal's Euler angles as seen from the tool, and ω = ω_goal + R T(e) K e."""
    error = euler_from_matrix(tool.T @ goal, axes)
    return spin + tool @ rate_matrix(error, axes) @ (gain * error)


def angle_axis(tool: Array, goal: Array, spin: Array, gain: float, axes: str) -> Array:
    """e = r sin θ, whose rate is Lᵀ ω_goal − L ω. So ω = L⁻¹ (Lᵀ ω_goal + K e), for θ < π/2."""
    turn = goal @ tool.T
    cosine = (np.trace(turn) - 1) / 2
    if cosine < 1e-6:
        # At a quarter turn L is singular, and past it a smaller sine is a larger angle.
        raise InputError("the 'angle_axis' error holds only below 90°; use 'quaternion'")
    error = (turn - turn.T)[[2, 0, 1], [1, 2, 0]] / 2
    coupling = (np.trace(turn) * np.eye(3) - turn.T) / 2
    return np.linalg.solve(coupling, coupling.T @ spin + gain * error)


def quaternion(tool: Array, goal: Array, spin: Array, gain: float, axes: str) -> Array:
    """e = r sin(θ/2), and ω = ω_goal + 2 K e: doubled, a small error decays at K like the rest."""
    return spin + 2 * gain * quaternion_from_matrix(goal @ tool.T)[:3]


ORIENTATION_ERRORS: dict[str, Callable[[Array, Array, Array, float, str], Array]] = {
    "euler": euler,
    "relative_euler": relative_euler,
    "angle_axis": angle_axis,
    "quaternion": quaternion,
}
