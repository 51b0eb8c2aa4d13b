"""Arguments that the control laws share: gains, and vectors that default to zero."""

from __future__ import annotations

import numpy as np

from robot_kinematics._typing import Array, ArrayLike
from robot_kinematics.errors import InputError
from robot_kinematics.spatial._arrays import checked_numbers, checked_vector


def checked_gains(values: ArrayLike, size: int, name: str) -> Array:
    gains = checked_numbers(values, name)
    gains = np.full(size, gains) if gains.ndim == 0 else checked_vector(gains, size, name)
    if gains.min() < 0:
        raise InputError(f"{name} must not be negative, but is {gains.tolist()}")
    return gains


def vector_or_zeros(values: ArrayLike | None, size: int, name: str) -> Array:
    return np.zeros(size) if values is None else checked_vector(values, size, name)
