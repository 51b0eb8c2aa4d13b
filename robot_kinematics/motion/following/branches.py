"""The joint path from given joints, repaired wherever its branch runs into an obstacle."""

from __future__ import annotations

import numpy as np

from robot_kinematics._typing import Array
from robot_kinematics.arm import Arm
from robot_kinematics.motion.following._tracker import ARRIVED
from robot_kinematics.motion.following.bridges import bridge
from robot_kinematics.motion.following.detours import detour
from robot_kinematics.motion.following.follower import Follower
from robot_kinematics.motion.following.holding import hold_at_limits
from robot_kinematics.motion.following.runs import Run
from robot_kinematics.motion.following.shortcuts import with_shortcuts
from robot_kinematics.motion.options import Options
from robot_kinematics.motion.tool_paths.path import ToolPath

# A path that ends on a singularity is approached in ever shorter steps; this close is there.
ARRIVAL = 5e-7
_MOST_REPAIRS = 200


def run_from(arm: Arm, path: ToolPath, options: Options, q: Array) -> Run:
    """As far as the arm gets from q. A joint that starts past a limit may go no further past."""
    follower = Follower(arm, path, options, np.minimum(arm.lower, q), np.maximum(arm.upper, q))
    run = follower.follow(q)
    if follower.spare_freedoms == 0:
        run = with_shortcuts(follower, run)
    for _ in range(_MOST_REPAIRS):
        if run.arrived:
            break
        further = None
        if follower.spare_freedoms > 0 and reachable_beyond(arm, path, options, run):
            further = _use_spare_freedoms(follower, run)
        further = further or bridge(follower, run)
        if further is None:
            there = len(run.knots) > 1 and path.length - run.end < ARRIVAL
            return Run(run.until(path.length).knots, ARRIVED) if there else run
        run = further
    return run


def _use_spare_freedoms(follower: Follower, run: Run) -> Run | None:
    """A detour keeps moving, so it is preferred to holding joints."""
    around = detour(follower, run)
    if around and around.arrived:
        return around
    ways = [way for way in (around, hold_at_limits(follower, run)) if way]
    return max(ways, key=lambda way: way.end, default=None)


def reachable_beyond(arm: Arm, path: ToolPath, options: Options, run: Run) -> bool:
    """Whether any joint positions put the tool a little past where a run ended."""
    return (
        solve_pose(arm, path.pose_at(run.end + 10 * options.tolerance), run.q, options) is not None
    )


def solve_pose(arm: Arm, pose: Array, seed: Array, options: Options) -> Array | None:
    """An arm with too few joints need only come as close as it does along the path."""
    share = 0.4 if arm.dof < options.task.dimension else 1e-4
    found = arm.ik(
        pose,
        seed,
        task=options.task,
        position_tolerance=share * options.position_tolerance,
        orientation_tolerance=share * options.orientation_tolerance,
    )
    return found.q if found.success else None
