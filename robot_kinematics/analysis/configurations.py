"""Joint positions for the analyses: checked, or drawn at random."""

from __future__ import annotations

import operator
from typing import TYPE_CHECKING

import numpy as np

from robot_kinematics._typing import Array, ArrayLike
from robot_kinematics.errors import InputError
from robot_kinematics.spatial._arrays import checked_numbers

if TYPE_CHECKING:
    from robot_kinematics.arm import Arm

TURN = 2 * np.pi


def joint_ranges(arm: Arm, limits: bool = True) -> tuple[Array, Array]:
    """Finite bounds that hold every posture once: at most one turn of a revolute joint.

    Without `limits`, every revolute joint gets its whole turn. A slide keeps its limits.
    """
    lower = np.where(np.isfinite(arm.lower), arm.lower, np.minimum(arm.upper, np.pi) - TURN)
    upper = np.where(np.isfinite(arm.upper), arm.upper, lower + TURN)
    whole_turn = np.asarray(arm.chain.periodic, bool) & ((upper - lower >= TURN) | (not limits))
    start = np.clip(-np.pi, lower, np.maximum(lower, upper - TURN)) if limits else -np.pi
    return np.where(whole_turn, start, lower), np.where(whole_turn, start + TURN, upper)


def sample_configurations(
    arm: Arm, count: int, generator: np.random.Generator, limits: bool = True
) -> Array:
    """(count, n) joint positions, uniform over `joint_ranges`."""
    lower, upper = joint_ranges(arm, limits)
    return lower + (upper - lower) * generator.random((count, len(lower)))


def as_configurations(arm: Arm, q: ArrayLike, dimensions: int, name: str = "q") -> Array:
    """Finite joint positions: one row if `dimensions` is 1, a stack of rows if it is 2."""
    joints = len(arm.joint_names)
    array = checked_numbers(q, name)
    if array.ndim != dimensions or array.shape[-1] != joints:
        expected = f"({joints},)" if dimensions == 1 else f"(N, {joints})"
        raise InputError(f"{name} must have shape {expected}, not {array.shape}")
    return array


def as_count(value: int, name: str, least: int, most: int) -> int:
    """A whole number within its stated limits."""
    try:
        count = operator.index(value)
    except TypeError:
        raise InputError(f"{name} must be a whole number, not {value!r}") from None
    if not least <= count <= most:
        raise InputError(f"{name} must be between {least:,} and {most:,}, not {count:,}")
    return count
