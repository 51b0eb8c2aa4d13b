"""The chain, its limits, its geometry and solver, its DH table, and warnings about the file.

examples:
  robot-kinematics info ur5e --degrees
  robot-kinematics info my_robot.urdf.xacro --xacro-arg arm:=left --tip left_flange --json
"""

from __future__ import annotations

from dataclasses import asdict
from typing import Any

import numpy as np

from robot_kinematics.analysis import task_dimension
from robot_kinematics.arm import Arm
from robot_kinematics.cli.link_table import link_table
from robot_kinematics.cli.options import Options, Parser, open_arm
from robot_kinematics.cli.report import Report, Table, facts
from robot_kinematics.cli.units import Units
from robot_kinematics.description import recover_table, review


def configure(parser: Parser) -> None:
    parser.add_robot()
    parser.add_argument(
        "--convention",
        choices=("classic", "modified", "sheth"),
        default="classic",
        help="of the table of link parameters",
    )
    parser.add_output()


def run(options: Options) -> Report:
    arm, units = open_arm(options)
    solver = arm.ik_solver()
    warnings = review(arm.robot, arm.joint_names)
    joints = _joints(arm, units)
    limits = Table(list(joints[0]), [list(joint.values()) for joint in joints], "Joints and limits")
    parameters = link_table(recover_table(arm, options.convention), units)
    freedoms = task_dimension(arm, "pose")
    summary = {
        "robot": arm.robot.name,
        "chain": f"{arm.base} to {arm.tip}",
        "joints": "".join("RP"[motion.slides] for motion in arm.chain.motions),
        "freedoms": f"{arm.dof} of the joints, {freedoms} of the tool",
        "geometry": solver.reason,
        "solver": solver.name,
        "finds": _coverage(solver.complete, solver.redundant),
        "postures": ", ".join(arm.robot.postures) or None,
    }
    notes = Table(
        (), [["-", warning] for warning in warnings], "Warnings" if warnings else "No warnings"
    )
    return Report(
        [facts(summary), limits, *parameters.blocks, notes],
        limits,
        {
            "robot": arm.robot.name,
            "base": arm.base,
            "tip": arm.tip,
            "angle_unit": units.angle,
            "dof": arm.dof,
            "task_dimension": freedoms,
            "joints": iter(joints),
            "solver": asdict(solver),
            "table": parameters.data,
            "postures": list(arm.robot.postures),
            "warnings": warnings,
        },
    )


def _joints(arm: Arm, units: Units) -> list[dict[str, Any]]:
    names = ("lower", "upper", "velocity", "acceleration", "jerk")
    limits = [arm.lower, arm.upper, arm.max_velocity, arm.max_acceleration, arm.max_jerk]
    rows = units.shown(np.array(limits)).T.tolist()
    return [
        {"joint": name, "type": arm.robot.joints[name].kind, "unit": unit}
        | dict(zip(names, row, strict=True))
        | {"effort": effort}
        for name, unit, row, effort in zip(
            arm.joint_names, units.names, rows, arm.max_effort.tolist(), strict=True
        )
    ]


def _coverage(complete: bool, redundant: bool) -> str:
    if redundant:
        return "a spread of the endless solutions; lock the extra joints to get them all"
    return "every solution" if complete else "what many numerical starts reach, perhaps not all"
