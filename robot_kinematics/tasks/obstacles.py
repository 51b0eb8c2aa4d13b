"""The objective that keeps an arm's links away from obstacles."""

from __future__ import annotations

import numpy as np

from robot_kinematics._checks import positive
from robot_kinematics._typing import Array, ArrayLike
from robot_kinematics.errors import InputError
from robot_kinematics.kinematics.chain import Chain
from robot_kinematics.spatial._arrays import checked_rows
from robot_kinematics.tasks.objective import Objective


class Obstacles(Objective):
    """Σ (influence − d)² / (2 influence), over each link and sphere with a gap d below `influence`.

    The links are the straight lines from each joint's origin to the next, and on to the tool
    point. `spheres` holds rows of x, y, z and radius, in the frame of `fk`.
    """

    def __init__(self, chain: Chain, spheres: ArrayLike, influence: float = 0.2) -> None:
        rows = np.array(checked_rows(spheres, 4, "spheres"), ndmin=2)
        if (rows[:, 3] < 0).any():
            raise InputError("a sphere's radius must not be negative")
        self._centers, self._radii = rows[:, None, :3], rows[:, 3:]
        self._influence = positive(influence, "influence")
        self._kernel = chain.kernel
        self._slides = np.array([[motion.slides] for motion in chain.motions])
        self._drives = np.zeros((len(chain.joint_names), len(chain.motions)))
        for i, motion in enumerate(chain.motions):
            self._drives[motion.source, i] = motion.multiplier

    def cost(self, q: Array) -> float:
        depths = self._encounters(self._kernel.joint_frames(q)[:, :3, 3])[0]
        return float(np.sum(depths**2)) * self._influence / 2

    def gradient(self, q: Array) -> Array:
        frames = self._kernel.joint_frames(q)
        points, axes = frames[:, :3, 3], frames[:-1, :3, 2]
        depths, along, toward = self._encounters(points)
        # A pull on a link is shared by its two ends; a joint feels the pulls on all beyond it.
        pulls, ends = depths[..., None] * toward, np.zeros_like(points)
        ends[:-1] += np.sum((1 - along) * pulls, axis=0)
        ends[1:] += np.sum(along * pulls, axis=0)
        beyond = np.cumsum(np.hstack([ends, np.cross(points, ends)])[::-1], axis=0)[:0:-1]
        forces, moments = beyond[:, :3], beyond[:, 3:]
        felt = np.where(self._slides, forces, moments - np.cross(points[:-1], forces))
        return self._drives @ np.sum(axes * felt, axis=1)

    def _encounters(self, points: Array) -> tuple[Array, Array, Array]:
        """For each sphere and link: 1 − d / influence, where on the link, and the way inward."""
        links, offsets = np.diff(points, axis=0), self._centers - points[:-1]
        squared_lengths = np.maximum(np.sum(links**2, axis=-1, keepdims=True), 1e-24)
        along = np.clip(np.sum(offsets * links, axis=-1, keepdims=True) / squared_lengths, 0, 1)
        inward = offsets - along * links
        distances = np.linalg.norm(inward, axis=-1)
        depths = np.maximum(1 - (distances - self._radii) / self._influence, 0)
        return depths, along, inward / np.maximum(distances, 1e-12)[..., None]
