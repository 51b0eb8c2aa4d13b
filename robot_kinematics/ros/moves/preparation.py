"""The steps from a target to a plan, none of which holds up the node."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import Any, Protocol

from robot_kinematics._typing import Array
from robot_kinematics.motion import Trajectory
from robot_kinematics.ros.moves.pilot import Pilot, Prepared
from robot_kinematics.ros.moves.targets import (
    PathTarget,
    Target,
    check_swing,
    plan_to_joints,
    speed_scale,
)

Failed = Callable[[str], None]
# Runs a job elsewhere, then hands its result, or the reason that it failed, back to this thread.
InBackground = Callable[[Callable[[], Any], Callable[[Any], None], Failed], None]


class Assistant(Protocol):
    """An outside planner and collision checker. Each step calls back later, unless what it
    returns is cancelled first.
    """

    def choose_goal(self, solutions: Array, done: Any, failed: Failed) -> Any: ...

    def plan(
        self, start: Array, goal: Array, speed_scale: float, done: Any, failed: Failed
    ) -> Any: ...

    def check(self, trajectory: Trajectory, done: Any, failed: Failed) -> Any: ...


class Preparation:
    """One target's way through goals, choice, planning and checks.

    It ends with one of `failure`, `goal` (for a joint move from any state of motion) or `move`
    and `prepared` (for a move from rest), and then calls `on_end`.
    """

    def __init__(
        self,
        target: Target,
        pilot: Pilot,
        assistant: Assistant,
        in_background: InBackground,
        on_end: Callable[[], None],
    ) -> None:
        self.target, self.settings = target, pilot.settings
        self.needs_rest = (
            isinstance(target, PathTarget)
            or self.settings.planner == "moveit"
            or self.settings.check_collisions
            or self.settings.plan_only
        )
        self.failure = ""
        self.solutions: Array | None = None
        self.goal: Array | None = None
        self.move: Trajectory | None = None
        self.prepared: Prepared | None = None
        self.started = self.ended = False
        self._arm, self._pilot, self._assistant = pilot.arm, pilot, assistant
        self._in_background, self._on_end = in_background, on_end
        self._queries: list[Any] = []

    def start(self, q: Array) -> None:
        self.started, self._start = True, q
        arm, target, settings = self._arm, self.target, self.settings
        if isinstance(target, PathTarget):
            self._run(partial(target.plan, arm, q, settings, lambda: self.ended), self._check)
        else:
            self._run(partial(target.goals, arm, q, settings), self._choose)

    def cancel(self) -> None:
        self.ended = True
        for query in self._queries:
            query.cancel()

    def _choose(self, solutions: Array) -> None:
        self.solutions = solutions
        if self.settings.check_collisions:
            self._ask(self._assistant.choose_goal, solutions, then=self._plan)
        else:
            self._plan(solutions[0])

    def _plan(self, goal: Array) -> None:
        arm, settings = self._arm, self.settings
        if not self.needs_rest:
            self.goal = goal
            self._end()
        elif settings.planner == "moveit":
            scale = speed_scale(arm, settings)
            self._ask(self._assistant.plan, self._start, goal, scale, then=self._encode)
        else:
            self._run(partial(plan_to_joints, arm, goal, settings, self._start), self._check)

    def _check(self, move: Trajectory) -> None:
        if self.settings.check_collisions:
            self._ask(self._assistant.check, move, then=self._encode)
        else:
            self._encode(move)

    def _encode(self, move: Trajectory) -> None:
        def vet_and_encode() -> Prepared:
            check_swing(self._arm, move.knots()[1], self.settings)
            return self._pilot.prepare(move)

        def keep(prepared: Prepared) -> None:
            self.move, self.prepared = move, prepared
            self._end()

        self._run(vet_and_encode, keep)

    def _run(self, job: Callable[[], Any], then: Callable[[Any], None]) -> None:
        self._in_background(
            self._unless_ended(job), self._unless_ended(then), self._unless_ended(self._end)
        )

    def _ask(self, step: Callable[..., Any], *arguments: Any, then: Callable[..., None]) -> None:
        done, failed = self._unless_ended(then), self._unless_ended(self._end)
        self._queries.append(step(*arguments, done, failed))

    def _unless_ended(self, function: Callable[..., Any]) -> Callable[..., Any]:
        return lambda *arguments: None if self.ended else function(*arguments)

    def _end(self, failure: str = "") -> None:
        self.failure, self.ended = failure, True
        self._on_end()
