"""The ways in which planning a path ends without a trajectory."""

from __future__ import annotations

from robot_kinematics._typing import Array
from robot_kinematics.errors import KinematicsError
from robot_kinematics.motion.trajectory import Trajectory


class PathError(KinematicsError):
    """The arm cannot follow the whole path.

    It gets as far as `pose`, at `fraction` of the path's length. `cause` is "out_of_reach",
    "joint_limit", "posture_change" or "torque_limit", and `joint` names the joint at its limit.
    `reached` is the motion up to there, ending at rest; None if there is no place to start from.
    `waypoints_reached` counts those passed, plus the share that is done of the way to the next.
    """

    def __init__(
        self,
        message: str,
        fraction: float,
        pose: Array,
        cause: str,
        joint: str | None = None,
        reached: Trajectory | None = None,
        waypoints_reached: float = 0.0,
    ) -> None:
        super().__init__(message)
        self.fraction, self.pose, self.cause = fraction, pose, cause
        self.joint, self.reached, self.waypoints_reached = joint, reached, waypoints_reached

    def __reduce__(self) -> tuple[type, tuple[object, ...]]:
        fields = self.fraction, self.pose, self.cause, self.joint, self.reached
        return type(self), (str(self), *fields, self.waypoints_reached)


class PlanCancelled(KinematicsError):
    """The caller's `cancelled` function returned true before the plan was ready."""
