"""Paths through a list of poses: straight legs with blended corners, or a spline."""

from __future__ import annotations

import math

import numpy as np

from robot_kinematics._typing import Array, Indices
from robot_kinematics.motion._quintic import Quintics
from robot_kinematics.motion._spline import spline_derivatives
from robot_kinematics.motion.options import LEVER
from robot_kinematics.motion.tool_paths.path import LONGEST_ARC, Legs, ToolPath, norms

SHORTEST_PATH = 1e-7
_SHORTEST_BLEND = 1e-5
# A blend of length b between unit directions that differ by d passes 3 b d / 16 from the corner.
_CORNER_CUT = 3 / 16
# The share of the tolerance that rounding a slight corner may use.
_SLIGHT_CUT = 0.3
_SLIGHT_BLENDS = (5e-4, 2e-2)


def polyline(poses: Array, blend: float, tolerance: float) -> ToolPath | None:
    """Straight legs that leave off `blend` before a corner and resume as far after it.

    The quintic between them matches their curvature, so no acceleration steps. None if the
    poses go nowhere.
    """
    legs, marks, waypoints = _distinct_legs(poses, tolerance)
    if marks[-1] < SHORTEST_PATH:
        return None
    blends = np.zeros(len(marks))
    if len(marks) > 2:
        blends[1:-1] = _blend_lengths(legs, blend, tolerance)
    end = legs.lengths - blends[1:]
    straight = end - blends[:-1]
    pieces = np.floor(legs.half_angles * straight / (legs.lengths * LONGEST_ARC)).astype(int) + 1
    pieces[straight < np.minimum(0.4 * legs.lengths, _SHORTEST_BLEND)] = 0
    leg = np.repeat(np.arange(len(pieces)), pieces + 1)
    to_come = (np.cumsum(pieces + 1) - 1)[leg] - np.arange(len(leg))
    along = end[leg] - straight[leg] * (to_come / np.maximum(pieces, 1)[leg])
    states = legs.states(leg, along / legs.lengths[leg], legs.lengths[leg])
    return ToolPath(Quintics(marks[leg] + along, *states), waypoints)


def spline(poses: Array, tolerance: float) -> ToolPath | None:
    """The natural cubic spline of the positions and quaternions, against the legs' lengths."""
    legs, marks, waypoints = _distinct_legs(poses, tolerance)
    if len(marks) == 2:
        return polyline(poses, 0.0, tolerance)
    return ToolPath(
        Quintics(marks, legs.points, *spline_derivatives(marks, legs.points)), waypoints
    )


def distinct_rows(points: Array, spacing: float) -> Indices:
    """Indices of the first row, the last, and those between that keep `spacing` apart."""
    if norms(np.diff(points, axis=0)).min() >= spacing:
        return np.arange(len(points))
    rows, kept = points.tolist(), [0]
    for index, row in enumerate(rows[1:-1], 1):
        if math.dist(row, rows[kept[-1]]) >= spacing:
            kept.append(index)
    while len(kept) > 1 and math.dist(rows[-1], rows[kept[-1]]) < spacing:
        kept.pop()
    return np.array([*kept, len(rows) - 1])


def _distinct_legs(poses: Array, tolerance: float) -> tuple[Legs, Array, Array]:
    """The legs between poses that differ, the distance to each of those, and to each waypoint."""
    legs, spacing = Legs(poses), max(0.1 * tolerance, 5 * SHORTEST_PATH)
    kept: Indices = np.arange(len(poses))
    if legs.lengths.min() < spacing:
        kept = distinct_rows(legs.points * ([1.0] * 3 + [2 * LEVER] * 4), spacing)
        given = np.concatenate([[0.0], np.cumsum(legs.lengths)])
        legs = Legs(poses[kept])
    marks = np.concatenate([[0.0], np.cumsum(legs.lengths)])
    if len(kept) == len(poses):
        return legs, marks, marks[1:]
    return legs, marks, np.interp(given[1:], given[kept], marks)


def _blend_lengths(legs: Legs, blend: float, tolerance: float) -> Array:
    """At most half of either leg. A corner that can be cut within the tolerance is no corner."""
    before, after = np.arange(len(legs.lengths) - 1), np.arange(1, len(legs.lengths))
    arriving = legs.states(before, np.ones(len(before)), legs.lengths[before])[1]
    leaving = legs.states(after, np.zeros(len(after)), legs.lengths[after])[1]
    change = leaving - arriving
    change[:, 3:] *= 2 * LEVER
    turn = np.maximum(norms(change), 1e-12)
    room = np.minimum(legs.lengths[before], legs.lengths[after]) / 2
    unseen = np.minimum(_SLIGHT_CUT * tolerance / (_CORNER_CUT * turn), _SLIGHT_BLENDS[1])
    slight = (unseen >= np.minimum(room, _SLIGHT_BLENDS[0])) & (turn < 0.5)
    wanted = blend if blend >= _SHORTEST_BLEND else 0.0
    return np.minimum(np.maximum(wanted, unseen * slight), room)
