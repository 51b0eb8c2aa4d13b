"""The simple, differential and four-bar transmissions of ros2_control and ros_control."""

from __future__ import annotations

from collections.abc import Container

import numpy as np

from robot_kinematics.description.messages import quote
from robot_kinematics.description.robot import Transmission
from robot_kinematics.description.text.numbers import parse_number
from robot_kinematics.description.text.xml_tree import Element, parse_xml
from robot_kinematics.errors import DescriptionError

_REDUCTION = ("mechanical_reduction", "mechanicalReduction")


def read_transmissions(urdf: str, joint_names: Container[str]) -> list[Transmission]:
    """The transmissions that drive any of these joints."""
    if not urdf:
        return []
    root = parse_xml(urdf)
    return [
        _read_transmission(element)
        for owner in (root, *root.all("ros2_control"))
        for element in owner.all("transmission")
        if any(joint.word("name") in joint_names for joint in element.all("joint"))
    ]


def _read_transmission(element: Element) -> Transmission:
    stated = [part.text for part in element.children if part.tag in ("plugin", "type")]
    kind = (stated[0] if stated else element.word("type")).rpartition("/")[2]
    joints, motors = _by_role(element.all("joint")), _by_role(element.all("actuator"))
    if kind == "SimpleTransmission" and len(joints) == 1:
        # Each generation of the format has the one reduction in a different place.
        ratios = [[_value([*joints, *motors, element], _REDUCTION, 1.0)]]
    elif kind in ("DifferentialTransmission", "FourBarLinkageTransmission") and (
        len(joints) == len(motors) == 2
    ):
        j1, j2, m1, m2 = (_value([part], _REDUCTION, 1.0) for part in (*joints, *motors))
        if kind == "DifferentialTransmission":
            ratios = [[m1 * j1, m1 * j2], [m2 * j1, -m2 * j2]]
        else:
            ratios = [[m1 * j1, 0.0], [m2, m2 * j2]]
    else:
        raise element.error(
            f"{quote(kind)} with {len(joints)} joint(s) is not supported; build a MotorCoupling"
        )
    offsets = [_value([joint], ("offset",), 0.0) for joint in joints]
    names = tuple(joint.word("name") for joint in joints)
    return Transmission(names, np.array(ratios), np.array(offsets))


def _by_role(parts: list[Element]) -> list[Element]:
    """Roles are `joint1`, `joint2`, `actuator1` and `actuator2`."""

    def role(part: Element) -> str:
        return part.attributes.get("role") or "".join(child.text for child in part.all("role"))

    return sorted(parts, key=role)


def _value(owners: list[Element], tags: tuple[str, ...], default: float) -> float:
    for part in (part for owner in owners for part in owner.children if part.tag in tags):
        try:
            return parse_number(part.text)
        except DescriptionError as error:
            raise part.error(str(error)) from None
    return default
