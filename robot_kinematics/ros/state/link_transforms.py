"""Which links have a transform to their parent, and what it is."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from robot_kinematics._typing import Array
from robot_kinematics.description.robot import Joint
from robot_kinematics.kinematics.normal_form import drive_of
from robot_kinematics.kinematics.tree import Tree
from robot_kinematics.ros.joint_states import JointStates


def fixed_transforms(tree: Tree) -> list[tuple[Joint, Array]]:
    """Planar and floating joints have none: odometry or localisation supplies theirs."""
    return [(joint, joint.origin) for joint in tree.robot.joints.values() if joint.kind == "fixed"]


def moving_transforms(tree: Tree, states: JointStates, now: float) -> Iterator[tuple[Joint, Array]]:
    """One for each joint whose state is fresh. A mimic joint follows its leader."""
    fresh = {name for name in tree.joint_names if not states.problem((name,), now)}
    q = [states.readings[name].position if name in fresh else 0.0 for name in tree.joint_names]
    poses = tree.local_poses(np.array(q))
    for joint in tree.robot.joints.values():
        if joint.moves and drive_of(joint).leader in fresh:
            yield joint, poses[tree.link_index[joint.child]]
