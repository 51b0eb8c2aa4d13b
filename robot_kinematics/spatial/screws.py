"""A rigid displacement as a turn about a line and a slide along it (Chasles' theorem)."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from robot_kinematics._typing import Array, ArrayLike
from robot_kinematics.spatial._arrays import checked_vector
from robot_kinematics.spatial.rates import rate_matrix, skew
from robot_kinematics.spatial.transforms import (
    as_pose,
    matrix_from_rotation_vector,
    rotation_vector,
    unit_vector,
)

_NO_TURN = 1e-12


@dataclass(frozen=True, eq=False)
class Screw:
    """A turn by `angle` about the line through `point` along `axis`, and a `slide` along it."""

    axis: Array
    point: Array
    angle: float
    slide: float

    @property
    def pitch(self) -> float:
        """The slide for each radian; infinite for a pure translation."""
        if self.angle:
            return self.slide / self.angle
        return math.copysign(math.inf, self.slide) if self.slide else 0.0


def screw_from_pose(pose: ArrayLike) -> Screw:
    """The screw of a displacement: its angle is at most π, and its point is nearest the origin."""
    linear, angular = np.split(twist_from_pose(pose), 2)
    angle = math.hypot(*angular)
    if angle < _NO_TURN:
        slide = math.hypot(*linear)
        return Screw(linear / slide if slide else np.eye(3)[2], np.zeros(3), 0.0, slide)
    axis = angular / angle
    return Screw(axis, np.cross(axis, linear) / angle, angle, float(axis @ linear))


def pose_from_screw(screw: Screw) -> Array:
    """The displacement that a screw makes."""
    axis, point = unit_vector(screw.axis, "axis"), checked_vector(screw.point, 3, "point")
    angle, slide = checked_vector((screw.angle, screw.slide), 2, "angle and slide")
    return pose_from_twist([*(angle * np.cross(point, axis) + slide * axis), *(angle * axis)])


def pose_from_twist(twist: ArrayLike) -> Array:
    """The exponential: where a frame is after one second of a twist (v, ω) in its own axes."""
    linear, angular = np.split(checked_vector(twist, 6, "twist"), 2)
    pose = np.eye(4)
    pose[:3, :3] = matrix_from_rotation_vector(angular)
    pose[:3, 3] = rate_matrix(angular, "rotation_vector") @ linear
    return pose


def twist_from_pose(pose: ArrayLike) -> Array:
    """The logarithm: the twist (v, ω) that reaches a pose in one second, with |ω| at most π."""
    checked = as_pose(pose)
    angular = rotation_vector(checked)
    linear = np.linalg.solve(rate_matrix(angular, "rotation_vector"), checked[:3, 3])
    return np.concatenate([linear, angular])


def screw_rate_matrix(coordinates: ArrayLike) -> Array:
    """The 6x6 matrix from the rates of `twist_from_pose`'s coordinates to the frame's velocity.

    That velocity is the origin's, then ω, both in the fixed axes, as in a Jacobian.
    """
    from scipy.linalg import expm

    linear, angular = np.split(checked_vector(coordinates, 6, "coordinates"), 2)
    # The corner of exp([[ad, I], [0, 0]]) is the series I + ad/2! + ad²/3! + ...
    generator = np.eye(12, k=6)
    generator[:3, :3] = generator[3:6, 3:6] = skew(angular)
    generator[:3, 3:6] = skew(linear)
    rates = expm(generator)[:6, 6:]
    rates[:3] -= skew(pose_from_twist(coordinates)[:3, 3]) @ rates[3:]
    return rates
