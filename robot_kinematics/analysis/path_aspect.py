"""Whether a joint path stays in one aspect, that is, meets no singularity."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from robot_kinematics._typing import Array, ArrayLike
from robot_kinematics.analysis.inputs import as_configurations
from robot_kinematics.analysis.singularities import NAMES, nearest_singularity
from robot_kinematics.analysis.task_space import TaskSpace, task_space
from robot_kinematics.arm import Arm
from robot_kinematics.errors import InputError

MAX_WAYPOINTS = 1_000_000
MAX_TRAVEL = 1e5
_SINGULAR_MARGIN = 1e-4
_LONGEST_STEP = 0.1
_SPLITS = np.linspace(0.0, 1.0, 5)
_BATCH = 1024


@dataclass(frozen=True, eq=False)
class AspectCheck:
    """The verdict on a path, with its first singular point or else its weakest one."""

    stays: bool
    fraction: float
    """Where that point is: 0 at the first waypoint and 1 at the last, the rest evenly between."""
    q: Array
    margin: float
    """The smallest singular value there, with lengths in units of the arm's reach."""
    singularity: str | None
    """The name of the singularity that the path meets, if it meets one."""

    def __bool__(self) -> bool:
        return self.stays


def check_aspect(arm: Arm, path: ArrayLike, task: str | None = None) -> AspectCheck:
    """Whether straight joint-space lines through the (N, n) waypoints avoid every singularity.

    Each line is split until the smallest singular values at the ends of every piece exceed what
    the Jacobian can change in between. That finds two crossings between one pair of waypoints,
    and singularities where the determinant keeps its sign. A margin under 1e-4 is singular.
    """
    space = task_space(arm, task)
    waypoints = as_configurations(arm, path, 2, "path")
    if not 1 <= len(waypoints) <= MAX_WAYPOINTS:
        raise InputError(f"path must have 1 to {MAX_WAYPOINTS:,} waypoints, not {len(waypoints):,}")
    if np.abs(np.diff(waypoints, axis=0)).sum() > MAX_TRAVEL:
        raise InputError(f"the path's joints travel more than the limit of {MAX_TRAVEL:,.0f} rad")
    if len(waypoints) == 1:
        waypoints = np.repeat(waypoints, 2, axis=0)
    lines = len(waypoints) - 1
    margin, place = _weakest_point(space, waypoints, np.arange(lines, dtype=float), 1.0)
    q = _interpolate(waypoints, np.array([place]))[0]
    stays = margin >= _SINGULAR_MARGIN
    name = None if stays else NAMES[int(nearest_singularity(arm, space, q)[1])]
    return AspectCheck(stays, place / lines, q, margin, name)


def _weakest_point(
    space: TaskSpace, waypoints: Array, starts: Array, span: float
) -> tuple[float, float]:
    """The margin and place of the first singular point of the pieces, or else of the weakest.

    A place counts waypoints: 2.5 is halfway from the third to the fourth.
    """
    joints = waypoints.shape[1]
    weakest = (np.inf, 0.0)
    for first in range(0, len(starts), _BATCH):
        places = starts[first : first + _BATCH, None] + span * _SPLITS
        q = _interpolate(waypoints, places)
        jacobians = space.scaled_jacobian(q)
        margins = space.margin(jacobians)
        steps = np.abs(np.diff(q, axis=1) / space.joint_units).sum(-1)
        # A singular value moves no more than its matrix: along the chord, plus the bow of a
        # curve whose columns have second derivatives below 3.
        drift = np.linalg.norm(np.diff(jacobians, axis=1), axis=(-2, -1))
        drift += 0.75 * np.sqrt(joints) * steps**2
        doubtful = (margins[:, :-1] + margins[:, 1:] <= drift) | (steps > _LONGEST_STEP)
        singular = np.flatnonzero(margins < _SINGULAR_MARGIN)
        index = singular[0] if len(singular) else margins.argmin()
        found = (float(margins.flat[index]), float(places.flat[index]))
        if len(singular):
            doubtful &= places[:, :-1] < found[1]
        if doubtful.any():
            inner = _weakest_point(space, waypoints, places[:, :-1][doubtful], span / 4)
            found = inner if inner[0] < _SINGULAR_MARGIN else min(found, inner)
        if found[0] < _SINGULAR_MARGIN:
            return found
        weakest = min(weakest, found)
    return weakest


def _interpolate(waypoints: Array, places: Array) -> Array:
    line = np.minimum(places.astype(int), len(waypoints) - 2)
    return waypoints[line] + (places - line)[..., None] * (waypoints[line + 1] - waypoints[line])
