"""Forward kinematics of a whole robot."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np

from robot_kinematics._typing import Array, ArrayLike
from robot_kinematics.description.robot import Robot
from robot_kinematics.errors import InputError
from robot_kinematics.kinematics._tree import TreeKernel
from robot_kinematics.kinematics.normal_form import drive_of, split_at_axis
from robot_kinematics.spatial._arrays import checked_vector


class Tree:
    """The pose of every link, from the positions of all of a robot's independent joints.

    Positions come as an array in the order of `joint_names`, or a stack of them, or as a mapping
    in which a missing joint is at zero. Planar and floating joints stay at their origin.
    """

    def __init__(self, robot: Robot) -> None:
        joints = list(robot.joints.values())
        self.robot = robot
        self.joint_names = [joint.name for joint in joints if joint.moves and not joint.mimic]
        self.link_names = [robot.root, *(joint.child for joint in joints)]
        self.joint_index = {name: i for i, name in enumerate(self.joint_names)}
        self.link_index = {name: i for i, name in enumerate(self.link_names)}
        branches = []
        for joint in joints:
            drive = drive_of(joint)
            source = self.joint_index[drive.leader] if joint.moves else -1
            motion = (source, joint.kind == "prismatic", drive.multiplier, drive.offset)
            branches.append((self.link_index[joint.parent], *motion, *split_at_axis(joint)))
        self._kernel = TreeKernel(tuple(branches), len(self.joint_names))

    def poses(self, positions: ArrayLike | Mapping[str, float]) -> Array:
        """(links, 4, 4): each link in the root's frame, in the order of `link_names`."""
        return self._kernel.poses(self._ordered(positions), False)

    def local_poses(self, positions: ArrayLike | Mapping[str, float]) -> Array:
        """(links, 4, 4): each link in its parent's frame, as TF wants it."""
        return self._kernel.poses(self._ordered(positions), True)

    def positions(self, by_name: Mapping[str, float]) -> Array:
        """The array for a mapping. Entries for mimic and fixed joints are passed over."""
        q = np.zeros(len(self.joint_names))
        values = checked_vector(list(by_name.values()), len(by_name), "joint positions")
        for name, value in zip(by_name, values.tolist(), strict=True):
            if name in self.joint_index:
                q[self.joint_index[name]] = value
            elif name not in self.robot.joints:
                raise InputError(f"robot '{self.robot.name}' has no joint named '{name}'")
        return q

    def _ordered(self, positions: ArrayLike | Mapping[str, float]) -> ArrayLike:
        return self.positions(positions) if isinstance(positions, Mapping) else positions
