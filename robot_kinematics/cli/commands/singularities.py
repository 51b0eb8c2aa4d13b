"""Singularities: over two joints (the default), at given joint positions, or along a path.

examples:
  robot-kinematics singularities rx90 --no-limits --picture aspects.png
  robot-kinematics singularities ur5e 0 -90 90 -90 2 0 --degrees
  robot-kinematics singularities ur5e --path move.csv
  robot-kinematics singularities my_arm.urdf --cuspidal
"""

from __future__ import annotations

from dataclasses import asdict

import numpy as np

from robot_kinematics import analysis
from robot_kinematics.arm import Arm
from robot_kinematics.cli.findings import describe_rank
from robot_kinematics.cli.notices import warn_outside_limits
from robot_kinematics.cli.options import Options, Parser, given, open_arm, refuse_unused
from robot_kinematics.cli.output import plots, progress_bar
from robot_kinematics.cli.report import Report, Table, facts
from robot_kinematics.cli.sheets.columns import read_joints
from robot_kinematics.cli.typed import typed_joints
from robot_kinematics.cli.units import Units
from robot_kinematics.errors import InputError

_MAP_OPTIONS = ["--joints", "--hold", "--resolution"]
_ATTEMPTS = 500


def configure(parser: Parser) -> None:
    parser.add_robot("joint positions to examine, instead of a map")
    add = parser.add_argument
    add("--joints", nargs=2, metavar="JOINT", help="the two to map, by name or number (2 and 3)")
    add("--hold", nargs="+", metavar="Q", help="where the map holds the other joints")
    add("--resolution", type=int, metavar="N", help="grid points along each joint (200)")
    add("--path", metavar="FILE", help="check that a CSV of joint positions stays in one aspect")
    add("--cuspidal", action="store_true", help="search for two solutions in one aspect")
    add("--attempts", type=int, metavar="N", help=f"poses that the search tries ({_ATTEMPTS})")
    add("--no-limits", action="store_true", help="let every revolute joint turn freely")
    parser.add_analysis_task()
    parser.add_output("the map, the ellipsoids at the positions, or the two solutions")


def run(options: Options) -> Report:
    arm, units = open_arm(options)
    if bool(options.numbers) + (options.path is not None) + options.cuspidal > 1:
        raise InputError("give only one of joint positions, --path and --cuspidal")
    if options.cuspidal:
        refuse_unused(options, [*_MAP_OPTIONS, "--task"], "with --cuspidal")
        return _cuspidality(arm, units, options)
    refuse_unused(options, ["--attempts"], "without --cuspidal")
    if options.path is not None:
        refuse_unused(options, [*_MAP_OPTIONS, "--no-limits", "--picture"], "with --path")
        return _path(arm, units, options)
    if options.numbers:
        refuse_unused(options, [*_MAP_OPTIONS, "--no-limits"], "with joint positions; see --hold")
        return _configuration(arm, units, options)
    return _map(arm, units, options)


def _configuration(arm: Arm, units: Units, options: Options) -> Report:
    q = typed_joints(arm, options.numbers, options.degrees, "singularities")
    warn_outside_limits(arm, q)
    blocks, data = describe_rank(analysis.analyze_jacobian(arm, q, options.task), units)
    columns = ["rank", "manipulability", "condition_number", "singularity", "singularity_distance"]
    sheet = Table(columns, [[data[column] for column in columns]])
    return Report(blocks, sheet, data, lambda: plots().plot_ellipsoids(arm, q))


def _map(arm: Arm, units: Units, options: Options) -> Report:
    found = analysis.map_aspects(
        arm,
        options.joints and [_joint(arm, word) for word in options.joints],
        options.hold and typed_joints(arm, options.hold, options.degrees, "--hold"),
        limits=not options.no_limits,
        **given(options, "resolution", "task"),
    )
    names = [arm.joint_names[joint] for joint in found.joints]
    branches = {name: units.shown(q) for name, q in found.branches.items()}
    shares = np.bincount(found.aspects.ravel())[1:] / found.aspects.size
    held = units.shown(found.q).tolist()
    summary = {
        "joints": names,
        f"held at ({units.angle})": ["*" if j in found.joints else q for j, q in enumerate(held)],
        "branches": ", ".join(branches) or "none",
        "aspects": found.count,
        "share of each (%)": (100 * shares).round(1),
    }
    points = ([name, *q] for name, rows in branches.items() for q in rows.tolist())
    return Report(
        [facts(summary)],
        Table(["singularity", *units.joint_header()], points),
        {
            "angle_unit": units.angle,
            "joints": names,
            "held": held,
            "aspects": found.count,
            "shares": shares,
            "branches": branches,
        },
        lambda: plots().plot_aspects(arm, found),
    )


def _joint(arm: Arm, word: str) -> int | str:
    if word in arm.joint_names or not word.isdecimal():
        return word
    if not 1 <= float(word) <= arm.dof:
        raise InputError(f"--joints counts from 1 to {arm.dof}, so there is no joint {word}")
    return int(word) - 1


def _path(arm: Arm, units: Units, options: Options) -> Report:
    path = read_joints(options.path, arm, options.degrees).values
    warn_outside_limits(arm, path)
    check = analysis.check_aspect(arm, path, options.task)
    q = units.shown(check.q)
    row = min(int(check.fraction * (len(path) - 1)) + 1, len(path))
    summary = {
        "stays in one aspect": check.stays,
        "singularity": check.singularity,
        "weakest point" if check.stays else "met": f"at or after waypoint {row} of {len(path)}",
        f"joints there ({units.angle})": q,
        "margin there": check.margin,
    }
    return Report(
        [facts(summary)],
        Table(
            ["stays", "singularity", "fraction", "margin", *units.joint_header()],
            [[check.stays, check.singularity, check.fraction, check.margin, *q]],
        ),
        asdict(check) | {"q": q, "angle_unit": units.angle},
        failure=None if check.stays else f"the path meets the {check.singularity} singularity",
    )


def _cuspidality(arm: Arm, units: Units, options: Options) -> Report:
    attempts = _ATTEMPTS if options.attempts is None else options.attempts
    limits = not options.no_limits
    with progress_bar("searching") as progress:
        witness = analysis.find_cuspidal_witness(
            arm, attempts=attempts, limits=limits, progress=progress
        )
    header = ["end", *units.joint_header()]
    if witness is None:
        where = "inside the joint limits" if limits else "with no joint limits"
        text = f"None found: in {attempts:,} poses {where}, no two solutions shared an aspect."
        return Report([text], Table(header, []), {"witness": None, "attempts": attempts})
    start, end = units.shown(witness.start), units.shown(witness.end)
    table = Table(
        header,
        [["from", *start], ["to", *end]],
        f"Cuspidal: both give one {witness.task}, and the line between them meets no singularity",
    )
    return Report(
        [table, facts({"position (m)": witness.pose[:3, 3], "least margin": witness.margin})],
        table,
        {"witness": asdict(witness) | {"start": start, "end": end}, "angle_unit": units.angle},
        lambda: plots().plot_solutions(arm, [witness.start, witness.end]),
    )
