from robot_kinematics._typing import Array, ArrayLike

class TaskKernel:
    def __init__(
        self,
        positions: int,
        turning: str,
        in_base_axes: bool,
        directions: ArrayLike,
        weights: ArrayLike,
        feature: ArrayLike,
    ) -> None: ...
    def linearize(self, tool: ArrayLike, goal: ArrayLike) -> tuple[Array, Array]: ...
