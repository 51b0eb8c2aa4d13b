"""Checks of the analyses' arguments."""

from __future__ import annotations

import operator
from collections.abc import Callable
from typing import Any

from robot_kinematics._typing import Array, ArrayLike
from robot_kinematics.arm import Arm
from robot_kinematics.errors import InputError
from robot_kinematics.motion.inputs import check_arm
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


def as_count(value: Any, name: str, least: int, most: int) -> int:
    """A whole number within its stated limits. It may be written as 1e6."""
    try:
        whole = isinstance(value, float) and value.is_integer()
        count = int(value) if whole else operator.index(value)
    except TypeError:
        raise InputError(f"{name} must be a whole number, not {value!r:.60}") from None
    if not least <= count <= most:
        raise InputError(f"{name} must be between {least:,} and {most:,}, not {value!r:.60}")
    return count


def as_progress(progress: Progress | None) -> Progress:
    """A function to call with the fraction of the work done."""
    if progress is None:
        return lambda fraction: None
    if not callable(progress):
        raise InputError(f"progress must be a function, not {progress!r:.60}")
    return progress
