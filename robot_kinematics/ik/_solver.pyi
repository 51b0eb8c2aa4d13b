from collections.abc import Collection, Sequence
from typing import Any

from robot_kinematics._typing import Array, ArrayLike
from robot_kinematics.kinematics._chain import ChainKernel
from robot_kinematics.tasks._task import TaskKernel

class SolverKernel:
    def __init__(
        self,
        chain: ChainKernel,
        task: TaskKernel,
        middle: Array,
        unit: Array,
        length: float,
        locked: Collection[int],
        method: str,
        stages: object,
        cut: tuple[int, bool],
        flaw: float,
        general_cuts: Sequence[tuple[int, bool]],
        clean_cuts: int,
    ) -> None: ...
    def solve(
        self, poses: ArrayLike, seeds: ArrayLike | None = None, limits: bool = True
    ) -> Any: ...
    def nearest(
        self,
        pose: ArrayLike,
        seed: ArrayLike,
        position_tolerance: float,
        orientation_tolerance: float,
    ) -> tuple[bool, Array, float, float] | None: ...
    def refine(self, pose: Array, candidates: Array, seed: Array, limits: bool) -> Array: ...
    def cut_error(self, cut: tuple[int, bool], q: Array, blurred: bool) -> float: ...
