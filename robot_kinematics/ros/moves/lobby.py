"""Where a target waits that DDS has delivered ahead of the robot or its first joint states."""

from __future__ import annotations

from collections.abc import Callable

from robot_kinematics.errors import KinematicsError
from robot_kinematics.ros.arbiter import PATIENCE
from robot_kinematics.ros.moves.dispatcher import Listener


class Lobby:
    """Only the newest target waits, and only until the node has been ready once: later on, a
    hindrance is a fault, and a target that outlived it would move the arm by surprise.

    `hindrance()` is why no motion may start, or empty. `steady_clock` never pauses.
    """

    def __init__(
        self, hindrance: Callable[[], str], listener: Listener, steady_clock: Callable[[], float]
    ) -> None:
        self._hindrance, self._listener, self._clock = hindrance, listener, steady_clock
        self._waiting: tuple[str, Callable[[], None], float] | None = None
        self._was_ready = False

    def enter(self, name: str, submit: Callable[[], None]) -> None:
        """Call `submit` now or soon, or reject the request. It may raise a KinematicsError."""
        self.clear("preempted", "a newer target replaced it")
        self._waiting = name, submit, self._clock() + PATIENCE
        self.tick()
        if self._waiting is not None:
            self._listener.report(name, "planning", f"on hold: {self._hindrance()}")

    def clear(self, state: str, text: str) -> None:
        if self._waiting is not None:
            name, self._waiting = self._waiting[0], None
            self._listener.report(name, state, text)

    def tick(self) -> None:
        if self._was_ready and self._waiting is None:
            return
        hindrance = self._hindrance()
        self._was_ready = self._was_ready or not hindrance
        if self._waiting is None:
            return
        name, submit, deadline = self._waiting
        if not hindrance:
            self._waiting = None
            try:
                submit()
            except KinematicsError as error:
                self._listener.report(name, "rejected", str(error))
        elif self._was_ready or self._clock() > deadline:
            self.clear("rejected", hindrance)
