"""Warnings. They go to stderr, where they stay out of a script's data."""

from __future__ import annotations

import sys

import numpy as np

from robot_kinematics._typing import Array, ArrayLike
from robot_kinematics.arm import Arm
from robot_kinematics.cli.report import printable
from robot_kinematics.description.messages import listing

_ROUNDING = 1e-3


def warn(message: str) -> None:
    print(f"warning: {printable(message)}", file=sys.stderr)


def warn_outside_limits(arm: Arm, q: Array) -> None:
    """Degrees typed without --degrees usually end here."""
    past = (q < arm.lower - _ROUNDING) | (q > arm.upper + _ROUNDING)
    outside = np.flatnonzero(np.atleast_2d(past).any(axis=0))
    if len(outside):
        names = listing([arm.joint_names[joint] for joint in outside])
        hint = "; for degrees, give --degrees" * bool(np.abs(q).max() > 4 * np.pi)
        warn(f"outside the limits: {names}{hint}")


def warn_of_many_turns(rpy: ArrayLike) -> None:
    """No one means a roll, pitch or yaw of more than a turn."""
    largest = np.abs(rpy).max()
    if largest > 2 * np.pi + _ROUNDING:
        warn(f"an angle of {largest:g} rad is more than a turn; for degrees, give --degrees")
