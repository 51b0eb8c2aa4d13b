"""Joint torques and the wrench that the tool exerts, τ = Jᵀ w. No inertias are needed.

A wrench is the force (N), then the moment about the tool point (N m), in "base" or "tool" axes.
What the surroundings exert on the tool, as a wrist sensor reports it, is its negative.
"""

from __future__ import annotations

import numpy as np

from robot_kinematics._checks import number
from robot_kinematics._typing import Array, ArrayLike
from robot_kinematics.errors import InputError
from robot_kinematics.kinematics.chain_like import ChainLike, as_chain
from robot_kinematics.spatial._arrays import checked_rows


def torques_for_wrench(
    arm: ChainLike, q: ArrayLike, wrench: ArrayLike, axes: str = "base"
) -> Array:
    """Jᵀ w: the torques, over and above the arm's weight, with which the tool exerts `wrench`."""
    jacobian = as_chain(arm).kernel.jacobian(q, axes)
    return (_row_vectors(wrench, 6, "wrench", jacobian) @ jacobian)[..., 0, :]


def wrench_for_torques(
    arm: ChainLike, q: ArrayLike, torques: ArrayLike, axes: str = "base", cutoff: float = 1e-9
) -> Array:
    """(Jᵀ)⁺ τ: the least wrench that best explains torques from which the weight has been taken.

    The structure bears a wrench along a lost direction, and the joints feel nothing of it. Where
    a singular value of J is below `cutoff`, that part is reported as zero instead of as noise.
    """
    jacobian = as_chain(arm).kernel.jacobian(q, axes)
    rows = _row_vectors(torques, jacobian.shape[-1], "torques", jacobian)
    left, values, right = np.linalg.svd(jacobian, full_matrices=False)
    felt = values > max(number(cutoff, "cutoff", least=0), 1e-14)
    gains = np.divide(1, values, out=np.zeros_like(values), where=felt)
    return (left @ (gains[..., None] * (right @ rows.swapaxes(-1, -2))))[..., 0]


def _row_vectors(values: ArrayLike, width: int, name: str, jacobian: Array) -> Array:
    rows = checked_rows(values, width, name)
    if rows.ndim == 2 and jacobian.ndim == 3 and len(rows) != len(jacobian):
        raise InputError(f"{name} has {len(rows)} rows, but the batch has {len(jacobian)}")
    return rows[..., None, :]
