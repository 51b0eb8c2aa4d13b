from robot_kinematics._typing import Array, ArrayLike
from robot_kinematics.motion._quintic import Quintics

class Grid:
    path: Quintics
    count: int
    states: Array
    def __init__(
        self, path: Quintics, velocity: ArrayLike, acceleration: ArrayLike, pace: float, fewest: int
    ) -> None: ...
    def place(self, point: int) -> float: ...
