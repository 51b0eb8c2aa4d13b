"""What an arm's joints can do for a task, wherever they stand."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from robot_kinematics._typing import Array
from robot_kinematics.kinematics.chain import Chain
from robot_kinematics.tasks.task import Task

# Smaller singular values come from rounded angles in the description, not from a real freedom.
_NEGLIGIBLE = 5e-3


@dataclass(frozen=True, eq=False)
class Mobility:
    """What the kernel needs to know of one arm and task.

    Attributes:
        length: The arm's size in metres, which makes positions comparable with angles.
        unit: For each joint, the motion that counts as much as one radian.
        span: Two flattened projections, on the directions the tool can ever move and turn in.
        loose_position, loose_orientation: Whether the joints are too few to set all that at once.
        spare_joints: The dimension of the self-motion.
    """

    length: float
    unit: Array
    span: Array
    loose_position: bool
    loose_orientation: bool
    spare_joints: int


def mobility_of(chain: Chain, task: Task) -> Mobility:
    length = float(np.linalg.norm(chain.fixed[1:, :3, 3], axis=1).sum()) or chain.length
    # A joint without range is locked, and all but drops out of the Jacobian.
    unit = np.where(chain.prismatic, length, 1.0) * np.where(_movable(chain), 1.0, 1e-6)
    postures = generic_postures(chain)
    jacobians = chain.jacobian(postures) * unit
    jacobians[:, :3] /= length
    rows = np.array([task.linearize(pose, pose)[1] for pose in chain.fk(postures)])
    bound = rows @ jacobians
    rank, position_rank = _rank(bound), _rank(bound[:, : task.positions])
    linear, moves = _span(jacobians[:, :3], task.positions)
    angular, turns = _span(jacobians[:, 3:], task.dimension - task.positions)
    spare_joints = int(_movable(chain).sum()) - rank
    if spare_joints:
        # A sluggish joint, such as a lifting torso, would set the pace of the whole arm.
        agility = chain.max_acceleration / np.where(chain.prismatic, length, 1.0)
        unit = unit * np.sqrt(np.clip(agility / np.median(agility), 0.01, 1))
    return Mobility(
        length,
        unit,
        np.concatenate([linear, angular], axis=None),
        loose_position=position_rank < moves,
        loose_orientation=rank - position_rank < turns,
        spare_joints=spare_joints,
    )


def generic_postures(chain: Chain) -> Array:
    """A few postures, always the same, with nothing special about them."""
    steps = np.outer(np.arange(1, 13), np.sqrt(np.arange(len(chain.middle)) + 1.3))
    return chain.middle + np.where(chain.prismatic, 0.3, 2.0) * _movable(chain) * np.sin(7 * steps)


def _movable(chain: Chain) -> NDArray[np.bool_]:
    return chain.upper - chain.lower > 1e-9


def _rank(matrices: Array) -> int:
    if matrices.size == 0:
        return 0
    return int((np.linalg.svd(matrices, compute_uv=False) > _NEGLIGIBLE).sum(axis=1).max())


def _span(blocks: Array, bound: int) -> tuple[Array, int]:
    """The projection on all columns of `blocks`, and how many directions the task has in it."""
    if bound < 3:
        return np.eye(3), bound
    axes, sizes, _ = np.linalg.svd(np.hstack(list(blocks)), full_matrices=False)
    axes = axes[:, sizes > _NEGLIGIBLE * np.sqrt(len(blocks))]
    return (np.eye(3) if axes.shape[1] == 3 else axes @ axes.T), axes.shape[1]
