"""Ways across a singularity that one branch does not lead through.

There the joints can move far while the tool all but stands still, as when a straight wrist
swivels to face the way that the path leaves. The arm stops, makes that motion, and goes on.
"""

from __future__ import annotations

import math
from collections.abc import Iterator

import numpy as np

from robot_kinematics._typing import Array
from robot_kinematics.motion._tracker import ARRIVED, UNFINISHED
from robot_kinematics.motion.following import Follower, Run, join

# The lengths of path to bridge, in tolerances.
_SPANS = (0.2, 2.0, 20.0, 200.0)
_SHORTEST_SPAN = 2e-6
_SEED_SPREADS = (0.0, *[0.03] * 6, *[0.5] * 6, *[1.5] * 12)
_MOST_LANDINGS = 6
_MOST_HALVINGS = 7
# Holds the joints back from the directions in which they do not move the tool.
_DAMPING = 1e-3


def bridge(follower: Follower, run: Run) -> Run | None:
    """The run, continued past where it stopped as far as a bridge lets it go."""
    for share in _SPANS:
        span = max(share * follower.options.tolerance, _SHORTEST_SPAN)
        before = run.until(run.end - span / 2)
        landing = follower.path.snapped(run.end + span)
        if landing > follower.path.length - span:
            landing = follower.path.length
        ways = []
        for crossing, onward in _crossings(follower, before, landing):
            if onward.arrived or onward.end > landing + span:
                ways.append(join(before, crossing, onward))
            if onward.arrived:
                break
        if ways:
            return max(ways, key=lambda way: (way.arrived, way.end))
    return None


def _crossings(follower: Follower, before: Run, landing: float) -> Iterator[tuple[Run, Run]]:
    q = before.states[0, -1]
    for target in _landings(follower, q, landing):
        follower.options.poll()
        crossing = _crossing(follower, np.array([q, target]), before.end, landing)
        if crossing is None:
            continue
        if landing == follower.path.length:
            yield crossing, Run(crossing.knots[-1:], ARRIVED)
        else:
            yield crossing, follower.follow(target, landing)


def _landings(follower: Follower, q: Array, s: float) -> list[Array]:
    """Solutions at s, the nearest to q first."""
    noise = np.random.default_rng(0).standard_normal((len(_SEED_SPREADS), len(q)))
    turns = 2 * math.pi * follower.arm.chain.periodic
    found: list[Array] = []
    for seed in q + noise * np.array(_SEED_SPREADS)[:, None]:
        solution, miss = follower.tracker.project(seed, s)
        if miss > 1e-5:
            # Just out of reach, undamped steps never settle.
            solution, miss = follower.tracker.project(seed, s, 10 * _DAMPING)
        if not miss < 0.4:
            continue
        solution -= turns * np.rint((solution - q) / (2 * math.pi))
        solution += turns * (1.0 * (solution < follower.lower) - (solution > follower.upper))
        inside = follower.margins(solution).min() >= 0
        if inside and all(np.abs(solution - other).max() > 1e-3 for other in found):
            found.append(solution)
    return sorted(found, key=lambda solution: math.dist(solution, q))[:_MOST_LANDINGS]


def _crossing(follower: Follower, points: Array, start: float, end: float) -> Run | None:
    """Taylor's bisection: put each midpoint on the path, until a curve through them keeps to it."""
    for _ in range(_MOST_HALVINGS):
        places = np.linspace(start, end, len(points))
        order = min(len(points) - 1, 2)
        first = np.gradient(points, places[1] - start, axis=0, edge_order=order)
        second = np.gradient(first, places[1] - start, axis=0, edge_order=order)
        run = Run(np.column_stack([places, points, first, second]), UNFINISHED)
        if np.abs(second).max() > 1e14:
            return None
        if follower.tracker.accepts(run.curve()):
            return run
        finer = np.repeat(points, 2, axis=0)[:-1]
        for i, s in enumerate((places[:-1] + places[1:]) / 2):
            middle = (points[i] + points[i + 1]) / 2
            finer[2 * i + 1], miss = follower.tracker.project(middle, s, _DAMPING)
            aside = math.dist(finer[2 * i + 1], middle)
            if not (miss < 0.4 and aside < 0.5 * math.dist(points[i], points[i + 1]) + 1e-6):
                return None
        points = finer
    return None
