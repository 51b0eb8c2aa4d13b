"""Euler angles in all 24 conventions, spelled as in `tf_transformations`.

The first letter of `axes` is "s" for turns about static axes or "r" for turns about the rotating
ones; the other three are the axes in order. "sxyz" is roll, pitch and yaw.
"""

from __future__ import annotations

from itertools import product

import numpy as np

from robot_kinematics._typing import Array, ArrayLike
from robot_kinematics.errors import InputError
from robot_kinematics.spatial._arrays import checked_rows
from robot_kinematics.spatial.transforms import as_rotations

# For each convention: the static axes in the order applied, and the step through the angles.
CONVENTIONS = {
    frame + "".join("xyz"[axis] for axis in order): (order[::step], step)
    for frame, step in (("s", 1), ("r", -1))
    for order in product(range(3), repeat=3)
    if order[0] != order[1] != order[2]
}
_GIMBAL_LOCK = 1e-14


def matrix_from_euler(angles: ArrayLike, axes: str = "sxyz") -> Array:
    """The 3x3 rotation of three angles, or a stack of them."""
    first, second, third = _turns(angles, axes)
    return third @ second @ first


def euler_from_matrix(matrix: ArrayLike, axes: str = "sxyz") -> Array:
    """The angles of a 3x3 or 4x4 matrix, or of a stack of them.

    In gimbal lock, the angle about the last static axis is zero. The angles reproduce the
    rotation to rounding even beside the lock, which SciPy's do only to 1e-7.
    """
    (i, j, last), step = _convention(axes)
    # Renaming the axes leaves two cases, xyx and xyz. A left-handed renaming reverses each angle.
    order, sign = [i, j, 3 - i - j], 1.0 if j == (i + 1) % 3 else -1.0
    x, y, z = np.moveaxis(as_rotations(matrix), (-2, -1), (0, 1))[order][:, order]
    sine, cosine = (y[0], -z[0]) if last == i else (y[0], x[0])
    clearance = np.hypot(sine, cosine)
    third = np.where(clearance > _GIMBAL_LOCK, np.arctan2(sine, cosine), 0.0)
    # The first angle is what the third leaves, so that their errors cancel beside the lock.
    if last == i:
        second, row = np.arctan2(clearance, x[0]), np.cos(third) * y + np.sin(third) * z
    else:
        second, row = np.arctan2(-z[0], clearance), np.cos(third) * y - np.sin(third) * x
    first = np.arctan2(-row[2], row[1])
    return sign * np.stack([first, second, third][::step], axis=-1) + 0.0


def euler_rate_matrix(angles: ArrayLike, axes: str = "sxyz") -> Array:
    """T in ω = T · angle rates, with ω in the fixed axes. Its columns are the three axes."""
    (i, j, k), step = _convention(axes)
    _, second, third = _turns(angles, axes)
    return np.stack([(third @ second)[..., i], third[..., j], third[..., k]][::step], axis=-1)


def _convention(axes: str) -> tuple[tuple[int, ...], int]:
    if not isinstance(axes, str) or axes not in CONVENTIONS:
        raise InputError(f"axes must be spelled like 'sxyz' or 'rzyz', not {axes!r}")
    return CONVENTIONS[axes]


def _turns(angles: ArrayLike, axes: str) -> list[Array]:
    """The three elementary rotations about static axes, in the order applied."""
    order, step = _convention(axes)
    values = checked_rows(angles, 3, "angles").T[::step]
    turns = []
    for axis, sine, cosine in zip(order, np.sin(values), np.cos(values), strict=True):
        turn, u, v = np.zeros((*sine.shape, 3, 3)), (axis + 1) % 3, (axis + 2) % 3
        turn[..., axis, axis] = 1.0
        turn[..., u, u] = turn[..., v, v] = cosine
        turn[..., v, u], turn[..., u, v] = sine, -sine
        turns.append(turn)
    return turns
