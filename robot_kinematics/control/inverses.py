"""Inverses of a Jacobian: from the velocity that a task wants to the joints' velocity."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from robot_kinematics._checks import chosen, positive
from robot_kinematics._typing import Array, ArrayLike
from robot_kinematics.errors import InputError
from robot_kinematics.kinematics.least_squares import inverted_singular_values
from robot_kinematics.spatial._arrays import checked_numbers


def nearness(measure: float, threshold: float) -> float:
    """√(1 − (σ/ε)²): zero outside the singular region, and one at its heart."""
    return (1 - min(measure / threshold, 1.0) ** 2) ** 0.5


# The share of the full damping that each method applies, from the singular values and a threshold.
_DAMPING_SHARES: dict[str, Callable[[Array, float], float]] = {
    "exact": lambda values, threshold: 0.0,
    "pseudoinverse": lambda values, threshold: 0.0,
    "weighted": lambda values, threshold: 0.0,
    "transpose": lambda values, threshold: 0.0,
    "damped": lambda values, threshold: 1.0,
    "manipulability_damped": lambda values, threshold: max(1 - values.prod() / threshold, 0.0),
    "singular_value_damped": lambda values, threshold: nearness(values[-1], threshold),
}
_MANIPULABILITY_THRESHOLD = 0.005
SINGULAR_VALUE_THRESHOLD = 0.04


class Inverse:
    """One way to invert a Jacobian; `inverse(J) @ v` is then the joint velocity.

    | Method | q̇ |
    | --- | --- |
    | "exact" | J⁻¹ v; a singular or non-square J is refused |
    | "pseudoinverse" | the least q̇ among those that come nearest v |
    | "weighted" | the same, least in q̇ᵀ E q̇, where E is `joint_weights` |
    | "transpose" | Jᵀ v |
    | "damped" | the least of ‖v − J q̇‖² + λ² ‖q̇‖², where λ is `damping` |
    | "manipulability_damped" | the same, with λ (1 − w / `threshold`) below the threshold |
    | "singular_value_damped" | the same, with λ √(1 − (σ_min / `threshold`)²) below it |

    Every method takes `joint_weights`: positive numbers, or a positive definite matrix.
    """

    def __init__(
        self,
        method: str = "singular_value_damped",
        *,
        damping: float = 0.04,
        threshold: float | None = None,
        joint_weights: ArrayLike | None = None,
    ) -> None:
        chosen(method, "inverse", _DAMPING_SHARES)
        if method == "weighted" and joint_weights is None:
            raise InputError("the 'weighted' inverse needs joint_weights")
        if threshold is None:
            by_volume = method == "manipulability_damped"
            threshold = _MANIPULABILITY_THRESHOLD if by_volume else SINGULAR_VALUE_THRESHOLD
        self.method = method
        self.damping = positive(damping, "damping")
        self.threshold = positive(threshold, "threshold")
        self._metric = None if joint_weights is None else _checked_metric(joint_weights)

    def __repr__(self) -> str:
        return f"Inverse({self.method!r}, damping={self.damping}, threshold={self.threshold})"

    def __call__(self, jacobian: ArrayLike, task_weights: ArrayLike | None = None) -> Array:
        """(n, m) for a Jacobian (m, n).

        `task_weights`, W, is a matrix or its diagonal. The error that counts is W (v − J q̇), so
        accuracy is given up first where the weight is low.
        """
        matrix = checked_jacobian(jacobian)
        freedoms = np.eye(matrix.shape[1])
        if task_weights is None:
            return self.within(matrix, freedoms)
        weights = square_matrix(task_weights, "task_weights", len(matrix))
        return self.within(weights @ matrix, freedoms) @ weights

    def within(self, jacobian: Array, freedoms: Array) -> Array:
        """The inverse that moves the joints only along the orthonormal columns of `freedoms`."""
        if self._metric is not None:
            if len(self._metric) != len(freedoms):
                raise InputError(f"joint_weights must be for {len(freedoms)} joints")
            root = np.linalg.cholesky(freedoms.T @ self._metric @ freedoms)
            freedoms = np.linalg.solve(root, freedoms.T).T
        reduced = jacobian @ freedoms
        if self.method == "transpose":
            return freedoms @ reduced.T
        left, values, right = np.linalg.svd(reduced, full_matrices=False)
        damping = self.damping * _DAMPING_SHARES[self.method](values, self.threshold)
        # Where the freedoms do nothing for the task, all that is left of the Jacobian is rounding.
        scale = np.abs(jacobian).max() * np.abs(freedoms).max()
        gains = inverted_singular_values(values, damping, scale)
        if self.method == "exact":
            _require_regular(reduced, gains)
        return freedoms @ (right.T * gains) @ left.T


def as_inverse(inverse: Inverse | str) -> Inverse:
    return inverse if isinstance(inverse, Inverse) else Inverse(inverse)


def checked_jacobian(values: ArrayLike) -> Array:
    jacobian = checked_numbers(values, "the Jacobian")
    if jacobian.ndim != 2 or jacobian.size == 0:
        raise InputError(f"the Jacobian must be a matrix, not of shape {jacobian.shape}")
    return jacobian


def square_matrix(values: ArrayLike, name: str, size: int | None = None) -> Array:
    """A square matrix that may be given by its diagonal."""
    given = checked_numbers(values, name)
    rows = len(np.atleast_1d(given)) if size is None else size
    if rows == 0 or given.shape not in ((rows,), (rows, rows)):
        wanted = "square" if size is None else f"{size}x{size}"
        raise InputError(f"{name} must be a {wanted} matrix or its diagonal, not {given.shape}")
    return np.diag(given) if given.ndim == 1 else given


def _checked_metric(joint_weights: ArrayLike) -> Array:
    metric = square_matrix(joint_weights, "joint_weights")
    largest = np.abs(metric).max()
    symmetric = np.abs(metric - metric.T).max() <= 1e-9 * largest
    if not symmetric or np.linalg.eigvalsh(metric)[0] <= max(1e-14 * largest, 1e-30):
        raise InputError("joint_weights must be positive, or symmetric and positive definite")
    return metric


def _require_regular(jacobian: Array, gains: Array) -> None:
    rows, columns = jacobian.shape
    if rows != columns:
        raise InputError(f"a {rows}x{columns} Jacobian has no exact inverse; use 'pseudoinverse'")
    if not gains.all():
        raise InputError("the Jacobian is singular and has no exact inverse; use a damped one")
