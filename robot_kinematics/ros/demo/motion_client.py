"""Sends targets to a sandbox's motion_node, and follows each to its end."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import count
from typing import Any

from diagnostic_msgs.msg import DiagnosticStatus
from geometry_msgs.msg import PoseArray, PoseStamped
from rclpy.qos import DurabilityPolicy, QoSProfile
from sensor_msgs.msg import JointState
from std_msgs.msg import String

from robot_kinematics._typing import Array, ArrayLike
from robot_kinematics.ros.demo.sandbox import Sandbox
from robot_kinematics.ros.messages import doubles, pose_message, status_values

_UNDER_WAY = ("planning", "executing")


class MotionClient:
    """Each method that sends a target returns the name by which the status knows the request."""

    def __init__(self, sandbox: Sandbox, node: str = "motion_node") -> None:
        self._sandbox, self._node = sandbox, node
        self._numbers = count(1)
        self.statuses: dict[str, list[DiagnosticStatus]] = {}
        latched = QoSProfile(depth=5000, durability=DurabilityPolicy.TRANSIENT_LOCAL)
        sandbox.node.create_subscription(DiagnosticStatus, f"{node}/status", self._note, latched)

    def send(self, kind: str, message: Any) -> str:
        if isinstance(message, String):
            request = message.data
        else:
            message.header.stamp.sec = next(self._numbers)
            request = f"{message.header.stamp.sec}.{message.header.stamp.nanosec:09d}"
        self.statuses.pop(request, None)
        self._sandbox.publish(f"{self._node}/target_{kind}", message)
        return request

    def pose(self, pose: Array, frame: str = "", kind: str = "pose") -> str:
        message = PoseStamped(pose=pose_message(pose))
        message.header.frame_id = frame
        return self.send(kind, message)

    def line(self, pose: Array, frame: str = "") -> str:
        return self.pose(pose, frame, "line")

    def path(self, poses: Iterable[Array], frame: str = "") -> str:
        message = PoseArray(poses=[pose_message(pose) for pose in poses])
        message.header.frame_id = frame
        return self.send("path", message)

    def joints(self, q: ArrayLike, names: Sequence[str] = ()) -> str:
        return self.send("joints", JointState(name=list(names), position=doubles(q)))

    def states(self, request: str) -> list[str]:
        return [status_values(status)["state"] for status in self.statuses.get(request, [])]

    def outcome(self, request: str, timeout: float = 60.0) -> str:
        """Wait for the request's last status, and return its text, which begins with its state."""

        def has_ended() -> bool:
            return any(state not in _UNDER_WAY for state in self.states(request))

        self._sandbox.wait_for(has_ended, f"the end of request {request}", timeout)
        return self.statuses[request][-1].message

    def _note(self, status: DiagnosticStatus) -> None:
        self.statuses.setdefault(status_values(status)["request"], []).append(status)
