"""A robot as the rigid bodies that a chain's joints move, with the chain's base held still."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from robot_kinematics._typing import Array
from robot_kinematics.description.robot import Joint, Robot
from robot_kinematics.errors import InputError
from robot_kinematics.kinematics._bodies import BodiesKernel
from robot_kinematics.kinematics.chain import Chain
from robot_kinematics.kinematics.normal_form import drive_of, split_at_axis
from robot_kinematics.spatial.transforms import inverse


class Mount(NamedTuple):
    """The body that a link is part of, and the link's pose in that body's frame."""

    body: int
    pose: Array


class Bodies:
    """Body 0 is the base link with all that is rigid with it; each other hangs from an earlier one.

    A joint makes a body if the chain drives it, even from off the chain as a mimic. Any other
    joint is locked at its value in `others`, or else at zero.
    """

    def __init__(self, chain: Chain, others: Mapping[str, float] | None = None) -> None:
        if others is not None and not isinstance(others, Mapping):
            raise InputError(f"others must map joint names to positions, not {others!r:.60}")
        tree = chain.tree
        locked = tree.local_poses(tree.positions(others or {}))
        sources = {name: i for i, name in enumerate(chain.joint_names)}
        neighbours = _joints_at_links(chain.robot)
        self.mounts = {chain.base: Mount(0, np.eye(4))}
        hinges = []
        reached = [chain.base]
        for link in reached:
            body, pose = self.mounts[link]
            for joint in neighbours[link]:
                downward = joint.parent == link
                beyond = joint.child if downward else joint.parent
                if beyond in self.mounts:
                    continue
                reached.append(beyond)
                drive = drive_of(joint)
                if joint.moves and drive.leader in sources:
                    before, after = split_at_axis(joint)
                    sign = 1.0
                    if not downward:
                        before, after, sign = inverse(after), inverse(before), -1.0
                    motion = sources[drive.leader], sign * drive.multiplier, sign * drive.offset
                    hinges.append((body, pose @ before, joint.kind == "prismatic", *motion))
                    self.mounts[beyond] = Mount(len(hinges), after)
                else:
                    step = locked[tree.link_index[joint.child]]
                    self.mounts[beyond] = Mount(body, pose @ (step if downward else inverse(step)))
        self.count = len(hinges) + 1
        self.kernel = BodiesKernel(tuple(hinges), len(sources))


def _joints_at_links(robot: Robot) -> dict[str, list[Joint]]:
    joints = defaultdict(list)
    for joint in robot.joints.values():
        joints[joint.parent].append(joint)
        joints[joint.child].append(joint)
    return joints
