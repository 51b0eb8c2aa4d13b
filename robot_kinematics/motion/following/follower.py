"""Follows a tool path with one arm, on one branch, as far as that leads."""

from __future__ import annotations

import numpy as np

from robot_kinematics._typing import Array
from robot_kinematics.arm import Arm
from robot_kinematics.errors import InputError
from robot_kinematics.motion.following._tracker import UNFINISHED, Tracker
from robot_kinematics.motion.following.runs import Run, join
from robot_kinematics.motion.options import Options
from robot_kinematics.motion.tool_paths.path import ToolPath

_MAX_KNOTS = 1_000_000
_UNBOUNDED = 1e14
_SINGULAR = 3e-3

Drift = tuple[float, Array, float, Array]


class Follower:
    """One arm on one path, inside `lower` to `upper`, with the joints `held` kept still."""

    def __init__(
        self,
        arm: Arm,
        path: ToolPath,
        options: Options,
        lower: Array,
        upper: Array,
        held: tuple[int, ...] = (),
    ) -> None:
        self.arm, self.path, self.options = arm, path, options
        self.lower, self.upper = lower, upper
        self.spare_freedoms = arm.dof - options.task.dimension
        self._units = arm.chain.joint_units
        # Where several joints could make a motion, the quick ones take more of it.
        self.ease = np.maximum(arm.max_velocity / arm.max_velocity.max(), 0.02)
        self.ease[list(held)] = 0.0
        self.tracker = Tracker(
            arm.chain.kernel,
            options.task.kernel,
            path.curve,
            np.maximum(lower, -_UNBOUNDED),
            np.minimum(upper, _UNBOUNDED),
            self.ease,
            arm.chain.length,
            options.position_tolerance,
            options.orientation_tolerance,
        )

    def holding(self, joints: tuple[int, ...]) -> Follower:
        return Follower(self.arm, self.path, self.options, self.lower, self.upper, joints)

    def follow(
        self, q: Array, start: float = 0.0, end: float | None = None, drift: Drift | None = None
    ) -> Run:
        """On the branch that q is on, from `start` to `end` or the first obstacle."""
        end = self.path.length if end is None else end
        runs: list[Run] = []
        count = 0
        while not runs or runs[-1].outcome == UNFINISHED:
            self.options.poll()
            runs.append(Run(*self.tracker.follow(q, start, end, drift)))
            q, start = runs[-1].q, runs[-1].end
            count += len(runs[-1].knots)
            if count > _MAX_KNOTS:
                raise InputError(f"the path takes more than {_MAX_KNOTS} knots: plan it in parts")
        return runs[0] if len(runs) == 1 else join(*runs)

    def task_jacobian(self, q: Array) -> Array:
        """The rows of the Jacobian that the task binds, in radians and arm lengths."""
        pose = self.arm.fk(q)
        rows = self.options.task.linearize(pose, pose)[1] @ self.arm.jacobian(q)
        rows[:3] /= self.arm.chain.length
        return rows

    def least_singular_values(self, q: Array) -> Array:
        if self.options.task.dimension == 6:
            jacobians = self.arm.jacobian(q)
            jacobians[:, :3] /= self.arm.chain.length
        else:
            jacobians = np.array([self.task_jacobian(row) for row in q])
        return np.asarray(np.linalg.svd(jacobians, compute_uv=False)[:, -1], dtype=float)

    def singular_places(self, run: Run) -> list[float]:
        """Each s where a run passes close by a singularity."""
        values = np.pad(self.least_singular_values(run.states[0]), 1, constant_values=np.inf)
        here = values[1:-1]
        dips = run.knots[(here <= values[:-2]) & (here < values[2:]) & (here < _SINGULAR), 0]
        return dips[np.diff(dips, prepend=-np.inf) > self.options.tolerance].tolist()

    def margins(self, q: Array) -> Array:
        """Each joint's distance from its nearer limit, in radians or arm lengths."""
        return np.minimum(q - self.lower, self.upper - q) / self._units
