from robot_kinematics._typing import Array, ArrayLike
from robot_kinematics.kinematics._chain import ChainKernel
from robot_kinematics.tasks._task import TaskKernel

class RestartKernel:
    def __init__(
        self, chain: ChainKernel, lower: Array, upper: Array, spans: Array, length: float
    ) -> None: ...
    def solve(
        self,
        task: TaskKernel,
        pose: ArrayLike,
        seed: ArrayLike,
        position_tolerance: float,
        orientation_tolerance: float,
        restarts: int,
        timeout: float,
    ) -> tuple[bool, Array, float, float]: ...
