"""Checks of the analyses' arguments."""

from __future__ import annotations

from collections.abc import Callable

from robot_kinematics._checks import function
from robot_kinematics._typing import Array, ArrayLike
from robot_kinematics.arm import Arm, check_arm
from robot_kinematics.errors import InputError
from robot_kinematics.spatial._arrays import checked_numbers

Progress = Callable[[float], object]


def as_configurations(arm: Arm, q: ArrayLike, dimensions: int, name: str = "q") -> Array:
    """Finite joint positions: one row if `dimensions` is 1, a stack of rows if it is 2."""
    check_arm(arm)
    array = checked_numbers(q, name)
    if array.ndim != dimensions or array.shape[-1] != arm.dof:
        expected = f"({arm.dof},)" if dimensions == 1 else f"(N, {arm.dof})"
        raise InputError(f"{name} must have shape {expected}, not {array.shape}")
    return array


def as_progress(progress: Progress | None) -> Progress:
    """A function to call with the fraction of the work done."""
    return (lambda fraction: None) if progress is None else function(progress, "progress")
