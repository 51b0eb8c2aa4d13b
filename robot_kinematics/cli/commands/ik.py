"""Every joint solution for a pose, nearest the seed first.

examples:
  robot-kinematics ik ur5e 0.4 0.1 0.3 180 0 0 --degrees --picture solutions.png
  robot-kinematics ik panda 0.4 0 0.5 1 0 0 0 --lock panda_joint3=0
  robot-kinematics ik my_arm.urdf --input poses.csv --nearest --output joints.csv
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice
from typing import Any

import numpy as np

from robot_kinematics._typing import Array
from robot_kinematics.arm import Arm
from robot_kinematics.cli.notices import warn
from robot_kinematics.cli.options import (
    Options,
    Parser,
    assignments,
    given,
    goal_task,
    open_arm,
    refuse_unused,
)
from robot_kinematics.cli.output import plots, progress_bar
from robot_kinematics.cli.report import Report, Table
from robot_kinematics.cli.sheets.columns import Rows, read_poses
from robot_kinematics.cli.typed import joint_kinds, quantity, typed_joints, typed_pose
from robot_kinematics.cli.units import Units
from robot_kinematics.description.messages import quote, suggest
from robot_kinematics.errors import InputError
from robot_kinematics.tasks.task import TASK_NAMES

MAX_SOLUTIONS = 1_000_000
_LABELLED_AT_ONCE = 100
_FILTERS = ("locked", "elbow_angle", "posture")


@dataclass(frozen=True)
class _Answer:
    name: str | int
    solutions: Array
    reason: str | None


def configure(parser: Parser) -> None:
    parser.add_robot("x y z, then roll pitch yaw, or qx qy qz qw, or nothing to leave it free")
    add = parser.add_argument
    add("-i", "--input", metavar="FILE", help="a CSV of poses; - is stdin")
    add("--seed", nargs="+", metavar="Q", help="joint positions or a named posture to stay near")
    add("--nearest", action="store_true", help="one solution a pose, each near the one before")
    add("--order", choices=("nearest", "margin", "manipulability"), help="of the solutions")
    add("--task", choices=TASK_NAMES, metavar="TASK", help="which freedoms of the pose bind")
    add("--posture", help="only solutions with these shoulder, elbow and wrist labels")
    add("--lock", action="append", metavar="JOINT=Q", help="hold a joint; may be repeated")
    add("--elbow-angle", metavar="ANGLE", help="the elbow's swivel, on a seven-joint arm")
    add("--all-turns", action="store_true", help="list every turn that the limits allow")
    add("--no-limits", action="store_true", help="ignore the joint limits")
    parser.add_output("the arm in each solution")


def run(options: Options) -> Report:
    arm, units = open_arm(options)
    goals = _goals(options)
    request = _request(arm, options, goal_task(options, goals.oriented))
    seed = typed_joints(arm, options.seed, options.degrees, "--seed") if options.seed else None
    answers, total = [], 0
    with progress_bar("solving") as progress:
        for name, pose in zip(goals.names, goals.values, strict=True):
            solutions = arm.ik_all(pose, seed, **request)
            if options.nearest and len(solutions):
                solutions, seed = solutions[:1], solutions[0]
            reason = None if len(solutions) else _why_none(arm, pose, seed, request)
            answers.append(_Answer(name, solutions, reason))
            total += len(solutions)
            if total > MAX_SOLUTIONS:
                raise InputError(
                    f"more than the limit of {MAX_SOLUTIONS:,} solutions; try --nearest"
                )
            progress(len(answers) / len(goals.names))
    solver = arm.ik_solver(request["task"], request.get("locked"))
    redundant = solver.redundant and "elbow_angle" not in request
    if not options.nearest and redundant:
        warn("the arm is redundant for this goal, so these are a few of endless solutions")
    elif not options.nearest and not solver.complete and not solver.redundant:
        warn("no complete method fits this arm, so the list may lack solutions")
    return _report(arm, units, answers, options.input is not None)


def _goals(options: Options) -> Rows:
    if options.input is None:
        pose, oriented = typed_pose(options.numbers, options.degrees, "the pose")
        return Rows(pose[None], [1], oriented)
    if options.numbers:
        raise InputError("give a pose or --input, not both")
    refuse_unused(options, ["--picture"], "with --input")
    return read_poses(options.input, options.degrees, options.task == "position")


def _request(arm: Arm, options: Options, task: str) -> dict[str, Any]:
    request = given(options, "order", "posture")
    request |= {"task": task, "limits": not options.no_limits, "all_turns": options.all_turns}
    if options.elbow_angle is not None:
        angle = quantity(options.elbow_angle, "angle", options.degrees, "--elbow-angle")
        request["elbow_angle"] = angle
    kinds = dict(zip(arm.joint_names, joint_kinds(arm), strict=True))
    for name, word in assignments(options.lock, "--lock").items():
        if name not in kinds:
            raise InputError(f"--lock: no joint is named {quote(name)}{suggest(name, kinds)}")
        request.setdefault("locked", {})[name] = quantity(word, kinds[name], options.degrees, name)
    return request


def _why_none(arm: Arm, pose: Array, seed: Array | None, request: dict[str, Any]) -> str:
    found = arm.ik(pose, seed, task=request["task"])
    if not found.success:
        return found.reason
    if any(name in request for name in _FILTERS):
        return "the pose is reached, but not with that posture, lock or elbow angle"
    return "the pose is reached only to within the numerical tolerance"


def _report(arm: Arm, units: Units, answers: list[_Answer], from_file: bool) -> Report:
    failed = [answer for answer in answers if answer.reason]
    failure = failed[0].reason if failed else None
    if failed and from_file:
        failure = (
            f"no solution for {len(failed):,} of {len(answers):,} poses; "
            f"pose {failed[0].name}: {failure}"
        )
    columns = ["pose", "solution", *units.joint_header(), "posture", "failure"]
    kept = slice(None) if from_file else slice(1, -1)
    table = Table(columns[kept], (row[kept] for row in _rows(arm, units, answers, from_file)))
    items = (_item(units, *pair) for pair in _with_postures(arm, answers))
    data: dict[str, Any] = {"angle_unit": units.angle, "joints": arm.joint_names}
    data |= {"poses": items} if from_file else next(items)
    if failed and not from_file:
        return Report([], table, data, failure=failure)
    first = answers[0].solutions
    header = ["pose", "#", *arm.joint_names, "posture", "failure" * bool(failed)][kept]
    readable = Table(
        header, table.rows, f"Joint positions ({', '.join(dict.fromkeys(units.names))})"
    )
    return Report([readable], table, data, lambda: plots().plot_solutions(arm, first), failure)


def _with_postures(arm: Arm, answers: list[_Answer]) -> Iterator[tuple[_Answer, list[str]]]:
    """Each answer with its solutions' labels, which are far quicker to find many at a time."""
    for first in range(0, len(answers), _LABELLED_AT_ONCE):
        some = answers[first : first + _LABELLED_AT_ONCE]
        labels = iter(arm.posture(np.concatenate([answer.solutions for answer in some])))
        for answer in some:
            yield answer, list(islice(labels, len(answer.solutions)))


def _rows(arm: Arm, units: Units, answers: list[_Answer], gaps: bool) -> Iterator[list[Any]]:
    for answer, postures in _with_postures(arm, answers):
        rows = zip(units.shown(answer.solutions).tolist(), postures, strict=True)
        for number, (q, posture) in enumerate(rows, 1):
            yield [answer.name, number, *q, posture, None]
        if answer.reason and gaps:
            yield [answer.name, *[None] * (arm.dof + 2), answer.reason]


def _item(units: Units, answer: _Answer, postures: list[str]) -> dict[str, Any]:
    return {
        "name": answer.name,
        "solutions": units.shown(answer.solutions),
        "postures": postures,
        "failure": answer.reason,
    }
