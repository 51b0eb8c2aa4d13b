"""Baillieul's extended Jacobian: redundancy spent on staying at an objective's optimum."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from robot_kinematics._typing import Array
from robot_kinematics.kinematics.differences import central_differences
from robot_kinematics.kinematics.least_squares import damped_inverse, null_space
from robot_kinematics.tasks.objective import Objective


def optimality_rows(
    jacobian_at: Callable[[Array], Array], objective: Objective, q: Array
) -> tuple[Array, Array]:
    """The rows ∂h/∂q that make a task's Jacobian square, and h, which they are to keep at zero.

    h = Nᵀ ∇φ is the cost's slope along the self-motion N. Its derivative needs none of N: with
    the multipliers λ = J⁺ᵀ ∇φ held fixed, it is Nᵀ ∂(∇φ − Jᵀ λ)/∂q. Both results are scaled
    alike, to rows of unit size, so that the objective's units do not matter.
    """
    jacobian, slope = jacobian_at(q), objective.gradient(q)
    free, multipliers = null_space(jacobian), slope @ damped_inverse(jacobian)
    curvature = central_differences(
        lambda near: objective.gradient(near) - multipliers @ jacobian_at(near), q
    )
    rows = free.T @ curvature.T
    size = np.linalg.norm(rows) or 1.0
    return rows / size, free.T @ slope / size
