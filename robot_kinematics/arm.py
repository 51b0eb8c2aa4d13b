"""Arm: the one object that users hold."""

from __future__ import annotations

import os
from collections.abc import Mapping
from functools import cached_property
from typing import Any

from robot_kinematics._typing import Array, ArrayLike
from robot_kinematics.description import Robot, load_robot
from robot_kinematics.description.selection import select_chain
from robot_kinematics.dynamics.model import Dynamics
from robot_kinematics.ik.numerical import TOLERANCE, NumericalSolver
from robot_kinematics.ik.result import IKResult
from robot_kinematics.kinematics.chain import Chain
from robot_kinematics.tasks.task import Task, as_task


class Arm:
    """A chain of a robot, in metres, radians and seconds. Many threads may share one.

    Attributes:
        joint_names: The independent joints, base to tip; `dof` counts them.
        lower, upper: Position limits; -inf and inf for a continuous joint.
        max_velocity, max_acceleration, max_jerk: Finite and positive.
        max_effort: Infinite where the description gives none.
    """

    def __init__(self, chain: Chain) -> None:
        self.chain = chain
        self.robot, self.base, self.tip = chain.robot, chain.base, chain.tip
        self.joint_names, self.dof = list(chain.joint_names), len(chain.joint_names)
        self.lower, self.upper = chain.lower, chain.upper
        self.max_velocity, self.max_acceleration = chain.max_velocity, chain.max_acceleration
        self.max_jerk, self.max_effort = chain.max_jerk, chain.max_effort
        self._kernel = chain.kernel

    def __repr__(self) -> str:
        return f"<Arm '{self.robot.name}': {self.dof} joints from '{self.base}' to '{self.tip}'>"

    def fk(self, q: ArrayLike, workers: int | None = None) -> Array:
        """The tool's pose: (4, 4), or (N, 4, 4) for a batch, which `workers` threads share."""
        return self._kernel.fk(q) if workers is None else self.chain.fk(q, workers)

    def jacobian(self, q: ArrayLike, axes: str = "base") -> Array:
        """(6, n) or (N, 6, n): linear rows first, at the tool point, in "base" or "tool" axes."""
        return self._kernel.jacobian(q, axes)

    def link_poses(
        self, q: ArrayLike, others: Mapping[str, float] | None = None
    ) -> dict[str, Array]:
        """Every link's pose in the frame of `fk`. Other joints are at `others`, or else at zero."""
        return self.chain.link_poses(q, others)

    def ik(
        self,
        pose: ArrayLike,
        seed: ArrayLike | None = None,
        *,
        task: Task | str = "pose",
        weights: ArrayLike | None = None,
        position_tolerance: float = TOLERANCE,
        orientation_tolerance: float = TOLERANCE,
        timeout: float | None = None,
    ) -> IKResult:
        """One solution inside the limits, near `seed` (by default the middle of each range).

        `task` says which freedoms of the pose bind the tool; `weights` are those of a `Task`.
        `timeout`, in seconds, replaces the fixed number of restarts.
        """
        return self._numerical.solve(
            pose,
            self.chain.middle if seed is None else seed,
            as_task(task, weights),
            position_tolerance,
            orientation_tolerance,
            timeout,
        )

    def inverse_dynamics(
        self, q: ArrayLike, qd: ArrayLike, qdd: ArrayLike, wrench: ArrayLike | None = None
    ) -> Array:
        """The joint torques for a motion, while the tool exerts `wrench` (in base axes)."""
        if wrench is None:
            return self.dynamics.kernel.inverse_dynamics(q, qd, qdd)
        return self.dynamics.inverse_dynamics(q, qd, qdd, wrench)

    def mass_matrix(self, q: ArrayLike) -> Array:
        """(n, n), or (N, n, n) for a batch."""
        return self.dynamics.kernel.mass_matrix(q)

    @cached_property
    def dynamics(self) -> Dynamics:
        """The arm's dynamics. Assign a new `Dynamics` to change the payload or gravity."""
        return Dynamics(self.chain)

    @cached_property
    def _numerical(self) -> NumericalSolver:
        return NumericalSolver(self.chain)


def load_arm(
    source: str | os.PathLike[str] | Robot,
    base: str | None = None,
    tip: str | None = None,
    *,
    tool: ArrayLike | None = None,
    base_offset: ArrayLike | None = None,
    limits: Any = None,
    srdf: Any = None,
    group: str | None = None,
    xacro_args: Mapping[str, Any] | None = None,
) -> Arm:
    """The arm from `base` to `tip` of a description: a file, its text, or a bundled arm's name.

    Args:
        base, tip: Link names. Without them, the SRDF's `group` or the one obvious chain.
        tool: The tool's pose, or just its position, in the tip link.
        base_offset: The base link's pose in the frame that poses are to be given in.
        limits: MoveIt's `joint_limits.yaml`.
        srdf: MoveIt's SRDF, for groups and named postures.
        xacro_args: Values for a xacro file's arguments.
    """
    robot = load_robot(source, xacro_args=xacro_args, limits=limits, srdf=srdf)
    return Arm(Chain(robot, *select_chain(robot, base, tip, group), base_offset, tool))
