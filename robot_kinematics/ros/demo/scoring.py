"""How well a leg of the tour was driven, by what state_node measured."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from robot_kinematics._typing import Array
from robot_kinematics.ros.demo.tour import Leg
from robot_kinematics.tasks.task import Task

POSITION_TOLERANCE, ORIENTATION_TOLERANCE = 1e-4, 1e-3
PATH_TOLERANCE = 1e-3
HEADING = f"{'':8}{'time':>8}{'position error':>17}{'angle error':>16}{'off the path':>15}"


@dataclass(frozen=True, eq=False)
class Score:
    """`tool` holds the poses measured from time `began` to `ended`; `problem` is the node's."""

    leg: Leg
    began: float
    ended: float
    tool: Array
    problem: str = ""

    @property
    def errors(self) -> tuple[float, float]:
        """How far from the goal the tool came to rest, in metres and radians."""
        return Task(self.leg.task).distance(self.tool[-1], self.leg.poses[-1])

    @property
    def path_error(self) -> float:
        """The furthest that the tool strayed from the ideal path."""
        trace = self.leg.trace
        return 0.0 if trace is None else float(_distances(self.tool[:, :3, 3], trace).max())

    @property
    def passed(self) -> bool:
        position, orientation = self.errors
        on_goal = position <= POSITION_TOLERANCE and orientation <= ORIENTATION_TOLERANCE
        return not self.problem and on_goal and self.path_error <= PATH_TOLERANCE and self._covered

    @property
    def _covered(self) -> bool:
        """A circle ends where it began, so standing still must not pass for following it."""
        trace = self.leg.trace
        if trace is None:
            return True
        size = math.hypot(*np.ptp(trace, axis=0))
        return len(self.tool) > 1 and _distances(trace, self.tool[:, :3, 3]).max() < size / 5

    def __str__(self) -> str:
        position, orientation = self.errors
        angle = f"{orientation * 1e3:.4f} mrad" if self.leg.task == "pose" else "free"
        off_path = "" if self.leg.trace is None else f"{self.path_error * 1e3:.4f} mm"
        verdict = "reached" if self.passed else f"FAILED {self.problem}".strip()
        return (
            f"{self.leg.name:8}{self.ended - self.began:6.1f} s{position * 1e3:14.4f} mm"
            f"{angle:>16}{off_path:>15}   {verdict}"
        )


def _distances(points: Array, polyline: Array) -> Array:
    """From each point to the nearest segment."""
    edges, offsets = np.diff(polyline, axis=0), points[:, np.newaxis] - polyline[:-1]
    shares = (offsets * edges).sum(axis=2) / np.maximum((edges**2).sum(axis=1), 1e-30)
    nearest = np.clip(shares, 0, 1)[..., np.newaxis] * edges
    return np.linalg.norm(offsets - nearest, axis=2).min(axis=1)
