"""A search for a change of posture that meets no singularity."""

from __future__ import annotations

import itertools
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from robot_kinematics._checks import whole_number
from robot_kinematics._typing import Array
from robot_kinematics.analysis.configurations import sample_configurations
from robot_kinematics.analysis.inputs import Progress, as_progress
from robot_kinematics.analysis.path_aspect import check_aspect
from robot_kinematics.analysis.task_space import TaskSpace, singular_fraction, task_space
from robot_kinematics.arm import Arm
from robot_kinematics.errors import InputError
from robot_kinematics.spatial.angles import whole_turns

MAX_ATTEMPTS = 1_000_000
_PROBES = np.linspace(0.0, 1.0, 24)[:, None]
_DISTINCT = 1e-3
# The search goes on past a witness that only just misses a singularity.
_CLEAR_MARGIN = 0.01


@dataclass(frozen=True, eq=False)
class CuspidalWitness:
    """Two solutions for one goal, joined by a straight joint-space line with no singularity."""

    task: str
    pose: Array
    """The tool's pose at `start`. For the task "position", `end` shares only its position."""
    start: Array
    end: Array
    margin: float
    """The smallest singular value on the line, with lengths in units of the arm's reach."""


def find_cuspidal_witness(
    arm: Arm,
    *,
    attempts: int = 500,
    limits: bool = False,
    progress: Progress | None = None,
) -> CuspidalWitness | None:
    """Try the straight lines between all the solutions of `attempts` random poses.

    A witness proves the arm cuspidal; None says only that none was found. With `limits`, the
    witness lies inside the joint limits. `progress` is called with the fraction of the poses tried.
    """
    space = task_space(arm)
    if space.dimension < len(arm.joint_names):
        raise InputError(
            "cuspidality is not defined for a redundant arm: its solutions form a continuum"
        )
    count = whole_number(attempts, "attempts", 1, MAX_ATTEMPTS)
    samples = sample_configurations(arm, count, np.random.default_rng(0), limits)
    best, report = None, as_progress(progress)
    for done, q in enumerate(samples, 1):
        solutions = arm.ik_all(arm.fk(q), q, limits=limits, task=space.task)
        for start, end in _promising_lines(arm, space, solutions, limits):
            check = check_aspect(arm, [start, end])
            if check.stays and (best is None or check.margin > best.margin):
                best = CuspidalWitness(space.task, arm.fk(start), start, end, check.margin)
        if best and best.margin > _CLEAR_MARGIN:
            break
        report(done / count)
    return best


def _promising_lines(
    arm: Arm, space: TaskSpace, solutions: Array, limits: bool
) -> Iterator[tuple[Array, Array]]:
    """The pairs of solutions between which a few probes see no sign of a singularity."""
    if len(solutions) < 2:
        return
    first, second = np.transpose(list(itertools.combinations(range(len(solutions)), 2)))
    starts, ends = solutions[first], solutions[second]
    nearest = ends - whole_turns(ends - starts, arm.chain.periodic)
    distinct = np.abs(nearest - starts).max(axis=1) > _DISTINCT
    if limits:
        nearest = np.where((nearest >= arm.lower) & (nearest <= arm.upper), nearest, ends)
    probes = starts[:, None] + _PROBES * (nearest - starts)[:, None]
    jacobians = space.scaled_jacobian(probes)
    # det(Jaᵀ·Jb) is negative across a singularity, whether or not J is square.
    agreement = np.linalg.det(np.swapaxes(jacobians[:, :-1], -1, -2) @ jacobians[:, 1:])
    for line in np.flatnonzero(distinct & (agreement > 0).all(axis=1)):
        along = jacobians[line]
        if np.isnan(
            singular_fraction(space.pseudoinverse(along[:-1]), np.diff(along, axis=0))
        ).all():
            yield starts[line], nearest[line]
