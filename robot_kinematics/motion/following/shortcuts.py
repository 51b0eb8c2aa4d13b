"""Straight across a singularity that the path misses by less than the tolerance.

On the exact path a wrist would swing by half a turn there, for no gain that could be measured.
"""

from __future__ import annotations

import numpy as np

from robot_kinematics.motion.following._tracker import UNFINISHED
from robot_kinematics.motion.following.follower import Follower
from robot_kinematics.motion.following.runs import Run, join

# Metres of path either side of the singularity, and the most radians that a joint may move.
_HALF_LENGTHS = (0.03, 0.01, 0.003, 0.001)
_MOST_TRAVEL = 0.5
# A swing bends the joint path at least this sharply, in rad/m².
_SHARP = 2e3
_MOST_SHORTCUTS = 50
_PIECES = 4


def with_shortcuts(follower: Follower, run: Run) -> Run:
    """The run with every shortcut that loses it no ground."""
    passed = 0.0
    for _ in range(_MOST_SHORTCUTS):
        sharp = (np.abs(run.states[2]).max(axis=1) > _SHARP) & (run.knots[:, 0] > passed)
        if not sharp.any():
            break
        places = follower.singular_places(Run(run.knots[sharp], UNFINISHED))
        if not places:
            break
        run = _across(follower, run, places[0]) or run
        passed = places[0] + _HALF_LENGTHS[-1]
    return run


def _across(follower: Follower, run: Run, place: float) -> Run | None:
    path = follower.path
    for half in _HALF_LENGTHS:
        before = run.until(max(place - half, 0.0))
        landing = path.snapped(min(place + half, path.length))
        q, miss = follower.tracker.project(
            before.q + (landing - before.end) * before.states[1, -1], landing
        )
        if not (miss < 1e-5 and np.abs(q - before.q).max() < _MOST_TRAVEL):
            continue
        if landing - before.end < half:
            continue
        ends = np.vstack([before.knots[-1], follower.follow(q, landing, landing).knots])
        places = np.linspace(before.end, landing, _PIECES + 1)
        states = Run(ends, UNFINISHED).curve().evaluate(places)
        hop = Run(np.column_stack([places, *states]), UNFINISHED)
        if follower.tracker.accepts(hop.curve()):
            onward = follower.follow(q, landing)
            return join(before, hop, onward) if onward.end >= run.end else None
    return None
