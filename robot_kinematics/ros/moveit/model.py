"""A robot as MoveIt's requests name it: groups, links, and states of all its joints."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from robot_kinematics._typing import Array
from robot_kinematics.arm import Arm
from robot_kinematics.description.messages import quote, suggest
from robot_kinematics.description.robot import Group, JointLimits
from robot_kinematics.kinematics.chain import Chain
from robot_kinematics.kinematics.normal_form import drive_of
from robot_kinematics.ros.moveit.codes import Code, Refusal

State = dict[str, float]
"""A position for each of a robot's independent joints, in the order of `Tree.joint_names`."""

_FARTHEST = 1e6


class RobotModel:
    """The groups are the SRDF's. The empty name, and any name if there is no SRDF, is `arm`'s."""

    def __init__(self, arm: Arm) -> None:
        self.robot, self._tree = arm.robot, arm.chain.tree
        self._own_group = Group("", tuple(arm.joint_names), arm.base, arm.tip)
        joints = self.robot.joints
        self._drives = {name: drive_of(joint) for name, joint in joints.items() if joint.moves}
        self._defaults = {name: _default(joints[name].limits) for name in self._tree.joint_names}
        self._links = {name.lstrip("/"): name for name in self.robot.links}
        self._arms: dict[tuple[str, str], Arm] = {}

    def group(self, name: str) -> Group:
        groups = self.robot.groups
        if not name or not groups:
            return self._own_group
        if name not in groups:
            reason = f"the SRDF has no group {quote(name)}{suggest(name, groups)}"
            raise Refusal(Code.INVALID_GROUP_NAME, reason)
        return groups[name]

    def find_link(self, name: str) -> str | None:
        """A link's name as the description spells it, with or without a leading slash."""
        return name if name in self.robot.links else self._links.get(name.lstrip("/"))

    def no_such_link(self, name: str) -> Refusal:
        reason = f"the robot has no link {quote(name)}{suggest(name, self.robot.links)}"
        return Refusal(Code.INVALID_LINK_NAME, reason)

    def arm(self, group_name: str, link_name: str = "") -> Arm:
        """The chain of the group's joints that ends at the link, or else at the group's tip."""
        group = self.group(group_name)
        if not link_name and group.tip is None:
            reason = f"group {quote(group.name)} is not one chain, so the request must name a link"
            raise Refusal(Code.INVALID_LINK_NAME, reason)
        tip = self.find_link(link_name) if link_name else group.tip
        if tip is None:
            raise self.no_such_link(link_name)
        if (group.name, tip) not in self._arms:
            self._arms[group.name, tip] = Arm(Chain(self.robot, self._base(group, tip), tip))
        return self._arms[group.name, tip]

    def state(
        self, current: Mapping[str, float], names: Sequence[str], positions: Sequence[float]
    ) -> State:
        """The named positions, laid over the `current` ones, laid over the defaults."""
        if len(names) != len(positions):
            reason = f"the state has {len(names)} joint names but {len(positions)} positions"
            raise Refusal(Code.INVALID_ROBOT_STATE, reason)
        for name, position in zip(names, positions, strict=True):
            if name not in self._drives:
                reason = f"the robot has no joint {quote(name)}{suggest(name, self._drives)}"
                raise Refusal(Code.INVALID_ROBOT_STATE, reason)
            if not abs(position) < _FARTHEST:
                raise Refusal(Code.INVALID_ROBOT_STATE, f"joint '{name}' is at {position}")
        return self.overlaid(
            self._defaults, {**current, **dict(zip(names, positions, strict=True))}
        )

    @staticmethod
    def overlaid(state: State, positions: Mapping[str, float]) -> State:
        """A copy of `state` with those of `positions` that belong to independent joints."""
        return {name: positions.get(name, position) for name, position in state.items()}

    def with_followers(self, state: State) -> dict[str, float]:
        """The position of every moving joint, mimic joints included."""
        return {
            name: drive.multiplier * state[drive.leader] + drive.offset
            for name, drive in self._drives.items()
        }

    def pose(self, link: str, state: State) -> Array:
        """The link's pose in the model frame, which is the root link's."""
        return self._tree.poses(list(state.values()))[self._tree.link_index[link]]

    def _base(self, group: Group, tip: str) -> str:
        """The link before the first of the group's joints on the way to `tip`."""
        base = None
        for joint, downward in self.robot.path(group.base or self.robot.root, tip):
            if joint.moves and drive_of(joint).leader in group.joints:
                base = base or (joint.parent if downward else joint.child)
            elif base and joint.kind != "fixed":
                reason = f"link '{tip}' hangs on joint '{joint.name}', which is not the group's"
                raise Refusal(Code.INVALID_LINK_NAME, reason)
        if base is None:
            raise Refusal(Code.INVALID_LINK_NAME, f"no joint of the group moves link '{tip}'")
        return base


def _default(limits: JointLimits) -> float:
    return 0.0 if limits.lower <= 0 <= limits.upper else (limits.lower + limits.upper) / 2
