"""User-defined accuracy at a wrist singularity, after Chiaverini, Egeland and Kanestrøm."""

from __future__ import annotations

import numpy as np

from robot_kinematics._checks import positive
from robot_kinematics._typing import Array, ArrayLike
from robot_kinematics.control.inverses import SINGULAR_VALUE_THRESHOLD, checked_jacobian, nearness
from robot_kinematics.errors import InputError


def wrist_weights(
    jacobian: ArrayLike, threshold: float = SINGULAR_VALUE_THRESHOLD, least: float = 0.1
) -> Array:
    """6x6 task weights that give up the one turn that a straight wrist cannot make.

    That turn is about the normal to the wrist's first two axes. Its weight falls from one, where
    the smallest singular value is `threshold`, to `least` at the singularity. A damped inverse
    then keeps the tool's position, where it would otherwise swing the arm to make the turn.
    """
    matrix = checked_jacobian(jacobian)
    if len(matrix) != 6 or matrix.shape[1] < 3:
        raise InputError(f"wrist weights need a Jacobian of 6 rows and a wrist, not {matrix.shape}")
    lost = np.cross(matrix[3:, -3], matrix[3:, -2])
    if np.linalg.norm(lost) < 1e-6:
        raise InputError("the last three joints are no wrist: the first two must turn crosswise")
    smallest = np.linalg.svd(matrix, compute_uv=False)[-1]
    most_lost = 1 - positive(least, "least", most=1)
    loss = most_lost * nearness(smallest, positive(threshold, "threshold"))
    weights = np.eye(6)
    weights[3:, 3:] -= loss * np.outer(lost, lost) / (lost @ lost)
    return weights
