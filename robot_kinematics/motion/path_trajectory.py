"""A path's trajectory, which can say where the tool falls short of its speed."""

from __future__ import annotations

import math
from functools import cached_property
from typing import NamedTuple

import numpy as np

from robot_kinematics._typing import Array, Indices
from robot_kinematics.arm import Arm
from robot_kinematics.motion._quintic import Quintics
from robot_kinematics.motion.options import Options
from robot_kinematics.motion.timing.quickest import joint_limits
from robot_kinematics.motion.tool_paths.path import norms
from robot_kinematics.motion.trajectory import Trajectory

# From this share of a speed on, it is held.
_HELD = 0.99


class Slowdown(NamedTuple):
    """From `start` to `end`, in seconds, the tool is under its speed, and as slow as `speed`.

    `cause` is "velocity" (a joint's limit), "angular_speed" (the tool's), or "acceleration",
    which covers corners, jerk and torque. `joint` is the one nearest to that limit.
    """

    start: float
    end: float
    speed: float
    cause: str
    joint: str | None


class PathTrajectory(Trajectory):
    """A trajectory along a path."""

    def __init__(self, arm: Arm, motion: Quintics, options: Options) -> None:
        # Nobody else holds the arrays, so a long path is spared their copy.
        self.joint_names, self._curve = tuple(arm.joint_names), motion
        self._kernel, self._limits = arm.chain.kernel, joint_limits(arm, options)
        self._speed, self._angular_speed = options.speed, options.angular_speed

    @cached_property
    def slowdowns(self) -> tuple[Slowdown, ...]:
        """Where the speed is not held, apart from starting and stopping."""
        if not self.duration or min(self._speed, self._angular_speed) == math.inf:
            return ()
        times, q, qd, _ = self.knots()
        twists = np.einsum("kij,kj->ki", self._kernel.jacobian(q), qd)
        speed, turning = norms(twists[:, :3]), norms(twists[:, 3:]) / self._angular_speed
        only_turns = speed / self._speed < 1e-3 * turning
        share = np.where(only_turns, turning, speed / self._speed)
        edges = np.flatnonzero(np.diff(share < _HELD, prepend=False, append=False))
        found = []
        for first, last in edges.reshape(-1, 2).tolist():
            part = slice(first, last)
            cause, joint = self._cause(part, turning[part])
            steady = _past_the_ramps(share[part], first == 0, last == len(times))
            if steady.size or cause != "acceleration":
                least = speed[part][steady].min() if steady.size else speed[part].max()
                span = times[max(first - 1, 0)], times[min(last, len(times) - 1)]
                found.append(Slowdown(float(span[0]), float(span[1]), float(least), cause, joint))
        return tuple(found)

    def _cause(self, part: slice, turning: Array) -> tuple[str, str | None]:
        _, _, qd, qdd = self.knots()
        velocity = (np.abs(qd[part]) / self._limits[0]).max(axis=0)
        if velocity.max() >= _HELD:
            return "velocity", self.joint_names[velocity.argmax()]
        if turning.max() >= _HELD:
            return "angular_speed", None
        acceleration = (np.abs(qdd[part]) / self._limits[1]).max(axis=0)
        return "acceleration", self.joint_names[acceleration.argmax()]


def _past_the_ramps(share: Array, from_rest: bool, to_rest: bool) -> Indices:
    """The indices that are left once a steady rise from rest and fall to rest are taken off."""
    change = np.diff(share)
    falls, rises = np.flatnonzero(change < -1e-4), np.flatnonzero(change > 1e-4)
    first = (falls[0] if falls.size else len(share)) if from_rest else 0
    last = (rises[-1] + 1 if rises.size else -1) if to_rest else len(share) - 1
    if from_rest and to_rest and first > last:
        return np.array([share.argmax()])
    return np.arange(first, last + 1)
