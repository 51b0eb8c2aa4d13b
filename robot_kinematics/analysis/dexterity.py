"""How well joint speeds and torques reach the tool: manipulability and the ellipsoids."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from robot_kinematics._typing import Array, ArrayLike
from robot_kinematics.analysis.inputs import as_configurations
from robot_kinematics.analysis.task_space import task_space
from robot_kinematics.arm import Arm
from robot_kinematics.errors import InputError


@dataclass(frozen=True, eq=False)
class Ellipsoid:
    """An ellipsoid at the tool, in the base frame."""

    center: Array
    """The tool's position, in metres."""
    axes: Array
    """A rotation matrix whose columns are the principal axes."""
    radii: Array
    """The three semi-axes, one for each column of `axes`."""


def manipulability(arm: Arm, q: ArrayLike, task: str | None = None) -> float | Array:
    """Yoshikawa's w = √det(J·Jᵀ) in SI units, for one configuration or a stack of them.

    It is the product of as many singular values as the task has dimensions, so an arm with
    fewer than six joints scores zero only at its singularities.
    """
    space = task_space(arm, task)
    gains = np.linalg.svd(arm.jacobian(q)[..., space.rows, :], compute_uv=False)
    volume = gains[..., : space.dimension].prod(axis=-1)
    return volume if volume.ndim else float(volume)


def singular_value_product(jacobian: Array, dimension: int) -> Array:
    """Manipulability for large stacks, by determinants: quick, but only good to 1e-8 near zero."""
    rows, columns = jacobian.shape[-2:]
    if rows == columns == dimension:
        return np.abs(np.linalg.det(jacobian))
    if dimension < min(rows, columns):
        return np.linalg.svd(jacobian, compute_uv=False)[..., :dimension].prod(axis=-1)
    transposed = np.swapaxes(jacobian, -1, -2)
    gram = jacobian @ transposed if rows < columns else transposed @ jacobian
    return np.sqrt(np.abs(np.linalg.det(gram)))


def velocity_ellipsoid(arm: Arm, q: ArrayLike, task: str = "position") -> Ellipsoid:
    """The tool velocities J·q̇ with ‖q̇‖ ≤ 1, longest radius first.

    The radii are in m/s for the task "position" and in rad/s for "orientation".
    """
    if not isinstance(task, str) or task not in ("position", "orientation"):
        raise InputError(f"an ellipsoid's task must be 'position' or 'orientation', not {task!r}")
    q = as_configurations(arm, q, 1)
    jacobian = arm.jacobian(q)
    axes, gains, _ = np.linalg.svd(jacobian[:3] if task == "position" else jacobian[3:])
    if np.linalg.det(axes) < 0:
        axes[:, 2] *= -1
    radii = np.zeros(3)
    radii[: len(gains)] = gains
    return Ellipsoid(arm.fk(q)[:3, 3], axes, radii)


def force_ellipsoid(arm: Arm, q: ArrayLike, task: str = "position") -> Ellipsoid:
    """The tool forces f with ‖Jᵀ·f‖ ≤ 1: the velocity ellipsoid's axes, with reciprocal radii.

    The radii are in N for the task "position" and in N·m for "orientation". One is infinite
    where the structure bears the load with no help from the joints.
    """
    velocity = velocity_ellipsoid(arm, q, task)
    moves = velocity.radii > 1e-12
    radii = np.divide(1.0, velocity.radii, out=np.full(3, np.inf), where=moves)
    return Ellipsoid(velocity.center, velocity.axes, radii)
