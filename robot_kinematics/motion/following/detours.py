"""A search of the spare freedoms (redundancy, a free tool roll) for a way round an obstacle.

The path about the obstacle is cut into stages. Each way so far is continued with several drifts
in the Jacobian's null space; of the ways that meet in one cell of joint space the cheapest
survives, as in dynamic programming.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from robot_kinematics._typing import Array
from robot_kinematics.motion.following.follower import Follower
from robot_kinematics.motion.following.runs import Run, join

_LENGTH_BEFORE, _LENGTH_AFTER = 0.7, 0.35
_SHORTEST_SEARCH = 2e-4
# Stages, and the radians of drift over one. Few stages are quicker, and give a smoother motion.
_SEARCHES = ((1, (0.1, 0.3, 0.7, 1.5, 3.0)), (4, (0.3, 1.2)), (12, (0.15, 0.5)))
_MOST_WAYS = 12
_MOST_DIRECTIONS = 3
_CELL = 0.12


class _Way(NamedTuple):
    runs: tuple[Run, ...]
    drift: Array
    cost: float

    @property
    def q(self) -> Array:
        return self.runs[-1].q


def detour(follower: Follower, run: Run) -> Run | None:
    """A run that gets further than this one, if the search finds any."""
    first = max(int(np.searchsorted(run.knots[:, 0], run.end - _LENGTH_BEFORE)) - 1, 0)
    before = Run(run.knots[: first + 1], run.outcome)
    end = follower.path.snapped(run.end + _LENGTH_AFTER)
    if end > follower.path.length - 0.1 * _LENGTH_AFTER:
        end = follower.path.length
    if end - before.end < _SHORTEST_SEARCH:
        return None
    furthest = run
    for stages, sizes in _SEARCHES:
        found = _search(follower, before, end, stages, sizes)
        if found.end >= end or found.arrived:
            return found
        furthest = max(furthest, found, key=lambda way: way.end)
    return furthest if furthest.end > run.end + 0.05 * (end - before.end) else None


def _search(
    follower: Follower, before: Run, end: float, stages: int, sizes: tuple[float, ...]
) -> Run:
    """The cheapest way to `end` and on from there, or else the one that gets furthest."""
    ways = [_Way((before,), np.zeros(follower.arm.dof), 0.0)]
    for stage_end in map(follower.path.snapped, np.linspace(before.end, end, stages + 1)[1:]):
        tried = [new for way in ways for new in _continuations(follower, way, stage_end, sizes)]
        ways = _survivors([way for way in tried if way.runs[-1].arrived])
        if not ways:
            return join(*max(tried, key=lambda way: way.runs[-1].end).runs)
    way = min(ways, key=lambda way: way.cost)
    if end == follower.path.length:
        return join(*way.runs)
    fading = (end, way.drift, end + 0.2 * _LENGTH_AFTER, np.zeros_like(way.drift))
    return join(*way.runs, follower.follow(way.q, end, drift=fading))


def _continuations(
    follower: Follower, way: _Way, end: float, sizes: tuple[float, ...]
) -> Iterator[_Way]:
    start = way.runs[-1].end
    null_space = np.linalg.svd(follower.task_jacobian(way.q))[2][-follower.spare_freedoms :]
    directions = _leading(follower, way.q, null_space)
    steps = [size * row for row in (*directions, *-directions) for size in sizes]
    for step in [np.zeros_like(way.drift), *steps]:
        drift = step / (end - start)
        early = way.drift if start else drift
        run = follower.follow(way.q, start, end, (start, early, end, drift))
        q = run.states[0]
        travel = (np.abs(q[1:] - q[:-1]) / follower.ease).sum()
        effort = travel**2 + (((drift - early) * (end - start)) ** 2).sum()
        crowding = 0.02 / (0.02 + max(follower.margins(q).min(), 0.0))
        yield _Way((*way.runs, run), drift, way.cost + effort + crowding)


def _leading(follower: Follower, q: Array, null_space: Array) -> Array:
    """Of many spare directions, those that most move the joints that are near their limits."""
    if len(null_space) <= _MOST_DIRECTIONS:
        return null_space
    urgency = 1 / (0.1 + np.clip(follower.margins(q), 0.0, np.pi))
    return np.linalg.svd(null_space * urgency)[0].T[:_MOST_DIRECTIONS] @ null_space


def _survivors(ways: list[_Way]) -> list[_Way]:
    """The cheapest way in each cell; of too many, the cheapest and those furthest apart."""
    cells: dict[bytes, _Way] = {}
    for way in sorted(ways, key=lambda way: way.cost):
        cells.setdefault(np.floor(way.q / _CELL).astype(int).tobytes(), way)
    ways = list(cells.values())
    if len(ways) <= _MOST_WAYS:
        return ways
    ends = np.array([way.q for way in ways])
    chosen = list(range(_MOST_WAYS // 4))
    apart = np.linalg.norm(ends[:, None] - ends[chosen], axis=2).min(axis=1)
    while len(chosen) < _MOST_WAYS:
        chosen.append(int(apart.argmax()))
        apart = np.minimum(apart, np.linalg.norm(ends - ends[chosen[-1]], axis=1))
    return [ways[index] for index in chosen]
