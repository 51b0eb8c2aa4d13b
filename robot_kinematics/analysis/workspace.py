"""The reachable workspace on a grid, with its manipulability and its numbers of solutions."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from robot_kinematics._typing import Array, ArrayLike
from robot_kinematics.analysis.configurations import as_count, sample_configurations
from robot_kinematics.analysis.task_space import TaskSpace, task_space
from robot_kinematics.analysis.transmission import singular_value_product
from robot_kinematics.errors import InputError
from robot_kinematics.spatial.transforms import as_pose

if TYPE_CHECKING:
    from robot_kinematics.arm import Arm

MAX_SAMPLES = 1_000_000_000
MAX_CELLS = 4_000_000
_SAMPLES_PER_CELL = 16
_MOST_CELLS_ACROSS = 150
_BATCH = 10_000


@dataclass(frozen=True, eq=False)
class WorkspaceMap:
    """Cubic cells in the base frame. The grids are indexed [x, y, z]."""

    origin: Array
    """The centre of the first cell, in metres."""
    cell: float
    """A cell's edge, in metres."""
    reached: np.ndarray
    """Whether the tool reaches into each cell."""
    manipulability: Array
    """The highest manipulability found in each cell; NaN where it is not reached."""
    solutions: np.ndarray | None
    """The number of postures that reach each cell's pose. None on a redundant arm."""
    bounds: Array
    """The lowest and the highest x, y and z that the tool reached, as two rows."""

    @property
    def points(self) -> Array:
        """The (k, 3) centres of the reached cells, in the order of `grid[reached]`."""
        return self.origin + self.cell * np.argwhere(self.reached)

    @property
    def volume(self) -> float:
        """The volume in m³. A cell on the surface counts as half, as on average it is."""
        padded = np.pad(self.reached, 1)
        inside = padded.copy()
        for axis in range(3):
            inside &= np.roll(padded, 1, axis) & np.roll(padded, -1, axis)
        return float(padded.sum() + inside.sum()) / 2 * self.cell**3


def map_workspace(
    arm: Arm,
    samples: int = 1_000_000,
    *,
    cell: float | None = None,
    orientation: ArrayLike | None = None,
    limits: bool = True,
    progress: Callable[[float], object] | None = None,
) -> WorkspaceMap:
    """Sort the poses of random configurations into cells, and count solutions in each.

    A cell's pose is its most manipulable sample. With an `orientation` (3x3, or a pose's), it is
    the cell's centre in that orientation instead, and the map shows where the tool can be held
    so. `progress` is called with the fraction of the work done.
    """
    space = task_space(arm)
    count = as_count(samples, "samples", 1000, MAX_SAMPLES)
    rotation = None if orientation is None else _as_rotation(orientation, space)
    report = progress or (lambda fraction: None)
    generator = np.random.default_rng(0)
    origin, edge, shape = _grid(arm, count, cell, limits)

    best = np.full(np.prod(shape), -1.0)
    best_q = np.zeros((len(best), len(arm.joint_names)))
    bounds = np.array([np.full(3, np.inf), np.full(3, -np.inf)])
    for done in range(0, count, _BATCH):
        q = sample_configurations(arm, min(_BATCH, count - done), generator, limits)
        positions = arm.fk(q)[:, :3, 3]
        scores = singular_value_product(arm.jacobian(q)[:, space.rows], space.dimension)
        indices = np.rint((positions - origin) / edge).astype(np.intp)
        cells = np.ravel_multi_index(tuple(indices.T), shape, mode="clip")
        np.maximum.at(best, cells, scores)
        winners = scores == best[cells]
        best_q[cells[winners]] = q[winners]
        bounds = np.array(
            [np.minimum(bounds[0], positions.min(0)), np.maximum(bounds[1], positions.max(0))]
        )
        report(0.5 * (done + len(q)) / count)

    redundant = space.dimension < len(arm.joint_names)
    solutions = np.zeros(len(best), dtype=np.int16)
    cells = np.flatnonzero(best >= 0)
    for done, index in enumerate(cells if rotation is not None or not redundant else ()):
        pose = arm.fk(best_q[index])
        if rotation is not None:
            pose[:3, :3] = rotation
            pose[:3, 3] = origin + edge * np.array(np.unravel_index(index, shape))
        found = arm.ik_all(pose, best_q[index], limits=limits, task=space.task)
        solutions[index] = len(found)
        if rotation is not None:
            best[index] = singular_value_product(arm.jacobian(found), 6).max(initial=-1.0)
        if done % 256 == 0:
            report(0.5 + 0.5 * done / len(cells))
    report(1.0)

    reached = (best >= 0).reshape(shape)
    if rotation is not None:
        if not reached.any():
            raise InputError("the tool takes that orientation nowhere in the workspace")
        centers = origin + edge * np.argwhere(reached)
        bounds = np.array([centers.min(axis=0), centers.max(axis=0)])
    return WorkspaceMap(
        origin=origin,
        cell=edge,
        reached=reached,
        manipulability=np.where(reached, best.reshape(shape), np.nan),
        solutions=None if redundant else solutions.reshape(shape),
        bounds=bounds,
    )


def _as_rotation(orientation: ArrayLike, space: TaskSpace) -> Array:
    if space.dimension < 6:
        raise InputError(
            f"a map at one orientation needs six freedoms, and this arm has {space.dimension}"
        )
    pose = np.eye(4)
    try:
        matrix = np.asarray(orientation, dtype=float)
    except (TypeError, ValueError):
        matrix = np.empty(0)
    if matrix.shape not in ((3, 3), (4, 4)):
        raise InputError("orientation must be a 3x3 rotation matrix or a 4x4 pose")
    pose[:3, :3] = matrix[:3, :3]
    return as_pose(pose)[:3, :3]


def _grid(
    arm: Arm, samples: int, cell: float | None, limits: bool
) -> tuple[Array, float, tuple[int, ...]]:
    """The first centre, the edge and the shape of a grid with room to spare round the workspace."""
    survey = arm.fk(sample_configurations(arm, 20_000, np.random.default_rng(1), limits))[:, :3, 3]
    low, high = survey.min(axis=0), survey.max(axis=0)
    extent = high - low
    if extent.max() < 1e-9:
        raise InputError("no joint of this arm changes the tool's position")
    flat = extent < 1e-3 * extent.max()
    if cell is None:
        filled = (extent[~flat].prod() * _SAMPLES_PER_CELL / samples) ** (1 / (~flat).sum())
        cell = float(f"{max(filled, extent.max() / _MOST_CELLS_ACROSS):.2g}")
    elif not (isinstance(cell, int | float) and 1e-9 < cell < 1e9):
        raise InputError(f"cell must be a length above zero, not {cell!r}")
    # Centres fall on multiples of the edge, so the planes through the base are rows of cells.
    first = np.floor((low - 0.05 * extent) / cell)
    sizes = np.where(flat, 1, np.ceil((high + 0.05 * extent) / cell) - first + 1)
    if sizes.prod() > MAX_CELLS:
        raise InputError(
            f"a cell of {cell:g} m makes {sizes.prod():.3g} cells; the limit is {MAX_CELLS:,}"
        )
    origin = np.where(flat, (low + high) / 2, first * cell)
    return origin, float(cell), tuple(int(size) for size in sizes)
