"""The reachable workspace on a grid, with its manipulability and its numbers of solutions."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from robot_kinematics._checks import number, whole_number
from robot_kinematics._typing import Array, ArrayLike
from robot_kinematics.analysis.configurations import sample_configurations
from robot_kinematics.analysis.dexterity import singular_value_product
from robot_kinematics.analysis.inputs import Progress, as_progress
from robot_kinematics.analysis.task_space import TaskSpace, task_space
from robot_kinematics.arm import Arm
from robot_kinematics.errors import InputError
from robot_kinematics.spatial.transforms import as_rotation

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
    """The most postures found for one pose in each cell. None where they cannot be counted."""
    bounds: Array
    """The lowest and the highest x, y and z that the tool reached, as two rows."""
    volume: float
    """An estimate, in m³."""

    @property
    def points(self) -> Array:
        """The (k, 3) centres of the reached cells, in the order of `grid[reached]`."""
        return self.origin + self.cell * np.argwhere(self.reached)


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

    def as_map(
        self, best: Array, solutions: np.ndarray | None, bounds: Array, volume: float
    ) -> WorkspaceMap:
        """From flat arrays, in which a manipulability below zero marks a cell not reached."""
        gains = np.where(best >= 0, best, np.nan).reshape(self.shape)
        counts = None if solutions is None else solutions.reshape(self.shape)
        return WorkspaceMap(self.origin, self.edge, gains >= 0, gains, counts, bounds, volume)


def map_workspace(
    arm: Arm,
    samples: int = 1_000_000,
    *,
    cell: float | None = None,
    orientation: ArrayLike | None = None,
    limits: bool = True,
    progress: Progress | None = None,
) -> WorkspaceMap:
    """Sort the poses of random configurations into cells, and count solutions in each.

    With an `orientation` (3x3, or a pose's), the map shows where the tool can be held so: each
    cell's centre is solved for. `progress` is called with the fraction of the work done.
    """
    space = task_space(arm)
    count = whole_number(samples, "samples", MIN_SAMPLES, MAX_SAMPLES)
    rotation = None if orientation is None else _held_rotation(orientation, space)
    report = as_progress(progress)
    grid = _grid(arm, count, cell, limits)
    if rotation is None:
        return _sampled(arm, grid, count, limits, _poses_counted_in_a_cell(arm), report)
    anyhow = _sampled(arm, grid, count, limits, 0, lambda done: report(done / 4))
    from scipy.ndimage import binary_dilation

    # The neighbours too, so that a cell which the samples happened to miss leaves no hole.
    cells = np.flatnonzero(binary_dilation(anyhow.reached))
    return _oriented(arm, grid, cells, rotation, limits, lambda done: report((1 + 3 * done) / 4))


def _poses_counted_in_a_cell(arm: Arm) -> int:
    """Several where the count depends on the orientation, as many as the solver's speed allows."""
    task = task_space(arm).task
    solver = arm.ik_solver(task)
    if solver.redundant or not solver.complete:
        return 0
    return 8 if solver.closed_form and task == "pose" else 1


def _sampled(
    arm: Arm, grid: _Grid, count: int, limits: bool, counted: int, progress: Progress
) -> WorkspaceMap:
    generator, task = np.random.default_rng(0), task_space(arm).task
    best = np.full(np.prod(grid.shape), -1.0)
    solutions, tries = np.zeros((2, len(best)), dtype=np.int16)
    bounds = np.empty((0, 3))
    for done in range(0, count, _BATCH):
        q = sample_configurations(arm, min(_BATCH, count - done), generator, limits)
        poses = arm.fk(q)
        cells = grid.cells_of(poses[:, :3, 3])
        np.maximum.at(best, cells, _gains(arm, q))
        bounds = _bounds(np.vstack([bounds, poses[:, :3, 3]]))
        wanted = np.flatnonzero(tries[cells] < counted)
        cells, firsts = np.unique(cells[wanted], return_index=True)
        if len(cells):
            found = arm.ik_all(poses[wanted[firsts]], q[wanted[firsts]], limits, task=task)
            solutions[cells] = np.maximum(solutions[cells], [len(rows) for rows in found])
            tries[cells] += 1
        progress((done + len(q)) / count)
    reached = (best >= 0).reshape(grid.shape)
    # The surface cuts one cell for each face that the cells expose, on average in half.
    faces = sum(np.count_nonzero(np.diff(np.pad(reached, 1), axis=axis)) for axis in range(3))
    volume = max(np.count_nonzero(reached) - faces / 2, 0) * grid.edge**3
    return grid.as_map(best, solutions if counted else None, bounds, volume)


def _oriented(
    arm: Arm, grid: _Grid, cells: np.ndarray, rotation: Array, limits: bool, progress: Progress
) -> WorkspaceMap:
    best = np.full(np.prod(grid.shape), -1.0)
    solutions = np.zeros(len(best), dtype=np.int16)
    for first in range(0, len(cells), _POSES_AT_ONCE):
        some = cells[first : first + _POSES_AT_ONCE]
        poses = np.tile(np.eye(4), (len(some), 1, 1))
        poses[:, :3, :3], poses[:, :3, 3] = rotation, grid.centers(some)
        found = arm.ik_all(poses, limits=limits)
        solutions[some] = [len(rows) for rows in found]
        np.maximum.at(best, np.repeat(some, solutions[some]), _gains(arm, np.vstack(found)))
        progress((first + len(some)) / len(cells))
    centers = grid.centers(np.flatnonzero(solutions))
    if len(centers) == 0:
        raise InputError("the tool takes that orientation nowhere in the workspace")
    counts = solutions if _poses_counted_in_a_cell(arm) else None
    return grid.as_map(best, counts, _bounds(centers), len(centers) * grid.edge**3)


def _gains(arm: Arm, q: Array) -> Array:
    space = task_space(arm)
    return singular_value_product(arm.jacobian(q)[:, space.rows], space.dimension)


def _bounds(points: Array) -> Array:
    return np.array([points.min(axis=0), points.max(axis=0)])


def _held_rotation(orientation: ArrayLike, space: TaskSpace) -> Array:
    if space.dimension < 6:
        raise InputError(
            f"a map at one orientation needs six freedoms, and this arm has {space.dimension}"
        )
    return as_rotation(orientation, "orientation")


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
