"""Waits that a node can await without blocking, and that end by a deadline."""

from __future__ import annotations

import math
import time
from collections.abc import Callable
from typing import Any

from rclpy.task import Future

from robot_kinematics.ros.base_node import BaseNode
from robot_kinematics.ros.moveit.coroutines import result_of

_SWEEP_PERIOD = 0.02

Withdraw = Callable[[Future], None]


class Deadline:
    """A time on the steady clock, which runs on while a simulation is paused."""

    def __init__(self, seconds: float) -> None:
        self.seconds = seconds
        self._end = time.monotonic() + seconds

    @property
    def passed(self) -> bool:
        return time.monotonic() > self._end

    def expire(self) -> None:
        self._end = -math.inf


class Waits:
    """Its timer runs only while something waits."""

    def __init__(self, node: BaseNode) -> None:
        self._waiting: dict[Future, tuple[Deadline, Withdraw | None]] = {}
        self._sweeper = node.every(_SWEEP_PERIOD, self._end_overdue, steady=True)
        self._sweeper.cancel()

    async def until(self, condition: Callable[[], bool], deadline: Deadline) -> None:
        while not condition() and not deadline.passed:
            await self.result(Future(), Deadline(0))

    async def result(
        self, future: Future, deadline: Deadline, withdraw: Withdraw | None = None
    ) -> Any:
        """The future's result; or None at the deadline, after calling `withdraw(future)`."""
        self._waiting[future] = deadline, withdraw
        if self._sweeper.is_canceled():
            self._sweeper.reset()
        try:
            return await result_of(future)
        finally:
            del self._waiting[future]

    def _end_overdue(self) -> None:
        if not self._waiting:
            self._sweeper.cancel()
        for future, (deadline, withdraw) in list(self._waiting.items()):
            if deadline.passed and not future.done():
                if withdraw is not None:
                    withdraw(future)
                future.set_result(None)
