"""Joint positions and poses as they are typed on a command line."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence

import numpy as np

from robot_kinematics._typing import Array
from robot_kinematics.arm import Arm
from robot_kinematics.cli.notices import warn_of_many_turns
from robot_kinematics.description.messages import located, quote
from robot_kinematics.description.text.numbers import ANGLE_UNITS, LENGTH_UNITS, parse_quantity
from robot_kinematics.errors import InputError
from robot_kinematics.spatial.transforms import pose

# Each kind of number, with the units that may be written after it.
UNITS = {"length": LENGTH_UNITS, "angle": ANGLE_UNITS, "number": {}}
# A pose by its count of numbers: a position, then nothing, roll, pitch and yaw, or a quaternion.
POSE_KINDS = {
    3: ["length"] * 3,
    6: ["length"] * 3 + ["angle"] * 3,
    7: ["length"] * 3 + ["number"] * 4,
}
# Wide enough for two typed digits; four angles or a misplaced column fall outside.
_QUATERNION_SLACK = 0.02


def split_numbers(words: Sequence[str], name: str) -> list[str]:
    """The numbers in words such as `1 2`, `1,2` or `[1, 2]`."""
    text = " ".join(words).strip()
    if text.startswith("(") and text.endswith(")") and "," in text:
        text = text[1:-1]
    text = text.strip("[] ")
    if re.search(r"[0-9],[0-9]", text) and re.search(r"[^,\s]\s+[^,\s]|;", text):
        raise InputError(f"{name}: write decimal points, not commas, in {quote(text)}")
    return [word for word in re.split(r"[\s,;]+", text) if word]


def quantity(word: str, kind: str, degrees: bool, name: str) -> float:
    """An SI value from a word such as `0.4`, `400mm`, `-pi/2` or `90deg`."""
    with located(name):
        return parse_quantity(word, UNITS[kind], bare_unit(kind, degrees))


def bare_unit(kind: str, degrees: bool) -> float:
    """What a number with no unit is multiplied by."""
    return math.pi / 180 if degrees and kind == "angle" else 1.0


def joint_kinds(arm: Arm) -> list[str]:
    return ["length" if slides else "angle" for slides in arm.chain.prismatic]


def typed_joints(arm: Arm, words: Sequence[str], degrees: bool, name: str) -> Array:
    """One position for each joint, or the name of a posture in the SRDF."""
    if len(words) == 1 and words[0] in arm.robot.postures:
        return arm.robot.posture(words[0], arm.joint_names)
    numbers = split_numbers(words, name)
    if len(numbers) != arm.dof:
        postures = f", or a posture: {', '.join(arm.robot.postures)}" * bool(arm.robot.postures)
        raise InputError(
            f"{name} needs {arm.dof} joint positions ({', '.join(arm.joint_names)}){postures}; "
            f"got {len(numbers)}"
        )
    return np.array(
        [
            quantity(word, kind, degrees, joint)
            for word, kind, joint in zip(numbers, joint_kinds(arm), arm.joint_names, strict=True)
        ]
    )


def typed_pose(words: Sequence[str], degrees: bool, name: str) -> tuple[Array, bool]:
    """A pose, and whether its orientation was given."""
    numbers = split_numbers(words, name)
    if len(numbers) not in POSE_KINDS:
        raise InputError(
            f"{name} needs x y z, alone or followed by roll pitch yaw or by qx qy qz qw; "
            f"got {len(numbers)} numbers"
        )
    kinds = POSE_KINDS[len(numbers)]
    values = [quantity(w, kind, degrees, name) for w, kind in zip(numbers, kinds, strict=True)]
    if len(values) == 6:
        warn_of_many_turns(values[3:])
    return pose_of(values, name), len(values) > 3


def typed_orientation(words: Sequence[str], degrees: bool) -> Array:
    """A pose at the origin, from roll, pitch and yaw or from a quaternion."""
    numbers = split_numbers(words, "--orientation")
    if len(numbers) not in (3, 4):
        raise InputError(f"--orientation needs roll pitch yaw or qx qy qz qw; got {len(numbers)}")
    return typed_pose(["0", "0", "0", *numbers], degrees, "--orientation")[0]


def pose_of(values: Sequence[float], name: str) -> Array:
    """The pose of three, six or seven SI values."""
    if len(values) == 7:
        length = math.hypot(*values[3:])
        if abs(length - 1) > _QUATERNION_SLACK:
            raise InputError(f"{name}: the quaternion's length is {length:.4g}, not 1")
        return pose(values[:3], values[3:])
    return pose(values[:3], rpy=values[3:] if len(values) == 6 else None)
