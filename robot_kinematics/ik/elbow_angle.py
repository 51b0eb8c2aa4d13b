"""Seven-joint arms with a ball shoulder and a ball wrist, whose elbow swings on a circle.

The elbow angle is the right-handed turn, about the line from shoulder to wrist, that takes the
first joint's axis to the elbow.
"""

from __future__ import annotations

import math

import numpy as np

from robot_kinematics._typing import Array
from robot_kinematics.errors import InputError
from robot_kinematics.ik.axes import (
    Axis,
    chain_axes,
    cross,
    has_mimics,
    miss_of_meeting,
    nearest_point,
)
from robot_kinematics.ik.planning import descent_kernel, make_plan
from robot_kinematics.kinematics.chain import Chain
from robot_kinematics.tasks.task import Task, as_task

# Covers angles that were rounded to four decimals.
_NEARLY = 2e-5
_IN_LINE = 1e-7


class ElbowCircle:
    def __init__(self, chain: Chain) -> None:
        self.chain = chain
        axes, tool = chain_axes(chain, np.zeros(len(chain.middle)))
        _check_layout(chain, axes)
        shoulder, wrist = _centres(axes)
        self.shoulder, self.base = shoulder, axes[0].frame
        self.wrist_in_tool = np.linalg.solve(tool, [*wrist, 1])
        # The squared distance from shoulder to wrist is mean - swing * cos(q4 - folded).
        upper, fore = (axes[3].frame[:3, :3].T @ (end - axes[3].point) for end in (shoulder, wrist))
        self.mean = upper @ upper + fore @ fore - 2 * upper[2] * fore[2]
        self.swing = 2 * math.hypot(*upper[:2]) * math.hypot(*fore[:2])
        self.folded = math.atan2(upper[1], upper[0]) - math.atan2(fore[1], fore[0])
        if self.swing < _NEARLY:
            raise InputError("this arm has no elbow angle: its fourth joint is not an elbow")
        orientation = Task(weights=(0, 0, 0, 1, 1, 1))
        self.turn_shoulder = make_plan(chain, orientation, {3, 4, 5, 6}).kernel
        self.turn_wrist = make_plan(chain, orientation, {0, 1, 2, 3}).kernel
        self.whole = descent_kernel(chain, as_task("pose"), ())

    def angle(self, q: Array) -> float:
        elbow_frame = _elbow_frame(chain_axes(self.chain, q)[0])
        x, y, _ = self._reference(elbow_frame[:, 2]).T @ elbow_frame[:, 0]
        return math.atan2(y, x)

    def solve(self, pose: Array, angle: float, seed: Array, limits: bool) -> Array:
        """Up to eight: two bends of the elbow, each with two shoulders and two wrists."""
        wrist = pose[:3, :3] @ self.wrist_in_tool[:3] + pose[:3, 3] / self.chain.length
        reach = wrist - self.shoulder
        cosine, sine = math.cos(angle), math.sin(angle)
        wanted = self._reference(reach) @ [[cosine, -sine, 0], [sine, cosine, 0], [0, 0, 1]]
        found = [np.empty((0, 7))]
        for bend in self._bends(float(reach @ reach)):
            q = np.clip(seed, self.chain.lower, self.chain.upper) if limits else seed.copy()
            q[3] = bend
            axes, goal = chain_axes(self.chain, q)
            goal[:3, :3] = wanted @ _elbow_frame(axes).T @ goal[:3, :3]
            for upper_arm in self.turn_shoulder.solve(goal, q, False):
                found.append(self.turn_wrist.solve(pose, upper_arm, False))
        return self.whole.refine(pose, np.concatenate(found), seed, limits)

    def _bends(self, distance_squared: float) -> list[float]:
        cosine = (self.mean - distance_squared) / self.swing
        if abs(cosine) > 1 - 1e-14:
            # Stretched or folded. If it is further than that, the solutions fail their check.
            return [self.folded + (math.pi if cosine < 0 else 0)]
        return [self.folded + side * math.acos(cosine) for side in (1, -1)]

    def _reference(self, reach: Array) -> Array:
        """The elbow's frame at angle zero."""
        along = reach if np.linalg.norm(reach) > _IN_LINE else self.base[:3, 2]
        return _frame(along, self.base[:3, 2], self.base[:3, 0])


def _check_layout(chain: Chain, axes: list[Axis]) -> None:
    if len(axes) != 7 or has_mimics(chain) or axes[3].slides:
        raise InputError("only an arm of seven independent revolute joints has an elbow angle")
    for part, three in (("shoulder", axes[:3]), ("wrist", axes[4:])):
        if miss_of_meeting(three) > _NEARLY:
            raise InputError(
                f"this arm has no elbow angle, because the three axes of its {part} do not meet; "
                "lock a joint instead"
            )


def _centres(axes: list[Axis]) -> tuple[Array, Array]:
    return nearest_point(axes[0], axes[1]), nearest_point(axes[4], axes[5])


def _elbow_frame(axes: list[Axis]) -> Array:
    """z from the shoulder to the wrist, x toward the elbow; a straight arm is as if bent a hair."""
    (shoulder, wrist), hinge = _centres(axes), axes[3].direction
    elbow = axes[3].point + hinge * (hinge @ (shoulder - axes[3].point))
    reach = wrist - shoulder if np.linalg.norm(wrist - shoulder) > _IN_LINE else hinge
    return _frame(reach, elbow - shoulder, cross(reach, hinge))


def _frame(z: Array, toward: Array, failing_that: Array) -> Array:
    z = z / np.linalg.norm(z)
    y = cross(z, toward)
    if np.linalg.norm(y) < _IN_LINE:
        y = cross(z, failing_that)
    y /= np.linalg.norm(y)
    x = cross(y, z)
    x /= np.linalg.norm(x)
    return np.column_stack([x, cross(z, x), z])
