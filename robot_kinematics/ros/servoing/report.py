"""servo_node's status in words."""

from __future__ import annotations

from typing import NamedTuple

from robot_kinematics.control.servo import ServoStatus
from robot_kinematics.ros.servoing.pilot import ServoPilot

_LIMITS = {
    ServoStatus.OK: "following the target",
    ServoStatus.ACCELERATION_LIMIT: "at the acceleration limit",
    ServoStatus.VELOCITY_LIMIT: "at the velocity limit",
    ServoStatus.POSITION_LIMIT: "held back by the position limit",
    ServoStatus.TOOL_SPEED_LIMIT: "at the tool's speed limit",
    ServoStatus.KEEP_OUT: "held back by a keep-out zone",
    ServoStatus.SINGULARITY: "held back by a singularity",
    ServoStatus.LEAVING_SINGULARITY: "leaving a singularity",
    ServoStatus.TOO_FEW_JOINTS: "the arm has too few joints for all of the target",
    ServoStatus.FOLLOWING_ERROR: "the following error is too large",
}
_OBSTACLES = (ServoStatus.POSITION_LIMIT, ServoStatus.KEEP_OUT, ServoStatus.SINGULARITY)


class Report(NamedTuple):
    """`state` is "idle", "braking" or "servoing"; `limit` a `ServoStatus`."""

    state: str
    text: str
    warning: bool
    limit: str = "ok"
    limiter: str = ""
    scale: float = 0.0


def report_of(pilot: ServoPilot) -> Report:
    command = pilot.command
    if pilot.reason or command is None:
        limit = ServoStatus.FOLLOWING_ERROR if pilot.strayed else ServoStatus.OK
        return Report("braking" if pilot.active else "idle", pilot.reason, pilot.fault, limit.value)
    status, limiter = command.status, command.limiter or ""
    text = _LIMITS[status] + (f": {limiter}" if limiter else "")
    return Report("servoing", text, status in _OBSTACLES, status.value, limiter, command.scale)
