"""MoveIt's joint constraints, as narrower limits on an arm."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from robot_kinematics._typing import Array
from robot_kinematics.arm import Arm
from robot_kinematics.description.messages import quote
from robot_kinematics.description.robot import Robot
from robot_kinematics.kinematics.normal_form import drive_of
from robot_kinematics.ros.moveit.codes import Code, Refusal

# So that a constraint with no tolerance is met by a solution that is exact but for rounding.
_SLACK = 1e-9


class JointWindows:
    """The range that JointConstraint messages leave to each joint.

    A continuous joint may be in its window on any turn. A constraint on a mimic joint binds
    its leader.
    """

    def __init__(self, robot: Robot, constraints: Iterable[Any]) -> None:
        self._robot = robot
        self._windows = [self._window(constraint) for constraint in constraints]

    def __bool__(self) -> bool:
        return bool(self._windows)

    def broken(self, positions: Mapping[str, float]) -> str:
        """The first of these joints that is outside its window; empty if none is."""
        for name, low, high in self._windows:
            if name in positions:
                low, high = self._on_nearest_turn(name, low, high, positions[name])
                if not low - _SLACK <= positions[name] <= high + _SLACK:
                    return name
        return ""

    def limits(self, arm: Arm, near: Array) -> tuple[Array, Array]:
        """The arm's limits inside the windows; those of continuous joints on the turn `near`."""
        lower, upper = arm.lower.copy(), arm.upper.copy()
        for name, low, high in self._windows:
            if name in arm.joint_names:
                i = arm.joint_names.index(name)
                around = (lower[i] + upper[i]) / 2 if math.isfinite(upper[i]) else near[i]
                low, high = self._on_nearest_turn(name, low, high, around)
                lower[i], upper[i] = max(lower[i], low), min(upper[i], high)
                if lower[i] > upper[i]:
                    reason = f"the constraints on joint '{name}' leave it no position in its limits"
                    raise Refusal(Code.NO_IK_SOLUTION, reason)
        return lower, upper

    def turned_inside(self, arm: Arm, q: Array) -> Array | None:
        """`q` with the fewest whole turns that bring it into the windows, if any do."""
        lower, upper = self.limits(arm, q)
        fewest = np.ceil((lower - _SLACK - q) / math.tau)
        most = np.floor((upper + _SLACK - q) / math.tau)
        turned = q + math.tau * np.where(arm.chain.periodic, np.clip(0, fewest, most), 0)
        inside = np.clip(turned, lower, upper)
        return inside if np.abs(inside - turned).max() <= _SLACK else None

    def _window(self, constraint: Any) -> tuple[str, float, float]:
        name, position = constraint.joint_name, constraint.position
        below, above = constraint.tolerance_below, constraint.tolerance_above
        joint = self._robot.joints.get(name)
        drive = drive_of(joint) if joint and joint.moves else None
        if drive is None or drive.multiplier == 0:
            reason = f"a constraint names {quote(name)}, which is not a joint that moves"
            raise Refusal(Code.INVALID_GOAL_CONSTRAINTS, reason)
        if not (math.isfinite(position) and below >= 0 and above >= 0):
            reason = f"the constraint on '{name}' needs a finite position and no negative tolerance"
            raise Refusal(Code.INVALID_GOAL_CONSTRAINTS, reason)
        ends = (position - below, position + above)
        low, high = sorted((end - drive.offset) / drive.multiplier for end in ends)
        return drive.leader, low, high

    def _on_nearest_turn(
        self, name: str, low: float, high: float, position: float
    ) -> tuple[float, float]:
        if self._robot.joints[name].kind != "continuous":
            return low, high
        if not high - low < math.tau:
            return -math.inf, math.inf
        shift = math.tau * round((position - (low + high) / 2) / math.tau)
        return low + shift, high + shift
