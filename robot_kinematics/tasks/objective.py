"""What a secondary objective is: a cost of the joint positions, to be made small."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence

import numpy as np

from robot_kinematics._checks import function, number
from robot_kinematics._typing import Array, ArrayLike
from robot_kinematics.kinematics.differences import central_differences
from robot_kinematics.spatial._arrays import checked_vector


class Objective(ABC):
    """A cost that spare freedoms descend.

    A subclass gives `cost`, and `gradient` too where finite differences will not do.
    """

    @abstractmethod
    def cost(self, q: Array) -> float: ...

    def gradient(self, q: Array) -> Array:
        return central_differences(self.cost, q)

    def velocity(self, q: Array) -> Array:
        """The joint velocity that the objective asks for, before any task has had its say."""
        return -self.gradient(q)


class Custom(Objective):
    """The user's own function of q, and perhaps its gradient."""

    def __init__(
        self, cost: Callable[[Array], float], gradient: Callable[[Array], Array] | None = None
    ) -> None:
        self._cost = cost
        self._gradient = None if gradient is None else function(gradient, "gradient")

    def cost(self, q: Array) -> float:
        return number(self._cost(q), "the objective's cost")

    def gradient(self, q: Array) -> Array:
        return super().gradient(q) if self._gradient is None else self._gradient(q)


class Sum(Objective):
    """`gain` times the sum of some objectives, with what goes in and comes out checked."""

    def __init__(self, terms: Sequence[Objective], gain: float, size: int) -> None:
        self._terms, self._gain, self._size = terms, number(gain, "gain", least=0), size

    def cost(self, q: ArrayLike) -> float:
        q = checked_vector(q, self._size, "q")
        costs = (number(term.cost(q), "the objective's cost") for term in self._terms)
        return self._gain * sum(costs)

    def gradient(self, q: ArrayLike) -> Array:
        q, total = checked_vector(q, self._size, "q"), np.zeros(self._size)
        for term in self._terms:
            total += checked_vector(term.gradient(q), self._size, "the objective's gradient")
        return self._gain * total
