from robot_kinematics._typing import Array, ArrayLike
from robot_kinematics.motion.timing._grid import Grid

def fastest_phases(
    grid: Grid,
    caps: ArrayLike,
    a: ArrayLike,
    b: ArrayLike,
    c: ArrayLike | None,
    limits: ArrayLike,
    shares: ArrayLike,
) -> Array: ...
