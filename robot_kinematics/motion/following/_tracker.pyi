from robot_kinematics._typing import Array, ArrayLike
from robot_kinematics.kinematics._chain import ChainKernel
from robot_kinematics.motion._quintic import Quintics
from robot_kinematics.tasks._task import TaskKernel

ARRIVED: int
STALLED: int
UNFINISHED: int

class Tracker:
    def __init__(
        self,
        chain: ChainKernel,
        task: TaskKernel,
        path: Quintics,
        lower: ArrayLike,
        upper: ArrayLike,
        ease: ArrayLike,
        length: float,
        position_tolerance: float,
        orientation_tolerance: float,
    ) -> None: ...
    def follow(
        self,
        q: ArrayLike,
        start: float,
        end: float,
        drift: tuple[float, Array, float, Array] | None = None,
    ) -> tuple[Array, int]: ...
    def project(self, q: ArrayLike, s: float, damping: float = 0) -> tuple[Array, float]: ...
    def accepts(self, joints: Quintics) -> bool: ...
