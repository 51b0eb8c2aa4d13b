"""Joint axes as lines in space, which do not depend on the frames that a description uses."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from robot_kinematics._typing import Array
from robot_kinematics.kinematics.chain import Chain


@dataclass(frozen=True, eq=False)
class Axis:
    """A joint that turns about or slides along the z of `frame`.

    `variable` is its index among the chain's independent joints, or negative if it is not one.
    """

    frame: Array
    slides: bool
    variable: int

    @property
    def point(self) -> Array:
        return self.frame[:3, 3]

    @property
    def direction(self) -> Array:
        return self.frame[:3, 2]

    @property
    def twist(self) -> Array:
        """At unit speed: the velocity of the point at the origin, then the angular velocity."""
        if self.slides:
            return np.concatenate([self.direction, np.zeros(3)])
        return np.concatenate([cross(self.point, self.direction), self.direction])


def has_mimics(chain: Chain) -> bool:
    return any(
        (motion.joint, motion.multiplier, motion.offset) != (chain.joint_names[motion.source], 1, 0)
        for motion in chain.motions
    )


def chain_axes(chain: Chain, q: Array) -> tuple[list[Axis], Array]:
    """The axes and the tool's pose at `q`, in arm lengths.

    For a stack of N, each frame is (4, 4, N), so that points and directions are columns.
    """
    frames_at = chain.kernel.joint_frames
    frames = frames_at(q) if q.ndim == 1 else np.stack([frames_at(row) for row in q], axis=-1)
    frames[:, :3, 3] /= chain.length
    pairs = zip(frames[:-1], chain.motions, strict=True)
    return [Axis(frame, motion.slides, motion.source) for frame, motion in pairs], frames[-1]


def cross(a: Array, b: Array) -> Array:
    """Of two vectors, or of each pair of columns. `numpy.cross` is far slower on one pair."""
    (ax, ay, az), (bx, by, bz) = (a.tolist(), b.tolist()) if a.ndim == 1 else (a, b)
    return np.array([ay * bz - az * by, az * bx - ax * bz, ax * by - ay * bx])


def dot(a: Array, b: Array) -> Array:
    """Of two vectors, or of each pair of columns."""
    return a @ b if a.ndim == 1 else (a * b).sum(axis=0)


def sine_between(a: Axis, b: Axis) -> float:
    return math.hypot(*cross(a.direction, b.direction))


def distance_to(axis: Axis, point: Array) -> float:
    return math.hypot(*cross(axis.direction, point - axis.point))


def nearest_point(axis: Axis, other: Axis) -> Array:
    """The point of `axis` nearest to `other`, which is not parallel to it."""
    across = cross(other.direction, cross(axis.direction, other.direction))
    along = dot(other.point - axis.point, across) / dot(axis.direction, across)
    return axis.point + along * axis.direction


def miss_of_meeting(axes: Sequence[Axis]) -> float:
    """How far consecutive revolute axes are from passing through one point."""
    neighbours = pairwise(axes)
    if any(axis.slides for axis in axes) or any(sine_between(*pair) < 0.01 for pair in neighbours):
        return math.inf
    centre = nearest_point(axes[0], axes[1])
    return max(distance_to(axis, centre) for axis in axes[1:])


def miss_of_plane(axes: Sequence[Axis]) -> float:
    """How far, in radians, joints are from moving in the plane of the last, which is revolute."""
    last = axes[-1]
    if last.slides:
        return math.inf
    return max(
        abs(float(axis.direction @ last.direction)) if axis.slides else sine_between(axis, last)
        for axis in axes[:-1]
    )
