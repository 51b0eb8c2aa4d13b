"""The objective that keeps an arm away from singularities."""

from __future__ import annotations

import numpy as np

from robot_kinematics._checks import chosen
from robot_kinematics._typing import Array
from robot_kinematics.kinematics.chain import Chain
from robot_kinematics.kinematics.second_order import jacobian_partials
from robot_kinematics.tasks.objective import Objective

JACOBIAN_ROWS = {"pose": slice(0, 6), "position": slice(0, 3), "orientation": slice(3, 6)}


class Manipulability(Objective):
    """−w, where w = Π σᵢ is Yoshikawa's measure of the Jacobian's rows for `task`."""

    def __init__(self, chain: Chain, task: str = "pose") -> None:
        self._chain, self._rows = chain, chosen(task, "task", JACOBIAN_ROWS)

    def cost(self, q: Array) -> float:
        return -float(np.linalg.svd(self._jacobian(q), compute_uv=False).prod())

    def gradient(self, q: Array) -> Array:
        """∂w = Σᵢ (Π of the other σ) uᵢᵀ ∂J vᵢ. No σ divides, so it holds at a singularity."""
        left, values, right = np.linalg.svd(self._jacobian(q), full_matrices=False)
        others = np.where(np.eye(len(values), dtype=bool), 1.0, values).prod(axis=1)
        partials = jacobian_partials(self._chain, q)[:, self._rows]
        return -np.einsum("kij,ij->k", partials, (left * others) @ right)

    def _jacobian(self, q: Array) -> Array:
        return self._chain.kernel.jacobian(q)[self._rows]
