"""Conversions among all the ways of writing a rotation, one at a time or in stacks."""

from __future__ import annotations

import numpy as np

from robot_kinematics._typing import Array, ArrayLike
from robot_kinematics.errors import InputError
from robot_kinematics.spatial._arrays import checked_rows
from robot_kinematics.spatial.euler import (
    CONVENTIONS,
    euler_from_matrix,
    matrix_from_euler,
)
from robot_kinematics.spatial.transforms import as_rotations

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
    quaternions = quaternions_of(matrices.reshape(-1, 3, 3)).reshape(*matrices.shape[:-2], 4)
    return _from_quaternions(np.where(quaternions[..., 3:] < 0, -quaternions, quaternions), target)


def form_of(name: str) -> str:
    """A checked form, with a name for three angles replaced by their axes."""
    if not isinstance(name, str) or name not in (*_FORMS, *_NAMED_ANGLES, *CONVENTIONS):
        choices = ", ".join((*_FORMS, *_NAMED_ANGLES))
        raise InputError(f"a rotation's form is {choices} or axes like rzyz, not {name!r}")
    return _NAMED_ANGLES.get(name, name)


def quaternions_of(rotations: Array) -> Array:
    """`quaternion_from_matrix` for a stack (N, 3, 3) that is already checked, with either sign."""
    trace = np.trace(rotations, axis1=1, axis2=2)
    products = np.empty((len(rotations), 4, 4))
    products[:, :3, :3] = rotations + rotations.transpose(0, 2, 1)
    products[:, :3, :3] += (1 - trace)[:, None, None] * np.eye(3)
    skew = rotations[:, [2, 0, 1], [1, 2, 0]] - rotations[:, [1, 2, 0], [2, 0, 1]]
    products[:, 3, :3] = products[:, :3, 3] = skew
    products[:, 3, 3] = 1 + trace
    rows = products[np.arange(len(rotations)), products.diagonal(0, 1, 2).argmax(axis=1)]
    return rows / np.sqrt((rows * rows).sum(axis=1, keepdims=True))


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
    from scipy.spatial.transform import Rotation

    if rows.shape[-1] == 3:
        return Rotation.from_rotvec(rows).as_matrix()
    return Rotation.from_quat(_unit_rows(rows, form)).as_matrix()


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
