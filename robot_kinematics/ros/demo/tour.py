"""A tour that suits any arm: three poses, a line, a circle, and a stretch for the servo."""

from __future__ import annotations

import math
from dataclasses import dataclass
from itertools import product

import numpy as np

from robot_kinematics._typing import Array
from robot_kinematics.arm import Arm
from robot_kinematics.errors import KinematicsError
from robot_kinematics.motion import PathError, plan_joint, plan_linear, plan_spline
from robot_kinematics.spatial.transforms import pose

# The seconds that each kind of leg may take, which keep the demo short on a slow arm.
_POSE_TIME, _LINE_TIME, _CIRCLE_TIME = 1.3, 1.5, 3.5
_CIRCLE_POINTS = 48
_SIZES = 0.2 * 0.7 ** np.arange(10)
# In metres. A gantry's length is mostly its travel, which says nothing about its speed.
_LARGEST_ARM = 1.5
_X, _Y, _Z = np.eye(3)
# The line's direction, which is also the circle's diameter, and the circle's tangent there.
_PLANES = [(sign * a, b) for a, b in ((_Y, _Z), (_X, _Y), (_Z, _X)) for sign in (1, -1)]


@dataclass(frozen=True, eq=False)
class Leg:
    """`poses` are the targets to send; `trace` is the ideal tool path, as (k, 3), if it has one."""

    name: str
    kind: str
    poses: Array
    task: str = "pose"
    trace: Array | None = None


@dataclass(frozen=True, eq=False)
class Tour:
    legs: list[Leg]
    tool_speed: float


def plan_tour(arm: Arm, start: Array) -> Tour:
    """The poses come from forward kinematics, so that even a four-joint arm can reach them."""
    stops = [_excursion(arm, start, turn) for turn in (1, -1)] + [start]
    legs = [Leg(f"pose {n}", "pose", arm.fk([q])) for n, q in enumerate(stops, 1)]
    # Fewer than six joints may be unable to hold the tool's orientation along a line.
    tasks = ["pose"] if arm.dof >= 6 else ["pose", "position"]
    for sizes, task in product((_SIZES[:4], _SIZES[4:]), tasks):
        for size, plane in product(sizes * min(arm.chain.length, _LARGEST_ARM), _PLANES):
            drawn, speed = _drawing(arm.fk(start), size, *plane, task), 1.5 * float(size)
            if _is_followed(arm, start, drawn, speed):
                return Tour(legs + drawn, speed)
    raise KinematicsError("this arm can follow no line and circle from its starting posture")


def _excursion(arm: Arm, start: Array, turn: int) -> Array:
    """A posture to one side of `start`, near enough for a short move from the other side."""
    span = np.minimum((arm.upper - arm.lower) / 6, 0.6)
    step = span * np.where(np.arange(arm.dof) == 0, turn, 0.6 * np.cos(np.arange(arm.dof) + turn))
    while True:
        goal, opposite = np.clip([start + step, start - step], arm.lower, arm.upper)
        if plan_joint(arm, opposite, goal).duration <= _POSE_TIME * 1.3:
            return goal
        step = step * 0.8


def _drawing(origin: Array, size: float, along: Array, across: Array, task: str) -> list[Leg]:
    """Out along a diameter, once round the circle, and back under the servo."""

    def poses(offsets: Array) -> Array:
        return np.array([pose(offset) @ origin for offset in offsets])

    def circle(count: int) -> Array:
        angles = np.linspace(0, math.tau, count + 1)[:, np.newaxis]
        return size / 2 * ((1 + np.cos(angles)) * along + np.sin(angles) * across)

    here, ends = origin[:3, 3], np.outer([0, size], along)
    return [
        Leg("line", "line", poses(ends[1:]), task, here + ends),
        Leg("circle", "path", poses(circle(_CIRCLE_POINTS)[1:]), task, here + circle(720)),
        Leg("servo", "servo", poses(ends[::-1]), task, here + ends),
    ]


def _is_followed(arm: Arm, start: Array, legs: list[Leg], speed: float) -> bool:
    line, circle, _ = legs
    try:
        out = plan_linear(arm, start, line.poses[0], speed, task=line.task)
        if out.duration > _LINE_TIME:
            return False
        around = plan_spline(arm, out.end, circle.poses, speed, task=circle.task)
    except PathError:
        return False
    return around.duration <= _CIRCLE_TIME
