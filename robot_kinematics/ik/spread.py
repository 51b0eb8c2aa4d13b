"""Solutions spread over a redundant arm's self-motion."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np

from robot_kinematics._typing import Array
from robot_kinematics.ik._solver import SolverKernel
from robot_kinematics.kinematics.chain import Chain

# Samples for each spare joint after each round. Rounds go on while few samples have solutions.
_ROUNDS = (0, 24, 96, 384)
_ENOUGH = 6


def spread(
    chain: Chain, kernel: SolverKernel, spare: Sequence[int], pose: Array, seed: Array, limits: bool
) -> Array:
    """Every solution with the spare joints at the seed's values, and across their ranges."""
    found = []
    for values in _samples(chain, list(spare), seed, limits):
        seeds = np.tile(seed, (len(values), 1))
        seeds[:, spare] = values
        poses = np.broadcast_to(pose, (len(seeds), 4, 4))
        found += [solutions for solutions in kernel.solve(poses, seeds, limits) if len(solutions)]
        if len(found) >= _ENOUGH:
            break
    return np.concatenate(found) if found else np.empty((0, len(seed)))


def _samples(chain: Chain, spare: list[int], seed: Array, limits: bool) -> Iterator[Array]:
    """Rounds of values for the spare joints, all different, starting with the seed's."""
    lower, width = (bound[spare] for bound in _window(chain, seed, limits))
    start = np.clip(seed[spare], lower, lower + width)
    if not width.any():
        yield start[None]
        return
    shares = (start - lower) / np.where(width > 0, width, 1)
    for first, last in pairwise(min(len(spare), 4) * count for count in _ROUNDS):
        index = np.arange(first, last)[:, None]
        values = lower + width * ((shares + index * _strides(len(spare))) % 1)
        yield np.where(index == 0, start, values)
    # A self-motion that has shrunk to a point is most often at a right angle.
    square = np.arange(-4, 5)[:, None] * np.where(chain.prismatic[spare], 0, math.pi / 2)
    inside = ((lower <= square) & (square < lower + width)).all(axis=1)
    yield np.unique(square[inside & (np.abs(square - start).max(axis=1) > 1e-3)], axis=0)


def _window(chain: Chain, seed: Array, limits: bool) -> tuple[Array, Array]:
    """The start and width of each joint's range, cut to one turn about the seed."""
    bounded = chain.prismatic | limits
    lower, upper = np.where(bounded, chain.lower, -np.inf), np.where(bounded, chain.upper, np.inf)
    width = np.minimum(upper - lower, math.tau * chain.joint_units)
    return np.clip(seed - width / 2, lower, upper - width), width


def _strides(dimensions: int) -> Array:
    """Their multiples fill the unit cube evenly; in one dimension it is the golden section."""
    root = 2.0
    for _ in range(30):
        root = (1 + root) ** (1 / (dimensions + 1))
    return root ** -np.arange(1.0, dimensions + 1)
