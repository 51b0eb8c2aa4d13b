"""The tool's pose at given joint positions.

examples:
  robot-kinematics fk ur5e 0 -90 90 -90 -90 0 --degrees
  robot-kinematics fk my_arm.urdf --input joints.csv --output poses.csv
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from robot_kinematics._typing import Array
from robot_kinematics.arm import Arm
from robot_kinematics.cli.notices import warn_outside_limits
from robot_kinematics.cli.options import Options, Parser, open_arm, refuse_unused
from robot_kinematics.cli.report import Report, Table, facts
from robot_kinematics.cli.sheets.columns import POSITION, QUATERNION, RPY, read_joints
from robot_kinematics.cli.typed import typed_joints
from robot_kinematics.cli.units import Units
from robot_kinematics.errors import InputError
from robot_kinematics.spatial.transforms import quaternion_from_matrix, rpy_from_matrix


def configure(parser: Parser) -> None:
    parser.add_robot("the joint positions, base to tip, or a named posture")
    parser.add_argument(
        "-i", "--input", metavar="FILE", help="a CSV of joint positions; - is stdin"
    )
    parser.add_argument("--links", action="store_true", help="every link's pose, not the tool's")
    parser.add_argument("--rpy", action="store_true", help="columns of roll, pitch and yaw")
    parser.add_output()


def run(options: Options) -> Report:
    arm, units = open_arm(options)
    if options.input is not None:
        if options.numbers:
            raise InputError("give joint positions or --input, not both")
        refuse_unused(options, ["--links"], "with --input")
        rows = read_joints(options.input, arm, options.degrees)
        warn_outside_limits(arm, rows.values)
        return _many("pose", rows.names, arm.fk(rows.values), units, options.rpy)
    q = typed_joints(arm, options.numbers, options.degrees, "fk")
    warn_outside_limits(arm, q)
    if options.links:
        poses = arm.link_poses(q)
        return _many("link", list(poses), np.array(list(poses.values())), units, options.rpy)
    return _one(arm, arm.fk(q), units, options.rpy)


def _one(arm: Arm, pose: Array, units: Units, rpy: bool) -> Report:
    data = _forms(pose, units)
    summary = {
        "position (m)": data["position"],
        "quaternion (x y z w)": data["quaternion"],
        f"roll pitch yaw ({units.angle})": data["rpy"],
    }
    return Report(
        [facts(summary, _title(arm)), Table((), pose.tolist(), "Matrix")],
        Table(_header(units, rpy), [_cells(pose, units, rpy)]),
        {"base": arm.base, "tip": arm.tip, "angle_unit": units.angle, **data},
    )


def _title(arm: Arm) -> str:
    has_tool, offset = (
        (pose != np.eye(4)).any() for pose in (arm.chain.tool, arm.chain.base_offset)
    )
    frame = f"the frame that {arm.base} is offset in" if offset else arm.base
    return f"The tool on {arm.tip}, in {frame}" if has_tool else f"{arm.tip} in {frame}"


def _many(kind: str, names: Sequence[str | int], poses: Array, units: Units, rpy: bool) -> Report:
    def named() -> Iterator[tuple[str | int, Array]]:
        return zip(names, poses, strict=True)

    rows = ([name, *_cells(pose, units, rpy)] for name, pose in named())
    table = Table([kind, *_header(units, rpy)], rows)
    items = ({"name": name, **_forms(pose, units)} for name, pose in named())
    return Report([table], table, {"angle_unit": units.angle, f"{kind}s": items})


def _forms(pose: Array, units: Units) -> dict[str, Any]:
    return {
        "position": pose[:3, 3],
        "quaternion": quaternion_from_matrix(pose),
        "rpy": rpy_from_matrix(pose) * units.per_radian,
        "matrix": pose,
    }


def _header(units: Units, rpy: bool) -> list[str]:
    return [*POSITION, *(units.angle_header(*RPY) if rpy else QUATERNION)]


def _cells(pose: Array, units: Units, rpy: bool) -> list[float]:
    turn = rpy_from_matrix(pose) * units.per_radian if rpy else quaternion_from_matrix(pose)
    return pose[:3, 3].tolist() + turn.tolist()
