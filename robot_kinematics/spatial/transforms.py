"""Poses as 4x4 arrays, and the conversions that loading and the nodes need, without SciPy.

Quaternions are x, y, z, w. Roll, pitch and yaw turn about the fixed x, y and z, as in URDF.
Functions that take a matrix read the rotation of a 3x3 or a 4x4 one.
"""

from __future__ import annotations

import math

import numpy as np

from robot_kinematics._typing import Array, ArrayLike
from robot_kinematics.errors import InputError
from robot_kinematics.spatial._arrays import checked_numbers, checked_poses, checked_vector


def pose(
    position: ArrayLike = (0.0, 0.0, 0.0),
    quaternion: ArrayLike | None = None,
    *,
    rpy: ArrayLike | None = None,
    axis: ArrayLike | None = None,
) -> Array:
    """The pose at `position`, turned by a quaternion, by `rpy`, or so that its z is `axis`."""
    if sum(given is not None for given in (quaternion, rpy, axis)) > 1:
        raise InputError("give only one of quaternion, rpy and axis")
    result = np.eye(4)
    result[:3, 3] = checked_vector(position, 3, "position")
    if quaternion is not None:
        result[:3, :3] = matrix_from_quaternion(quaternion)
    elif rpy is not None:
        result[:3, :3] = matrix_from_rpy(rpy)
    elif axis is not None:
        result[:3, :3] = matrix_from_z_axis(axis)
    return result


def as_pose(values: ArrayLike, name: str = "pose") -> Array:
    """A checked copy of a 4x4 pose, with a rotation that is off by rounding made exact."""
    result = checked_poses(values, name)
    if result.ndim != 2:
        raise InputError(f"{name} must be a 4x4 matrix, not of shape {result.shape}")
    return result


def as_rotations(matrix: ArrayLike, name: str = "matrix") -> Array:
    """The checked rotation of a 3x3 or 4x4 matrix, or of each in a stack."""
    values = checked_numbers(matrix, name)
    if values.ndim not in (2, 3) or values.shape[-2:] not in ((3, 3), (4, 4)):
        raise InputError(f"{name} must be 3x3 or 4x4, not of shape {values.shape}")
    if values.shape[-1] == 3:
        rotations, values = values, np.zeros((*values.shape[:-2], 4, 4))
        values[..., :3, :3], values[..., 3, 3] = rotations, 1.0
    return checked_poses(values, f"the {name}")[..., :3, :3]


def as_rotation(matrix: ArrayLike, name: str = "matrix") -> Array:
    """The same, for one matrix only."""
    rotation = as_rotations(matrix, name)
    if rotation.ndim != 2:
        raise InputError(f"{name} must be one 3x3 or 4x4 rotation, not a stack")
    return rotation


def inverse(pose: ArrayLike) -> Array:
    """The inverse of a pose, or of each in a stack."""
    result = checked_poses(pose, "pose")
    rotation = np.swapaxes(result[..., :3, :3], -1, -2).copy()
    result[..., :3, 3:] = -rotation @ result[..., :3, 3:]
    result[..., :3, :3] = rotation
    return result


def pose_distance(first: ArrayLike, second: ArrayLike) -> tuple[float, float]:
    """How far apart two poses are, in metres and in radians."""
    start, end = as_pose(first), as_pose(second)
    turn = rotation_vector(start[:3, :3].T @ end[:3, :3])
    return math.dist(start[:3, 3], end[:3, 3]), math.hypot(*turn)


def unit_vector(values: ArrayLike, name: str, size: int = 3) -> Array:
    """`values` scaled to length one."""
    vector = checked_vector(values, size, name)
    length = math.hypot(*vector.tolist())
    if length < 1e-9:
        raise InputError(f"{name} is zero")
    return vector / length


def matrix_from_quaternion(quaternion: ArrayLike) -> Array:
    """The 3x3 rotation of a quaternion of any length but zero."""
    x, y, z, w = unit_vector(quaternion, "quaternion", 4).tolist()
    return np.array(
        [
            [1 - 2 * (y * y + z * z), 2 * (x * y - z * w), 2 * (x * z + y * w)],
            [2 * (x * y + z * w), 1 - 2 * (x * x + z * z), 2 * (y * z - x * w)],
            [2 * (x * z - y * w), 2 * (y * z + x * w), 1 - 2 * (x * x + y * y)],
        ]
    )


def quaternion_from_matrix(matrix: ArrayLike) -> Array:
    """The unit quaternion of a rotation, with w >= 0."""
    (xx, xy, xz), (yx, yy, yz), (zx, zy, zz) = as_rotation(matrix).tolist()
    # Every row of 4 q q' is a multiple of q; the one with the largest diagonal is the most exact.
    products = (
        (1 + xx - yy - zz, xy + yx, xz + zx, zy - yz),
        (xy + yx, 1 - xx + yy - zz, yz + zy, xz - zx),
        (xz + zx, yz + zy, 1 - xx - yy + zz, yx - xy),
        (zy - yz, xz - zx, yx - xy, 1 + xx + yy + zz),
    )
    row = products[max(range(4), key=lambda i: products[i][i])]
    return np.array(row) / math.copysign(math.hypot(*row), row[3])


def matrix_from_rpy(rpy: ArrayLike) -> Array:
    """Rz(yaw) Ry(pitch) Rx(roll), as a 3x3 matrix."""
    angles = checked_vector(rpy, 3, "rpy").tolist()
    sr, sp, sy = map(math.sin, angles)
    cr, cp, cy = map(math.cos, angles)
    return np.array(
        [
            [cy * cp, cy * sp * sr - sy * cr, cy * sp * cr + sy * sr],
            [sy * cp, sy * sp * sr + cy * cr, sy * sp * cr - cy * sr],
            [-sp, cp * sr, cp * cr],
        ]
    )


def rpy_from_matrix(matrix: ArrayLike) -> Array:
    """Roll, pitch and yaw of a rotation. At a pitch of ±π/2 the yaw is zero."""
    (xx, xy, xz), (yx, yy, yz), (zx, _, _) = as_rotation(matrix).tolist()
    pitch_cosine = math.hypot(xx, yx)
    yaw = math.atan2(yx, xx) if pitch_cosine > 1e-14 else 0.0
    # Roll is what is left after the yaw, so the pair stays right where each is ill-conditioned.
    sine, cosine = math.sin(yaw), math.cos(yaw)
    roll = math.atan2(sine * xz - cosine * yz, cosine * yy - sine * xy)
    return np.array([roll, math.atan2(-zx, pitch_cosine), yaw])


def rotation_vector(matrix: ArrayLike) -> Array:
    """The axis of a rotation times its angle, which is at most π."""
    x, y, z, w = quaternion_from_matrix(matrix).tolist()
    half_sine = math.hypot(x, y, z)
    gain = 2 * math.atan2(half_sine, w) / half_sine if half_sine > 1e-12 else 2.0
    return np.array([gain * x, gain * y, gain * z])


def matrix_from_rotation_vector(vector: ArrayLike) -> Array:
    """The 3x3 rotation about `vector` by its length."""
    x, y, z = checked_vector(vector, 3, "rotation vector").tolist()
    angle = math.hypot(x, y, z)
    gain = math.sin(angle / 2) / angle if angle > 1e-12 else 0.5
    return matrix_from_quaternion((gain * x, gain * y, gain * z, math.cos(angle / 2)))


def matrix_from_z_axis(axis: ArrayLike) -> Array:
    """A 3x3 rotation that takes z to `axis`; free of rounding when that is a coordinate axis."""
    x, y, z = unit_vector(axis, "axis").tolist()
    # The shortest turn from whichever of +z and -z is nearer.
    side = 1.0 if z >= 0 else -1.0
    k = 1 / (1 + side * z)
    return np.array(
        [
            [1 - k * x * x, -side * k * x * y, x],
            [-k * x * y, side * (1 - k * y * y), y],
            [-side * x, -y, z],
        ]
    )
