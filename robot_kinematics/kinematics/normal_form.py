"""Every joint as a motion about or along a local z, between two constant transforms."""

from __future__ import annotations

import numpy as np

from robot_kinematics._typing import Array
from robot_kinematics.description.robot import Joint, Mimic
from robot_kinematics.spatial.transforms import matrix_from_z_axis


def split_at_axis(joint: Joint) -> tuple[Array, Array]:
    """`before` and `after`, such that the child's pose in the parent is `before Z(q) after`."""
    if not joint.moves:
        return joint.origin, np.eye(4)
    child_to_axis = np.eye(4)
    child_to_axis[:3, :3] = matrix_from_z_axis(joint.axis)
    return joint.origin @ child_to_axis, child_to_axis.T


def drive_of(joint: Joint) -> Mimic:
    """How a joint follows an independent one, which is itself unless it mimics."""
    return joint.mimic or Mimic(joint.name)
