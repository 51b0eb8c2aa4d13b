"""Joint paths that keep the tool on a tool path, as far as they get."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from robot_kinematics._typing import Array
from robot_kinematics.arm import Arm
from robot_kinematics.errors import InputError
from robot_kinematics.motion._quintic import Quintics
from robot_kinematics.motion.following._tracker import ARRIVED, UNFINISHED, Tracker
from robot_kinematics.motion.options import Options
from robot_kinematics.motion.tool_paths.path import ToolPath

# The last steps before an obstacle are too short to be worth playing.
STOP_SHORT = 1e-5
_MAX_KNOTS = 1_000_000
_UNBOUNDED = 1e14
_SINGULAR = 3e-3

Drift = tuple[float, Array, float, Array]


@dataclass(frozen=True)
class Run:
    """Rows of s, q, dq/ds and d²q/ds², and what ended them: one of the tracker's outcomes."""

    knots: Array
    outcome: int

    @property
    def arrived(self) -> bool:
        return self.outcome == ARRIVED

    @property
    def end(self) -> float:
        return float(self.knots[-1, 0])

    @property
    def q(self) -> Array:
        """The joint positions at the end."""
        return self.states[0, -1]

    @property
    def states(self) -> Array:
        """(3, k, n): the joint positions and their two derivatives."""
        return self.knots[:, 1:].reshape(len(self.knots), 3, -1).transpose(1, 0, 2)

    def curve(self) -> Quintics:
        return Quintics(self.knots[:, 0], *self.states)

    def until(self, s: float) -> Run:
        """The part up to s, or up to a knot just before it."""
        count = max(int(np.searchsorted(self.knots[:, 0], s)), 1)
        knots = self.knots[:count]
        if count < len(self.knots) and s - knots[-1, 0] > 1e-6:
            piece = Run(self.knots[count - 1 : count + 1], UNFINISHED).curve()
            knots = np.vstack([knots, np.concatenate([[s], piece.evaluate(s).ravel()])])
        return Run(_without_final_corner(knots), UNFINISHED)


def join(*runs: Run) -> Run:
    """Runs that start where the last ended. Where the joint rates change, there is a corner."""
    parts = [runs[0].knots]
    last = runs[0]
    for run in runs[1:]:
        if len(run.knots) == 1:
            continue
        before, after = last.states[1, -1], run.states[1, 0]
        if len(last.knots) == 1:
            parts = [run.knots]
        elif np.abs(after - before).max() <= 1e-6 * np.abs(before).max():
            parts.append(run.knots[1:])
        else:
            parts[-1] = _without_final_corner(parts[-1])
            parts.append(run.knots)
        last = run
    return Run(np.concatenate(parts), runs[-1].outcome)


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
        self._units = np.where(arm.chain.prismatic, arm.chain.length, 1.0)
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


def _without_final_corner(knots: Array) -> Array:
    return knots[:-1] if len(knots) > 1 and knots[-1, 0] == knots[-2, 0] else knots
