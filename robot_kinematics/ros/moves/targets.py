"""What a caller can ask motion_node for, and the planning that each kind needs."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from robot_kinematics import motion
from robot_kinematics._typing import Array
from robot_kinematics.arm import Arm
from robot_kinematics.errors import InputError
from robot_kinematics.motion import Trajectory
from robot_kinematics.motion.inputs import within_limits
from robot_kinematics.ros.moves.settings import MoveSettings
from robot_kinematics.ros.moves.verdict import MoveFailed
from robot_kinematics.spatial._arrays import checked_vector
from robot_kinematics.tasks.task import Task

_DEFAULT_SPEED_SCALE = 0.5


@dataclass(frozen=True, eq=False)
class JointTarget:
    """Positions in the arm's order. A joint that is NaN stays where it is."""

    q: Array
    final_pose = None

    @staticmethod
    def from_names(arm: Arm, names: Sequence[str], positions: Sequence[float]) -> JointTarget:
        """With no names, the positions are of every joint, base to tip."""
        names = names or arm.joint_names
        values = checked_vector(list(positions), len(names), "the target's positions")
        for name in names:
            if name not in arm.robot.joints:
                raise InputError(f"robot '{arm.robot.name}' has no joint named '{name:.80}'")
        by_name = dict(zip(names, values, strict=True))
        if len(by_name) < len(names):
            raise InputError("the target names a joint twice")
        if by_name.keys().isdisjoint(arm.joint_names):
            raise InputError("the target names none of the arm's joints")
        q = np.array([by_name.get(name, math.nan) for name in arm.joint_names])
        given = np.where(np.isnan(q), arm.chain.middle, q)
        within_limits(given, "the target", arm.joint_names, arm.lower, arm.upper)
        return JointTarget(q)

    def goals(self, arm: Arm, q: Array, settings: MoveSettings) -> Array:
        return np.clip(np.where(np.isnan(self.q), q, self.q), arm.lower, arm.upper)[np.newaxis]


@dataclass(frozen=True, eq=False)
class PoseTarget:
    """A tool pose in the base, reached by a move in joint space."""

    final_pose: Array

    def goals(self, arm: Arm, q: Array, settings: MoveSettings) -> Array:
        """(k, n): the solutions within the swing bound, by their largest joint move from `q`."""
        task = Task(settings.task, axis=settings.task_axis)
        found = arm.ik(self.final_pose, q, task=task)
        solutions = list(arm.ik_all(self.final_pose, q, task=task))
        if found.success and not any(np.abs(found.q - other).max() < 1e-4 for other in solutions):
            solutions.append(found.q)
        if not solutions:
            raise MoveFailed(f"the pose is unreachable: {found.reason}")
        ordered = np.array(sorted(solutions, key=lambda goal: np.abs(goal - q).max()))
        check_swing(arm, np.array([q, ordered[0]]), settings)
        return ordered[_swings(arm, ordered, q).max(axis=1) <= settings.max_joint_swing]


@dataclass(frozen=True, eq=False)
class PathTarget:
    """Tool poses in the base, passed through from where the tool is, in one `shape`."""

    poses: Array
    shape: str = "line"

    def __post_init__(self) -> None:
        if not len(self.poses):
            raise InputError("the path has no poses")
        if self.shape == "arc" and len(self.poses) != 2:
            raise InputError(f"an arc takes two poses, not {len(self.poses)}")

    @property
    def final_pose(self) -> Array:
        return self.poses[-1]

    def plan(
        self, arm: Arm, q: Array, settings: MoveSettings, cancelled: Callable[[], bool]
    ) -> Trajectory:
        options: dict[str, Any] = {
            "speed": settings.tool_speed,
            "angular_speed": settings.tool_angular_speed,
            "speed_scale": speed_scale(arm, settings),
            "smooth": settings.smooth,
            "torque_limits": settings.torque_limits,
            "task": Task(settings.task, axis=settings.task_axis),
            "cancelled": cancelled,
        }
        q, poses = _inside_limits(arm, q, settings.goal_tolerance), self.poses
        if self.shape == "line":
            return motion.plan_linear(arm, q, poses[0], **options)
        if self.shape == "arc":
            return motion.plan_arc(arm, q, poses[0, :3, 3], poses[1], **options)
        if self.shape == "spline":
            return motion.plan_spline(arm, q, poses, **options)
        return motion.plan_waypoints(arm, q, poses, blend=settings.blend_radius, **options)


Target = JointTarget | PoseTarget | PathTarget


def speed_scale(arm: Arm, settings: MoveSettings) -> float:
    from_file = min(arm.robot.velocity_scale, math.sqrt(arm.robot.acceleration_scale))
    return settings.speed_scale or min(from_file, _DEFAULT_SPEED_SCALE)


def plan_to_joints(
    arm: Arm, goal: Array, settings: MoveSettings, q: Array, *rates: Array
) -> Trajectory:
    """From `q`, at rest unless `rates` gives its velocity and acceleration."""
    check_swing(arm, np.array([q, goal]), settings)
    qd, qdd = rates or (None, None)
    scale = speed_scale(arm, settings)
    return motion.plan_joint(arm, q, goal, speed_scale=scale, qd_start=qd, qdd_start=qdd)


def check_swing(arm: Arm, path: Array, settings: MoveSettings) -> None:
    """Refuse a joint path, (k, n), that takes a joint too far from its first row."""
    swings = _swings(arm, path, path[0]).max(axis=0)
    if swings.max() > settings.max_joint_swing:
        raise MoveFailed(
            f"joint '{arm.joint_names[swings.argmax()]}' would swing {swings.max():.3g} rad, "
            f"more than max_joint_swing ({settings.max_joint_swing:.3g})"
        )


def _inside_limits(arm: Arm, q: Array, tolerance: float) -> Array:
    """A path's start. Only a move in joint space can bring a joint back from beyond a limit."""
    inside = np.clip(q, arm.lower, arm.upper)
    beyond = np.abs(q - inside)
    if beyond.max() > tolerance:
        raise MoveFailed(
            f"joint '{arm.joint_names[beyond.argmax()]}' is {beyond.max():.3g} beyond its limit: "
            "send a pose or joint target first"
        )
    return inside


def _swings(arm: Arm, rows: Array, start: Array) -> Array:
    return np.where(arm.chain.prismatic, 0.0, np.abs(rows - start))
