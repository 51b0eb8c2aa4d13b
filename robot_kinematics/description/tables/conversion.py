"""A Table as a Robot. Pairs that URDF lacks become two of its joints, with a mimic if coupled."""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np

from robot_kinematics._typing import Array
from robot_kinematics.description.assembly import assemble
from robot_kinematics.description.defaults import complete_limits
from robot_kinematics.description.robot import (
    Inertia,
    Joint,
    JointKind,
    JointLimits,
    Link,
    Mimic,
    Robot,
    Shape,
    placed_inertia,
)
from robot_kinematics.description.tables.table import Row, Table, constants_around_pair, screw_step
from robot_kinematics.description.urdf.writer import to_urdf
from robot_kinematics.spatial.transforms import pose

_HUB_COLOR = (0.2, 0.4, 0.7, 1.0)
_BAR_COLOR = (0.75, 0.76, 0.78, 1.0)


def robot_from_table(table: Table) -> Robot:
    """Links run from `base_link` through `frame_0`, `link_1`, `frame_1`... to `tool0`.

    `link_i` lies on joint i's axis, as URDF requires, and `frame_i` is the table's frame i.
    """
    joints = [Joint("frame_0_joint", "fixed", "base_link", "frame_0", table.base)]
    inertias: dict[str, Inertia] = {}
    for number, row in enumerate(table.rows, 1):
        before, after = constants_around_pair(table.convention, row.parameters)
        link, frame = row.link or f"link_{number}", f"frame_{number}"
        joints += _pair(row, row.parent or joints[-1].child, link, before)
        joints.append(Joint(f"{frame}_joint", "fixed", link, frame, after))
        if row.inertia is not None:
            inertias[link] = placed_inertia(row.inertia, after)
    joints.append(Joint("tool0_joint", "fixed", joints[-1].child, "tool0", table.tool))
    links = [Link(name, inertias.get(name)) for name in ("base_link", *(j.child for j in joints))]
    robot = assemble(table.name, links, joints)
    transmissions = (table.transmission,) if table.transmission else ()
    robot = replace(robot, links=_with_shapes(robot), transmissions=transmissions)
    return replace(robot, urdf=to_urdf(robot))


def _pair(row: Row, parent: str, link: str, origin: Array) -> list[Joint]:
    first = Joint(row.name, _kind(row), parent, link, origin, limits=row.limits, mimic=row.mimic)
    if row.kind in ("revolute", "prismatic", "fixed"):
        return [first]
    first = replace(first, child=f"{link}_carrier")
    second = Joint(f"{row.name}_slide", "prismatic", first.child, link, limits=row.slide)
    if row.kind == "screw":
        mimic = Mimic(row.name, row.lead / math.tau)
        second = replace(second, mimic=mimic, limits=_followed(row.limits, mimic, sliding=True))
    elif row.kind == "gear":
        mimic = Mimic(row.name, row.radii[0] / row.radii[1])
        second = replace(
            second,
            name=f"{row.name}_wheel",
            kind=first.kind,
            origin=screw_step("x", sum(row.radii), 0.0),
            mimic=mimic,
            limits=_followed(row.limits, mimic, sliding=False),
        )
    return [first, second]


def _kind(row: Row) -> JointKind:
    if row.kind == "fixed":
        return "fixed"
    if row.kind == "prismatic":
        return "prismatic"
    is_free = math.isinf(row.limits.lower) and math.isinf(row.limits.upper)
    return "continuous" if is_free else "revolute"


def _followed(leader: JointLimits, mimic: Mimic, sliding: bool) -> JointLimits:
    ratio = mimic.multiplier
    ends = sorted((ratio * leader.lower, ratio * leader.upper)) if ratio else (0.0, 0.0)
    return complete_limits(sliding, ends[0], ends[1], velocity=abs(ratio) * leader.velocity)


def _with_shapes(robot: Robot) -> dict[str, Link]:
    """A hub on each axis and a bar along each offset, so that the arm shows in RViz."""
    lengths = {name: math.hypot(*joint.origin[:3, 3]) for name, joint in robot.joints.items()}
    radius = max(*lengths.values(), 0.1) / 16
    shapes: dict[str, list[Shape]] = {name: [] for name in robot.links}
    for name, joint in robot.joints.items():
        offset = joint.origin[:3, 3]
        if lengths[name] > radius / 10:
            middle = pose(offset / 2, axis=offset)
            shapes[joint.parent].append(
                Shape("cylinder", (radius, lengths[name]), middle, _BAR_COLOR)
            )
        if joint.moves:
            hub = Shape("cylinder", (1.5 * radius, 4 * radius), np.eye(4), _HUB_COLOR)
            shapes[joint.child].append(hub)
    return {name: replace(link, shapes=tuple(shapes[name])) for name, link in robot.links.items()}
