"""Solutions spread over a redundant arm's self-motion."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from robot_kinematics._typing import Array
from robot_kinematics.ik._solver import SolverKernel
from robot_kinematics.ik.planning import joint_units
from robot_kinematics.kinematics.chain import Chain

# Samples for each spare joint: a first round, then more while few of them have solutions.
_ROUNDS = (24, 96, 384)
_ENOUGH = 6


def spread(
    chain: Chain, kernel: SolverKernel, spare: Sequence[int], pose: Array, seed: Array, limits: bool
) -> Array:
    """Every solution with the spare joints at the seed's values, and across their ranges."""
    columns = list(spare)
    lower, width = (bound[columns] for bound in _window(chain, seed, limits))
    start = np.clip(seed[columns], lower, lower + width) - lower
    found, done = [np.empty((0, len(seed)))], 0
    for total in _ROUNDS if width.any() else (1,):
        index = np.arange(done, total * min(len(spare), 4) if width.any() else 1)[:, None]
        seeds = np.tile(seed, (len(index), 1))
        seeds[:, columns] = lower + (start + index * _strides(len(spare)) * width) % (
            width + 1e-300
        )
        if done == 0:
            seeds[0] = seed
        poses = np.broadcast_to(pose, (len(seeds), 4, 4))
        found += [solutions for solutions in kernel.solve(poses, seeds, limits) if len(solutions)]
        done += len(index)
        if len(found) > _ENOUGH:
            break
    return np.concatenate(found)


def _window(chain: Chain, seed: Array, limits: bool) -> tuple[Array, Array]:
    """The start and width of each joint's range, cut to one turn about the seed."""
    bounded = chain.prismatic | limits
    lower, upper = np.where(bounded, chain.lower, -np.inf), np.where(bounded, chain.upper, np.inf)
    width = np.minimum(upper - lower, math.tau * joint_units(chain))
    return np.clip(seed - width / 2, lower, upper - width), width


def _strides(dimensions: int) -> Array:
    """Their multiples fill the unit cube evenly; in one dimension it is the golden section."""
    root = 2.0
    for _ in range(30):
        root = (1 + root) ** (1 / (dimensions + 1))
    return root ** -np.arange(1.0, dimensions + 1)
