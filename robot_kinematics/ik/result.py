"""The answer to a request for one inverse-kinematics solution."""

from __future__ import annotations

from dataclasses import dataclass

from robot_kinematics._typing import Array


@dataclass(slots=True, eq=False)
class IKResult:
    """True when the goal was met.

    Attributes:
        q: The solution or, on failure, the closest approach. Always finite and inside the limits.
        position_error: Metres from the goal at `q`, over the freedoms that the task binds.
        orientation_error: The same in radians.
        reason: Why it failed; empty on success.
    """

    success: bool
    q: Array
    position_error: float
    orientation_error: float
    reason: str = ""

    def __bool__(self) -> bool:
        return self.success
