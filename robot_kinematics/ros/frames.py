"""The robot's own TF frames, and where they are."""

from __future__ import annotations

from robot_kinematics._typing import Array
from robot_kinematics.errors import InputError
from robot_kinematics.kinematics.chain import Chain
from robot_kinematics.kinematics.normal_form import drive_of
from robot_kinematics.ros.joint_states import JointStates
from robot_kinematics.spatial.transforms import inverse


class FrameError(InputError):
    """A frame is unknown, or its transform is out of date."""


class Frames:
    """A link's frame is `prefix` and its name, less any leading slash, which tf2 forbids."""

    def __init__(self, chain: Chain, prefix: str = "") -> None:
        self._chain, self._prefix = chain, prefix
        self._links = {self.of_link(link): link for link in chain.robot.links}
        self._joints_to: dict[str, list[str]] = {}
        self._rigid: dict[str, Array] = {}
        self.base, self.tip = self.of_link(chain.base), self.of_link(chain.tip)

    def of_link(self, link: str) -> str:
        return (self._prefix + link.lstrip("/")).lstrip("/")

    def link(self, frame: str) -> str | None:
        """The link that has this frame, if any. An empty frame means the base."""
        return self._links.get(frame.lstrip("/")) if frame else self._chain.base

    def base_to(self, link: str, states: JointStates, now: float) -> Array:
        """The link's pose in the base. Only the joints between the two need be fresh."""
        if link in self._rigid:
            return self._rigid[link]
        names = self._joints_between(link)
        tree = self._chain.tree
        poses = tree.poses(dict(zip(names, states.positions(names, now).tolist(), strict=True)))
        result = inverse(poses[tree.link_index[self._chain.base]]) @ poses[tree.link_index[link]]
        if not names:
            result.flags.writeable = False
            self._rigid[link] = result
        return result

    def _joints_between(self, link: str) -> list[str]:
        if link not in self._joints_to:
            path = self._chain.robot.path(self._chain.base, link)
            self._joints_to[link] = [drive_of(joint).leader for joint, _ in path if joint.moves]
        return self._joints_to[link]
