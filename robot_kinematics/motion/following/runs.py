"""A joint path that keeps the tool on a tool path, as far as it got."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from robot_kinematics._typing import Array
from robot_kinematics.motion._quintic import Quintics
from robot_kinematics.motion.following._tracker import ARRIVED, UNFINISHED

# The last steps before an obstacle are too short to be worth playing.
STOP_SHORT = 1e-5


@dataclass(frozen=True)
class Run:
    """Rows of s, q, dq/ds and d²q/ds², and what ended them: one of the tracker's outcomes."""

    knots: Array
    outcome: int

    @property
    def arrived(self) -> bool:
        return self.outcome == ARRIVED

    @property
    def end(self) -> float:
        return float(self.knots[-1, 0])

    @property
    def q(self) -> Array:
        """The joint positions at the end."""
        return self.states[0, -1]

    @property
    def states(self) -> Array:
        """(3, k, n): the joint positions and their two derivatives."""
        return self.knots[:, 1:].reshape(len(self.knots), 3, -1).transpose(1, 0, 2)

    def curve(self) -> Quintics:
        return Quintics(self.knots[:, 0], *self.states)

    def until(self, s: float) -> Run:
        """The part up to s, or up to a knot just before it."""
        count = max(int(np.searchsorted(self.knots[:, 0], s)), 1)
        knots = self.knots[:count]
        if count < len(self.knots) and s - knots[-1, 0] > 1e-6:
            piece = Run(self.knots[count - 1 : count + 1], UNFINISHED).curve()
            knots = np.vstack([knots, np.concatenate([[s], piece.evaluate(s).ravel()])])
        return Run(_without_final_corner(knots), UNFINISHED)


def join(*runs: Run) -> Run:
    """Runs that start where the last ended. Where the joint rates change, there is a corner."""
    parts = [runs[0].knots]
    last = runs[0]
    for run in runs[1:]:
        if len(run.knots) == 1:
            continue
        before, after = last.states[1, -1], run.states[1, 0]
        if len(last.knots) == 1:
            parts = [run.knots]
        elif np.abs(after - before).max() <= 1e-6 * np.abs(before).max():
            parts.append(run.knots[1:])
        else:
            parts[-1] = _without_final_corner(parts[-1])
            parts.append(run.knots)
        last = run
    return Run(np.concatenate(parts), runs[-1].outcome)


def _without_final_corner(knots: Array) -> Array:
    return knots[:-1] if len(knots) > 1 and knots[-1, 0] == knots[-2, 0] else knots
