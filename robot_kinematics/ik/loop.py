"""Makes any arm and task into a loop of six joints.

A freedom that the task leaves open becomes a virtual joint: a position goal ends the arm with a
ball joint. Joints beyond six are locked. If fewer remain, phantom joints fill up the loop, and
the solutions in which they stay at zero are the arm's.
"""

from __future__ import annotations

import math
from collections.abc import Collection, Iterator, Sequence
from itertools import pairwise

import numpy as np

from robot_kinematics._typing import Array
from robot_kinematics.ik.axes import (
    Axis,
    cross,
    distance_to,
    miss_of_meeting,
    miss_of_plane,
    nearest_point,
)
from robot_kinematics.spatial.transforms import inverse, matrix_from_z_axis
from robot_kinematics.tasks.task import Task

VIRTUAL, PHANTOM = -1, -2
# Axes that miss a special arrangement by less, in radians or arm lengths, are taken to have it.
IDEAL = 2e-7

# From the tool to the goal: turns (R) about, and slides (P) along, the axes of the task's feature.
_VIRTUAL_JOINTS = {
    "pose": "",
    "point_contact": "ball Px Py",
    "line_contact": "Rx Rz Px Py",
    "plane_contact": "Rz Px Py",
    "groove": "ball Pz",
    "spherical": "ball",
    "cylindrical": "Pz Rz",
    "revolute": "Rz",
    "prismatic": "Pz",
}


def with_virtual_joints(axes: list[Axis], tool: Array, task: Task) -> list[Axis] | None:
    """None for a task that frees only part of the rotation vector, which no joint does."""
    words, before = _VIRTUAL_JOINTS[task.kind].split(), []
    if task.weights is not None:
        free = task.weights == 0
        if free[3:].any() != free[3:].all():
            return None
        before = [_axis(np.zeros(3), along, True, VIRTUAL) for along in np.eye(3)[free[:3]]]
        words = ["ball"] if free[3] else []
    feature, after = tool @ task.feature, []
    for word in words:
        if word == "ball":
            # Askew, so that no round-angle goal finds it at its own singularity.
            directions = tool[:3, :3] @ matrix_from_z_axis(arbitrary(3, 1))
            after += [_axis(tool[:3, 3], along, False, VIRTUAL) for along in directions.T]
        else:
            along = feature[:3, "xyz".index(word[1])]
            after.append(_axis(tool[:3, 3], along, word[0] == "P", VIRTUAL))
    return before + axes + after


def with_phantom_joints(axes: list[Axis], locked: Collection[int]) -> Iterator[list[Axis]]:
    """Ways to fill the loop up to six joints, those that may have a closed form first."""
    missing = 6 - len(unlocked(axes, locked))
    for completed in (axes, *_completed_triples(axes, locked)):
        fillers = missing - (len(completed) - len(axes))
        for slides in range(min(fillers, 3), -1, -1):
            yield [
                _axis(0.3 * arbitrary(3, i + 2), arbitrary(3, i + 9), i < slides, PHANTOM)
                for i in range(fillers)
            ] + completed


def _completed_triples(axes: list[Axis], locked: Collection[int]) -> Iterator[list[Axis]]:
    """Adds phantoms so that three joints meet or are planar, and are not singular at zero."""
    moving = unlocked(axes, locked)
    for first, second in reversed(list(pairwise(moving))):
        after = axes.index(first) + 1
        if miss_of_meeting([first, second]) < IDEAL:
            normal = cross(first.direction, second.direction)
            between = _axis(nearest_point(first, second), normal, False, PHANTOM)
        elif not first.slides and miss_of_plane([first, second]) < IDEAL:
            if distance_to(first, second.point) < IDEAL:
                continue
            outward = cross(first.direction, cross(first.direction, second.point - first.point))
            between = _axis(first.point, outward, True, PHANTOM)
        else:
            continue
        yield [*axes[:after], between, *axes[after:]]
    for axis in reversed(moving):
        if not axis.slides:
            after, centre = axes.index(axis) + 1, axis.point + 0.137 * axis.direction
            wrist = [_axis(centre, along, False, PHANTOM) for along in axis.frame[:3, :2].T]
            yield [*axes[:after], *wrist, *axes[after:]]


def unlocked(axes: Sequence[Axis], locked: Collection[int]) -> list[Axis]:
    return [axis for axis in axes if axis.variable not in locked]


def scrambled(axes: Sequence[Axis], variant: int = 0) -> list[Axis]:
    """The axes after every joint but the phantoms has moved: what still holds then, always does."""
    moved, carried = [], np.eye(4)
    for axis, amount in zip(axes, arbitrary(len(axes), 20 + variant).tolist(), strict=True):
        frame, motion = carried @ axis.frame, np.eye(4)
        moved.append(Axis(frame, axis.slides, axis.variable))
        if axis.variable == PHANTOM:
            continue
        amount += math.copysign(0.5, amount)
        if axis.slides:
            motion[2, 3] = 0.3 * amount
        else:
            cosine, sine = math.cos(amount), math.sin(amount)
            motion[:2, :2] = (cosine, -sine), (sine, cosine)
        carried = frame @ motion @ np.linalg.inv(axis.frame)
    return moved


def stages(axes: Sequence[Axis], tool: Array) -> tuple[Array, list[bool], list[int]]:
    """As the kernel takes them: fixed transforms, which joints slide, and their variables."""
    frames = np.array([np.eye(4), *(axis.frame for axis in axes), tool])
    fixed = inverse(frames[:-1]) @ frames[1:]
    return fixed, [axis.slides for axis in axes], [axis.variable for axis in axes]


def arbitrary(count: int, variant: int) -> Array:
    """Numbers from -1 to 1 that bear no relation to any arm, and are the same every time."""
    return 2 * (1e4 * np.sin(np.arange(1, count + 1) * 12.9898 + variant * 78.233) % 1) - 1


def _axis(point: Array, direction: Array, slides: bool, variable: int) -> Axis:
    frame = np.eye(4)
    frame[:3, :3], frame[:3, 3] = matrix_from_z_axis(direction), point
    return Axis(frame, slides, variable)
