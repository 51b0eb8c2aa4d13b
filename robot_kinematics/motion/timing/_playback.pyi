import numpy as np
from numpy.typing import NDArray

from robot_kinematics._typing import Array, ArrayLike
from robot_kinematics.motion.timing._grid import Grid

def travel_time(phases: ArrayLike) -> float: ...
def play(
    grid: Grid, phases: ArrayLike, acceleration: ArrayLike, window: float, gap: float, thin: bool
) -> tuple[Array, Array, NDArray[np.intp]]: ...
