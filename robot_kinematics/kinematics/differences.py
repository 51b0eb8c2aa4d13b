"""Numerical derivatives, for functions whose own are not known."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from robot_kinematics._typing import Array


def central_differences(
    function: Callable[[Array], Array | float], q: Array, step: float = 1e-5
) -> Array:
    """Item k is the derivative of `function` along joint k."""
    changes = [function(q + shift) - function(q - shift) for shift in step * np.eye(len(q))]
    return np.array(changes) / (2 * step)
