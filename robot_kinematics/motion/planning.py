"""From a path to its trajectory, or to the refusal that says where and why."""

from __future__ import annotations

import math

import numpy as np

from robot_kinematics._typing import Array
from robot_kinematics.arm import Arm
from robot_kinematics.motion._quintic import Quintics
from robot_kinematics.motion.errors import PathError
from robot_kinematics.motion.following.branches import reachable_beyond, run_from, solve_pose
from robot_kinematics.motion.following.free_start import best_run, start_candidates
from robot_kinematics.motion.following.runs import STOP_SHORT, Run
from robot_kinematics.motion.options import LEVER, Options
from robot_kinematics.motion.path_trajectory import PathTrajectory
from robot_kinematics.motion.timing.quickest import time_path
from robot_kinematics.motion.timing.torque import Overload
from robot_kinematics.motion.tool_paths.path import ToolPath


def plan_path(arm: Arm, start: Array, path: ToolPath | None, options: Options) -> PathTrajectory:
    """`start` is joint positions, or the path's first pose if they are free."""
    if path is None:
        found = [start] if start.ndim == 1 else start_candidates(arm, start, options)
        if not found:
            raise _no_start(arm, start, options)
        return standstill(arm, found[0], options)
    run = run_from(arm, path, options, start) if start.ndim == 1 else best_run(arm, path, options)
    if run is None:
        raise _no_start(arm, start, options)
    pace = 1.5 * math.hypot(options.speed, LEVER * options.angular_speed)
    timer = PathTimer(arm, options, path.length, path.waypoints, pace)
    if run.arrived:
        return timer.timed(run)
    raise timer.refusal(run, run.end - STOP_SHORT, *_obstacle(arm, path, options, run))


def standstill(arm: Arm, q: Array, options: Options) -> PathTrajectory:
    rest = np.zeros((1, arm.dof))
    return PathTrajectory(arm, Quintics([0.0], q[None], rest, rest), options)


class PathTimer:
    """Times a joint path, or the part that the arm can follow. `waypoints` are distances."""

    def __init__(
        self,
        arm: Arm,
        options: Options,
        length: float,
        waypoints: Array,
        pace: float = math.inf,
    ) -> None:
        self._arm, self._options, self._pace = arm, options, pace
        self._length, self._waypoints = length, waypoints

    def timed(self, run: Run) -> PathTrajectory:
        arm, options = self._arm, self._options
        if len(run.knots) == 1:
            return standstill(arm, run.states[0, 0], options)
        try:
            return PathTrajectory(arm, time_path(arm, run.curve(), options, self._pace), options)
        except Overload as overload:
            joint = arm.joint_names[overload.joint]
            why = f"gravity takes all of the torque limit of joint '{joint}', {overload.limit:g}"
            raise self.refusal(run, overload.s - STOP_SHORT, "torque_limit", joint, why) from None

    def refusal(self, run: Run, s: float, cause: str, joint: str | None, why: str) -> PathError:
        part = run.until(s)
        reached = self.timed(part)
        pose, fraction = self._arm.fk(reached.end), part.end / self._length
        message = f"the path stops at {fraction:.1%} of its length, at {_place(pose)}: {why}"
        return PathError(
            message, fraction, pose, cause, joint, reached, self._waypoints_reached(part.end)
        )

    def _waypoints_reached(self, s: float) -> float:
        marks = np.concatenate([[0.0], self._waypoints, [math.inf]])
        passed = int(np.searchsorted(marks, s, side="right")) - 1
        return passed + float((s - marks[passed]) / (marks[passed + 1] - marks[passed]))


def _obstacle(arm: Arm, path: ToolPath, options: Options, run: Run) -> tuple[str, str | None, str]:
    """The cause, the joint at fault, and the same in words."""
    hopeless = solve_pose(arm, path.pose_at(path.length), run.q, options) is None
    elsewhere = not hopeless and reachable_beyond(arm, path, options, run)
    if run.outcome >= 0:
        joint = run.outcome
        q, lower, upper = run.q[joint], arm.lower[joint], arm.upper[joint]
        side, limit = ("lower", lower) if q - lower < upper - q else ("upper", upper)
        why = f"joint '{arm.joint_names[joint]}' reaches its {side} limit, {limit:.4g}"
        why += "; inside the limits, the path's end is out of reach" if hopeless else ""
        why += "; another posture or turn goes further" if elsewhere else ""
        return "joint_limit", arm.joint_names[joint], why
    if elsewhere:
        return "posture_change", None, "it goes on only in another posture, which takes a jump"
    return "out_of_reach", None, "the path goes out of reach" + _too_few(arm, options)


def _no_start(arm: Arm, pose: Array, options: Options) -> PathError:
    reason = arm.ik(pose, task=options.task).reason
    message = f"no joint positions put the tool at the path's start, {_place(pose)}: {reason}"
    beyond_limits = len(arm.ik_all(pose, limits=False, task=options.task)) > 0
    return PathError(message, 0.0, pose, "joint_limit" if beyond_limits else "out_of_reach")


def _too_few(arm: Arm, options: Options) -> str:
    if arm.dof >= options.task.dimension:
        return ""
    return (
        f" ({arm.dof} joints cannot meet {options.task.dimension} conditions everywhere: "
        "task='position' or 'point_axis' asks for fewer)"
    )


def _place(pose: Array) -> str:
    return "({:.4f}, {:.4f}, {:.4f}) m".format(*pose[:3, 3])
