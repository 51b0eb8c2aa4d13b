"""The IK solutions to offer for a request, best first."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import islice, product
from typing import NamedTuple

import numpy as np

from robot_kinematics._typing import Array
from robot_kinematics.arm import Arm
from robot_kinematics.ik.numerical import NumericalSolver
from robot_kinematics.ros.moveit.codes import Code, Refusal
from robot_kinematics.ros.moveit.joint_windows import JointWindows
from robot_kinematics.ros.moveit.model import State
from robot_kinematics.tasks.task import Task

_SAME_SOLUTION = 1e-4
_MOST_COMBINATIONS = 1024


class Goal(NamedTuple):
    """A pose for an arm's tip, in that arm's base."""

    arm: Arm
    pose: Array


def candidates(
    goals: Sequence[Goal], seed: State, windows: JointWindows, task: Task, timeout: float | None
) -> Iterator[State]:
    """States that reach every goal inside the windows, the nearest `seed` first, or a Refusal.

    The first costs one solution; the others are found only when they are asked for.
    """
    _check_independent(goals)
    names = [name for goal in goals for name in goal.arm.joint_names]
    if windows and (held := windows.broken({n: seed[n] for n in seed.keys() - names})):
        reason = f"joint '{held}' breaks its constraint, and is not one that the request moves"
        raise Refusal(Code.NO_IK_SOLUTION, reason)
    solutions = [_solutions(goal, seed, windows, task, timeout) for goal in goals]
    for q in solutions[0] if len(goals) == 1 else _combined(solutions):
        yield {**seed, **dict(zip(names, q.tolist(), strict=True))}


def _check_independent(goals: Sequence[Goal]) -> None:
    """Each goal is solved alone, so no joint of one may carry another's tip."""
    if len(goals) == 1:
        return
    for index, (arm, _) in enumerate(goals):
        carriers = {joint.name for joint, _ in arm.robot.path(arm.robot.root, arm.tip)}
        for other, _ in (*goals[:index], *goals[index + 1 :]):
            if not carriers.isdisjoint(other.joint_names):
                reason = f"links '{arm.tip}' and '{other.tip}' share a joint: ask for one of them"
                raise Refusal(Code.INVALID_LINK_NAME, reason)


def _combined(solutions: Sequence[Iterator[Array]]) -> Iterator[Array]:
    """One solution for each arm, with the lowest sum of ranks first."""
    ranked = islice(product(*map(enumerate, solutions)), _MOST_COMBINATIONS)
    for choice in sorted(ranked, key=lambda choice: sum(rank for rank, _ in choice)):
        yield np.concatenate([q for _, q in choice])


def _solutions(
    goal: Goal, state: State, windows: JointWindows, task: Task, timeout: float | None
) -> Iterator[Array]:
    arm, pose = goal
    seed = np.array([state[name] for name in arm.joint_names])
    nearest = arm.ik(pose, seed, task=task, timeout=timeout)
    if not nearest.success:
        raise Refusal(Code.NO_IK_SOLUTION, f"link '{arm.tip}': {nearest.reason}")
    if windows:
        yield from _constrained(goal, seed, nearest.q, windows, task, timeout)
        return
    yield nearest.q
    yield from _distinct([nearest.q, *arm.ik_all(pose, seed, task=task)])[1:]


def _constrained(
    goal: Goal, seed: Array, nearest: Array, windows: JointWindows, task: Task, time: float | None
) -> list[Array]:
    arm, pose = goal
    turned = (windows.turned_inside(arm, q) for q in [nearest, *arm.ik_all(pose, seed, task=task)])
    inside = [q for q in turned if q is not None]
    if not inside:
        # Where the solutions form a continuum, a narrow window falls between those listed.
        solver = NumericalSolver(arm.chain, *windows.limits(arm, seed))
        found = solver.solve(pose, seed, task, timeout=time)
        if not found.success:
            raise Refusal(Code.NO_IK_SOLUTION, "no solution meets the joint constraints")
        inside.append(found.q)
    return sorted(_distinct(inside), key=lambda q: np.abs(q - seed).max())


def _distinct(solutions: list[Array]) -> list[Array]:
    kept: list[Array] = []
    for q in solutions:
        if all(np.abs(q - other).max() > _SAME_SOLUTION for other in kept):
            kept.append(q)
    return kept
