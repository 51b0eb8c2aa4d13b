"""Radians or degrees, for what is typed and what is printed. Lengths are always metres."""

from __future__ import annotations

import math

import numpy as np

from robot_kinematics._typing import Array
from robot_kinematics.arm import Arm


class Units:
    """The units of one arm's joints."""

    def __init__(self, arm: Arm, degrees: bool) -> None:
        self.degrees = degrees
        self.angle = "deg" if degrees else "rad"
        self.per_radian = 180 / math.pi if degrees else 1.0
        self.names = ["m" if slides else self.angle for slides in arm.chain.prismatic]
        self._joint_names = arm.joint_names
        self._factors = np.where(arm.chain.prismatic, 1.0, self.per_radian)

    def shown(self, values: Array) -> Array:
        """Joint positions or their rates, from SI units to those that are printed."""
        return values * self._factors

    def joint_header(self, suffix: str = "", per: str = "") -> list[str]:
        """Column names. Degrees are marked, so that the file reads back right with any option."""
        return [
            name + suffix + (f" (deg{per})" if unit == "deg" else "")
            for name, unit in zip(self._joint_names, self.names, strict=True)
        ]

    def angle_header(self, *names: str) -> list[str]:
        return [f"{name} (deg)" if self.degrees else name for name in names]
