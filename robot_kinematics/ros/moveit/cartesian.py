"""Straight lines through waypoints, measured and cut short as compute_cartesian_path does."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from robot_kinematics._typing import Array
from robot_kinematics.arm import Arm
from robot_kinematics.motion import PathError, Trajectory, plan_waypoints
from robot_kinematics.ros.moveit.sampling import fine_times, spaced_times, subdivided
from robot_kinematics.spatial.transforms import matrix_from_rotation_vector, rotation_vector
from robot_kinematics.tasks.task import Task

# MoveIt lets the tool turn by 3.5 rad for each metre of `max_step`.
_RADIANS_PER_METRE = 3.5
# Covers a peak of speed that falls between samples.
_MARGIN = 1.05


class JumpThresholds(NamedTuple):
    """Bounds on the joints' motion in one step; zero for none. `relative` is to the mean step."""

    relative: float
    revolute: float
    prismatic: float

    def first_jump(self, arm: Arm, q: Array) -> int | None:
        """The index of the first row of `q` that is reached by a jump."""
        steps = np.abs(np.diff(q, axis=0))
        bounds = np.where(arm.chain.prismatic, self.prismatic, self.revolute)
        jumps = ((steps > bounds) & (bounds > 0)).any(axis=1)
        if self.relative > 0 and len(steps):
            lengths = steps.sum(axis=1)
            jumps |= lengths > self.relative * lengths.mean()
        return int(jumps.argmax()) + 1 if jumps.any() else None


class Followed(NamedTuple):
    """A move from rest to rest. `progress` counts waypoints passed, with a share of the next."""

    trajectory: Trajectory
    progress: float
    obstacle: str = ""


@dataclass(frozen=True)
class CartesianPath:
    """The lines from the tip's pose at `start` through `waypoints`, given in the arm's base."""

    arm: Arm
    start: Array
    waypoints: Array
    max_step: float
    task: Task
    speed: float = math.inf
    velocity_scale: float = 1.0
    acceleration_scale: float = 1.0
    blend: float = 0.0

    def follow(self, progress: float, obstacle: str = "") -> Followed:
        """The move as far as `progress`, or as far short of it as the arm can go."""
        if progress <= 0:
            rest = [np.zeros_like(self.start)]
            still = Trajectory(self.arm.joint_names, [0.0], [self.start], rest, rest)
            return Followed(still, 0.0, obstacle)
        try:
            move = plan_waypoints(
                self.arm,
                self.start,
                self._waypoints_until(progress),
                speed=self.speed,
                blend=self.blend,
                angular_speed=math.inf,
                speed_scale=self.velocity_scale,
                acceleration_scale=self.acceleration_scale,
                task=self.task,
            )
        except PathError as error:
            if error.reached is None:
                return self.follow(0.0, str(error))
            whole = math.floor(progress)
            passed = error.waypoints_reached
            passed = min(passed, whole) + max(passed - whole, 0.0) * (progress - whole)
            return Followed(error.reached, passed, str(error))
        return Followed(move, progress, obstacle)

    def step_times(self, trajectory: Trajectory) -> Array:
        """The times at which the tool has made each of its equal steps of at most `max_step`."""
        times = fine_times(trajectory)
        return spaced_times(times, self._travel(trajectory, times), self.max_step)

    def progress_at(self, followed: Followed, time: float) -> float:
        """How many waypoints the move has passed at `time`."""
        times = fine_times(followed.trajectory)
        along = np.cumsum([0.0, *self._travel(followed.trajectory, times)])
        corners = [self.arm.fk(self.start), *self._waypoints_until(followed.progress)]
        legs = np.cumsum([0.0, *self._distances(np.array(corners))])
        if time <= 0 or along[-1] == 0:
            return 0.0
        counts = np.minimum(np.arange(len(legs)), followed.progress)
        return float(np.interp(np.interp(time, times, along) / along[-1] * legs[-1], legs, counts))

    def with_close_points(self, trajectory: Trajectory) -> Trajectory:
        """The same motion, with knots added until the tool moves at most `max_step` between two."""
        pieces = len(trajectory.knots()[0]) - 1
        if not pieces:
            return trajectory
        travel = self._travel(trajectory, fine_times(trajectory)).reshape(pieces, -1)
        at_top_speed = _MARGIN * travel.max(axis=1) * travel.shape[1]
        return subdivided(trajectory, np.ceil(at_top_speed / self.max_step))

    def _waypoints_until(self, progress: float) -> Array:
        whole = math.floor(progress)
        share = progress - whole
        if not share:
            return self.waypoints[:whole]
        last = self.waypoints[whole - 1].copy() if whole else self.arm.fk(self.start)
        following = self.waypoints[whole]
        turn = rotation_vector(last[:3, :3].T @ following[:3, :3])
        last[:3, :3] = last[:3, :3] @ matrix_from_rotation_vector(share * turn)
        last[:3, 3] += share * (following[:3, 3] - last[:3, 3])
        return np.concatenate([self.waypoints[:whole], [last]])

    def _travel(self, trajectory: Trajectory, times: Array) -> Array:
        return self._distances(self.arm.fk(trajectory.sample(times)[0]))

    def _distances(self, poses: Array) -> Array:
        """From each pose to the next, in metres: the longer of its shift and its turn."""
        change = np.diff(poses, axis=0)
        shift = np.linalg.norm(change[:, :3, 3], axis=1)
        if self.task.kind != "pose":
            return shift
        chord = np.linalg.norm(change[:, :3, :3], axis=(1, 2)) / math.sqrt(8)
        return np.maximum(shift, 2 * np.arcsin(np.minimum(chord, 1.0)) / _RADIANS_PER_METRE)
