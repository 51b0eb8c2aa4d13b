"""The settings that every path planner takes."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass, fields
from typing import Any

import numpy as np

from robot_kinematics._checks import function, number, positive
from robot_kinematics._typing import ArrayLike
from robot_kinematics.errors import InputError
from robot_kinematics.motion.errors import PlanCancelled
from robot_kinematics.motion.inputs import MIN_SCALE
from robot_kinematics.tasks.task import Task, as_task

LEVER = 0.1
"""The metres that a radian of the tool's rotation counts for, in lengths and in speeds."""


@dataclass(frozen=True)
class Options:
    """Checked settings; docs/motion.md gives the meaning of each."""

    speed: float
    angular_speed: float
    speed_scale: float
    acceleration_scale: float
    smooth: bool
    torque_limits: bool | ArrayLike
    task: Task
    position_tolerance: float
    orientation_tolerance: float
    cancelled: Callable[[], object] | None

    @property
    def tolerance(self) -> float:
        """The stricter of the two tolerances, as a length."""
        return min(self.position_tolerance, LEVER * self.orientation_tolerance)

    @property
    def bounds_tool(self) -> bool:
        return min(self.speed, self.angular_speed) < math.inf

    def poll(self) -> None:
        if self.cancelled is not None and self.cancelled():
            raise PlanCancelled("planning was cancelled")


_NAMES = [field.name for field in fields(Options)]


def read_options(speed: float, given: dict[str, Any]) -> Options:
    for name in given:
        if name not in _NAMES:
            raise InputError(f"unknown option {name!r}; choose from {', '.join(_NAMES)}")
    speed = _speed(speed, "speed")
    angular, acceleration = given.get("angular_speed"), given.get("acceleration_scale")
    scale = _scale(given.get("speed_scale", 1.0), "speed_scale")
    smooth, cancelled = given.get("smooth", False), given.get("cancelled")
    if not isinstance(smooth, bool | np.bool_):
        raise InputError(f"smooth must be True or False, not {smooth!r:.60}")
    task = as_task(given.get("task", "pose"))
    if task.positions < 3:
        raise InputError(f"a path's task must bind the tool's whole position, unlike {task!r}")
    return Options(
        speed,
        speed / LEVER if angular is None else _speed(angular, "angular_speed"),
        scale,
        scale**2 if acceleration is None else _scale(acceleration, "acceleration_scale"),
        bool(smooth),
        given.get("torque_limits", False),
        task,
        number(given.get("position_tolerance", 1e-4), "position_tolerance", 1e-6, 0.1),
        number(given.get("orientation_tolerance", 1e-3), "orientation_tolerance", 1e-6, 0.5),
        None if cancelled is None else function(cancelled, "cancelled"),
    )


def _speed(value: object, name: str) -> float:
    if isinstance(value, float | np.floating) and value == math.inf:
        return math.inf
    return number(positive(value, name), name, 1e-9)


def _scale(value: object, name: str) -> float:
    return number(value, name, MIN_SCALE, 1.0)
