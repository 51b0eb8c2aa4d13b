"""Chooses, once for each arm and task, which joints to solve for and by what method."""

from __future__ import annotations

import math
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import combinations, product

import numpy as np

from robot_kinematics._typing import Array
from robot_kinematics.ik import loop
from robot_kinematics.ik._solver import SolverKernel
from robot_kinematics.ik.axes import Axis, chain_axes, has_mimics
from robot_kinematics.ik.recognition import Cut, Family, nearest_family
from robot_kinematics.kinematics.chain import Chain
from robot_kinematics.tasks.task import Task

_RANK_TOLERANCE = 1e-7
_MOST_CHOICES = 300
_MOST_RECOGNISED = 12
_TRIAL_POSES = 8
# A cut is clean if the general method recovers every trial configuration this well, unpolished.
_CLEAN = 1e-6


@dataclass(frozen=True)
class Plan:
    """How one arm is solved for one task.

    Attributes:
        family: The arrangement nearest to a closed form; None where no complete method applies.
        spare: Joints to sample, because the arm can move them and keep to the goal.
        idle: Joints that have no effect on the task.
        padded: Whether phantom joints fill up the loop.
    """

    kernel: SolverKernel
    family: Family | None
    spare: tuple[int, ...] = ()
    idle: tuple[int, ...] = ()
    padded: bool = False


def make_plan(chain: Chain, task: Task, locked: Collection[int]) -> Plan:
    real, tool = chain_axes(chain, np.zeros(len(chain.joint_names)))
    axes = loop.with_virtual_joints(real, tool, task)
    if axes is None or has_mimics(chain):
        return Plan(
            descent_kernel(chain, task, locked), None, _dependent_joints(chain, task, locked)
        )
    effects = _effects(axes, locked)
    idle = tuple(j for j, effect in effects.items() if np.abs(effect).max() < _RANK_TOLERANCE)
    # A joint with a short range is better sampled than solved for.
    ranges = np.clip((chain.upper - chain.lower) / chain.joint_units / math.pi, 0.1, 1)
    effects = {j: ranges[j] * effect for j, effect in effects.items() if j not in idle}

    options = []
    for solved in _joints_to_solve(effects)[:_MOST_RECOGNISED]:
        spare = tuple(j for j in effects if j not in solved)
        held = {*locked, *idle, *spare}
        options.append((*_best_loop(axes, held), spare, held))
        if options[-1][1].holds:
            break
    six, family, spare, held = options[-1] if options[-1][1].holds else options[0]

    method = family.method if family.holds else "general"
    build = partial(_kernel, chain, task, held, method, loop.stages(six, tool), family)
    cuts = _ranked_cuts(chain, build(), loop.unlocked(six, held))
    return Plan(build(*cuts), family, spare, idle, len(six) > len(axes))


def descent_kernel(chain: Chain, task: Task, locked: Collection[int]) -> SolverKernel:
    """One that needs no loop: it descends from many starts, or refines given ones."""
    return _kernel(chain, task, locked, "many starts")


def _kernel(
    chain: Chain,
    task: Task,
    held: Collection[int],
    method: str,
    stages: object = None,
    family: Family | None = None,
    cuts: Sequence[Cut] = (),
    clean_cuts: int = 0,
) -> SolverKernel:
    cut, flaw = (family.cut, family.flaw) if family and family.holds else ((0, False), 0.0)
    scales = chain.middle, chain.joint_units, chain.length
    return SolverKernel(
        chain.kernel, task.kernel, *scales, held, method, stages, cut, flaw, cuts, clean_cuts
    )


def _effects(axes: Sequence[Axis], locked: Collection[int]) -> dict[int, Array]:
    """Each unlocked joint's twist, less what virtual joints can undo, in a few configurations."""
    effects = []
    for variant in range(3):
        moved = loop.unlocked(loop.scrambled(axes, variant), locked)
        twists = np.array([axis.twist for axis in moved]).reshape(-1, 6)
        virtual = np.array([axis.variable == loop.VIRTUAL for axis in moved], dtype=bool)
        undone = np.linalg.qr(twists[virtual].T)[0] if virtual.any() else np.zeros((6, 0))
        effects.append(twists[~virtual] - twists[~virtual] @ undone @ undone.T)
    joints = [axis.variable for axis in loop.unlocked(axes, locked) if axis.variable >= 0]
    return dict(zip(joints, np.stack(effects, axis=1), strict=True))


def _joints_to_solve(effects: dict[int, Array]) -> list[tuple[int, ...]]:
    """Largest sets of independent joints. The best conditioned leave the best joints to sample."""
    independent = _independent({j: effect[0] for j, effect in effects.items()})
    if (
        len(independent) == len(effects)
        or math.comb(len(effects), len(independent)) > _MOST_CHOICES
    ):
        return [independent]
    choices = list(combinations(effects, len(independent)))
    twists = np.array([[effects[j] for j in choice] for choice in choices]).swapaxes(1, 2)
    singular_values = np.linalg.svd(twists, compute_uv=False)
    volumes = singular_values.prod(axis=2).mean(axis=1)
    order = np.argsort(-volumes.round(9), kind="stable")
    return [choices[i] for i in order if volumes[i] > 0.02 * volumes.max()]


def _independent(columns: dict[int, Array]) -> tuple[int, ...]:
    """A largest independent set, by Gram-Schmidt with pivoting."""
    chosen = []
    while columns:
        best = max(columns, key=lambda j: columns[j] @ columns[j])
        size = np.linalg.norm(columns[best])
        if size < _RANK_TOLERANCE:
            break
        unit = columns[best] / size
        chosen.append(best)
        columns = {j: v - (v @ unit) * unit for j, v in columns.items() if j != best}
    return tuple(sorted(chosen))


def _dependent_joints(chain: Chain, task: Task, locked: Collection[int]) -> tuple[int, ...]:
    q = chain.middle + 0.7 * loop.arbitrary(len(chain.middle), 0)
    jacobian = task.linearize(chain.fk(q), chain.fk(q))[1] @ chain.jacobian(q)
    columns = {j: column for j, column in enumerate(jacobian.T) if j not in locked}
    return tuple(sorted(set(columns) - set(_independent(columns))))


def _best_loop(axes: list[Axis], held: Collection[int]) -> tuple[list[Axis], Family]:
    """Six joints that are not singular everywhere, with a closed form if that can be arranged."""
    general = []
    for six in loop.with_phantom_joints(axes, held):
        moved = loop.unlocked(loop.scrambled(six), held)
        family = nearest_family(moved)
        rank_margin = np.linalg.svd([axis.twist for axis in moved], compute_uv=False)[-1]
        if family.holds and rank_margin > 1e-4:
            return six, family
        turns = sum(not axis.slides for axis in moved)
        general.append(((rank_margin > 1e-4, turns, rank_margin), six, family))
    return max(general, key=lambda option: option[0])[1:]


def _ranked_cuts(chain: Chain, kernel: SolverKernel, six: Sequence[Axis]) -> tuple[list[Cut], int]:
    """On real arms most cuts are degenerate. Returns the best first, and how many are clean."""
    units = np.where(chain.prismatic, 0.3 * chain.length, 3.0)
    trials = [units * loop.arbitrary(len(units), 40 + i) for i in range(_TRIAL_POSES)]
    ranked = []
    for cut in product(range(6), (False, True)):
        if not six[cut[0]].slides and not six[cut[0] - 3].slides:
            errors = sorted(kernel.cut_error(cut, q, False) for q in trials)
            # One trial may happen to lie near a singularity.
            if errors[-2] < _CLEAN:
                ranked.append((0, min(errors[-1], _CLEAN) + errors[-2], cut))
            else:
                ranked.append((1, sum(kernel.cut_error(cut, q, True) for q in trials), cut))
    ranked.sort()
    return [cut for *_, cut in ranked], sum(not blurred for blurred, *_ in ranked)
