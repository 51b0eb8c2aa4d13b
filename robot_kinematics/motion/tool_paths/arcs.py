"""Circular paths."""

from __future__ import annotations

import math

import numpy as np

from robot_kinematics._typing import Array
from robot_kinematics.errors import InputError
from robot_kinematics.motion._quintic import Quintics
from robot_kinematics.motion.options import LEVER
from robot_kinematics.motion.tool_paths.path import LONGEST_ARC, Legs, ToolPath
from robot_kinematics.motion.tool_paths.waypoints import SHORTEST_PATH, polyline

_SAME_POINT = 1e-6


def arc_through(start: Array, via: Array, end: Array, tolerance: float) -> ToolPath | None:
    """From the pose `start` through the point `via` to the pose `end`."""
    to_via, chord = via - start[:3, 3], end[:3, 3] - start[:3, 3]
    if math.hypot(*chord) < _SAME_POINT:
        raise InputError("the arc ends where it starts, which fixes no circle: use plan_circle")
    if min(math.hypot(*to_via), math.dist(to_via, chord)) < _SAME_POINT:
        raise InputError("the arc's via point repeats one of its ends")
    normal = np.cross(to_via, chord)
    if math.hypot(*normal) < 0.1 * _SAME_POINT * math.hypot(*chord):
        if not 0 < to_via @ chord < chord @ chord:
            raise InputError("the arc's points are collinear, and the via point is not in between")
        return polyline(np.array([start, end]), 0.0, tolerance)
    to_center = np.cross((to_via @ to_via) * chord - (chord @ chord) * to_via, normal)
    to_center /= 2 * (normal @ normal)
    tangent = np.cross(to_center, normal) / math.hypot(*normal)
    angle = 2 * math.atan2(chord @ to_center, chord @ tangent)
    return _arc(start, end, tangent, to_center, angle)


def arc_about(start: Array, center: Array, axis: Array, angle: float) -> ToolPath | None:
    """From the pose `start`, by `angle` about the unit `axis` through `center`."""
    to_center = center - start[:3, 3]
    to_center -= (to_center @ axis) * axis
    radius = math.hypot(*to_center)
    if radius < _SAME_POINT:
        raise InputError("the circle has no radius: the tool is on its axis")
    if radius * abs(angle) < SHORTEST_PATH:
        return None
    tangent = math.copysign(1.0, angle) * np.cross(to_center, axis)
    return _arc(start, start, tangent, to_center, abs(angle))


def _arc(start: Array, end: Array, tangent: Array, to_center: Array, angle: float) -> ToolPath:
    """`tangent` is as long as the radius. The tool turns evenly from `start` to `end`."""
    legs = Legs(np.array([start, end]))
    half_turn = float(legs.half_angles[0])
    length = math.hypot(angle * math.hypot(*to_center), 2 * LEVER * half_turn)
    shares = np.linspace(0.0, 1.0, math.ceil(max(angle, half_turn) / LONGEST_ARC) + 1)
    states = legs.states(np.zeros(len(shares), int), shares, np.full(len(shares), length))
    swept, rate = angle * shares[:, None], angle / length
    sine, cosine = np.sin(swept), np.cos(swept)
    states[0, :, :3] = start[:3, 3] + sine * tangent + 2 * np.sin(swept / 2) ** 2 * to_center
    states[1, :, :3] = rate * (cosine * tangent + sine * to_center)
    states[2, :, :3] = rate**2 * (cosine * to_center - sine * tangent)
    return ToolPath(Quintics(length * shares, *states), np.array([length]))
