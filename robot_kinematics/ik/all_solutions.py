"""Every solution for a goal, as the caller wants them chosen and ordered."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from robot_kinematics._checks import chosen, number
from robot_kinematics._typing import Array, ArrayLike
from robot_kinematics.description.messages import suggest
from robot_kinematics.errors import InputError
from robot_kinematics.ik import choosing
from robot_kinematics.ik.elbow_angle import ElbowCircle
from robot_kinematics.ik.numerical import NumericalSolver
from robot_kinematics.ik.planning import Plan, descent_kernel, make_plan
from robot_kinematics.ik.posture import Postures
from robot_kinematics.ik.report import SolverReport, describe
from robot_kinematics.ik.spread import spread
from robot_kinematics.kinematics.chain import Chain
from robot_kinematics.spatial._arrays import checked_poses, checked_rows
from robot_kinematics.tasks.task import Task, as_task

_MOST_PLANS = 256
_LAST_RESORT_RESTARTS = 60
_LAST_RESORT_TOLERANCE = 1e-7
_NEARLY_REACHED = 0.03


@dataclass(frozen=True)
class Request:
    """The options of `Arm.ik_all`."""

    limits: bool
    task: Task
    locked: Mapping[str, float] | None = None
    elbow_angle: float | None = None
    posture: str | None = None
    all_turns: bool = False
    order: str = "nearest"

    def __post_init__(self) -> None:
        chosen(self.order, "order", choosing.MERITS)
        for name, flag in (("limits", self.limits), ("all_turns", self.all_turns)):
            if not isinstance(flag, int | np.bool_):
                raise InputError(f"{name} must be True or False, not {flag!r:.60}")


class AllSolutions:
    """A chain's complete solvers, each planned when it is first needed."""

    def __init__(self, chain: Chain) -> None:
        self.chain = chain
        self._plans: dict[Hashable, Plan] = {}

    @cached_property
    def postures(self) -> Postures:
        return Postures(self.chain)

    @cached_property
    def elbow_circle(self) -> ElbowCircle:
        return ElbowCircle(self.chain)

    def plan(self, task: Task, locked: frozenset[int] = frozenset()) -> Plan:
        weights = b"" if task.weights is None else task.weights.tobytes()
        key = task.kind, task.feature.tobytes(), weights, locked
        plan = self._plans.get(key)
        if plan is None:
            if len(self._plans) >= _MOST_PLANS:
                self._plans.clear()
            plan = self._plans[key] = make_plan(self.chain, task, locked)
        return plan

    def pose_solver(self) -> Callable[..., Any]:
        """`solve(pose, seed, limits)` for a full pose: the kernel itself, where that suffices."""
        plan = self.plan(as_task("pose"))
        return self._solve_pose if plan.spare else plan.kernel.solve

    def _solve_pose(self, pose: ArrayLike, seed: ArrayLike | None, limits: bool) -> Any:
        return self.solve(pose, seed, Request(limits, as_task("pose")))

    def report(self, task: Task, locked: Iterable[str]) -> SolverReport:
        if isinstance(locked, str) or not isinstance(locked, Iterable):
            raise InputError(f"locked must hold joint names, not {locked!r:.60}")
        return describe(self.chain, self.plan(task, frozenset(map(self._joint_index, locked))))

    def _joint_index(self, name: str) -> int:
        names = self.chain.joint_names
        if not isinstance(name, str) or name not in names:
            raise InputError(f"the arm has no joint {name!r:.60} to lock{suggest(name, names)}")
        return names.index(name)

    def solve(
        self, pose: ArrayLike, seed: ArrayLike | None, request: Request
    ) -> Array | list[Array]:
        poses = checked_poses(pose, "pose")
        stack = poses.reshape(-1, 4, 4)
        locked = self._locked_values(request)
        seeds = self._seeds(seed, poses, locked)
        if request.elbow_angle is not None:
            found = self._at_elbow_angle(stack, seeds, request)
        else:
            plan = self.plan(request.task, frozenset(locked))
            if plan.spare:
                pairs = zip(stack, seeds, strict=True)
                found = [self._redundant(plan, *pair, request, locked) for pair in pairs]
            else:
                found = plan.kernel.solve(stack, seeds, request.limits)
        if request.posture is not None or request.all_turns or request.order != "nearest":
            pairs = zip(found, seeds, strict=True)
            found = [self._choose(*pair, request, locked) for pair in pairs]
        return found if poses.ndim == 3 else found[0]

    def _locked_values(self, request: Request) -> dict[int, float]:
        if request.locked is None:
            return {}
        if not isinstance(request.locked, Mapping):
            raise InputError(f"locked must map joint names to values, not {request.locked!r:.60}")
        values = {}
        for name, value in request.locked.items():
            j = self._joint_index(name)
            bounds = (self.chain.lower[j], self.chain.upper[j]) if request.limits else ()
            values[j] = number(value, f"locked joint '{name}'", *bounds)
        return values

    def _seeds(self, seed: ArrayLike | None, poses: Array, locked: dict[int, float]) -> Array:
        """One for each pose, with the locked joints at their values."""
        middle, count = self.chain.middle, poses.size // 16
        given = middle if seed is None else checked_rows(seed, len(middle), "seed")
        if given.ndim == 2 and (poses.ndim == 2 or len(given) != count):
            raise InputError(f"seed must have shape {middle.shape}, or one row for each pose")
        seeds = np.empty((count, len(middle)))
        seeds[:] = given
        for j, value in locked.items():
            seeds[:, j] = value
        return seeds

    def _at_elbow_angle(self, poses: Array, seeds: Array, request: Request) -> list[Array]:
        angle = number(request.elbow_angle, "elbow_angle")
        if request.locked or request.task.dimension != 6:
            raise InputError("elbow_angle goes with a full pose and no locked joints")
        solve = self.elbow_circle.solve
        return [solve(p, angle, s, request.limits) for p, s in zip(poses, seeds, strict=True)]

    def _redundant(
        self, plan: Plan, pose: Array, seed: Array, request: Request, locked: dict[int, float]
    ) -> Array:
        if plan.family is None:
            found = plan.kernel.solve(pose, seed, request.limits)
        else:
            found = spread(self.chain, plan.kernel, plan.spare, pose, seed, request.limits)
        if len(found) == 0:
            found = self._last_resort(plan, pose, seed, request, locked)
        return choosing.nearest_first(found, seed)

    def _last_resort(
        self, plan: Plan, pose: Array, seed: Array, request: Request, locked: dict[int, float]
    ) -> Array:
        """At the edge of the reach the self-motion shrinks, and can slip between the samples."""
        endless = np.full(len(seed), np.inf)
        box = np.array(
            [self.chain.lower, self.chain.upper] if request.limits else [-endless, endless]
        )
        box[:, list(locked)] = list(locked.values())
        tolerances = _LAST_RESORT_TOLERANCE, _LAST_RESORT_TOLERANCE
        _, q, *errors = NumericalSolver(self.chain, *box).kernel.solve(
            request.task.kernel, pose, seed, *tolerances, _LAST_RESORT_RESTARTS, np.inf
        )
        if max(errors) > _NEARLY_REACHED:
            return np.empty((0, len(seed)))
        # Sharper descents, the first from there, show values of the spare joints that do work.
        exact = descent_kernel(self.chain, request.task, locked).solve(pose, q, request.limits)
        if len(exact) == 0:
            return exact
        start = seed.copy()
        start[list(plan.spare)] = exact[0, list(plan.spare)]
        found = plan.kernel.solve(pose, start, request.limits)
        return found if len(found) else plan.kernel.refine(pose, exact[0], seed, request.limits)

    def _choose(
        self, found: Array, seed: Array, request: Request, locked: dict[int, float]
    ) -> Array:
        if request.posture is not None:
            found = self.postures.select(found, request.posture)
        if request.all_turns:
            found = choosing.nearest_first(choosing.with_all_turns(self.chain, found, locked), seed)
        merit = choosing.MERITS[request.order]
        if merit is not None and len(found) > 1:
            found = choosing.best_first(found, merit(self.chain, request.task, found))
        return found
