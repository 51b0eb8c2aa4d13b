"""A small ray caster for boxes, cylinders and spheres.

Matplotlib's 3-D axes sort whole polygons by depth, which tears solids that run into each other,
as an arm's links do.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from matplotlib.colors import to_rgb
from scipy.ndimage import gaussian_filter

from robot_kinematics._typing import Array
from robot_kinematics.analysis.plots.style import INK, PAPER

# A unit solid is round in this many of its first axes, and flat-sided in the rest.
_ROUND_AXES = {"box": 0, "cylinder": 2, "sphere": 3}
_CORNERS = np.array([(x, y, z) for x in (-1, 1) for y in (-1, 1) for z in (-1, 1)])
_OVERSAMPLING = 2
_SHADOW_COARSENESS = 4


@dataclass(frozen=True, eq=False)
class Solid:
    """A box, a cylinder along z or a sphere that reaches `radii` along the axes of `pose`."""

    kind: str
    pose: Array
    radii: Array
    color: tuple[float, ...]

    @property
    def corners(self) -> Array:
        """The eight corners of the box round the solid."""
        return self.pose[:3, 3] + (_CORNERS * self.radii) @ self.pose[:3, :3].T


@dataclass(frozen=True, eq=False)
class View:
    """An orthographic view. The rows of `axes` point right, up and at the viewer."""

    axes: Array
    center: Array
    half_width: float

    @classmethod
    def of(cls, points: Array, azimuth: float, elevation: float = 0.38) -> View:
        """The square view from that direction that holds all the points."""
        right = np.array([-np.sin(azimuth), np.cos(azimuth), 0.0])
        toward = np.cos(elevation) * np.cross(right, (0, 0, 1)) + (0, 0, np.sin(elevation))
        axes = np.array([right, np.cross(toward, right), toward])
        seen = points @ axes.T
        center = (seen.min(axis=0) + seen.max(axis=0)) / 2 @ axes
        return cls(axes, center, 0.5 * float(np.ptp(seen[:, :2], axis=0).max()))

    def project(self, points: Array) -> Array:
        """Where (k, 3) points fall in the picture, as a row of x and a row of y from -1 to 1."""
        return self.axes[:2] @ (points - self.center).T / self.half_width


def render(solids: Sequence[Solid], view: View, floor: float, size: int) -> Array:
    """A square RGB image, bottom row first, of the solids and their shadow at height `floor`."""
    pixels = _OVERSAMPLING * size
    steps = view.half_width * np.linspace(-1, 1, pixels)
    screen = view.center + steps[None, :, None] * view.axes[0] + steps[:, None, None] * view.axes[1]
    depth, normals, owners = _cast(solids, screen, -view.axes[2])
    image = np.multiply.outer(1 - 0.13 * _shadow(solids, screen, view, floor), to_rgb(PAPER))
    hit = owners >= 0
    colors = np.array([solid.color[:3] for solid in solids])
    image[hit] = _shade(colors[owners[hit]], normals[hit] @ view.axes.T)
    edges = _edges(np.where(hit, depth, 1e3 * view.half_width), 0.04 * view.half_width)
    image[edges] = 0.35 * image[edges] + 0.65 * np.array(to_rgb(INK))
    return image.reshape(size, _OVERSAMPLING, size, _OVERSAMPLING, 3).mean(axis=(1, 3))


def _cast(
    solids: Sequence[Solid], origins: Array, direction: Array
) -> tuple[Array, Array, np.ndarray]:
    """The depth, the normal and the solid's index (or -1) where each of parallel lines enters."""
    depth = np.full(origins.shape[:2], np.inf)
    normals, owners = np.zeros_like(origins), np.full(depth.shape, -1)
    sideways = np.linalg.svd(direction[None])[2][1:]
    first, second = (origins @ side for side in sideways)
    for index, solid in enumerate(solids):
        outline = solid.corners @ sideways.T
        low, high = outline.min(axis=0), outline.max(axis=0)
        near = np.nonzero(
            (first >= low[0]) & (first <= high[0]) & (second >= low[1]) & (second <= high[1])
        )
        entry, normal = _enter(solid, origins[near], direction)
        nearer = entry < depth[near]
        seen = near[0][nearer], near[1][nearer]
        depth[seen], normals[seen], owners[seen] = entry[nearer], normal[nearer], index
    return depth, normals, owners


def _enter(solid: Solid, origins: Array, direction: Array) -> tuple[Array, Array]:
    """A line is inside a convex solid from its last entry into a wall to its first exit."""
    to_unit = solid.pose[:3, :3] / solid.radii
    start, step = (origins - solid.pose[:3, 3]) @ to_unit, direction @ to_unit
    step = np.where(np.abs(step) < 1e-6, 1e-6, step)
    rounded = _ROUND_AXES[solid.kind]
    walls = np.vstack([np.arange(3) < rounded, np.eye(3)[rounded:]])[0 if rounded else 1 :]
    # Each wall is |p|² = 1 over its own axes, a quadratic in the distance along the line.
    a, b, c = walls @ step**2, (start * step) @ walls.T, start**2 @ walls.T - 1
    discriminant = b * b - a * c
    root = np.sqrt(np.maximum(discriminant, 0.0))
    entries, exits = (-b - root) / a, (-b + root) / a
    entry = entries.max(axis=1)
    normals = ((start + entry[:, None] * step) * walls[entries.argmax(axis=1)]) @ to_unit.T
    normals /= np.maximum(np.linalg.norm(normals, axis=1, keepdims=True), 1e-12)
    inside = (discriminant > 0).all(axis=1) & (entry < exits.min(axis=1))
    return np.where(inside, entry, np.inf), normals


def _shade(colors: Array, normals: Array) -> Array:
    """Light from the upper left, with the normals in the view's axes."""
    diffuse = np.maximum(normals @ (-0.42, 0.62, 0.66), 0.0)[:, None]
    gloss = np.maximum(normals @ (-0.23, 0.34, 0.91), 0.0)[:, None] ** 28
    return np.clip(colors * (0.66 + 0.46 * diffuse) + 0.2 * gloss, 0.0, 1.0)


def _shadow(solids: Sequence[Solid], screen: Array, view: View, floor: float) -> Array:
    coarse = screen[::_SHADOW_COARSENESS, ::_SHADOW_COARSENESS]
    ground = coarse - (coarse[..., 2:] - floor) / view.axes[2, 2] * view.axes[2]
    covered = _cast(solids, ground, np.array([0.0, 0.0, 1.0]))[2] >= 0
    fine = np.kron(covered, np.ones((_SHADOW_COARSENESS,) * 2))[: len(screen), : len(screen)]
    return gaussian_filter(fine, len(screen) / 130)


def _edges(depth: Array, jump: float) -> np.ndarray:
    edges = np.zeros(depth.shape, dtype=bool)
    edges[1:] |= np.abs(np.diff(depth, axis=0)) > jump
    edges[:, 1:] |= np.abs(np.diff(depth, axis=1)) > jump
    return edges
