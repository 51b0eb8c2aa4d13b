"""Service calls that a node can await without blocking, and that end by a deadline."""

from __future__ import annotations

from typing import Any

from robot_kinematics.ros.base_node import BaseNode
from robot_kinematics.ros.moveit.codes import Code, Refusal
from robot_kinematics.ros.moveit.waits import Deadline, Waits

# A server that has just started takes a moment to be discovered.
_DISCOVERY_TIME = 1.0


class Caller:
    """A client of one service. `absent` is the code to refuse with when nobody serves it."""

    def __init__(
        self, node: BaseNode, interface: type, name: str, description: str, absent: Code
    ) -> None:
        self._client = node.connect(interface, name, description)
        self._name, self._absent = name, absent
        self._waits = Waits(node)

    @property
    def available(self) -> bool:
        return bool(self._client.service_is_ready())

    async def call(self, request: Any, deadline: Deadline) -> Any:
        """The response, or a Refusal."""
        discovery = Deadline(_DISCOVERY_TIME)
        await self._waits.until(lambda: self.available or discovery.passed, deadline)
        if not self.available:
            raise Refusal(self._absent, f"MoveIt's {self._name} service is not available")
        response = None
        if not deadline.passed:
            reply = self._client.call_async(request)
            response = await self._waits.result(
                reply, deadline, self._client.remove_pending_request
            )
        if response is None or deadline.passed:
            reason = f"MoveIt's {self._name} service timed out after {deadline.seconds:g} s"
            raise Refusal(Code.TIMED_OUT, reason)
        return response
