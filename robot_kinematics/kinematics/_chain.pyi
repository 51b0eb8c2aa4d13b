from robot_kinematics._typing import Array, ArrayLike

MAX_CHAIN_JOINTS: int

class ChainKernel:
    def __init__(
        self,
        fixed: ArrayLike,
        slides: ArrayLike,
        source: ArrayLike,
        multiplier: ArrayLike,
        offset: ArrayLike,
        lower: ArrayLike,
        upper: ArrayLike,
        periodic: ArrayLike,
    ) -> None: ...
    def fk(self, q: ArrayLike) -> Array: ...
    def fk_into(self, q: ArrayLike, poses: Array) -> None: ...
    def jacobian(self, q: ArrayLike, axes: str = "base") -> Array: ...
    def joint_frames(self, q: ArrayLike) -> Array: ...
