"""Angular velocity from the rates of a rotation's parameters, and back."""

from __future__ import annotations

import math

import numpy as np

from robot_kinematics._typing import Array, ArrayLike
from robot_kinematics.errors import InputError
from robot_kinematics.spatial._arrays import checked_vector
from robot_kinematics.spatial.euler import CONVENTIONS, euler_rate_matrix
from robot_kinematics.spatial.rotations import form_of
from robot_kinematics.spatial.transforms import as_rotation, unit_vector

_SINGULAR = 1e-9
# Below this angle, two terms of a series are exact and the closed form has lost digits.
_SMALL_ANGLE = 1e-4


def skew(vector: ArrayLike) -> Array:
    """The matrix [v] for which [v] u = v × u."""
    x, y, z = checked_vector(vector, 3, "vector").tolist()
    return np.array([[0.0, -z, y], [z, 0.0, -x], [-y, x, 0.0]])


def rate_matrix(values: ArrayLike, form: str) -> Array:
    """T in ω = T · d(values)/dt, with ω in the fixed axes.

    `form` is one of `convert_rotation`'s. T has three rows, and a column for each value; a
    matrix's nine values are taken row by row.
    """
    form = form_of(form)
    if form in CONVENTIONS:
        return euler_rate_matrix(checked_vector(values, 3, "angles"), form)
    return _RATE_MATRICES[form](values)


def inverse_rate_matrix(values: ArrayLike, form: str) -> Array:
    """The matrix that takes ω to d(values)/dt. It raises where the form is singular."""
    # A change of length, or of a matrix's shape, turns nothing: those rates are T's null space.
    left, gains, right = np.linalg.svd(rate_matrix(values, form), full_matrices=False)
    if gains[2] <= _SINGULAR * gains[0]:
        raise InputError(f"the {form} form is singular here: some ω needs infinite rates")
    return right.T / gains @ left.T


def _of_matrix(matrix: ArrayLike) -> Array:
    """ω = ½ Σ c × dc/dt over the columns c."""
    rotation = as_rotation(matrix)
    return np.stack([skew(column) / 2 for column in rotation.T], axis=-1).reshape(3, 9)


def _of_quaternion(quaternion: ArrayLike) -> Array:
    """ω = 2 (w dv/dt + v × dv/dt - v dw/dt), for a unit quaternion (v, w)."""
    unit = unit_vector(quaternion, "quaternion", 4)
    length = math.hypot(*checked_vector(quaternion, 4, "quaternion"))
    return 2 / length * np.column_stack([unit[3] * np.eye(3) + skew(unit[:3]), -unit[:3]])


def _of_rotation_vector(vector: ArrayLike) -> Array:
    """T = I + (1 - cos θ)/θ [n] + (1 - sin θ/θ) [n]², for the vector θ n."""
    turn = checked_vector(vector, 3, "rotation vector")
    angle = math.hypot(*turn)
    if angle < _SMALL_ANGLE:
        cross = skew(turn)
        return np.eye(3) + (1 / 2 - angle**2 / 24) * cross + cross @ cross / 6
    cross = skew(turn / angle)
    versine = 2 * math.sin(angle / 2) ** 2
    return np.eye(3) + versine / angle * cross + (1 - math.sin(angle) / angle) * cross @ cross


def _of_angle_axis(values: ArrayLike) -> Array:
    """ω = n dθ/dt + sin θ dn/dt + (1 - cos θ) n × dn/dt, for a unit axis n."""
    angle, *direction = checked_vector(values, 4, "angle_axis").tolist()
    axis = unit_vector(direction, "the axis")
    cross = skew(axis)
    tilt = 2 * math.sin(angle / 2) ** 2 * cross - math.sin(angle) * cross @ cross
    return np.column_stack([axis, tilt / math.hypot(*direction)])


def _of_rodrigues(values: ArrayLike) -> Array:
    """T = 2 (I + [b]) / (1 + b·b): the quaternion (b, 1), with its last value held."""
    return _of_quaternion([*checked_vector(values, 3, "rodrigues"), 1.0])[:, :3]


_RATE_MATRICES = {
    "matrix": _of_matrix,
    "quaternion": _of_quaternion,
    "rotation_vector": _of_rotation_vector,
    "angle_axis": _of_angle_axis,
    "rodrigues": _of_rodrigues,
}
