"""Service calls that a node can await without blocking, and that end by a deadline."""

from __future__ import annotations

import math
import time
from typing import Any

from rclpy.task import Future

from robot_kinematics.ros.base_node import BaseNode
from robot_kinematics.ros.moveit.codes import Code, Refusal
from robot_kinematics.ros.moveit.coroutines import result_of

_SWEEP_PERIOD = 0.02
# A server that has just started takes a moment to be discovered.
_DISCOVERY_TIME = 1.0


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


class Caller:
    """A client of one service. `absent` is the code to refuse with when nobody serves it."""

    def __init__(
        self, node: BaseNode, interface: type, name: str, description: str, absent: Code
    ) -> None:
        self._client = node.connect(interface, name, description)
        self._name, self._absent = name, absent
        self._waiting: dict[Future, Deadline] = {}
        self._sweeper = node.every(_SWEEP_PERIOD, self._end_overdue_waits, steady=True)
        self._sweeper.cancel()

    @property
    def available(self) -> bool:
        return bool(self._client.service_is_ready())

    async def call(self, request: Any, deadline: Deadline) -> Any:
        """The response, or a Refusal."""
        discovery = Deadline(_DISCOVERY_TIME)
        while not self.available:
            if discovery.passed or deadline.passed:
                raise Refusal(self._absent, f"MoveIt's {self._name} service is not available")
            await self._wait(Future(), Deadline(0))
        response = None
        if not deadline.passed:
            response = await self._wait(self._client.call_async(request), deadline)
        if response is None or deadline.passed:
            reason = f"MoveIt's {self._name} service timed out after {deadline.seconds:g} s"
            raise Refusal(Code.TIMED_OUT, reason)
        return response

    async def _wait(self, future: Future, deadline: Deadline) -> Any:
        self._waiting[future] = deadline
        if self._sweeper.is_canceled():
            self._sweeper.reset()
        try:
            return await result_of(future)
        finally:
            del self._waiting[future]

    def _end_overdue_waits(self) -> None:
        if not self._waiting:
            self._sweeper.cancel()
        for future, deadline in list(self._waiting.items()):
            if deadline.passed and not future.done():
                self._client.remove_pending_request(future)
                future.set_result(None)
