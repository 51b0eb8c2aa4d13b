"""The choice of posture and turn in which to start a path, where the caller leaves it open."""

from __future__ import annotations

import math

import numpy as np

from robot_kinematics._typing import Array
from robot_kinematics.arm import Arm
from robot_kinematics.motion.following.branches import ARRIVAL, run_from, solve_pose
from robot_kinematics.motion.following.follower import Follower
from robot_kinematics.motion.following.runs import Run
from robot_kinematics.motion.options import Options
from robot_kinematics.motion.tool_paths.path import ToolPath

_SEEDS = 48
_MOST_STARTS_REPAIRED = {True: 3, False: 16}  # with spare freedoms, and without
_ROOM_SAMPLES = 64
# The radians from a joint limit that count as much as a least singular value of 1.
_SINGULAR_ROOM = 10.0


def best_run(arm: Arm, path: ToolPath, options: Options) -> Run | None:
    """Of all starts, the run that arrives with the most room, or else the one that goes furthest.

    Joints with a range of a turn or more are first left unbounded, and their turn chosen after.
    """
    wide = arm.chain.periodic & (arm.upper - arm.lower >= math.tau)
    survey = Follower(
        arm, path, options, np.where(wide, -np.inf, arm.lower), np.where(wide, np.inf, arm.upper)
    )
    bounded = Follower(arm, path, options, arm.lower, arm.upper)
    ranked = [
        _rated(bounded, survey.follow(q), wide)
        for q in start_candidates(arm, path.pose_at(0), options)
    ]
    ranked.sort(key=lambda entry: entry[:2], reverse=True)
    best = None
    for _, _, q in ranked[: _MOST_STARTS_REPAIRED[survey.spare_freedoms > 0]]:
        run = run_from(arm, path, options, q)
        if run.arrived:
            return run
        if best is None or run.end > best.end:
            best = run
    return best


def start_candidates(arm: Arm, pose: Array, options: Options) -> list[Array]:
    """Every posture; where there are infinitely many solutions, a spread of them."""
    found = list(arm.ik_all(pose, task=options.task))
    report = arm.ik_solver(options.task)
    if report.redundant or not report.complete or not found:
        middle = arm.chain.middle
        lower, upper = np.maximum(arm.lower, middle - np.pi), np.minimum(arm.upper, middle + np.pi)
        for seed in np.random.default_rng(0).uniform(lower, upper, (_SEEDS, arm.dof)):
            options.poll()
            q = solve_pose(arm, pose, seed, options)
            if q is None and not found:
                break
            if q is not None and all(np.abs(q - other).max() > 0.05 for other in found):
                found.append(q)
    return found


def _rated(follower: Follower, run: Run, wide: Array) -> tuple[float, float, Array]:
    """(how far the run gets, its room, its start), with each wide joint on its best turn."""
    q = run.states[0].copy()
    reached = math.inf if follower.path.length - run.end < ARRIVAL else run.end
    for joint in np.flatnonzero(wide & np.isfinite(follower.upper - follower.lower)):
        q[:, joint], inside = _best_turn(q[:, joint], follower.lower[joint], follower.upper[joint])
        if inside < len(q):
            reached = min(reached, run.knots[inside, 0])
    # Knots crowd near a singularity, so an even share of them does not miss it.
    least_singular_value = follower.least_singular_values(
        q[np.unique(np.linspace(0, len(q) - 1, _ROOM_SAMPLES).astype(int))]
    ).min()
    room = min(follower.margins(q).min(), _SINGULAR_ROOM * least_singular_value)
    return reached, room, np.clip(q[0], follower.lower, follower.upper)


def _best_turn(angles: Array, lower: float, upper: float) -> tuple[Array, int]:
    """The angles on the turn that stays in range longest, and how many of them are in range."""
    centred = round(((lower + upper) - (angles.min() + angles.max())) / (2 * math.tau))
    fewest = math.ceil((lower - angles[0] - 1e-9) / math.tau)
    most = math.floor((upper - angles[0] + 1e-9) / math.tau)

    def on_turn(turn: int) -> tuple[Array, int]:
        turned = angles + math.tau * turn
        outside = (turned < lower - 1e-9) | (turned > upper + 1e-9)
        return turned, int(outside.argmax()) if outside.any() else len(angles)

    turns = (min(max(centred, fewest), most), fewest, most)
    return max(map(on_turn, turns), key=lambda choice: choice[1])
