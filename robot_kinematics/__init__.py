"""Kinematics, safe motion and dynamics for any arm, straight from its description."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from robot_kinematics.arm import Arm, load_arm
from robot_kinematics.errors import DescriptionError, InputError, KinematicsError
from robot_kinematics.ik import IKResult
from robot_kinematics.spatial import pose
from robot_kinematics.tasks import Task

if TYPE_CHECKING:
    from robot_kinematics.control.servo import KeepOutPlane, KeepOutSphere, Servo, ServoStatus
    from robot_kinematics.motion import (
        PathError,
        Trajectory,
        plan_arc,
        plan_circle,
        plan_joint,
        plan_linear,
        plan_spline,
        plan_stop,
        plan_via,
        plan_waypoints,
    )

__version__ = "0.1.0"

__all__ = [
    "Arm",
    "DescriptionError",
    "IKResult",
    "InputError",
    "KeepOutPlane",
    "KeepOutSphere",
    "KinematicsError",
    "PathError",
    "Servo",
    "ServoStatus",
    "Task",
    "Trajectory",
    "load_arm",
    "plan_arc",
    "plan_circle",
    "plan_joint",
    "plan_linear",
    "plan_spline",
    "plan_stop",
    "plan_via",
    "plan_waypoints",
    "pose",
]

# Loading these only when they are first named keeps a short script, or the command, quick to start.
_LATE_PACKAGES = ("analysis", "control", "motion")
_SERVO_NAMES = ("KeepOutPlane", "KeepOutSphere", "Servo", "ServoStatus")


def _load(name: str) -> Any:
    if name in _LATE_PACKAGES:
        return import_module(f"{__name__}.{name}")
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    package = "control.servo" if name in _SERVO_NAMES else "motion"
    value = globals()[name] = getattr(import_module(f"{__name__}.{package}"), name)
    return value


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__, *_LATE_PACKAGES})


if not TYPE_CHECKING:  # A type checker that saw it would accept any misspelt name.
    __getattr__ = _load
