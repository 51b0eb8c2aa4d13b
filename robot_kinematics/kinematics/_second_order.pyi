from robot_kinematics._typing import Array, ArrayLike
from robot_kinematics.kinematics._chain import ChainKernel

def jacobian_rate(kernel: ChainKernel, q: ArrayLike, qd: ArrayLike) -> Array: ...
