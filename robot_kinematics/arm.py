"""Arm: the one object that users hold."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Mapping
from functools import cached_property
from typing import Any

from robot_kinematics._typing import Array, ArrayLike
from robot_kinematics.description import Robot, load_robot
from robot_kinematics.description.selection import select_chain
from robot_kinematics.dynamics.model import Dynamics
from robot_kinematics.errors import InputError
from robot_kinematics.ik.all_solutions import AllSolutions, Request
from robot_kinematics.ik.numerical import TOLERANCE
from robot_kinematics.ik.one_solution import OneSolution
from robot_kinematics.ik.report import SolverReport
from robot_kinematics.ik.result import IKResult
from robot_kinematics.kinematics.chain import Chain
from robot_kinematics.spatial._arrays import checked_rows, checked_vector
from robot_kinematics.tasks.task import Task, as_task

# Defaults that are recognised by identity, which is quicker than comparing them.
_POSE, _NEAREST = "pose", "nearest"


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
        self._all_solutions = AllSolutions(chain)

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
        return self._one_solution.solve(
            pose,
            self.chain.middle if seed is None else seed,
            as_task(task, weights),
            position_tolerance,
            orientation_tolerance,
            timeout,
        )

    def ik_all(
        self,
        pose: ArrayLike,
        seed: ArrayLike | None = None,
        limits: bool = True,
        *,
        task: Task | str = "pose",
        locked: Mapping[str, float] | None = None,
        elbow_angle: float | None = None,
        posture: str | None = None,
        all_turns: bool = False,
        order: str = "nearest",
    ) -> Any:
        """Every solution: (k, n), one row a posture. A stack of poses gives a list of those.

        Args:
            seed: Sets the order, each joint's turn, and any joint that the pose leaves free.
                By default the middle of each range. For a stack, one seed or one for each pose.
            limits: Whether to drop the solutions that break a joint limit.
            task: Which freedoms of the pose bind the tool.
            locked: Joints to hold at given values. Any other spare joints are sampled.
            elbow_angle: For a seven-joint arm with a ball shoulder and wrist, in place of a lock.
            posture: Labels that the solutions must have, such as "up" or `arm.posture(q)`.
            all_turns: Whether to list each posture on every turn that the limits allow.
            order: "nearest" the seed, largest limit "margin", or largest "manipulability" first.
        """
        plain = locked is None and elbow_angle is None and posture is None and all_turns is False
        if plain and task is _POSE and order is _NEAREST and (limits is True or limits is False):
            return self._solve_pose(pose, seed, limits)
        request = Request(limits, as_task(task), locked, elbow_angle, posture, all_turns, order)
        return self._all_solutions.solve(pose, seed, request)

    def ik_solver(
        self, task: Task | str = "pose", locked: Iterable[str] | None = None
    ) -> SolverReport:
        """Which method `ik_all` uses, and why."""
        return self._all_solutions.report(as_task(task), () if locked is None else locked)

    def posture(self, q: ArrayLike) -> Any:
        """Shoulder, elbow and wrist labels, such as "front up noflip"; empty where none exist.

        A stack of configurations gives a list.
        """
        rows, postures = checked_rows(q, self.dof, "q"), self._all_solutions.postures
        return postures.label(rows) if rows.ndim == 1 else postures.labels(rows)

    def elbow_angle(self, q: ArrayLike) -> float:
        """The elbow's turn about the line from shoulder to wrist, from the first joint's axis."""
        return self._all_solutions.elbow_circle.angle(checked_vector(q, self.dof, "q"))

    def named_posture(self, name: str) -> Array:
        """The joint positions of a `group_state` in the SRDF."""
        return self.robot.posture(name, self.joint_names)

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
    def _one_solution(self) -> OneSolution:
        return OneSolution(self._all_solutions)

    @cached_property
    def _solve_pose(self) -> Callable[..., Any]:
        return self._all_solutions.pose_solver()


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


def check_arm(arm: object) -> None:
    if not isinstance(arm, Arm):
        raise InputError(f"arm must be an Arm, as load_arm returns, not {arm!r:.60}")
