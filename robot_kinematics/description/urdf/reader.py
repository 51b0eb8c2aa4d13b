"""URDF text to a Robot."""

from __future__ import annotations

import math
from dataclasses import replace
from typing import cast, get_args

import numpy as np

from robot_kinematics._typing import Array
from robot_kinematics.description.assembly import assemble, check_joint_count
from robot_kinematics.description.defaults import complete_limits
from robot_kinematics.description.messages import closest, located, quote, suggest
from robot_kinematics.description.robot import Joint, JointKind, JointLimits, Mimic, Robot
from robot_kinematics.description.text.numbers import parse_number
from robot_kinematics.description.text.xml_tree import Element, parse_xml, refuse_xacro, tidy_xml
from robot_kinematics.description.urdf.links import read_colors, read_link, read_origin
from robot_kinematics.errors import DescriptionError

_JOINT_KINDS = get_args(JointKind)
_JOINT_PARTS = {
    "origin": {"xyz", "rpy", "quat_xyzw"},
    "axis": {"xyz"},
    "limit": {"lower", "upper", "velocity", "effort", "acceleration", "deceleration", "jerk"},
    "mimic": {"joint", "multiplier", "offset"},
}
_SILENT_IF_ABSENT = {
    "origin",
    "axis",
    "mimic",
    "xyz",
    "rpy",
    "lower",
    "upper",
    "multiplier",
    "offset",
}
_OTHER_JOINT_PARTS = {"parent", "child", "dynamics", "calibration", "safety_controller"}


def parse_urdf(text: str, label: str = "URDF") -> Robot:
    """The robot in a URDF text. It runs no xacro and opens no file, so any text is safe to give.

    `label` names the text in errors.
    """
    with located(label):
        if not isinstance(text, str):
            raise DescriptionError(f"should be text, not {type(text).__name__}")
        root = parse_xml(text)
        _check_is_urdf(root)
        check_joint_count(len(root.all("joint")))
        check_joint_count(len(root.all("link")) - 1)
        warnings: list[str] = []
        name = root.attributes.get("name", "").strip()
        if not name:
            warnings.append("<robot> has no name, which other ROS programs require")
        colors = read_colors(root)
        links = [read_link(element, colors, warnings) for element in root.all("link")]
        joints = [_read_joint(element, warnings) for element in root.all("joint")]
        robot = assemble(name or "robot", links, joints)
        return replace(
            robot,
            urdf=tidy_xml(text).lstrip(),
            initial_positions=_read_initial_positions(root, robot, warnings),
            warnings=tuple(warnings),
        )


def _check_is_urdf(root: Element) -> None:
    if root.tag != "robot":
        kind = {"sdf": "SDFormat", "mujoco": "MJCF", "COLLADA": "COLLADA"}.get(root.tag)
        advice = f"; convert this {kind} file to URDF" if kind else ""
        raise root.error(f"the root element of a URDF is <robot>{advice}")
    refuse_xacro(root)
    if not root.all("link") and (root.all("group") or root.all("disable_collisions")):
        raise DescriptionError("is an SRDF, not a URDF; give it as `srdf` beside the URDF")


def _read_joint(element: Element, warnings: list[str]) -> Joint:
    name = element.word("name")
    with located(f"joint {quote(name)}"):
        kind = element.word("type")
        if kind not in _JOINT_KINDS:
            raise element.error(f"unknown type {quote(kind)}{suggest(kind, _JOINT_KINDS)}")
        warnings.extend(
            f"joint {quote(name)}: {part} is unknown and ignored" for part in _unknown(element)
        )
        joint = Joint(
            name,
            cast(JointKind, kind),
            parent=element.required("parent").word("link"),
            child=element.required("child").word("link"),
            origin=read_origin(element),
        )
        if kind in ("fixed", "floating"):
            return joint
        if kind == "planar":
            return replace(joint, axis=_read_axis(element))
        mimic = _read_mimic(element)
        limits = _read_limits(element, kind, follows=mimic is not None)
        return replace(joint, axis=_read_axis(element), limits=limits, mimic=mimic)


def _unknown(joint: Element) -> list[str]:
    """The parts of a joint that ROS would skip in silence. One that loses a value is an error."""
    unknown = []
    tags = {part.tag for part in joint.children}
    is_fixed = joint.word("type") == "fixed"
    for part in joint.children:
        if is_fixed and part.tag in ("axis", "limit", "mimic"):
            continue
        if part.tag in _JOINT_PARTS:
            known = _JOINT_PARTS[part.tag]
            for name, value in part.attributes.items():
                if name not in known and ":" not in name:
                    _refuse_misspelling(part, name, known - part.attributes.keys(), value)
                    unknown.append(
                        f"the attribute {quote(name)} of <{part.tag}> on line {part.line}"
                    )
        elif part.tag not in _OTHER_JOINT_PARTS and ":" not in part.tag:
            values = " ".join(part.attributes.values())
            _refuse_misspelling(part, part.tag, _JOINT_PARTS.keys() - tags, values)
            unknown.append(f"the element <{part.tag}> on line {part.line}")
    return unknown


def _refuse_misspelling(part: Element, name: str, absent: set[str], value: str) -> None:
    meant = closest(name, sorted(absent & _SILENT_IF_ABSENT), cutoff=0.66)
    if meant is not None and value.strip("0. "):
        raise part.error(f"{quote(name)} is not part of URDF; did you mean {quote(meant)}?")


def _read_axis(joint: Element) -> Array:
    element = joint.optional("axis")
    if element is None:
        return np.array([1.0, 0.0, 0.0])
    axis = element.numbers("xyz", 3)
    length = math.hypot(*axis)
    if length < 1e-12:
        raise element.error("a moving joint's axis cannot be zero")
    return np.array(axis) / length


def _read_mimic(joint: Element) -> Mimic | None:
    element = joint.optional("mimic")
    if element is None:
        return None
    multiplier, offset = element.number("multiplier", 1.0), element.number("offset", 0.0)
    return Mimic(element.word("joint"), multiplier, offset)


def _read_limits(joint: Element, kind: str, follows: bool) -> JointLimits:
    sliding = kind == "prismatic"
    element = joint.optional("limit")
    if element is None:
        if kind != "continuous" and not follows:
            advice = "" if sliding else '; a joint that turns freely has type="continuous"'
            raise joint.error(f"a {kind} joint needs a <limit> with lower and upper{advice}")
        return complete_limits(sliding)

    def read(attribute: str) -> float:
        return element.number(attribute, 0.0, infinite=True)

    lower, upper = (-math.inf, math.inf) if kind == "continuous" else (read("lower"), read("upper"))
    stated = (read("acceleration"), read("deceleration"), read("drake:acceleration"))
    return complete_limits(
        sliding,
        lower,
        upper,
        velocity=read("velocity"),
        acceleration=min((value for value in stated if value > 0), default=None),
        jerk=read("jerk"),
        effort=read("effort"),
    )


def _read_initial_positions(root: Element, robot: Robot, warnings: list[str]) -> dict[str, float]:
    positions = {}
    for joint in (joint for system in root.all("ros2_control") for joint in system.all("joint")):
        name = joint.attributes.get("name", "")
        values = [
            parameter.text
            for interface in joint.all("state_interface")
            if interface.attributes.get("name") == "position"
            for parameter in interface.all("param")
            if parameter.attributes.get("name") == "initial_value"
        ]
        if values and name in robot.joints:
            try:
                positions[name] = parse_number(values[0])
            except DescriptionError as error:
                warnings.append(f"joint {quote(name)}: its initial_value is ignored: {error}")
    return positions
