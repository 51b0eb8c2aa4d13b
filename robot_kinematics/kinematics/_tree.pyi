from robot_kinematics._typing import Array, ArrayLike

class TreeKernel:
    def __init__(
        self,
        branches: tuple[tuple[int, int, bool, float, float, Array, Array], ...],
        variables: int,
    ) -> None: ...
    def poses(self, q: ArrayLike, in_parent: bool) -> Array: ...
