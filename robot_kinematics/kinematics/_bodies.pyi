from robot_kinematics._typing import Array, ArrayLike

class BodiesKernel:
    def __init__(
        self, hinges: tuple[tuple[int, Array, bool, int, float, float], ...], variables: int
    ) -> None: ...
    def motions(
        self, q: ArrayLike, qd: ArrayLike, qdd: ArrayLike
    ) -> tuple[Array, Array, Array]: ...
