"""A servo's settings, checked, and put in the form that its kernel reads."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from robot_kinematics._checks import number
from robot_kinematics._typing import Array
from robot_kinematics.control.servo._kernel import MAX_GUARDED_POINTS
from robot_kinematics.control.servo.keep_out import KeepOutZone, barriers_of
from robot_kinematics.control.servo.mobility import mobility_of
from robot_kinematics.errors import InputError
from robot_kinematics.kinematics.chain import Chain
from robot_kinematics.tasks.task import Task, as_task

# The least and the most that each number may be.
RANGES = {
    "max_linear_speed": (1e-6, 100.0),
    "max_angular_speed": (1e-6, 100.0),
    "velocity_scale": (1e-3, 1.0),
    "acceleration_scale": (1e-3, 1.0),
    "braking_scale": (0.05, 0.9),
    "joint_margin": (0.0, 1.0),
    "pose_gain": (0.01, 1000.0),
    "max_following_error": (1e-6, 100.0),
    "max_lag": (0.0, 10.0),
}
# A sliding joint's share, in metres per radian, of a margin or a tolerance.
_SLIDE_PER_RADIAN = 0.25
# In radians. Steps that differ by more are too coarse to follow a path near a singularity.
_MOST_SECOND_DIFFERENCE = 0.015


@dataclass(frozen=True)
class ServoSettings:
    """What a `Servo` pursues, and the bounds that it keeps to.

    Attributes:
        task: Which freedoms of the tool are commanded: a `Task` or its name.
        objective: What spare joints pursue, as for `make_objective`; by default, room to move.
        keep_out: `KeepOutPlane` and `KeepOutSphere` zones.
        max_linear_speed, max_angular_speed: Of the tool, in m/s and rad/s.
        velocity_scale, acceleration_scale: The share of the joints' limits to use.
        braking_scale: The share of that acceleration with which stops are planned.
        joint_margin: How far inside its limits a joint stops, in radians.
        pose_gain: The rate, in 1/s, at which the last of the way to a pose is closed.
        max_following_error: How far a joint may be from its recent commands, in radians.
        max_lag: How many seconds back a command counts as recent.
    """

    task: Task | str = "pose"
    objective: Any = None
    keep_out: Sequence[KeepOutZone] = ()
    max_linear_speed: float = 1.0
    max_angular_speed: float = 3.0
    velocity_scale: float = 1.0
    acceleration_scale: float = 1.0
    braking_scale: float = 0.5
    joint_margin: float = 0.0
    pose_gain: float = 25.0
    max_following_error: float = 0.1
    max_lag: float = 0.15

    def __post_init__(self) -> None:
        for name, bounds in RANGES.items():
            object.__setattr__(self, name, number(getattr(self, name), name, *bounds))
        zones = tuple(self.keep_out) if isinstance(self.keep_out, Iterable) else (self.keep_out,)
        if not all(isinstance(zone, KeepOutZone) for zone in zones):
            raise InputError("keep_out must be a list of KeepOutPlane and KeepOutSphere zones")
        object.__setattr__(self, "keep_out", zones)


class Setup:
    """Settings applied to one chain."""

    def __init__(self, chain: Chain, period: float, settings: ServoSettings) -> None:
        task = as_task(settings.task)
        self.period, self.joint_names = period, chain.joint_names
        self.task, self.mobility = task.kernel, mobility_of(chain, task)

        radian: Array = np.where(chain.prismatic, _SLIDE_PER_RADIAN, 1.0)
        margin = np.minimum(settings.joint_margin * radian, (chain.upper - chain.lower) / 4)
        self.lower, self.upper = chain.lower + margin, chain.upper - margin
        # A hair inside, so that rounding in a difference of positions cannot cross a limit.
        self.velocity = chain.max_velocity * settings.velocity_scale * (1 - 1e-9)
        self.acceleration = chain.max_acceleration * settings.acceleration_scale * (1 - 1e-6)
        self.acceleration = np.minimum(self.acceleration, _MOST_SECOND_DIFFERENCE / period**2)
        self.following_error = settings.max_following_error * radian
        self.linear_speed, self.angular_speed = (
            settings.max_linear_speed,
            settings.max_angular_speed,
        )
        self.pose_gain, self.max_lag = settings.pose_gain, settings.max_lag
        self.braking = settings.braking_scale

        if (
            sum(bool(zone.tool) + len(zone.links) for zone in settings.keep_out)
            > MAX_GUARDED_POINTS
        ):
            raise InputError(
                f"the zones guard more than {MAX_GUARDED_POINTS} points; each counts its tool "
                "point and its links"
            )
        self.barriers = barriers_of(chain, settings.keep_out)
        self.barrier_names = [barrier.name for barrier in self.barriers]
        overhang = max((np.linalg.norm(barrier.point) for barrier in self.barriers), default=0.0)
        self.reach = chain.length + float(overhang)
