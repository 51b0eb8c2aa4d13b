"""Which request has the arm, and how each one ends."""

from __future__ import annotations

import math
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from typing import Protocol

from robot_kinematics.errors import KinematicsError
from robot_kinematics.motion import Trajectory
from robot_kinematics.ros.arbiter import PATIENCE, Arbiter
from robot_kinematics.ros.joint_states import StaleStateError
from robot_kinematics.ros.moves.pilot import Pilot
from robot_kinematics.ros.moves.preparation import Assistant, InBackground, Preparation
from robot_kinematics.ros.moves.targets import Target, plan_to_joints
from robot_kinematics.ros.moves.verdict import MoveFailed


@dataclass(eq=False)
class Request:
    """`name` is the caller's own mark, repeated in every report about the request."""

    name: str
    target: Target
    waiting_since: float = 0.0
    has_braked: bool = False


class Listener(Protocol):
    def report(self, request: str, state: str, text: str) -> None:
        """A request is "planning" or "executing", or has ended, once and for all, as "succeeded",
        "planned", "rejected", "preempted", "stopped" or "aborted".
        """

    def show(self, preparation: Preparation, move: Trajectory | None, problem: str = "") -> None:
        """Planning has ended, with a `move` or a `problem`."""


class Dispatcher:
    """One request executes, one is planned and one waits; a newer one displaces the one waiting.

    A move in progress goes on until its successor is ready, so a bad target never disturbs it.
    A successor that must start from rest brakes it first. `steady_clock` never pauses.
    """

    def __init__(
        self,
        pilot: Pilot,
        arbiter: Arbiter,
        assistant: Assistant,
        in_background: InBackground,
        listener: Listener,
        steady_clock: Callable[[], float],
    ) -> None:
        self.pilot, self._arbiter = pilot, arbiter
        self._listener, self._clock = listener, steady_clock
        self._assistant, self._in_background = assistant, in_background
        self._waiting: Request | None = None
        self._planning: tuple[Request, Preparation] | None = None
        self._executing: Request | None = None
        self._stopping: tuple[Request, str, str] | None = None
        self._brake_by = -math.inf

    def submit(self, request: Request) -> None:
        """During a move the request waits for a `tick`, which bounds the rate of trajectories."""
        # Quick planning is left to finish, or a fast stream of targets would starve the arm.
        slow = self._planning is not None and self._planning[1].needs_rest
        self._drop_unsent("preempted", "a newer target replaced it", planning_too=slow)
        self._waiting = request
        self._listener.report(request.name, "planning", "the target was received")
        if not self.pilot.moving:
            self.tick()

    def stop(self, reason: str, state: str = "stopped") -> None:
        """Brake now. The move in progress is reported in `state` once the arm is at rest."""
        try:
            if self.pilot.moving:
                self.pilot.brake()
        finally:
            self._drop_unsent(state, reason)
        if self._executing is not None:
            self._stopping, self._executing = (self._executing, state, reason), None

    def brake_foreign_motion(self) -> None:
        """Stop a trajectory that is not ours, such as one sent before this node was restarted."""
        if not self.pilot.moving and not self.pilot.settings.plan_only:
            self._brake_by = self._clock() + PATIENCE
            self.tick()

    def on_time_jump(self) -> None:
        self.pilot.lose_track()
        reason = "the clock jumped back"
        self._drop_unsent("aborted", reason)
        self._end_move("aborted", reason)

    def tick(self) -> None:
        self._supervise()
        wants_arm = self._clock() < self._brake_by and self._brake_when_allowed()
        if self._waiting is not None and self._planning is None:
            request, self._waiting = self._waiting, None
            request.waiting_since = self._clock()
            parts = self.pilot, self._assistant, self._in_background, self._advance
            self._planning = request, Preparation(request.target, *parts)
        self._advance()
        if not self.pilot.moving and self._planning is None and not wants_arm:
            self._arbiter.release()

    def _brake_when_allowed(self) -> bool:
        """Whether the arbiter's answer is still to come."""
        with suppress(StaleStateError):
            if not self.pilot.is_still() and not self._arbiter.rival:
                if not self._arbiter.acquire():
                    return True
                self.pilot.brake()
        self._brake_by = -math.inf
        return False

    def _supervise(self) -> None:
        if not self.pilot.moving:
            return
        try:
            if not self._arbiter.acquire() and self._arbiter.rival:
                self.pilot.let_go()
                raise MoveFailed(f"{self._arbiter.rival} has taken over the arm")
            self.pilot.supervise()
        except MoveFailed as failure:
            self._end_move("aborted", str(failure))
        if not self.pilot.moving:
            self._end_move("succeeded", "the goal was reached")

    def _advance(self) -> None:
        if self._planning is None:
            return
        request, preparation = self._planning
        try:
            if not preparation.started:
                if self._may_command(request, preparation) and self._is_ready(request, preparation):
                    preparation.start(self.pilot.position())
            elif preparation.failure:
                raise MoveFailed(preparation.failure)
            elif preparation.ended and self._may_command(request, preparation):
                self._launch(request, preparation)
        except KinematicsError as error:
            self._planning = None
            self._listener.report(request.name, "rejected", str(error))
            self._listener.show(preparation, None, str(error))

    def _may_command(self, request: Request, preparation: Preparation) -> bool:
        if preparation.settings.plan_only:
            return True
        granted = self._arbiter.acquire()
        if rival := self._arbiter.rival:
            raise MoveFailed(f"{rival} is commanding the arm")
        obstacle = self.pilot.obstacle
        if not obstacle and granted:
            request.waiting_since = self._clock()
            return True
        if self._clock() - request.waiting_since > PATIENCE:
            raise MoveFailed(obstacle or "another commanding node does not answer")
        return False

    def _is_ready(self, request: Request, preparation: Preparation) -> bool:
        if not preparation.needs_rest or preparation.settings.plan_only:
            return True
        if not request.has_braked and not self.pilot.is_still():
            self.pilot.brake()
            self._end_move("preempted", "a newer target replaced it")
        request.has_braked = True
        return not self.pilot.moving

    def _launch(self, request: Request, preparation: Preparation) -> None:
        pilot, move = self.pilot, preparation.move
        if preparation.goal is not None:
            move = pilot.under_way_to(preparation.goal)
            if move is None and not pilot.can_change_course:
                return
            plan = partial(plan_to_joints, pilot.arm, preparation.goal, preparation.settings)
            move = move or pilot.go(plan)
        elif preparation.prepared is not None and not preparation.settings.plan_only:
            pilot.go_from_rest(preparation.prepared)
        assert move is not None
        self._planning, summary = None, _summary(move)
        if preparation.settings.plan_only:
            self._listener.report(request.name, "planned", summary)
        else:
            self._arbiter.reserve(pilot.time_left)
            self._end_move("preempted", "a newer target replaced it")
            self._executing = request
            self._listener.report(request.name, "executing", summary)
        self._listener.show(preparation, move)

    def _end_move(self, state: str, text: str) -> None:
        if self._executing is not None:
            self._listener.report(self._executing.name, state, text)
        if self._stopping is not None:
            request, *ending = self._stopping
            self._listener.report(request.name, *((state, text) if state == "aborted" else ending))
        self._executing = self._stopping = None

    def _drop_unsent(self, state: str, text: str, planning_too: bool = True) -> None:
        if planning_too and self._planning is not None:
            (request, preparation), self._planning = self._planning, None
            preparation.cancel()
            self._listener.report(request.name, state, text)
        if self._waiting is not None:
            self._listener.report(self._waiting.name, state, text)
            self._waiting = None


def _summary(move: Trajectory) -> str:
    text = f"a move of {move.duration:.2f} s"
    if slowdowns := getattr(move, "slowdowns", ()):
        slowest = min(slowdown.speed for slowdown in slowdowns)
        text += f", on which the joints' limits slow the tool to {slowest:.3g} m/s"
    return text
