"""Conversions among all the ways of writing a rotation, one at a time or in stacks."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from robot_kinematics._typing import Array, ArrayLike
from robot_kinematics.errors import InputError
from robot_kinematics.spatial._arrays import checked_rows
from robot_kinematics.spatial.euler import (
    CONVENTIONS,
    as_rotations,
    euler_from_matrix,
    matrix_from_euler,
)

if TYPE_CHECKING:
    from scipy.spatial.transform import Rotation

_FORMS = ("matrix", "quaternion", "rotation_vector", "angle_axis", "rodrigues")
_NAMED_ANGLES = {"rpy": "sxyz", "bryant": "rzyx"}
_HALF_TURN = 1e-12


def convert_rotation(values: ArrayLike, source: str, target: str) -> Array:
    """A rotation, or a stack of them, written in another form.

    With a turn by θ about the unit axis n, the forms are:
        "matrix": 3x3; a 4x4 pose is read too.
        "quaternion": (n sin θ/2, cos θ/2), returned with w >= 0.
        "rotation_vector": θ n.
        "angle_axis": (θ, n), returned with θ from 0 to π.
        "rodrigues": n tan θ/2, which a half turn does not have.
        "rpy": roll, pitch and yaw about the fixed x, y and z.
        "bryant": turns about z, the new y and the newest x.
        Euler axes as `tf_transformations` spells them, such as "rzyz".
    """
    source, target = form_of(source), form_of(target)
    matrices = _to_matrices(values, source)
    if target == "matrix":
        return np.array(matrices)
    if target in CONVENTIONS:
        return euler_from_matrix(matrices, target)
    return _from_quaternions(_quaternions_of(matrices), target)


def form_of(name: str) -> str:
    """A checked form, with a name for three angles replaced by their axes."""
    if not isinstance(name, str) or name not in (*_FORMS, *_NAMED_ANGLES, *CONVENTIONS):
        choices = ", ".join((*_FORMS, *_NAMED_ANGLES))
        raise InputError(f"a rotation's form is {choices} or axes like rzyz, not {name!r}")
    return _NAMED_ANGLES.get(name, name)


def _scipy_rotation() -> type[Rotation]:
    from scipy.spatial.transform import Rotation

    return Rotation


def _to_matrices(values: ArrayLike, form: str) -> Array:
    if form == "matrix":
        return as_rotations(values)
    if form in CONVENTIONS:
        return matrix_from_euler(values, form)
    rows = np.array(checked_rows(values, 4 if form in ("quaternion", "angle_axis") else 3, form))
    if not rows.size:
        return np.empty((0, 3, 3))
    if form == "angle_axis":
        rows = rows[..., :1] * _unit_rows(rows[..., 1:], "the axis")
    elif form == "rodrigues":
        rows = np.concatenate([rows, np.ones_like(rows[..., :1])], axis=-1)
    if rows.shape[-1] == 3:
        return _scipy_rotation().from_rotvec(rows).as_matrix()
    return _scipy_rotation().from_quat(_unit_rows(rows, form)).as_matrix()


def _quaternions_of(matrices: Array) -> Array:
    if not matrices.size:
        return np.empty((0, 4))
    quaternions = _scipy_rotation().from_matrix(matrices).as_quat()
    return np.where(quaternions[..., 3:] < 0, -quaternions, quaternions)


def _from_quaternions(quaternions: Array, form: str) -> Array:
    vector, cosine = quaternions[..., :3], quaternions[..., 3:]
    if form == "quaternion":
        return quaternions
    if form == "rodrigues":
        if (cosine < _HALF_TURN).any():
            raise InputError("a half turn has no Rodrigues parameters: they are infinite")
        return vector / cosine
    sine = np.linalg.norm(vector, axis=-1, keepdims=True)
    angle = 2 * np.arctan2(sine, cosine)
    axis = np.where(sine > 0, vector / np.where(sine > 0, sine, 1.0), (0.0, 0.0, 1.0))
    return angle * axis if form == "rotation_vector" else np.concatenate([angle, axis], axis=-1)


def _unit_rows(rows: Array, name: str) -> Array:
    lengths = np.linalg.norm(rows, axis=-1, keepdims=True)
    if (lengths < 1e-9).any():
        raise InputError(f"{name} is zero")
    return rows / lengths
