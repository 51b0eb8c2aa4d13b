"""Objectives in joint space: room to the limits, and a rest posture."""

from __future__ import annotations

import numpy as np

from robot_kinematics._checks import number
from robot_kinematics._typing import Array, ArrayLike
from robot_kinematics.kinematics.chain import Chain
from robot_kinematics.spatial._arrays import checked_vector
from robot_kinematics.spatial.angles import whole_turns
from robot_kinematics.tasks.objective import Objective


class JointLimits(Objective):
    """Σ x², where x = (q − middle) / range. A joint without limits costs nothing."""

    def __init__(self, chain: Chain) -> None:
        span = chain.upper - chain.lower
        self._middle = chain.middle
        self._scale = np.divide(1, span, out=np.zeros(len(span)), where=span > 0)

    def cost(self, q: Array) -> float:
        return float(np.sum(self._shares(q) ** 2))

    def gradient(self, q: Array) -> Array:
        return 2 * self._shares(q) * self._scale

    def _shares(self, q: Array) -> Array:
        return (q - self._middle) * self._scale


class JointLimitsNorm(JointLimits):
    """(Σ |x|ᵖ)^(1/p): the higher `p`, the more only the joint nearest its limit counts."""

    def __init__(self, chain: Chain, p: float = 6.0) -> None:
        super().__init__(chain)
        self._p = number(p, "p", least=1)

    def cost(self, q: Array) -> float:
        sizes = np.abs(self._shares(q))
        largest = float(sizes.max())
        # Scaled by the largest, no power overflows or vanishes.
        return largest and largest * float(np.sum((sizes / largest) ** self._p) ** (1 / self._p))

    def gradient(self, q: Array) -> Array:
        shares, norm = self._shares(q), self.cost(q) or 1.0
        return np.sign(shares) * np.abs(shares / norm) ** (self._p - 1) * self._scale


class Posture(Objective):
    """½ |q − rest|², with a continuous joint taking the short way round.

    `rest` is a configuration or the name of an SRDF posture; by default, the middle of each range.
    """

    def __init__(self, chain: Chain, rest: ArrayLike | str | None = None) -> None:
        if isinstance(rest, str):
            rest = chain.robot.posture(rest, chain.joint_names)
        size = len(chain.joint_names)
        self._rest = checked_vector(chain.middle if rest is None else rest, size, "rest")
        self._endless = chain.periodic & np.isinf(chain.lower) & np.isinf(chain.upper)

    def cost(self, q: Array) -> float:
        return float(np.sum(self.gradient(q) ** 2)) / 2

    def gradient(self, q: Array) -> Array:
        gap = q - self._rest
        return gap - whole_turns(gap, self._endless)
