"""Ways across a singularity that one branch does not lead through.

There the joints can move far while the tool all but stands still, as when a straight wrist
swivels to face the way that the path leaves. The arm stops, makes that motion, and goes on.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import Literal

import numpy as np

from robot_kinematics._typing import Array
from robot_kinematics.motion.following._tracker import UNFINISHED
from robot_kinematics.motion.following.follower import Follower
from robot_kinematics.motion.following.runs import Run, join
from robot_kinematics.spatial.angles import whole_turns

# The lengths of path to bridge, in tolerances.
_SPANS = (0.2, 2.0, 20.0, 200.0)
_SHORTEST_SPAN = 2e-6
_SEED_SPREADS = (0.0, *[0.03] * 6, *[0.5] * 6, *[1.5] * 12)
_MOST_LANDINGS = 6
_MOST_PLACES = 3
_KNOTS_LOOKED_BACK = 2000
_MOST_HALVINGS = 7
# Holds the joints back from the directions in which they do not move the tool.
_DAMPING = 1e-3


def bridge(follower: Follower, run: Run) -> Run | None:
    """A run that gets further by a bridge where this one stopped, or at a singularity before."""
    recent = follower.singular_places(Run(run.knots[-_KNOTS_LOOKED_BACK:], run.outcome))
    earlier = [place for place in recent if place < run.end - follower.options.tolerance]
    for place in (run.end, *earlier[::-1][:_MOST_PLACES]):
        for share in _SPANS:
            span = max(share * follower.options.tolerance, _SHORTEST_SPAN)
            ways = [
                way
                for way in _ways_across(follower, run.until(place - span / 2), place + span, span)
                if way.arrived or way.end > run.end + 2 * span
            ]
            if ways:
                return max(ways, key=lambda way: (way.arrived, way.end))
    return None


def _ways_across(follower: Follower, before: Run, landing: float, span: float) -> Iterator[Run]:
    q, length = before.q, follower.path.length
    landing = follower.path.snapped(landing) if landing < length - span else length
    for target in _landings(follower, q, landing):
        follower.options.poll()
        crossing = _crossing(follower, np.array([q, target]), before.end, landing)
        if crossing is None:
            continue
        onward = follower.follow(target, landing)
        yield join(before, crossing, onward)
        if onward.arrived:
            return


def _landings(follower: Follower, q: Array, s: float) -> list[Array]:
    """Solutions at s, the nearest to q first."""
    noise = np.random.default_rng(0).standard_normal((len(_SEED_SPREADS), len(q)))
    periodic = follower.arm.chain.periodic
    turns = math.tau * periodic
    found: list[Array] = []
    for seed in q + noise * np.array(_SEED_SPREADS)[:, None]:
        solution, miss = _solution(follower, seed, s)
        if not miss < 0.4:
            continue
        solution -= whole_turns(solution - q, periodic)
        solution += turns * (1.0 * (solution < follower.lower) - (solution > follower.upper))
        inside = follower.margins(solution).min() >= 0
        if inside and all(np.abs(solution - other).max() > 1e-3 for other in found):
            found.append(solution)
    return sorted(found, key=lambda solution: math.dist(solution, q))[:_MOST_LANDINGS]


def _solution(follower: Follower, seed: Array, s: float) -> tuple[Array, float]:
    best = follower.tracker.project(seed, s)
    # At the edge of the workspace undamped steps may never settle.
    for damping in (1e-2, 1e-3, 1e-4, 1e-5):
        if best[1] < 1e-5:
            break
        seed, miss = follower.tracker.project(seed, s, damping)
        best = min(best, (seed, miss), key=lambda found: found[1])
        if miss > 10:
            break
    return best


def _crossing(follower: Follower, points: Array, start: float, end: float) -> Run | None:
    """Taylor's bisection: put each midpoint on the path, until a curve through them keeps to it."""
    for _ in range(_MOST_HALVINGS):
        places = np.linspace(start, end, len(points))
        order: Literal[1, 2] = 2 if len(points) > 2 else 1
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
