"""Minimum task descriptions: which freedoms of a goal pose bind the tool."""

from __future__ import annotations

import math
from functools import cache

import numpy as np

from robot_kinematics._typing import Array, ArrayLike
from robot_kinematics.errors import InputError
from robot_kinematics.spatial._arrays import checked_vector
from robot_kinematics.spatial.transforms import pose
from robot_kinematics.tasks._task import TaskKernel

# A virtual joint between the goal's frame and the tool's: the goal axes along which the two
# origins must agree, and how the tool may turn.
_VIRTUAL_JOINTS = {
    "pose": ("xyz", "full"),
    "point_contact": ("z", "free"),
    "line_contact": ("z", "across"),
    "plane_contact": ("z", "aligned"),
    "groove": ("xy", "free"),
    "spherical": ("xyz", "free"),
    "cylindrical": ("xy", "aligned"),
    "revolute": ("xyz", "aligned"),
    "prismatic": ("xy", "full"),
}
_ALIASES = {"position": "spherical", "point_axis": "revolute"}
_TURNING_ROWS = {"free": 0, "across": 1, "aligned": 2, "full": 3}

TASK_NAMES = (*_VIRTUAL_JOINTS, *_ALIASES)


class Task:
    """A virtual joint that ties the tool to a goal pose and leaves its other freedoms open.

    The joint's axis, or its plane's normal, is `axis` of the goal and of the tool alike: "x", "y",
    "z" or a vector in their own axes. So the goal pose itself always satisfies the task.

    A "pose" task takes six `weights` instead: x, y, z, then the rotation vector, in base axes.
    Zero frees a component; the others must all be met, and set the compromise where they cannot.
    """

    def __init__(
        self, kind: str = "pose", *, axis: str | ArrayLike = "z", weights: ArrayLike | None = None
    ) -> None:
        if not isinstance(kind, str) or kind not in TASK_NAMES:
            raise InputError(f"unknown task {kind!r}; choose from {', '.join(TASK_NAMES)}")
        self.kind = _ALIASES.get(kind, kind)
        # In the tool's axes: z is the task's axis, x the line of a line contact.
        self.feature = _feature(axis)
        self.weights = None if weights is None else _checked_weights(weights, self.kind)
        if self.weights is None:
            along, turning = _VIRTUAL_JOINTS[self.kind]
            in_base_axes = along == "xyz"
            axes = np.eye(3) if in_base_axes else self.feature[:3, :3].T
            directions = [axes["xyz".index(name)] for name in along]
            directions += list(np.eye(3)[: _TURNING_ROWS[turning]])
            self.positions, row_weights = len(along), np.ones(len(directions))
        else:
            binds = self.weights > 0
            turning = {0: "free", 3: "full"}.get(int(binds[3:].sum()), "components")
            in_base_axes, directions = True, list(np.tile(np.eye(3), (2, 1))[binds])
            self.positions = int(binds[:3].sum())
            row_weights = self.weights[binds] / self.weights.max()
        self.dimension = len(directions)
        self.kernel = TaskKernel(
            self.positions, turning, in_base_axes, directions, row_weights, self.feature
        )

    def __repr__(self) -> str:
        if self.weights is not None:
            return f"Task(weights={self.weights.tolist()})"
        return f"Task({self.kind!r}, axis={self.feature[:3, 2].tolist()})"

    def linearize(self, tool: ArrayLike, goal: ArrayLike) -> tuple[Array, Array]:
        """The error e (m,) and the rows H (m, 6): a step dq with H J dq = e meets the task."""
        return self.kernel.linearize(tool, goal)

    def distance(self, tool: ArrayLike, goal: ArrayLike) -> tuple[float, float]:
        """How far the tool is from meeting the task, in metres and in radians."""
        error = self.linearize(tool, goal)[0].tolist()
        return math.hypot(*error[: self.positions]), math.hypot(*error[self.positions :])


def as_task(task: Task | str, weights: ArrayLike | None = None) -> Task:
    """The task that a caller means by a name or a Task, and perhaps weights."""
    if isinstance(task, Task):
        if weights is not None:
            raise InputError("give weights to the Task itself, not beside it")
        return task
    return (
        _named(task) if weights is None and isinstance(task, str) else Task(task, weights=weights)
    )


@cache
def _named(kind: str) -> Task:
    return Task(kind)


def _feature(axis: str | ArrayLike) -> Array:
    if not isinstance(axis, str):
        return pose(axis=axis)
    if axis not in ("x", "y", "z"):
        raise InputError(f"axis must be 'x', 'y', 'z' or a vector, not {axis!r}")
    feature = np.eye(4)
    feature[:3, :3] = np.roll(np.eye(3), "zxy".index(axis), axis=0)
    return feature


def _checked_weights(weights: ArrayLike, kind: str) -> Array:
    if kind != "pose":
        raise InputError(f"weights go with a 'pose' task, not with '{kind}'")
    values = checked_vector(weights, 6, "weights")
    if values.min() < 0 or values.max() == 0:
        raise InputError(f"weights must not be negative or all zero, but are {values.tolist()}")
    return values
