"""Joint moves against Ruckig, path timing against toppra, and growth with the waypoints."""

from __future__ import annotations

import math
from functools import partial

import numpy as np

import robot_kinematics as rk
from benchmarks.harness import (
    Report,
    initial_posture,
    interleaved,
    peak_megabytes,
    per_call,
    random_configurations,
)
from robot_kinematics._typing import Array
from robot_kinematics.motion._quintic import Quintics
from robot_kinematics.motion._spline import spline_derivatives
from robot_kinematics.motion.options import read_options
from robot_kinematics.motion.timing._grid import Grid
from robot_kinematics.motion.timing.quickest import FEWEST_INTERVALS, time_path

ARMS = ("ur5e", "panda")


def run(report: Report) -> None:
    report.heading("Motion")
    for name in ARMS:
        arm = rk.load_arm(name)
        _joint_moves(report, name, arm)
        _timing(report, name, arm)
        _line(report, name, arm)
    _growth(report, rk.load_arm("ur5e"))


def _joint_moves(report: Report, name: str, arm: rk.Arm) -> None:
    import ruckig

    request, reference = ruckig.InputParameter(arm.dof), ruckig.Trajectory(arm.dof)
    request.max_velocity, request.max_acceleration = arm.max_velocity, arm.max_acceleration
    request.max_jerk = arm.max_jerk
    generator = ruckig.Ruckig(arm.dof)

    def theirs(ends: Array) -> float:
        request.current_position, request.target_position = ends
        generator.calculate(request, reference)
        return reference.duration

    def ours(ends: Array) -> float:
        return rk.plan_joint(arm, *ends).duration

    moves = random_configurations(arm, 200).reshape(100, 2, arm.dof)
    longest = max(ours(ends) / theirs(ends) for ends in moves)
    report.figure(f"{name}: joint move's duration, worst", longest, "of Ruckig's", 1.02)
    times = per_call({"ours": ours, "theirs": theirs}, moves)
    report.ratio(f"{name}: planning a joint move", times["ours"], "Ruckig", times["theirs"])


def _timing(report: Report, name: str, arm: rk.Arm) -> None:
    """The same natural spline for both, under the joints' limits alone."""
    import toppra
    from toppra.algorithm import TOPPRA
    from toppra.constraint import JointAccelerationConstraint, JointVelocityConstraint

    options, breaks = read_options(math.inf, {}), np.linspace(0.0, 1.0, 5)
    limits = [
        JointVelocityConstraint(np.column_stack([-arm.max_velocity, arm.max_velocity])),
        JointAccelerationConstraint(np.column_stack([-arm.max_acceleration, arm.max_acceleration])),
    ]
    offsets = np.random.default_rng(0).uniform(-0.4, 0.4, (10, len(breaks), arm.dof))
    paths = [
        (
            Quintics(breaks, points, *spline_derivatives(breaks, points)),
            toppra.SplineInterpolator(breaks, points, bc_type="natural"),
        )
        for points in initial_posture(arm) + offsets
    ]

    def ours(path: tuple) -> float:
        return float(time_path(arm, path[0], options).breaks[-1])

    def theirs(path: tuple, points: int = 200) -> float:
        grid = np.linspace(0.0, 1.0, points)
        timing = TOPPRA(limits, path[1], grid, "seidel", parametrizer="ParametrizeConstAccel")
        return timing.compute_trajectory().duration

    times = per_call({"ours": ours, "theirs": theirs}, paths)
    grids = [
        Grid(path[0], arm.max_velocity, arm.max_acceleration, math.inf, FEWEST_INTERVALS)
        for path in paths
    ]
    note = f"on {np.mean([grid.count for grid in grids]):.0f} intervals against 199"
    report.ratio(f"{name}: timing a path", times["ours"], "toppra", times["theirs"], 0.1, note)
    longest = max(ours(path) / theirs(path, 2000) for path in paths)
    report.figure(f"{name}: timed path's duration, worst", longest, "of toppra's on 2,000", 1.05)


def _line(report: Report, name: str, arm: rk.Arm) -> None:
    home = initial_posture(arm)
    ends = np.array([arm.fk(home)] * 2)
    ends[:, 1, 3] += (-0.25, 0.25)
    line = partial(rk.plan_linear, arm, arm.ik(ends[0], home).q, ends[1])
    times = interleaved({"sharp": line, "smooth": partial(line, smooth=True)}, rounds=50)
    report.figure(f"{name}: a 0.5 m line, request to trajectory", 1e3 * times["sharp"], "ms", 2)
    report.figure(f"{name}: the same, smooth", 1e3 * times["smooth"], "ms")


def _growth(report: Report, arm: rk.Arm) -> None:
    """Laps of one wavy loop, with a waypoint every 6 mm."""
    home = initial_posture(arm)

    def laps(count: int) -> Array:
        angle = np.arange(1, count + 1) * (2 * math.pi / 100)
        loop = np.column_stack([np.cos(angle) - 1, np.sin(angle), 0.1 * np.sin(3 * angle)])
        return arm.fk(home)[:3, 3] + 0.1 * loop

    planners = {"blended": partial(rk.plan_waypoints, blend=0.002), "spline": rk.plan_spline}
    for kind, planner in planners.items():
        jobs = {str(count): partial(planner, arm, home, laps(count)) for count in (1_000, 10_000)}
        few, many = interleaved(jobs, rounds=3).values()
        note = f"{1e3 * few:.0f} ms to {1e3 * many:.0f} ms"
        report.figure(f"{kind}: time, 10,000 waypoints over 1,000", many / few, "times", 15, note)
        few, many = map(peak_megabytes, jobs.values())
        note = f"{few:.1f} MB to {many:.1f} MB"
        report.figure(f"{kind}: memory, the same", many / few, "times", 12, note)
