"""What the singular value decomposition of the Jacobian says about one configuration."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from robot_kinematics._checks import number
from robot_kinematics._typing import Array, ArrayLike
from robot_kinematics.analysis.inputs import as_configurations
from robot_kinematics.analysis.singularities import NAMES, NEAR, nearest_singularity
from robot_kinematics.analysis.task_space import task_space
from robot_kinematics.arm import Arm


@dataclass(frozen=True, eq=False)
class JacobianAnalysis:
    """J = U·Σ·Vᵀ for the task's rows of the Jacobian, in SI units and base axes."""

    task: str
    rank: int
    task_dimension: int
    """The largest rank that the arm has anywhere."""
    redundancy: int
    """The number of joints less the task dimension."""
    singular_values: Array
    """One for each task dimension, largest first."""
    directions: Array
    """The unit tool velocity that belongs to each singular value, one a row."""
    lost_directions: Array
    """Orthonormal rows that span the tool velocities out of the joints' reach here."""
    null_space: Array
    """Orthonormal rows that span the joint velocities that leave the tool still."""
    manipulability: float
    condition_number: float
    singularity: str | None
    """The name of the singularity within 0.1 rad, if there is one."""
    singularity_distance: float
    """A first-order estimate of the distance to the nearest singularity, in radians."""


def task_dimension(arm: Arm, task: str | None = None) -> int:
    """The number of the task's freedoms that the arm commands: the Jacobian's largest rank."""
    return task_space(arm, task).dimension


def redundancy(arm: Arm, task: str | None = None) -> int:
    """The number of joints that the arm has beyond its task dimension."""
    dimension = task_dimension(arm, task)
    return arm.dof - dimension


def analyze_jacobian(
    arm: Arm, q: ArrayLike, task: str | None = None, tolerance: float = 1e-6
) -> JacobianAnalysis:
    """The rank, singular values, lost directions and null space at `q`.

    A singular value below `tolerance` times the largest counts as zero.
    """
    tolerance = number(tolerance, "tolerance", 0, 1)
    q = as_configurations(arm, q, 1)
    space = task_space(arm, task)
    outputs, gains, inputs = np.linalg.svd(arm.jacobian(q)[space.rows])
    gains = gains[: space.dimension]
    rank = int((gains > tolerance * gains[0]).sum())
    regular = rank == space.dimension
    distance, kind = nearest_singularity(arm, space, q)
    return JacobianAnalysis(
        task=space.task,
        rank=rank,
        task_dimension=space.dimension,
        redundancy=len(q) - space.dimension,
        singular_values=gains,
        directions=outputs.T[: space.dimension],
        lost_directions=outputs.T[rank:],
        null_space=inputs[rank:],
        manipulability=float(gains.prod()),
        condition_number=float(gains[0] / gains[-1]) if regular else math.inf,
        singularity=NAMES[int(kind)] if distance <= NEAR or not regular else None,
        singularity_distance=float(distance) if regular else 0.0,
    )
