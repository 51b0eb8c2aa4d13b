"""compute_cartesian_path."""

from __future__ import annotations

import math
from itertools import accumulate
from typing import Any

import numpy as np

from robot_kinematics._typing import Array
from robot_kinematics.arm import Arm
from robot_kinematics.errors import InputError
from robot_kinematics.motion import Trajectory
from robot_kinematics.motion.inputs import MAX_WAYPOINTS, within_limits
from robot_kinematics.ros.messages import poses_from_messages
from robot_kinematics.ros.moveit.cartesian import CartesianPath, Followed, JumpThresholds
from robot_kinematics.ros.moveit.codes import Code, Refusal, refusing
from robot_kinematics.ros.moveit.joint_windows import JointWindows
from robot_kinematics.ros.moveit.sampling import fine_times, slowed, times_by_joint_step
from robot_kinematics.ros.moveit.scene import Scene
from robot_kinematics.ros.moveit.settings import ServiceSettings
from robot_kinematics.ros.moveit.validity import ValidityChecker
from robot_kinematics.ros.moveit.waits import Deadline
from robot_kinematics.tasks.task import as_task

# A path cut short is planned and checked anew, and may have to be cut again.
_MOST_CUTS = 4
# Covers a peak of speed that falls between samples.
_MARGIN = 1.002

Fault = tuple[float, str]
"""The last time at which a move is acceptable, and what is wrong after it."""


class PathRequest:
    """One GetCartesianPath request, read and checked. Humble's lacks the fields on speed."""

    def __init__(self, scene: Scene, request: Any, settings: ServiceSettings) -> None:
        self.arm = arm = scene.model.arm(request.group_name, request.link_name)
        self._scene, self._settings = scene, settings
        if not request.max_step > 0:
            raise InputError(f"max_step must be above zero, not {request.max_step}")
        self._jumps = JumpThresholds(
            *(_number(request, f"{kind}jump_threshold") for kind in ("", "revolute_", "prismatic_"))
        )
        constraints = request.path_constraints
        self._windows = JointWindows(scene.model.robot, constraints.joint_constraints)
        self._criteria = scene.criteria(request.group_name, request.avoid_collisions, constraints)
        speed = _number(request, "max_cartesian_speed")
        self._speed = speed if speed > 0 else math.inf
        limited = getattr(request, "cartesian_speed_limited_link", "") if speed > 0 else ""
        self._limited = scene.model.arm(request.group_name, limited) if limited else arm
        self._path = CartesianPath(
            arm,
            _start(scene, arm),
            _waypoints(scene, arm, request),
            request.max_step,
            as_task(settings.task),
            self._speed if self._limited is arm else math.inf,
            _scale(request, "max_velocity_scaling_factor"),
            _scale(request, "max_acceleration_scaling_factor"),
            settings.blend,
        )

    async def follow(self, checker: ValidityChecker) -> Followed:
        """The longest acceptable part of the path, timed, with points at most `max_step` apart."""
        path = self._path
        followed = path.follow(len(path.waypoints))
        if fault := self._first_jump(followed.trajectory):
            followed = self._cut(followed, fault)
        deadline = Deadline(self._settings.moveit_timeout)
        for _ in range(_MOST_CUTS):
            fault = await self._first_invalid(followed.trajectory, checker, deadline)
            if fault is None:
                break
            followed = self._cut(followed, fault)
        else:
            followed = path.follow(0.0, followed.obstacle)
        trajectory = self._within_link_speed(followed.trajectory)
        return followed._replace(trajectory=path.with_close_points(trajectory))

    def _cut(self, followed: Followed, fault: Fault) -> Followed:
        time, obstacle = fault
        return self._path.follow(self._path.progress_at(followed, time), obstacle)

    def _first_jump(self, trajectory: Trajectory) -> Fault | None:
        if max(self._jumps) <= 0:
            return None
        times = self._path.step_times(trajectory)
        index = self._jumps.first_jump(self.arm, trajectory.sample(times)[0])
        return None if index is None else (times[index - 1], "a jump threshold is exceeded")

    async def _first_invalid(
        self, trajectory: Trajectory, checker: ValidityChecker, deadline: Deadline
    ) -> Fault | None:
        """Like move_group it passes the start, so that a path may lead out of a contact."""
        if not self._windows and self._criteria is None:
            return None
        by_joint = times_by_joint_step(trajectory, self._settings.collision_step)
        times = np.union1d(self._path.step_times(trajectory), by_joint)
        rows = trajectory.sample(times[1:] if len(times) > 1 else times)[0].tolist()
        names = self.arm.joint_names
        states = [{**self._scene.state, **dict(zip(names, q, strict=True))} for q in rows]
        found = None
        for index, state in enumerate(states):
            if joint := self._windows.broken(state):
                found = index, f"joint '{joint}' would break its constraint"
                states = states[:index]
                break
        if self._criteria is not None:
            found = await checker.first_invalid(states, self._criteria, deadline) or found
        return found and (times[found[0]], found[1])

    def _within_link_speed(self, trajectory: Trajectory) -> Trajectory:
        """The planner limits the tip's speed; for another link the whole move is slowed."""
        limited, names = self._limited, self.arm.joint_names
        if limited is self.arm:
            return trajectory
        if not set(limited.joint_names) <= set(names):
            reason = f"link '{limited.tip}' is not on the chain to '{self.arm.tip}'"
            raise Refusal(Code.INVALID_LINK_NAME, reason)
        columns = [names.index(name) for name in limited.joint_names]
        q, qd, _ = trajectory.sample(fine_times(trajectory, 32))
        velocity = limited.jacobian(q[:, columns])[:, :3] @ qd[:, columns, None]
        top_speed = np.linalg.norm(velocity, axis=1).max()
        return slowed(trajectory, max(1.0, _MARGIN * top_speed / self._speed))


def _number(request: Any, field: str) -> float:
    value = getattr(request, field, 0.0)
    if math.isnan(value):
        raise InputError(f"{field} is NaN")
    return value


def _scale(request: Any, field: str) -> float:
    """As the interface defines it, a factor outside (0, 1] means 1."""
    value = _number(request, field)
    return value if 0 < value <= 1 else 1.0


def _start(scene: Scene, arm: Arm) -> Array:
    q = np.array([scene.state[name] for name in arm.joint_names])
    with refusing(Code.START_STATE_INVALID):
        return within_limits(q, "the start state", arm.joint_names, arm.lower, arm.upper)


def _waypoints(scene: Scene, arm: Arm, request: Any) -> Array:
    """In the arm's base. Given in the moving link's own frame, each is relative to the last."""
    if len(request.waypoints) > MAX_WAYPOINTS:
        raise InputError(
            f"{len(request.waypoints)} waypoints are above the limit of {MAX_WAYPOINTS}"
        )
    with refusing(Code.INVALID_GOAL_CONSTRAINTS, "a waypoint is not valid: "):
        poses = poses_from_messages(request.waypoints)
    frame = request.header.frame_id
    if scene.is_frame_of(arm.tip, frame):
        return np.array(list(accumulate(poses, np.matmul, initial=arm.fk(_start(scene, arm)))))[1:]
    return scene.link_to_frame(arm.base, frame) @ poses
