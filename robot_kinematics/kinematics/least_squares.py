"""The damped pseudoinverse and the null space, with one idea of what counts as zero."""

from __future__ import annotations

import numpy as np

from robot_kinematics._typing import Array

# A singular value below this share of the largest is rounding, and counts as zero.
RANK_TOLERANCE = 1e-10


def inverted_singular_values(values: Array, damping: float, scale: float = 0.0) -> Array:
    """σ / (σ² + λ²), and zero where σ is rounding beside the largest σ or beside `scale`."""
    kept = values > max(RANK_TOLERANCE * values.max(initial=scale), 1e-100)
    return np.divide(values, values**2 + damping**2, out=np.zeros_like(values), where=kept)


def damped_inverse(matrix: Array, damping: float = 0.0) -> Array:
    """Aᵀ (A Aᵀ + λ² I)⁻¹, which without damping is the Moore-Penrose pseudoinverse."""
    left, values, right = np.linalg.svd(matrix, full_matrices=False)
    return (right.T * inverted_singular_values(values, damping)) @ left.T


def null_space(matrix: Array, scale: float = 0.0) -> Array:
    """Orthonormal columns that span what the matrix takes to zero."""
    _, values, right = np.linalg.svd(matrix)
    return right[np.count_nonzero(inverted_singular_values(values, 0.0, scale)) :].T
