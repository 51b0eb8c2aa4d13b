"""A description to URDF or a table of link parameters; a rotation to its other forms.

A rotation's form is rpy, quaternion (x y z w), matrix (by rows), rotation_vector, angle_axis
(the angle first), rodrigues, bryant, or Euler axes such as rzyz.

examples:
  robot-kinematics convert ur5e --to dh --degrees --output ur5e.yaml
  robot-kinematics convert ur5e.yaml --to urdf
  robot-kinematics convert rpy 180 0 -90 --degrees
"""

from __future__ import annotations

import math
from dataclasses import replace
from pathlib import Path

import numpy as np

from robot_kinematics._checks import chosen
from robot_kinematics._typing import Array
from robot_kinematics.cli.link_table import link_table
from robot_kinematics.cli.options import Options, Parser, assignments, open_arm, refuse_unused
from robot_kinematics.cli.report import Report, Table, facts
from robot_kinematics.cli.typed import quantity, split_numbers
from robot_kinematics.description import load_robot, recover_table, to_urdf
from robot_kinematics.errors import InputError
from robot_kinematics.spatial import convert_rotation
from robot_kinematics.spatial.rotations import form_of

_TARGETS = {"urdf": "urdf", "dh": "classic", "modified-dh": "modified", "sheth": "sheth"}
_TARGET_OF_SUFFIX = {".urdf": "urdf", ".yaml": "dh", ".yml": "dh"}
_CHAIN_OPTIONS = ["--base", "--tip", "--tool", "--base-offset", "--group", "--srdf"]
# Which of a form's numbers are angles. Every form that is not listed has three angles.
_ANGLES = {
    "quaternion": [False] * 4,
    "matrix": [False] * 9,
    "angle_axis": [True, False, False, False],
    "rodrigues": [False] * 3,
}
_SHOWN = (
    "rpy",
    "quaternion",
    "angle_axis",
    "rotation_vector",
    "rzyz",
    "bryant",
    "rodrigues",
    "matrix",
)


def configure(parser: Parser) -> None:
    parser.add_robot("a rotation's numbers, after its form's name in place of a robot")
    parser.add_argument("--to", metavar="FORM", help=f"{', '.join(_TARGETS)}, or a rotation's form")
    parser.add_output()


def run(options: Options) -> Report:
    return _rotation(options) if options.numbers else _description(options)


def _description(options: Options) -> Report:
    target = options.to or _TARGET_OF_SUFFIX.get(Path(options.output or "").suffix.lower())
    if target is None:
        raise InputError(f"give --to with one of {', '.join(_TARGETS)}")
    convention = chosen(target, "form", _TARGETS)
    if convention != "urdf":
        arm, units = open_arm(options)
        table = recover_table(arm, convention)
        return replace(link_table(table, units), blocks=[table.to_yaml(options.degrees)])
    refuse_unused(options, [*_CHAIN_OPTIONS, "--degrees"], "on a URDF, which is the whole robot")
    if options.format == "csv":
        raise InputError("a URDF has no CSV form")
    arguments = assignments(options.xacro_arg, "--xacro-arg")
    robot = load_robot(options.robot, xacro_args=arguments, limits=options.limits)
    # The loaded text keeps what the model does not hold, such as collision shapes.
    urdf = to_urdf(robot) if options.limits else robot.urdf
    return Report([urdf], Table(["urdf"], [[urdf]]), {"urdf": urdf})


def _rotation(options: Options) -> Report:
    refuse_unused(options, [*_CHAIN_OPTIONS, "--limits", "--xacro-arg"], "on a rotation")
    matrix = _typed_rotation(options.robot, options.numbers, options.degrees)
    forms = {}
    for form in [options.to] if options.to else _SHOWN:
        try:
            values = convert_rotation(matrix, "matrix", form).ravel()
        except InputError:
            if options.to:
                raise
            continue  # A half turn has no Rodrigues parameters.
        forms[form] = np.where(_angles(form) & options.degrees, values * 180 / math.pi, values)
    width = max(map(len, forms.values()))
    header = ["form", *(f"value_{number}" for number in range(1, width + 1))]
    rows = [[form, *values, *[None] * (width - len(values))] for form, values in forms.items()]
    unit = "deg" if options.degrees else "rad"
    return Report([facts(forms)], Table(header, rows), {"angle_unit": unit, **forms})


def _typed_rotation(form: str, words: list[str], degrees: bool) -> Array:
    form_of(form)
    numbers, angles = split_numbers(words, form), _angles(form)
    if len(numbers) != len(angles):
        raise InputError(f"{form} needs {len(angles)} numbers; got {len(numbers)}")
    values = [
        quantity(word, "angle" if angle else "number", degrees, form)
        for word, angle in zip(numbers, angles, strict=True)
    ]
    return convert_rotation(np.reshape(values, (3, 3) if form == "matrix" else -1), form, "matrix")


def _angles(form: str) -> np.ndarray:
    return np.array(_ANGLES.get(form, [True] * 3))
