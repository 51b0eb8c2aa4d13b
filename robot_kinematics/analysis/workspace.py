"""The reachable workspace on a grid, with its manipulability and its numbers of solutions."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from robot_kinematics._checks import number
from robot_kinematics._typing import Array, ArrayLike
from robot_kinematics.analysis.configurations import as_count, sample_configurations
from robot_kinematics.analysis.task_space import TaskSpace, task_space
from robot_kinematics.analysis.transmission import singular_value_product
from robot_kinematics.errors import InputError
from robot_kinematics.spatial.euler import as_rotations

if TYPE_CHECKING:
    from robot_kinematics.arm import Arm

MIN_SAMPLES, MAX_SAMPLES = 1000, 1_000_000_000
MAX_CELLS = 4_000_000
_SAMPLES_PER_CELL = 16
_MOST_CELLS_ACROSS = 150
_BATCH = 10_000
_POSES_AT_ONCE = 500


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
        if 1 in self.reached.shape:
            return 0.0
        padded = np.pad(self.reached, 1)
        inside = padded.copy()
        for axis in range(3):
            inside &= np.roll(padded, 1, axis) & np.roll(padded, -1, axis)
        return float(padded.sum() + inside.sum()) / 2 * self.cell**3


@dataclass(frozen=True)
class _Grid:
    origin: Array
    edge: float
    shape: tuple[int, ...]

    def cells_of(self, positions: Array) -> np.ndarray:
        indices = np.rint((positions - self.origin) / self.edge).astype(np.intp)
        return np.ravel_multi_index(tuple(indices.T), self.shape, mode="clip")

    def centers(self, cells: np.ndarray) -> Array:
        return self.origin + self.edge * np.transpose(np.unravel_index(cells, self.shape))

    def filled(self, cells: np.ndarray, values: ArrayLike, elsewhere: float) -> np.ndarray:
        grid = np.full(self.shape, elsewhere)
        grid.flat[cells] = values
        return grid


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
    count = as_count(samples, "samples", MIN_SAMPLES, MAX_SAMPLES)
    rotation = None if orientation is None else _as_rotation(orientation, space)
    report = progress or (lambda fraction: None)
    grid = _grid(arm, count, cell, limits)
    cells, gains, q, bounds = _sample(arm, grid, count, limits, lambda done: report(done / 2))
    redundant = space.dimension < arm.dof
    counts = np.zeros(len(cells), dtype=int)
    if rotation is not None or not redundant:
        for first in range(0, len(cells), _POSES_AT_ONCE):
            some = slice(first, first + _POSES_AT_ONCE)
            poses = arm.fk(q[some])
            if rotation is not None:
                poses[:, :3, :3], poses[:, :3, 3] = rotation, grid.centers(cells[some])
            found = arm.ik_all(poses, q[some], limits=limits, task=space.task)
            counts[some] = [len(solutions) for solutions in found]
            if rotation is not None:
                gains[some] = [_gains(arm, solutions).max(initial=0.0) for solutions in found]
            report(0.5 + 0.5 * first / len(cells))
    if rotation is not None:
        cells, gains, counts = (values[counts > 0] for values in (cells, gains, counts))
        if len(cells) == 0:
            raise InputError("the tool takes that orientation nowhere in the workspace")
        bounds = _bounds(grid.centers(cells))
    report(1.0)
    return WorkspaceMap(
        origin=grid.origin,
        cell=grid.edge,
        reached=grid.filled(cells, True, False),
        manipulability=grid.filled(cells, gains, np.nan),
        solutions=None if redundant else grid.filled(cells, counts, 0),
        bounds=bounds,
    )


def _sample(
    arm: Arm, grid: _Grid, count: int, limits: bool, progress: Callable[[float], object]
) -> tuple[np.ndarray, Array, Array, Array]:
    """The cells reached, the best manipulability in each and where it is, and the bounds."""
    generator = np.random.default_rng(0)
    best = np.full(np.prod(grid.shape), -1.0)
    best_q = np.zeros((len(best), arm.dof))
    bounds = np.empty((0, 3))
    for done in range(0, count, _BATCH):
        q = sample_configurations(arm, min(_BATCH, count - done), generator, limits)
        positions, gains = arm.fk(q)[:, :3, 3], _gains(arm, q)
        cells = grid.cells_of(positions)
        np.maximum.at(best, cells, gains)
        winners = gains == best[cells]
        best_q[cells[winners]] = q[winners]
        bounds = _bounds(np.vstack([bounds, positions]))
        progress((done + len(q)) / count)
    cells = np.flatnonzero(best >= 0)
    return cells, best[cells], best_q[cells], bounds


def _gains(arm: Arm, q: Array) -> Array:
    space = task_space(arm)
    return singular_value_product(arm.jacobian(q)[:, space.rows], space.dimension)


def _bounds(points: Array) -> Array:
    return np.array([points.min(axis=0), points.max(axis=0)])


def _as_rotation(orientation: ArrayLike, space: TaskSpace) -> Array:
    if space.dimension < 6:
        raise InputError(
            f"a map at one orientation needs six freedoms, and this arm has {space.dimension}"
        )
    rotation = as_rotations(orientation)
    if rotation.ndim != 2:
        raise InputError("orientation must be one rotation, not a stack")
    return rotation


def _grid(arm: Arm, samples: int, cell: float | None, limits: bool) -> _Grid:
    """A grid with room to spare round the workspace."""
    survey = arm.fk(sample_configurations(arm, 20_000, np.random.default_rng(1), limits))[:, :3, 3]
    low, high = survey.min(axis=0), survey.max(axis=0)
    extent = high - low
    if extent.max() < 1e-9:
        raise InputError("no joint of this arm changes the tool's position")
    flat = extent < 1e-3 * extent.max()
    if cell is None:
        filled = (extent[~flat].prod() * _SAMPLES_PER_CELL / samples) ** (1 / (~flat).sum())
        cell = float(f"{max(filled, extent.max() / _MOST_CELLS_ACROSS):.2g}")
    cell = number(cell, "cell", 1e-9)
    # Centres fall on multiples of the edge, so the planes through the base are rows of cells.
    first = np.floor((low - 0.05 * extent) / cell)
    sizes = np.where(flat, 1, np.ceil((high + 0.05 * extent) / cell) - first + 1)
    if sizes.prod() > MAX_CELLS:
        raise InputError(
            f"a cell of {cell:g} m makes {sizes.prod():.3g} cells; the limit is {MAX_CELLS:,}"
        )
    origin = np.where(flat, (low + high) / 2, first * cell)
    return _Grid(origin, cell, tuple(int(size) for size in sizes))
