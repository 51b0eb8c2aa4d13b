"""The one form of every Cartesian path: quintics of position and quaternion against distance."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from robot_kinematics._typing import Array, Indices
from robot_kinematics.motion._quintic import Quintics
from robot_kinematics.motion.options import LEVER
from robot_kinematics.spatial.rotations import quaternions_of
from robot_kinematics.spatial.transforms import pose

# Over this much of a circle, in radians, a quintic is off by 2e-10 of the radius.
LONGEST_ARC = 0.15


@dataclass(frozen=True)
class ToolPath:
    """`curve` has the columns x, y, z, qx, qy, qz, qw; `waypoints` is the distance s of each."""

    curve: Quintics
    waypoints: Array

    @property
    def length(self) -> float:
        return float(self.curve.breaks[-1])

    def pose_at(self, s: float) -> Array:
        row = self.curve.evaluate(s)[0, 0]
        return pose(row[:3], row[3:])

    def snapped(self, s: float) -> float:
        """s, or a break so near it that the piece between them would be all rounding."""
        breaks = self.curve.breaks
        after = min(int(np.searchsorted(breaks, s - 5e-7)), len(breaks) - 1)
        return float(breaks[after]) if breaks[after] < s + 5e-7 else s


class Legs:
    """The straight lines and shortest rotations from each of several poses to the next."""

    def __init__(self, poses: Array) -> None:
        self.points = np.concatenate([poses[:, :3, 3], quaternions_of(poses[:, :3, :3])], axis=1)
        quaternions = self.points[:, 3:]
        cosine = (quaternions[:-1] * quaternions[1:]).sum(axis=1)
        quaternions[1:] *= np.cumprod(np.where(cosine < 0, -1.0, 1.0))[:, None]
        across = quaternions[1:] - np.abs(cosine)[:, None] * quaternions[:-1]
        sine = norms(across)
        self._toward = across / np.maximum(sine, 1e-300)[:, None]
        self.half_angles = np.arctan2(sine, np.abs(cosine))
        self._shifts = self.points[1:, :3] - self.points[:-1, :3]
        self.lengths = np.hypot(norms(self._shifts), 2 * LEVER * self.half_angles)

    def states(self, legs: Indices, shares: Array, lengths: Array) -> Array:
        """(3, k, 7): the value and two derivatives, `shares` along `legs` of these `lengths`."""
        start, toward, shift = self.points[legs], self._toward[legs], self._shifts[legs]
        half_angle, lengths = self.half_angles[legs, None], lengths[:, None]
        rate, turned = half_angle / lengths, half_angle * shares[:, None]
        sine, cosine = np.sin(turned), np.cos(turned)
        states = np.zeros((3, len(legs), 7))
        states[0, :, :3] = start[:, :3] + shares[:, None] * shift
        states[1, :, :3] = shift / lengths
        states[0, :, 3:] = cosine * start[:, 3:] + sine * toward
        states[1, :, 3:] = rate * (cosine * toward - sine * start[:, 3:])
        states[2, :, 3:] = -(rate**2) * states[0, :, 3:]
        return states


def norms(rows: Array) -> Array:
    return np.sqrt((rows * rows).sum(axis=1))
