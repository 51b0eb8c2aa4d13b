"""The analytical Jacobian: joint speeds to the rates of a position and an orientation's values."""

from __future__ import annotations

import numpy as np

from robot_kinematics._typing import Array, ArrayLike
from robot_kinematics.kinematics.chain_like import ChainLike, as_chain
from robot_kinematics.spatial import convert_rotation, inverse_rate_matrix
from robot_kinematics.spatial._arrays import checked_vector


def analytical_jacobian(arm: ChainLike, q: ArrayLike, form: str = "rpy") -> Array:
    """∂x/∂q, where x is the tool's position, then its rotation in a form of `convert_rotation`.

    It has 6 rows for Euler angles and 7 for a quaternion. Where the form itself is singular, as
    Euler angles are in gimbal lock, it raises an InputError.
    """
    chain = as_chain(arm)
    q = checked_vector(q, len(chain.joint_names), "q")
    values = convert_rotation(chain.kernel.fk(q)[:3, :3], "matrix", form)
    geometric = chain.kernel.jacobian(q)
    return np.vstack([geometric[:3], inverse_rate_matrix(values, form) @ geometric[3:]])
