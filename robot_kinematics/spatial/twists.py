"""Twists, wrenches and small displacements seen from another frame of the same rigid body.

Each has its linear part first: (v, ω), (force, moment) and (translation, rotation vector), taken
at a frame's origin and in its axes. `a_to_b` is the pose of frame b in frame a.
"""

from __future__ import annotations

import numpy as np

from robot_kinematics._typing import Array, ArrayLike
from robot_kinematics.spatial._arrays import checked_rows
from robot_kinematics.spatial.rates import skew
from robot_kinematics.spatial.transforms import as_pose, inverse


def twist_matrix(a_to_b: ArrayLike) -> Array:
    """The adjoint [[R, [p] R], [0, R]], which takes a twist in b to the same twist in a."""
    pose = as_pose(a_to_b)
    matrix = np.zeros((6, 6))
    matrix[:3, :3] = matrix[3:, 3:] = pose[:3, :3]
    matrix[:3, 3:] = skew(pose[:3, 3]) @ pose[:3, :3]
    return matrix


def transform_twist(a_to_b: ArrayLike, twist: ArrayLike) -> Array:
    """A twist or a small displacement in b, or a stack of them, as it is in a."""
    return checked_rows(twist, 6, "twist") @ twist_matrix(a_to_b).T


def transform_wrench(a_to_b: ArrayLike, wrench: ArrayLike) -> Array:
    """A wrench in b, or a stack of them, as it is in a. Its power on any twist is unchanged."""
    return checked_rows(wrench, 6, "wrench") @ twist_matrix(inverse(a_to_b))
