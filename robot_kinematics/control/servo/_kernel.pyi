from robot_kinematics._typing import Array, ArrayLike
from robot_kinematics.control.servo.settings import Setup
from robot_kinematics.control.servo.status import ServoStatus
from robot_kinematics.kinematics._chain import ChainKernel

MAX_GUARDED_POINTS: int

class ServoCommand:
    q: Array
    qd: Array
    status: ServoStatus
    limiter: str | None
    scale: float
    at_rest: bool

class ServoKernel:
    def __init__(self, chain: ChainKernel, setup: Setup) -> None: ...
    def configure(self, setup: Setup) -> None: ...
    def reset(self, q: ArrayLike) -> None: ...
    def position(self) -> Array | None: ...
    def coast(self, time: float) -> None: ...
    def follow_twist(
        self,
        values: ArrayLike,
        measured: ArrayLike | None,
        in_tool_axes: bool,
        axes: ArrayLike | None,
        wish: ArrayLike | None,
    ) -> ServoCommand: ...
    def follow_pose(
        self,
        pose: ArrayLike,
        measured: ArrayLike | None,
        pose_twist: ArrayLike | None,
        wish: ArrayLike | None,
    ) -> ServoCommand: ...
