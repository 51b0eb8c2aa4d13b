"""One solution near the seed, from whichever solver is quicker or surer for the case."""

from __future__ import annotations

from robot_kinematics._typing import ArrayLike
from robot_kinematics.ik._solver import SolverKernel
from robot_kinematics.ik.all_solutions import AllSolutions, Request
from robot_kinematics.ik.numerical import NumericalSolver, check_options
from robot_kinematics.ik.result import IKResult
from robot_kinematics.tasks.task import Task, as_task


class OneSolution:
    """An arm with finitely many solutions gets the nearest of them all; any other, a descent."""

    def __init__(self, complete: AllSolutions) -> None:
        self.complete, self.chain = complete, complete.chain
        self.numerical = NumericalSolver(self.chain)
        self._pose_task = as_task("pose")
        self._pose_kernel = self._exact_kernel(self._pose_task)

    def solve(
        self,
        pose: ArrayLike,
        seed: ArrayLike,
        task: Task,
        position_tolerance: float,
        orientation_tolerance: float,
        timeout: float | None,
    ) -> IKResult:
        exact = self._pose_kernel if task is self._pose_task else self._exact_kernel(task)
        if exact is not None:
            check_options(position_tolerance, orientation_tolerance, timeout)
            nearest = exact.nearest(pose, seed, position_tolerance, orientation_tolerance)
            if nearest is not None:
                return IKResult(*nearest)
        # This also meets a goal that is only within tolerance of the reach, and explains a failure.
        found = self.numerical.solve(
            pose, seed, task, position_tolerance, orientation_tolerance, timeout
        )
        if found.success or exact is not None or timeout is not None:
            return found
        if found.reason.startswith("out of reach"):
            return found
        # Restarts can miss a narrow stretch of the self-motion that lies inside the limits.
        for q in self.complete.solve(pose, seed, Request(True, task))[:1]:
            position, orientation = task.distance(self.chain.fk(q), pose)
            if position <= position_tolerance and orientation <= orientation_tolerance:
                return IKResult(True, q, position, orientation)
        return found

    def _exact_kernel(self, task: Task) -> SolverKernel | None:
        if len(self.chain.middle) > task.dimension:
            return None
        plan = self.complete.plan(task)
        return plan.kernel if plan.family is not None and not plan.spare else None
