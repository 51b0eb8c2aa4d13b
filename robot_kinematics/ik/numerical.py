"""One solution for any chain, by damped Newton steps with repeatable restarts."""

from __future__ import annotations

import math
import time
from functools import cached_property

import numpy as np

from robot_kinematics._checks import positive
from robot_kinematics._typing import Array, ArrayLike
from robot_kinematics.ik._restarts import RestartKernel
from robot_kinematics.ik.result import IKResult
from robot_kinematics.kinematics.chain import Chain
from robot_kinematics.tasks.task import Task

TOLERANCE = 1e-6
# A count, not a time, so that the same call gives the same answer on a busy machine.
_RESTARTS = 1000
_RESTARTS_WITH_TIMEOUT = 1_000_000
# The search without limits, which only explains a failure.
_WITNESS_SEEDS = 6
_WITNESS_RESTARTS = 20


class NumericalSolver:
    """Searches between `lower` and `upper`: the chain's limits unless given. Equal ones lock."""

    def __init__(self, chain: Chain, lower: Array | None = None, upper: Array | None = None):
        self.chain = chain
        self.lower = chain.lower if lower is None else lower
        self.upper = chain.upper if upper is None else upper
        self.kernel = _kernel(chain, self.lower, self.upper)

    def solve(
        self,
        pose: ArrayLike,
        seed: ArrayLike,
        task: Task,
        position_tolerance: float = TOLERANCE,
        orientation_tolerance: float = TOLERANCE,
        timeout: float | None = None,
    ) -> IKResult:
        """A solution near `seed`, or the closest approach and the reason."""
        check_options(position_tolerance, orientation_tolerance, timeout)
        restarts, seconds, deadline = _RESTARTS, math.inf, math.inf
        if timeout is not None:
            # A tenth is kept for explaining a failure.
            restarts, seconds = _RESTARTS_WITH_TIMEOUT, 0.9 * timeout
            deadline = time.monotonic() + timeout
        found = IKResult(
            *self.kernel.solve(
                task.kernel,
                pose,
                seed,
                position_tolerance,
                orientation_tolerance,
                restarts,
                seconds,
            )
        )
        if not found.success:
            tolerances = position_tolerance, orientation_tolerance
            found.reason = (
                f"{self._obstacle(pose, found.q, task, tolerances, deadline)}; the closest approach"
                f" is {found.position_error:.3g} m and {found.orientation_error:.3g} rad away"
            )
        return found

    def _obstacle(
        self,
        pose: ArrayLike,
        closest: Array,
        task: Task,
        tolerances: tuple[float, float],
        deadline: float,
    ) -> str:
        """Solves again without limits: the solution that breaks fewest shows which are to blame."""
        scatter = np.linspace(0, 1, _WITNESS_SEEDS)[:, None] * _spans(self.chain)
        witnesses = []
        for seed in closest + scatter:
            left = deadline - time.monotonic()
            success, q, *_ = self._unlimited.solve(
                task.kernel, pose, seed, *tolerances, _WITNESS_RESTARTS, left
            )
            if success:
                witnesses.append(self._broken_limits(q))
            if time.monotonic() > deadline:
                break
        if not witnesses:
            timed = "no solution found in time, so probably " if deadline < math.inf else ""
            return f"{timed}out of reach"
        fewest = min(witnesses, key=len)
        if not fewest:
            return "no solution found in time"
        return f"beyond the joint limits: {', '.join(fewest)}"

    def _broken_limits(self, q: Array) -> list[str]:
        broken = []
        joints = zip(self.chain.joint_names, q.tolist(), self.lower, self.upper, strict=True)
        for (name, value, lower, upper), periodic in zip(joints, self.chain.periodic, strict=True):
            if periodic:
                if upper - lower >= math.tau:
                    continue
                middle = (lower + upper) / 2
                value = middle + math.remainder(value - middle, math.tau)
            if not lower <= value <= upper:
                limit = f"lower limit {lower:.4g}" if value < lower else f"upper limit {upper:.4g}"
                broken.append(f"'{name}' would need {value:.4g}, past its {limit}")
        return broken

    @cached_property
    def _unlimited(self) -> RestartKernel:
        endless = np.full(len(self.lower), math.inf)
        return _kernel(self.chain, -endless, endless)


def check_options(
    position_tolerance: float, orientation_tolerance: float, timeout: float | None
) -> None:
    if position_tolerance is not TOLERANCE or orientation_tolerance is not TOLERANCE:
        positive(position_tolerance, "position_tolerance")
        positive(orientation_tolerance, "orientation_tolerance")
    if timeout is not None:
        positive(timeout, "timeout")


def _kernel(chain: Chain, lower: Array, upper: Array) -> RestartKernel:
    return RestartKernel(chain.kernel, lower, upper, _spans(chain), chain.length)


def _spans(chain: Chain) -> Array:
    """How far from any seed a restart must go to cover each joint's range."""
    ranges = chain.upper - chain.lower
    endless = np.where(chain.prismatic, chain.length, 2 * math.tau)
    return np.where(
        chain.periodic & (ranges >= math.tau), math.pi, np.where(ranges < 1e9, ranges, endless)
    )
