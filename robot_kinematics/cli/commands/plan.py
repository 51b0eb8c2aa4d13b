"""A timed move inside the arm's limits: in joint space, or along a line or a list of poses.

examples:
  robot-kinematics plan ur5e --to 45 -60 80 -110 -90 0 --degrees --picture move.png
  robot-kinematics plan ur5e --to-pose 0.4 0.2 0.3 pi 0 0 --line --speed 0.1 -o line.csv
  robot-kinematics plan my_arm.urdf --from ready --input waypoints.csv --blend 20mm --json
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from robot_kinematics import motion
from robot_kinematics._checks import positive
from robot_kinematics._typing import Array
from robot_kinematics.arm import Arm
from robot_kinematics.cli.options import Options, Parser, given, goal_task, open_arm, refuse_unused
from robot_kinematics.cli.output import plots
from robot_kinematics.cli.report import NoAnswer, Report, Table, facts
from robot_kinematics.cli.sheets.columns import read_poses
from robot_kinematics.cli.typed import quantity, typed_joints, typed_pose
from robot_kinematics.cli.units import Units
from robot_kinematics.errors import InputError
from robot_kinematics.tasks.task import TASK_NAMES

MAX_SAMPLES = 2_000_000
_PATH_OPTIONS = ["--speed", "--smooth"]
_PEAK_SAMPLES = 2001


def configure(parser: Parser) -> None:
    parser.add_robot()
    add = parser.add_argument
    add("--from", dest="start", nargs="+", metavar="Q", help="joint positions or a named posture")
    add("--to", nargs="+", metavar="Q", help="the goal as joint positions or a named posture")
    add("--to-pose", nargs="+", metavar="N", help="the goal as x y z, then rpy or a quaternion")
    add("--line", action="store_true", help="move the tool to --to-pose in a straight line")
    add("-i", "--input", metavar="FILE", help="a CSV of poses to join by lines; - is stdin")
    add("--blend", metavar="LENGTH", help="round the corners between those lines")
    add("--spline", action="store_true", help="join the poses by a spline instead")
    add("--task", choices=TASK_NAMES, metavar="TASK", help="which freedoms of the poses bind")
    add("--speed", type=float, metavar="M/S", help="the tool's speed along a path (0.25)")
    add("--speed-scale", type=float, metavar="SHARE", help="of the joints' limits, up to 1")
    add("--smooth", action="store_true", help="keep a path's acceleration continuous")
    add("--rate", type=float, default=100.0, metavar="HZ", help="of the CSV and JSON samples (100)")
    parser.add_output("the move against its limits")


def run(options: Options) -> Report:
    arm, units = open_arm(options)
    if sum(goal is not None for goal in (options.to, options.to_pose, options.input)) != 1:
        raise InputError("give exactly one goal: --to, --to-pose or --input")
    rate = positive(options.rate, "--rate")
    try:
        move = _plan(arm, _start(arm, options), options)
    except motion.PathError as refusal:
        raise NoAnswer(str(refusal)) from None
    return _report(arm, units, move, rate)


def _start(arm: Arm, options: Options) -> Array:
    if options.start:
        return typed_joints(arm, options.start, options.degrees, "--from")
    initial = arm.robot.initial_positions
    if not all(name in initial for name in arm.joint_names):
        raise InputError("give --from: the description has no initial joint positions")
    return np.array([initial[name] for name in arm.joint_names])


def _plan(arm: Arm, start: Array, options: Options) -> motion.Trajectory:
    from_file = min(arm.robot.velocity_scale, math.sqrt(arm.robot.acceleration_scale))
    pace: dict[str, Any] = {"speed_scale": from_file} | given(options, "speed", "speed_scale")
    if options.input is not None:
        rows = read_poses(options.input, options.degrees, options.task == "position")
        pace |= {"smooth": options.smooth, "task": goal_task(options, rows.oriented)}
        if options.spline:
            refuse_unused(options, ["--blend", "--line"], "with --spline")
            return motion.plan_spline(arm, start, rows.values, **pace)
        blend = quantity(options.blend or "0", "length", False, "--blend")
        return motion.plan_waypoints(arm, start, rows.values, blend=blend, **pace)
    refuse_unused(options, ["--blend", "--spline"], "without --input")
    if options.to:
        refuse_unused(options, [*_PATH_OPTIONS, "--line", "--task"], "on a move to joint positions")
        goal = typed_joints(arm, options.to, options.degrees, "--to")
        return motion.plan_joint(arm, start, goal, **pace)
    pose, oriented = typed_pose(options.to_pose, options.degrees, "--to-pose")
    task = goal_task(options, oriented)
    if options.line:
        return motion.plan_linear(arm, start, pose, smooth=options.smooth, task=task, **pace)
    refuse_unused(options, _PATH_OPTIONS, "on a joint move; add --line, or use --speed-scale")
    found = arm.ik(pose, start, task=task)
    if not found.success:
        raise NoAnswer(found.reason)
    return motion.plan_joint(arm, start, found.q, **pace)


def _report(arm: Arm, units: Units, move: motion.Trajectory, rate: float) -> Report:
    slowdowns = getattr(move, "slowdowns", ())
    blocks = [facts({"duration (s)": round(move.duration, 3)}), _joints(arm, units, move)]
    if slowdowns:
        rows = [(s.start, s.end, s.speed, s.cause, s.joint) for s in slowdowns]
        header = ["from (s)", "to (s)", "speed (m/s)", "cause", "joint"]
        blocks.append(Table(header, rows, "Where the tool is slower than asked"))
    if move.duration * rate > MAX_SAMPLES:
        raise InputError(
            f"{move.duration:.4g} s at {rate:g} Hz is over the limit of {MAX_SAMPLES:,} samples"
        )

    def samples() -> Iterator[tuple[Any, ...]]:
        times = np.append(np.arange(math.ceil(move.duration * rate - 1e-6)) / rate, move.duration)
        for some in np.array_split(times, 1 + len(times) // 1000):
            states = (units.shown(values).tolist() for values in move.sample(some))
            yield from zip(some.tolist(), *states, strict=True)

    columns = ["time", *units.joint_header()]
    columns += units.joint_header("_velocity", "/s") + units.joint_header("_acceleration", "/s^2")
    return Report(
        blocks,
        Table(columns, ([time, *q, *qd, *qdd] for time, q, qd, qdd in samples())),
        {
            "angle_unit": units.angle,
            "joints": arm.joint_names,
            "duration": move.duration,
            "slowdowns": [slowdown._asdict() for slowdown in slowdowns],
            "samples": (dict(zip(("time", "q", "qd", "qdd"), s, strict=True)) for s in samples()),
        },
        lambda: plots().plot_trajectory(arm, move),
    )


def _joints(arm: Arm, units: Units, move: motion.Trajectory) -> Table:
    times = np.union1d(np.linspace(0, move.duration, _PEAK_SAMPLES), move.knots()[0])
    _, speed, acceleration = (np.abs(values).max(axis=0) for values in move.sample(times))
    return Table(
        ["joint", "unit", "start", "end", "top speed", "of limit (%)", "acceleration (%)"],
        zip(
            arm.joint_names,
            units.names,
            units.shown(move.start),
            units.shown(move.end),
            units.shown(speed),
            (100 * speed / arm.max_velocity).round().astype(int).tolist(),
            (100 * acceleration / arm.max_acceleration).round().astype(int).tolist(),
            strict=True,
        ),
    )
