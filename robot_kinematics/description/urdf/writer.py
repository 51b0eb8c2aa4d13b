"""A Robot as URDF text."""

from __future__ import annotations

import math
from collections.abc import Iterable
from xml.etree.ElementTree import Element, SubElement, indent, tostring

import numpy as np

from robot_kinematics._typing import Array
from robot_kinematics.description.robot import Inertia, Joint, JointLimits, Link, Robot, Shape
from robot_kinematics.spatial.transforms import rpy_from_matrix

# URDF has no way to leave one of a joint's ends open.
_NO_END = 1e16
_SIZE_ATTRIBUTES = {"box": "size", "sphere": "radius", "mesh": "scale"}


def to_urdf(robot: Robot) -> str:
    """The robot's links, inertias, visuals, joints and limits as URDF, to full precision.

    What the Robot does not hold, such as collision shapes, is only in `robot.urdf`.
    """
    root = Element("robot", name=robot.name)
    materials: dict[tuple[float, ...], str] = {}
    _write_link(root, robot.links[robot.root], materials)
    for joint in robot.joints.values():
        _write_joint(root, joint)
        _write_link(root, robot.links[joint.child], materials)
    indent(root)
    return f'<?xml version="1.0"?>\n{tostring(root, encoding="unicode")}\n'


def _write_link(root: Element, link: Link, materials: dict[tuple[float, ...], str]) -> None:
    element = SubElement(root, "link", name=link.name)
    if link.inertia is not None:
        _write_inertia(SubElement(element, "inertial"), link.inertia)
    for shape in link.shapes:
        visual = SubElement(element, "visual")
        _write_origin(visual, shape.origin)
        SubElement(SubElement(visual, "geometry"), shape.kind, _size_attributes(shape))
        if shape.color is not None:
            name = materials.setdefault(shape.color, f"color_{len(materials) + 1}")
            SubElement(SubElement(visual, "material", name=name), "color", rgba=_text(shape.color))


def _write_inertia(inertial: Element, inertia: Inertia) -> None:
    SubElement(inertial, "origin", xyz=_text(inertia.center))
    SubElement(inertial, "mass", value=_text([inertia.mass]))
    moments = {
        f"i{'xyz'[row]}{'xyz'[column]}": _text([inertia.tensor[row, column]])
        for row in range(3)
        for column in range(row, 3)
    }
    SubElement(inertial, "inertia", moments)


def _size_attributes(shape: Shape) -> dict[str, str]:
    if shape.kind == "cylinder":
        return {"radius": _text(shape.size[:1]), "length": _text(shape.size[1:])}
    attributes = {"filename": shape.filename} if shape.kind == "mesh" else {}
    return attributes | {_SIZE_ATTRIBUTES[shape.kind]: _text(shape.size)}


def _write_joint(root: Element, joint: Joint) -> None:
    element = SubElement(root, "joint", name=joint.name, type=joint.kind)
    SubElement(element, "parent", link=joint.parent)
    SubElement(element, "child", link=joint.child)
    _write_origin(element, joint.origin)
    if joint.moves or joint.kind == "planar":
        SubElement(element, "axis", xyz=_text(joint.axis))
    if joint.moves:
        SubElement(element, "limit", _limit_attributes(joint.limits, joint.kind != "continuous"))
    if (mimic := joint.mimic) is not None:
        ratio, offset = _text([mimic.multiplier]), _text([mimic.offset])
        SubElement(element, "mimic", joint=mimic.leader, multiplier=ratio, offset=offset)


def _limit_attributes(limits: JointLimits, bounded: bool) -> dict[str, str]:
    values = {}
    if bounded:
        ends = max(limits.lower, -_NO_END), min(limits.upper, _NO_END)
        values["lower"], values["upper"] = ends[::-1] if limits.swapped else ends
    values["velocity"] = limits.velocity
    values["effort"] = limits.effort if math.isfinite(limits.effort) else 0.0
    for name in ("acceleration", "jerk"):
        if name not in limits.defaulted:
            values[name] = getattr(limits, name)
    return {name: _text([value]) for name, value in values.items()}


def _write_origin(owner: Element, origin: Array) -> None:
    if not np.array_equal(origin, np.eye(4)):
        SubElement(owner, "origin", xyz=_text(origin[:3, 3]), rpy=_text(rpy_from_matrix(origin)))


def _text(values: Iterable[float]) -> str:
    """Each number in full, but for what rounding leaves of a zero."""
    return " ".join(repr(float(x)).removesuffix(".0") if abs(x) > 1e-15 else "0" for x in values)
