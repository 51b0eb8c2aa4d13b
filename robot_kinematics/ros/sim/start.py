"""Where a simulated arm starts."""

from __future__ import annotations

import numpy as np

from robot_kinematics._typing import Array
from robot_kinematics.arm import Arm


def comfortable_posture(arm: Arm) -> Array:
    """A posture well inside the limits and far from singular, which mid-range often is not."""
    reach = np.minimum((arm.upper - arm.lower) / 4, np.pi / 2)
    candidates = arm.chain.middle + reach * np.random.default_rng(0).uniform(-1, 1, (256, arm.dof))
    candidates = np.clip(candidates, arm.lower, arm.upper)
    room = _room(arm, candidates)
    # Among the roomy ones, the tool that is highest above the base looks least like a crash.
    roomy = candidates[room >= 0.8 * room.max()]
    return roomy[np.argmax(arm.fk(roomy)[:, 2, 3])]


def resting_positions(arm: Arm) -> dict[str, float]:
    """Each independent joint of the whole robot at its declared initial value, or nearest zero."""
    joints = (arm.robot.joints[name] for name in arm.chain.tree.joint_names)
    return {
        joint.name: arm.robot.initial_positions.get(
            joint.name, min(max(0.0, joint.limits.lower), joint.limits.upper)
        )
        for joint in joints
    }


def default_start(arm: Arm) -> Array:
    """The description's ros2_control initial values if it gives them all."""
    declared = arm.robot.initial_positions
    if all(name in declared for name in arm.joint_names):
        return np.array([declared[name] for name in arm.joint_names])
    return comfortable_posture(arm)


def roomy_start(arm: Arm) -> Array:
    """The default start, unless it is near a singularity or a limit, as all zeros often is."""
    start, comfortable = default_start(arm), comfortable_posture(arm)
    margin = np.minimum((arm.upper - arm.lower) / 10, 0.3)
    inside = ((arm.lower + margin < start) & (start < arm.upper - margin)).all()
    room, best = _room(arm, np.array([start, comfortable]))
    return start if inside and room > best / 3 else comfortable


def _room(arm: Arm, postures: Array) -> Array:
    """The smallest singular value of each posture's Jacobian, with lengths in arm lengths."""
    jacobians = arm.jacobian(postures)
    jacobians[:, :3] /= arm.chain.length
    return np.linalg.svd(jacobians, compute_uv=False)[:, -1].astype(float)
