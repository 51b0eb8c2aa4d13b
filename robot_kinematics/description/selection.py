"""Which chain of a robot to work with."""

from __future__ import annotations

import re

from robot_kinematics.description.arm_search import find_tips
from robot_kinematics.description.messages import listing, quote, suggest
from robot_kinematics.description.robot import Group, Robot
from robot_kinematics.errors import DescriptionError

_BASE_NAME = re.compile(r"(base_link|link_base|link_?0+)$", re.IGNORECASE)


def select_chain(
    robot: Robot, base: str | None = None, tip: str | None = None, group: str | None = None
) -> tuple[str, str]:
    """The base and tip links: those given, else the SRDF group's, else the obvious ones.

    Raises a DescriptionError that lists the candidates when no one chain is obvious.
    """
    chosen = _named_group(robot, group) if group else None
    if chosen is None and not base and not tip:
        chosen = _only_arm_group(robot)
    if chosen is not None:
        base, tip = base or chosen.base, tip or chosen.tip
    base = robot.find_link(base) if base else None
    tip = robot.find_link(tip) if tip else _obvious_tip(robot, base)
    base = base or _obvious_base(robot, tip)
    for joint, _ in robot.path(base, tip):
        leader = robot.joints[joint.mimic.leader] if joint.mimic else joint
        if leader.limits.swapped:
            raise DescriptionError(
                f"robot {quote(robot.name)}: joint {quote(leader.name)}: <limit> has lower"
                f" ({leader.limits.upper:g}) above upper ({leader.limits.lower:g})"
            )
    return base, tip


def _named_group(robot: Robot, name: str) -> Group:
    if not robot.groups:
        raise DescriptionError(f"group {quote(name)} needs an SRDF that defines it")
    if not isinstance(name, str) or name not in robot.groups:
        raise DescriptionError(f"the SRDF has no group {quote(name)}{suggest(name, robot.groups)}")
    if fault := robot.groups[name].fault:
        raise DescriptionError(f"group {quote(name)} does not fit the robot: {fault}")
    if robot.groups[name].tip is None:
        chains = [group.name for group in robot.groups.values() if group.tip is not None]
        advice = f"; these groups are: {listing(chains)}" if chains else ""
        raise DescriptionError(f"group {quote(name)} is not one serial chain{advice}")
    return robot.groups[name]


def _only_arm_group(robot: Robot) -> Group | None:
    """The SRDF's one chain of several joints. A gripper is often a chain of one."""
    arms = {
        (group.base, group.tip): group
        for group in robot.groups.values()
        if group.tip is not None and len(group.joints) > 2
    }
    return next(iter(arms.values())) if len(arms) == 1 else None


def _obvious_tip(robot: Robot, base: str | None) -> str:
    tips = find_tips(robot, base or robot.root)
    if len(tips) == 1:
        return tips[0]
    if not tips:
        below = f" beyond link {quote(base)}" if base else ""
        raise DescriptionError(f"robot {quote(robot.name)} has no moving joint{below}")
    groups = [group.name for group in robot.groups.values() if group.tip is not None]
    advice = f", or a group among {listing(groups)}" if groups else ""
    raise DescriptionError(
        f"robot {quote(robot.name)} has no one obvious chain:"
        f" name a tip among the candidates {listing(tips)}{advice}"
    )


def _obvious_base(robot: Robot, tip: str) -> str:
    """The last link named as a base before the first moving joint, or else the root."""
    base = robot.root
    for joint, _ in robot.path(robot.root, tip):
        if joint.moves:
            break
        if joint.kind != "fixed" or _BASE_NAME.search(joint.child):
            base = joint.child
    return base
