"""Joint positions drawn at random, each posture once."""

from __future__ import annotations

import math

import numpy as np

from robot_kinematics._typing import Array
from robot_kinematics.arm import Arm


def joint_ranges(arm: Arm, limits: bool = True) -> tuple[Array, Array]:
    """Finite bounds that hold every posture once: at most one turn of a revolute joint.

    Without `limits`, every revolute joint gets its whole turn. A slide keeps its limits.
    """
    lower = np.where(np.isfinite(arm.lower), arm.lower, np.minimum(arm.upper, np.pi) - math.tau)
    upper = np.where(np.isfinite(arm.upper), arm.upper, lower + math.tau)
    whole_turn = np.asarray(arm.chain.periodic, bool) & ((upper - lower >= math.tau) | (not limits))
    start = np.clip(-np.pi, lower, np.maximum(lower, upper - math.tau)) if limits else -np.pi
    return np.where(whole_turn, start, lower), np.where(whole_turn, start + math.tau, upper)


def sample_configurations(
    arm: Arm, count: int, generator: np.random.Generator, limits: bool = True
) -> Array:
    """(count, n) joint positions, uniform over `joint_ranges`."""
    lower, upper = joint_ranges(arm, limits)
    return lower + (upper - lower) * generator.random((count, len(lower)))
