"""Singularity branches, and the aspects between them, over the range of two joints."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from robot_kinematics._checks import whole_number
from robot_kinematics._typing import Array, ArrayLike
from robot_kinematics.analysis.configurations import joint_ranges, sample_configurations
from robot_kinematics.analysis.dexterity import singular_value_product
from robot_kinematics.analysis.inputs import as_configurations
from robot_kinematics.analysis.singularities import NAMES, nearest_singularity
from robot_kinematics.analysis.task_space import TaskSpace, singular_fraction, task_space
from robot_kinematics.arm import Arm
from robot_kinematics.errors import InputError

MAX_RESOLUTION = 600


@dataclass(frozen=True, eq=False)
class AspectMap:
    """A slice of joint space. The grids are indexed [first joint, second joint]."""

    joints: tuple[int, int]
    q: Array
    """The configuration at which the other joints are held."""
    values: tuple[Array, Array]
    """The positions of each of the two joints along the grid."""
    aspects: np.ndarray
    """Each grid point's aspect, from 1 for the largest; 0 where the point is singular."""
    manipulability: Array
    branches: dict[str, Array]
    """The (k, n) configurations found on each kind of singularity branch, by its name."""

    @property
    def count(self) -> int:
        """The number of aspects in the slice."""
        return int(self.aspects.max())


def map_aspects(
    arm: Arm,
    joints: Sequence[int | str] | None = None,
    q: ArrayLike | None = None,
    *,
    resolution: int = 200,
    limits: bool = True,
    task: str | None = None,
) -> AspectMap:
    """Sweep two joints, by name or index, and find Borrel's singularity-free regions.

    The default is the second and third joints, with the rest held far from any singularity.
    A joint that turns freely joins the map's opposite edges; without `limits`, all turn freely.
    """
    space = task_space(arm, task)
    pair = _joint_pair(arm, joints)
    held = _dexterous(arm, space) if q is None else as_configurations(arm, q, 1)
    size = whole_number(resolution, "resolution", 16, MAX_RESOLUTION)
    lower, upper = joint_ranges(arm, limits)
    for joint in pair:
        if lower[joint] == upper[joint]:
            raise InputError(f"joint '{arm.joint_names[joint]}' has no range to map")
    # The two joints sample their cells at different points, so that singular lines through round
    # angles, diagonal ones too, fall between grid points.
    first, second = (
        lower[joint] + (np.arange(size) + offset) * (upper[joint] - lower[joint]) / size
        for joint, offset in zip(pair, (0.47, 0.56), strict=True)
    )
    grid = np.tile(held, (size, size, 1))
    grid[:, :, pair[0]], grid[:, :, pair[1]] = first[:, None], second
    grid = grid.reshape(size * size, -1)
    jacobians = space.scaled_jacobian(grid)
    links, crossings = _neighbours(arm, space, grid, jacobians, pair, upper - lower)
    volume = singular_value_product(jacobians / space.scale, space.dimension)
    return AspectMap(
        joints=pair,
        q=held,
        values=(first, second),
        aspects=_label(links, size),
        manipulability=volume.reshape(size, size),
        branches=_by_name(arm, space, crossings),
    )


def _neighbours(
    arm: Arm, space: TaskSpace, grid: Array, jacobians: Array, pair: tuple[int, int], spans: Array
) -> tuple[np.ndarray, Array]:
    """The pairs of adjacent grid points with no singularity between, and where the rest meet it."""
    size = math.isqrt(len(grid))
    inverses = space.pseudoinverse(jacobians)
    regular = np.abs(inverses).max(axis=(1, 2)) < 1e9
    if not regular.any():
        raise InputError(
            "the arm is singular all over this slice: hold the other joints somewhere else"
        )

    nodes = np.arange(size * size).reshape(size, size)
    links, crossings = [], []
    for axis, joint in enumerate(pair):
        wraps = arm.chain.periodic[joint] and spans[joint] >= math.tau - 1e-9
        along = np.moveaxis(nodes, axis, 0)
        kept = size if wraps else size - 1
        start, end = along[:kept].ravel(), np.roll(along, -1, axis=0)[:kept].ravel()
        fraction = singular_fraction(inverses[start], jacobians[end] - jacobians[start])
        fraction[~regular[end]], fraction[~regular[start]] = 1.0, 0.0
        crosses = np.isfinite(fraction)
        links.append((start[~crosses], end[~crosses]))
        points = grid[start[crosses]]
        points[:, joint] += fraction[crosses] * spans[joint] / size
        crossings.append(points)
    return np.hstack(links), np.vstack(crossings)


def _joint_pair(arm: Arm, joints: Sequence[int | str] | None) -> tuple[int, int]:
    names = list(arm.joint_names)
    if len(names) < 2:
        raise InputError("a map of aspects needs an arm with two joints or more")
    if joints is None:
        return (1, 2) if len(names) > 2 else (0, 1)
    indices = []
    for joint in joints if isinstance(joints, Sequence | np.ndarray) else ():
        if isinstance(joint, str) and joint not in names:
            raise InputError(f"no joint is named '{joint}'; the arm has {', '.join(names)}")
        index = names.index(joint) if isinstance(joint, str) else joint
        indices.append(whole_number(index, "a joint's index", 0, len(names) - 1))
    if len(indices) != 2 or indices[0] == indices[1]:
        raise InputError(f"joints must be two different joints, not {joints!r}")
    return indices[0], indices[1]


def _dexterous(arm: Arm, space: TaskSpace) -> Array:
    """Round joint positions, inside the limits and far from every singularity."""
    samples = sample_configurations(arm, 256, np.random.default_rng(0))
    steps = np.where(arm.chain.prismatic, 0.01, math.tau / 24)
    samples = np.clip(np.round(samples / steps) * steps, arm.lower, arm.upper)
    return samples[space.margin(space.scaled_jacobian(samples)).argmax()]


def _label(links: np.ndarray, size: int) -> np.ndarray:
    from scipy.sparse import coo_matrix
    from scipy.sparse.csgraph import connected_components

    graph = coo_matrix((np.ones(links.shape[1]), tuple(links)), shape=(size * size, size * size))
    _, components = connected_components(graph, directed=False)
    areas = np.bincount(components)
    numbers = np.empty_like(areas)
    numbers[np.argsort(-areas, kind="stable")] = np.arange(1, len(areas) + 1)
    # The grid breaks the thin tip of a wedge between two branches into specks.
    numbers[areas <= max(size // 10, 2)] = 0
    return numbers[components].reshape(size, size)


def _by_name(arm: Arm, space: TaskSpace, points: Array) -> dict[str, Array]:
    if len(points) == 0:
        return {}
    kinds = nearest_singularity(arm, space, points)[1]
    return {NAMES[kind]: points[kinds == kind] for kind in np.unique(kinds)}
