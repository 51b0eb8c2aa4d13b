"""Going on with joints held at their limits, while the spare freedoms do their work."""

from __future__ import annotations

import itertools

import numpy as np

from robot_kinematics.motion.following._tracker import STALLED
from robot_kinematics.motion.following.follower import Follower
from robot_kinematics.motion.following.runs import STOP_SHORT, Run, join

_MOST_SWITCHES = 12
_MOST_CHOICES = 64
_NEAR_LIMIT = 5e-3


def hold_at_limits(follower: Follower, run: Run) -> Run | None:
    """A run that gets further, if one does. The arm stops wherever the held joints change."""
    start = run
    for _ in range(_MOST_SWITCHES):
        before = run.until(run.end - STOP_SHORT)
        near = np.flatnonzero(follower.margins(before.q) < _NEAR_LIMIT).tolist()
        choices = itertools.chain.from_iterable(
            itertools.combinations(near, count) for count in range(follower.spare_freedoms + 1)
        )
        ways = [_held(follower, before, held) for held in itertools.islice(choices, _MOST_CHOICES)]
        best = max(ways, key=lambda way: way.end)
        if not (best.arrived or best.end > run.end + 10 * STOP_SHORT):
            break
        run = join(before, best)
        if run.arrived:
            break
    return None if run is start else run


def _held(follower: Follower, before: Run, joints: tuple[int, ...]) -> Run:
    """If the other joints cannot go on alone, the limit of one that is held is to blame."""
    run = follower.holding(joints).follow(before.q, before.end)
    return Run(run.knots, joints[0]) if joints and run.outcome == STALLED else run
