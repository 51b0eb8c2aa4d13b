"""Shoulder, elbow and wrist labels: the signs of the factors of the Jacobian's determinant.

A label changes only where the arm passes through that factor's singularity.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import numpy as np

from robot_kinematics._typing import Array
from robot_kinematics.errors import InputError
from robot_kinematics.ik.axes import (
    Axis,
    chain_axes,
    cross,
    dot,
    has_mimics,
    miss_of_meeting,
    miss_of_plane,
    nearest_point,
    sine_between,
)
from robot_kinematics.ik.loop import arbitrary
from robot_kinematics.kinematics.chain import Chain

# Calibrated arms are labelled as their ideal forms are.
_NEARLY = 0.01
_SINGULAR = 1e-7
_FEWEST_AT_ONCE = 3

# From the axes, followed by one for the tool, to a number whose sign chooses between two labels.
Factor = Callable[[Sequence[Axis]], Array]
# From the same to a point of the arm.
Locator = Callable[[Sequence[Axis]], Array]


class Postures:
    """The labels that an arm has."""

    def __init__(self, chain: Chain) -> None:
        self.chain = chain
        self.factors: dict[tuple[str, str], Factor] = {}
        if not has_mimics(chain):
            self._find_factors(self._axes(1 + 0.3 * arbitrary(len(chain.middle), 0)))

    def label(self, q: Array) -> str:
        """Such as "front up noflip". A part that is at its singularity has no word."""
        axes = self._axes(q)
        return self._words([factor(axes) for factor in self.factors.values()])

    def labels(self, rows: Array) -> list[str]:
        """The `label` of each row."""
        if not self.factors or len(rows) < _FEWEST_AT_ONCE:
            return [self.label(q) for q in rows]
        axes = self._axes(rows)
        values = np.transpose([factor(axes) for factor in self.factors.values()])
        return [self._words(row) for row in values.tolist()]

    def select(self, solutions: Array, posture: str) -> Array:
        """Those that no word of `posture` contradicts."""
        opposite = {words[i]: words[1 - i] for words in self.factors for i in (0, 1)}
        wanted = posture.split() if isinstance(posture, str) else [posture]
        for word in wanted:
            if not isinstance(word, str) or word not in opposite:
                known = ", ".join(" or ".join(words) for words in self.factors) or "none"
                raise InputError(f"unknown posture {word!r:.60}; this arm's labels are: {known}")
            if opposite[word] in wanted:
                raise InputError(f"a posture cannot be both '{word}' and '{opposite[word]}'")
        unwanted = {opposite[word] for word in wanted}
        keep = [unwanted.isdisjoint(label.split()) for label in self.labels(solutions)]
        return solutions[np.array(keep, dtype=bool)]

    def _words(self, values: Sequence[Any]) -> str:
        pairs = zip(self.factors, values, strict=True)
        return " ".join(words[bool(value < 0)] for words, value in pairs if abs(value) > _SINGULAR)

    def _axes(self, q: Array) -> list[Axis]:
        axes, tool = chain_axes(self.chain, q)
        return [*axes, Axis(tool, False, -1)]

    def _find_factors(self, axes: list[Axis]) -> None:
        n = len(axes) - 1
        turning = [i for i in range(n) if not axes[i].slides]
        ball_wrist = n >= 6 and miss_of_meeting(axes[n - 3 : n]) < _NEARLY
        if n == 7 and ball_wrist and miss_of_meeting(axes[:3]) < _NEARLY and 3 in turning:
            self.factors["front", "back"] = self._flip(0)
            self.factors["left", "right"] = _seven_joint_elbow
        elif n <= 6 and turning[:2] == [0, 1] and not _parallel(axes, 0, 1):
            wrist = _wrist_in_plane(axes, ball_wrist)
            if wrist is not None:
                self._add_shoulder_and_elbow(wrist)
                ball_wrist = n == 6  # a UR's wrist flips as a ball wrist does
        elif n <= 6 and len(turning) >= 2 and _parallel(axes, *turning[:2]):
            third = turning[2] if len(turning) > 2 else n
            if ball_wrist or (n <= 4 and (third == n or _parallel(axes, turning[0], third))):
                end = partial(_meeting_point, 3) if ball_wrist else partial(_point_of, third)
                self.factors["left", "right"] = partial(_planar_elbow, turning[0], turning[1], end)
        if ball_wrist:
            self.factors["noflip", "flip"] = self._flip(n - 3)

    def _flip(self, first: int) -> Factor:
        """Positive where the middle of three joints is at a small positive angle."""
        q = np.zeros(len(self.chain.middle))
        q[first + 1] = 0.5
        return partial(
            _triple_product, first, float(np.sign(_triple_product(first, 1, self._axes(q)))) or 1
        )

    def _add_shoulder_and_elbow(self, wrist: Locator) -> None:
        """With all joints at zero, front is where the tool is, or else the base's x."""
        axes, base = self._axes(np.zeros(len(self.chain.middle))), self.chain.base_offset
        ahead = cross(axes[1].direction, axes[0].direction)
        leads = float(ahead @ (axes[-1].point - axes[0].point)), float(ahead @ base[:3, 0]), 1.0
        front = next(1.0 if lead > 0 else -1.0 for lead in leads if abs(lead) > _NEARLY)
        up = -1.0 if axes[0].direction @ base[:3, 2] < -0.5 else 1.0
        self.factors["front", "back"] = partial(_shoulder, front, wrist)
        if not axes[2].slides:
            forearm_end = partial(_point_of, 3) if _parallel(axes, 2, 3) else wrist
            self.factors["up", "down"] = partial(_elbow, up, wrist, forearm_end)


def _parallel(axes: Sequence[Axis], first: int, second: int) -> bool:
    return sine_between(axes[first], axes[second]) < _NEARLY


def _wrist_in_plane(axes: Sequence[Axis], ball_wrist: bool) -> Locator | None:
    """The point that joints 2 and 3 move in a plane: its side of the first axis is the front."""
    n = len(axes) - 1
    if n < 3 or miss_of_plane([axes[2], axes[1]]) > _NEARLY or any(a.slides for a in axes[3:]):
        return None
    if n == 3 or (n < 6 and _parallel(axes, 1, 3)):
        return partial(_point_of, 3)
    if ball_wrist or (n == 5 and miss_of_meeting(axes[3:5]) < _NEARLY):
        return partial(_meeting_point, 3)
    if n == 6 and _parallel(axes, 1, 3) and miss_of_meeting(axes[4:6]) < _NEARLY:
        return partial(_meeting_point, 4)
    return None


def _point_of(index: int, axes: Sequence[Axis]) -> Array:
    return axes[index].point


def _meeting_point(first: int, axes: Sequence[Axis]) -> Array:
    return nearest_point(axes[first], axes[first + 1])


def _triple_product(first: int, sign: float, axes: Sequence[Axis]) -> Array:
    a, b, c = (axis.direction for axis in axes[first : first + 3])
    return sign * dot(cross(a, b), c)


def _bend(normal: Array, shoulder: Array, elbow: Array, wrist: Array) -> Array:
    """Positive if the elbow is left of the line from shoulder to wrist, looking down the normal."""
    return dot(normal, cross(wrist - shoulder, elbow - shoulder))


def _shoulder(sign: float, wrist: Locator, axes: Sequence[Axis]) -> Array:
    ahead = cross(axes[1].direction, axes[0].direction)
    return sign * dot(ahead, wrist(axes) - axes[0].point)


def _elbow(up: float, wrist: Locator, forearm_end: Locator, axes: Sequence[Axis]) -> Array:
    bend = _bend(axes[1].direction, axes[1].point, axes[2].point, forearm_end(axes))
    side = _shoulder(1, wrist, axes)
    return -up * bend * np.sign(side) * (abs(side) > _SINGULAR)


def _planar_elbow(first: int, second: int, wrist: Locator, axes: Sequence[Axis]) -> Array:
    return _bend(axes[first].direction, axes[first].point, axes[second].point, wrist(axes))


def _seven_joint_elbow(axes: Sequence[Axis]) -> Array:
    return _bend(axes[3].direction, _meeting_point(0, axes), axes[3].point, _meeting_point(4, axes))
