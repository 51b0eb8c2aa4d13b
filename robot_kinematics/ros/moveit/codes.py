"""MoveIt's error codes, and the exception that carries one."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from enum import IntEnum

from robot_kinematics.errors import KinematicsError


class Code(IntEnum):
    """The values of moveit_msgs/MoveItErrorCodes that this package sends or explains."""

    SUCCESS = 1
    FAILURE = 99999
    PLANNING_FAILED = -1
    INVALID_MOTION_PLAN = -2
    TIMED_OUT = -6
    START_STATE_IN_COLLISION = -10
    START_STATE_VIOLATES_PATH_CONSTRAINTS = -11
    GOAL_IN_COLLISION = -12
    INVALID_GROUP_NAME = -15
    INVALID_GOAL_CONSTRAINTS = -16
    INVALID_ROBOT_STATE = -17
    INVALID_LINK_NAME = -18
    FRAME_TRANSFORM_FAILURE = -21
    COLLISION_CHECKING_UNAVAILABLE = -22
    ROBOT_STATE_STALE = -23
    COMMUNICATION_FAILURE = -25
    START_STATE_INVALID = -26
    NO_IK_SOLUTION = -31


class Refusal(KinematicsError):
    """A request cannot be met, for a reason that has a MoveIt error code."""

    def __init__(self, code: Code, reason: str) -> None:
        super().__init__(reason)
        self.code = code


@contextmanager
def refusing(code: Code, preface: str = "") -> Iterator[None]:
    """Give `code` to any KinematicsError raised inside."""
    try:
        yield
    except KinematicsError as error:
        raise Refusal(code, f"{preface}{error}") from None


def describe_code(value: int) -> str:
    """Any error code in words, such as "GOAL_IN_COLLISION (-12)"."""
    names = {code.value: code.name for code in Code}
    return f"{names.get(value, 'error code')} ({value})"
