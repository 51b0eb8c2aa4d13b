"""An SRDF's groups and named postures, read as MoveIt reads them."""

from __future__ import annotations

from dataclasses import replace

from robot_kinematics.description.messages import listing, located, quote
from robot_kinematics.description.robot import Group, Robot
from robot_kinematics.description.text.xml_tree import MAX_DEPTH, Element, parse_xml, refuse_xacro
from robot_kinematics.errors import DescriptionError

MAX_GROUPS = 1000
MAX_MEMBERS = 1_000_000


def apply_srdf(robot: Robot, text: str) -> Robot:
    """The robot with the SRDF's groups and postures. It runs no xacro and opens no file.

    One SRDF often serves an arm with and without its gripper, so a group that names something
    absent is a warning, and an error only once it is asked for.
    """
    root = parse_xml(text)
    if root.tag != "robot":
        raise root.error("the root element of an SRDF is <robot>")
    refuse_xacro(root)
    if root.all("link") and not root.all("group"):
        raise DescriptionError("is a URDF, not an SRDF")
    reader = _GroupReader(robot, root)
    groups = {name: reader.group(name) for name in reader.elements}
    faults = [
        f"group {quote(name)}: {group.fault}" for name, group in groups.items() if group.fault
    ]
    if faults and len(faults) == len(groups):
        raise DescriptionError(f"does not fit robot {quote(robot.name)}: {faults[0]}")

    warnings = [*robot.warnings, *faults]
    postures: dict[str, dict[str, float]] = {}
    for state in root.all("group_state"):
        name, owner = state.word("name"), state.word("group")
        if owner not in groups:
            warnings.append(f"posture {quote(name)} is ignored: there is no group {quote(owner)}")
        elif not groups[owner].fault:
            with located(f"posture {quote(name)}"):
                if name in groups[owner].postures:
                    raise state.error(f"is defined twice for group {quote(owner)}")
                groups[owner].postures[name] = _read_posture(state, robot, reader.virtual)
            postures.setdefault(name, {}).update(groups[owner].postures[name])
    return replace(robot, groups=groups, postures=postures, warnings=tuple(warnings))


def _read_posture(state: Element, robot: Robot, virtual: set[str]) -> dict[str, float]:
    """A misspelt joint is left out here, and reported as missing when the posture is used."""
    positions = {}
    for element in state.all("joint"):
        name = element.word("name")
        if name in positions:
            raise element.error(f"joint {quote(name)} is given twice")
        if name not in virtual and name in robot.joints and robot.joints[name].moves:
            (positions[name],) = element.numbers("value", 1)
    return positions


class _MisfitError(DescriptionError):
    """A group names a link, joint or group that does not exist."""


class _GroupReader:
    def __init__(self, robot: Robot, root: Element) -> None:
        if len(root.all("group")) > MAX_GROUPS:
            raise DescriptionError(f"has more than the limit of {MAX_GROUPS} groups")
        self.robot = robot
        self.virtual = {joint.word("name") for joint in root.all("virtual_joint")}
        self.rank = {name: index for index, name in enumerate(robot.joints)}
        self.members: dict[str, set[str]] = {}
        self.work = 0
        self.elements: dict[str, Element] = {}
        for element in root.all("group"):
            if self.elements.setdefault(element.word("name"), element) is not element:
                raise element.error(f"group {quote(element.word('name'))} is defined twice")

    def group(self, name: str) -> Group:
        try:
            members = sorted(self.joints_of(name, ()), key=self.rank.__getitem__)
        except _MisfitError as error:
            return Group(name, (), fault=str(error))
        moving = tuple(joint for joint in members if self.robot.joints[joint].moves)
        chains = self.elements[name].all("chain")
        if len(chains) == 1 and moving:
            base, tip = self.ends(chains[0])
            if set(moving) <= {joint.name for joint, _ in self.robot.path(base, tip)}:
                return Group(name, moving, base, tip)
        return Group(name, moving, *self.span(members, moving))

    def joints_of(self, name: str, within: tuple[str, ...]) -> set[str]:
        """A group's joints, fixed ones too."""
        if name in within:
            raise DescriptionError(f"the groups {listing(within)} contain each other in a cycle")
        if len(within) > MAX_DEPTH:
            raise DescriptionError(f"groups are nested deeper than the limit of {MAX_DEPTH}")
        if name not in self.members:
            joints: set[str] = set()
            for part in self.elements[name].children:
                self.spend(1)
                added = self.part_joints(part, (*within, name))
                self.spend(len(added))
                joints |= added
            self.members[name] = joints
        return self.members[name]

    def part_joints(self, part: Element, within: tuple[str, ...]) -> set[str]:
        if part.tag == "chain":
            ends = self.ends(part)
            self.spend(len(self.robot.path(self.robot.root, ends[0])))
            return {joint.name for joint, _ in self.robot.path(*ends)}
        if part.tag == "link":
            carrier = self.robot.parent_joint.get(self.link(part, "name"))
            return {carrier.name} if carrier else set()
        if part.tag not in ("group", "joint", "passive_joint"):
            return set()
        name = part.word("name")
        if part.tag == "group" and name in self.elements:
            return self.joints_of(name, within)
        if part.tag != "group" and (name in self.robot.joints or name in self.virtual):
            return {name} if name in self.robot.joints else set()
        raise _MisfitError(f"<{part.tag}> on line {part.line}: {quote(name)} is not defined")

    def ends(self, chain: Element) -> tuple[str, str]:
        return self.link(chain, "base_link"), self.link(chain, "tip_link")

    def link(self, part: Element, attribute: str) -> str:
        name = part.word(attribute)
        link = self.robot.link_spelling(name)
        if link is None:
            raise _MisfitError(f"<{part.tag}> on line {part.line}: there is no link {quote(name)}")
        return link

    def span(self, members: list[str], moving: tuple[str, ...]) -> tuple[str | None, str | None]:
        """The ends of the one chain that has these moving joints and no other driven one."""
        if not moving:
            return None, None
        robot, inside = self.robot, set(members)
        base, tip = robot.joints[moving[0]].parent, robot.joints[moving[-1]].child
        self.spend(len(robot.path(robot.root, tip)))
        path = robot.path(base, tip)
        crossed = {joint.name for joint, down in path if down and joint.moves}
        driven = {joint.name for joint, _ in path if joint.moves and not joint.mimic}
        if not driven <= set(moving) <= crossed:
            return None, None
        while len(onward := [j for j in robot.child_joints[tip] if j.name in inside]) == 1:
            tip = onward[0].child
        return base, tip

    def spend(self, amount: int) -> None:
        self.work += amount
        if self.work > MAX_MEMBERS:
            raise DescriptionError(f"its groups have more than the limit of {MAX_MEMBERS} members")
