"""What can limit a servo's motion."""

from enum import Enum


class ServoStatus(str, Enum):
    """Each member equals its name in lower case."""

    OK = "ok"
    ACCELERATION_LIMIT = "acceleration_limit"
    VELOCITY_LIMIT = "velocity_limit"
    POSITION_LIMIT = "position_limit"
    TOOL_SPEED_LIMIT = "tool_speed_limit"
    KEEP_OUT = "keep_out"
    SINGULARITY = "singularity"
    LEAVING_SINGULARITY = "leaving_singularity"
    TOO_FEW_JOINTS = "too_few_joints"
    FOLLOWING_ERROR = "following_error"

    def __str__(self) -> str:
        return self.value
