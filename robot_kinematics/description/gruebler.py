"""Grübler's count of a mechanism's degrees of freedom."""

from __future__ import annotations

from collections.abc import Iterable
from numbers import Integral

from robot_kinematics.description.messages import quote, suggest
from robot_kinematics.description.robot import Robot
from robot_kinematics.errors import InputError

_FREEDOMS = {
    "fixed": 0,
    **dict.fromkeys(("revolute", "continuous", "prismatic", "screw"), 1),
    **dict.fromkeys(("cylindrical", "universal"), 2),
    **dict.fromkeys(("spherical", "planar"), 3),
    "floating": 6,
}


def mobility(moving_bodies: int, joints: Iterable[int | str], *, planar: bool = False) -> int:
    """M = λ (bodies - joints) + Σ freedoms, with λ = 6, or 3 for a planar or spherical mechanism.

    The fixed base is not counted among the bodies. Each joint is a pair's name or its number of
    freedoms. The count is too low for a mechanism that moves only thanks to special geometry.
    """
    space = 3 if planar else 6
    if not isinstance(moving_bodies, Integral) or moving_bodies < 0:
        raise InputError(f"moving_bodies must be a count, not {quote(moving_bodies)}")
    if isinstance(joints, str) or not isinstance(joints, Iterable):
        raise InputError("joints must be a list of pairs' names or of numbers of freedoms")
    return space * int(moving_bodies) - sum(space - _freedoms(joint, space) for joint in joints)


def robot_mobility(robot: Robot) -> int:
    """The mobility of a robot's tree, less one for each mimic joint's coupling."""
    joints = robot.joints.values()
    couplings = sum(joint.mimic is not None for joint in joints)
    return mobility(len(robot.links) - 1, [joint.kind for joint in joints]) - couplings


def _freedoms(joint: int | str, space: int) -> int:
    if isinstance(joint, str) and joint not in _FREEDOMS:
        raise InputError(f"unknown pair {quote(joint)}{suggest(joint, _FREEDOMS)}")
    count = _FREEDOMS[joint] if isinstance(joint, str) else joint
    if not isinstance(count, Integral) or not 0 <= count <= space:
        raise InputError(f"a joint here has from 0 to {space} freedoms, unlike {quote(joint)}")
    return int(count)
