"""Orders solutions, and lists their other turns."""

from __future__ import annotations

import math
from collections.abc import Callable, Collection
from itertools import product

import numpy as np

from robot_kinematics._typing import Array
from robot_kinematics.errors import InputError
from robot_kinematics.kinematics.chain import Chain
from robot_kinematics.tasks.task import Task

MAX_TURN_COMBINATIONS = 200_000


def nearest_first(solutions: Array, seed: Array) -> Array:
    """By the largest joint move, and among equals by the sum of squares."""
    moves = np.abs(solutions - seed)
    return solutions[np.lexsort(((moves * moves).sum(axis=1), moves.max(axis=1)))]


def limit_margin(chain: Chain, task: Task, solutions: Array) -> Array:
    """The least distance of a joint from its limits, as a share of its range."""
    ranges = chain.upper - chain.lower
    bounded = np.isfinite(ranges) & (ranges > 0)
    room = np.minimum(solutions - chain.lower, chain.upper - solutions)[:, bounded]
    return (room / ranges[bounded]).min(axis=1, initial=0.5)


def manipulability(chain: Chain, task: Task, solutions: Array) -> Array:
    """The product of the singular values of the task's Jacobian."""
    rows = np.array([task.linearize(tool, tool)[1] for tool in chain.fk(solutions)])
    return np.linalg.svd(rows @ chain.jacobian(solutions), compute_uv=False).prod(axis=1)


# What each order puts first the most of. Nearness settles ties.
MERITS: dict[str, Callable[[Chain, Task, Array], Array] | None] = {
    "nearest": None,
    "margin": limit_margin,
    "manipulability": manipulability,
}


def best_first(solutions: Array, merit: Array) -> Array:
    # Postures that mirror each other differ in merit only by rounding, which must not decide.
    scale = np.abs(merit).max() or 1.0
    return solutions[np.argsort(-(merit / scale).round(9), kind="stable")]


def with_all_turns(chain: Chain, solutions: Array, locked: Collection[int]) -> Array:
    """Each solution on every turn that the limits allow. An endless joint keeps its one."""
    winding = chain.periodic & np.isfinite(chain.upper - chain.lower)
    winding[list(locked)] = False
    first = np.where(winding, np.ceil((chain.lower - 1e-12 - solutions) / math.tau), 0)
    last = np.where(winding, np.floor((chain.upper + 1e-12 - solutions) / math.tau), 0)
    outside = last < first
    first[outside] = last[outside] = 0
    count = (last - first + 1).prod(axis=1).sum()
    if count > MAX_TURN_COMBINATIONS:
        raise InputError(
            f"all_turns would give {count:.3g} solutions; the limit is {MAX_TURN_COMBINATIONS}"
        )
    turned = [solutions[:0]]
    for q, low, high in zip(solutions, first.astype(int), last.astype(int), strict=True):
        turns = np.array(list(product(*map(range, low, high + 1))))
        shifted = np.clip(q + math.tau * turns, chain.lower, chain.upper)
        turned.append(np.where(turns == 0, q, shifted))
    return np.concatenate(turned)
