"""An arm as a table of link parameters: Denavit-Hartenberg's, classic or modified, or Sheth's."""

from __future__ import annotations

import math
from dataclasses import dataclass, field
from functools import reduce

import numpy as np

from robot_kinematics._typing import Array
from robot_kinematics.description.robot import Inertia, JointLimits, Mimic, Transmission

FORMAT_VERSION = 1
PARAMETERS = {
    "classic": ("a", "alpha", "d", "theta"),
    "modified": ("a", "alpha", "d", "theta"),
    "sheth": ("a", "b", "c", "alpha", "beta", "gamma"),
}
ANGLES = ("alpha", "beta", "gamma", "theta")
# Each step is an axis, and the length and the angle of a screw motion along it.
_STEPS_BEFORE_AND_AFTER = {
    "classic": ([("z", "d", "theta")], [("x", "a", "alpha")]),
    "modified": ([("x", "a", "alpha"), ("z", "d", "theta")], []),
    "sheth": ([], [("z", "c", "gamma"), ("x", "a", "alpha"), ("z", "b", "beta")]),
}


@dataclass(frozen=True, eq=False)
class Row:
    """One pair, and the link that it moves. Lengths are in metres and angles in radians.

    Attributes:
        kind: revolute, prismatic, fixed, screw, cylindrical or gear.
        parameters: The convention's parameters by name, with the joint at zero.
        link: The moved link's name, where it is not `link_<row number>`.
        parent: The link that the row starts from, where that is not the last row's end.
        lead: A screw's travel in one turn.
        radii: A gear pair's pitch radii: the fixed wheel's, then the rolling wheel's.
        slide: The limits of a cylindrical pair's sliding joint.
        inertia: The link's, in the frame at the end of the row.
    """

    name: str
    kind: str
    parameters: dict[str, float]
    limits: JointLimits = field(default_factory=JointLimits)
    mimic: Mimic | None = None
    link: str | None = None
    parent: str | None = None
    lead: float = 0.0
    radii: tuple[float, float] = (1.0, 1.0)
    slide: JointLimits = field(default_factory=JointLimits)
    inertia: Inertia | None = None


@dataclass(frozen=True, eq=False)
class Table:
    """The tool's pose is `base`, then each row's transform in turn, then `tool`."""

    name: str
    convention: str
    rows: tuple[Row, ...]
    base: Array = field(default_factory=lambda: np.eye(4))
    tool: Array = field(default_factory=lambda: np.eye(4))
    transmission: Transmission | None = None
    notes: tuple[str, ...] = ()

    def to_yaml(self, degrees: bool = False) -> str:
        """A recovered table as a file that `load_robot` reads, in radians or in degrees."""
        from robot_kinematics.description.tables.writer import table_to_yaml

        return table_to_yaml(self, degrees)


def constants_around_pair(convention: str, parameters: dict[str, float]) -> tuple[Array, Array]:
    """The two constant transforms between which a row's pair moves along z."""
    before, after = (
        reduce(
            np.matmul,
            (
                screw_step(axis, parameters[length], parameters[angle])
                for axis, length, angle in steps
            ),
            np.eye(4),
        )
        for steps in _STEPS_BEFORE_AND_AFTER[convention]
    )
    return before, after


def screw_step(axis: str, length: float, angle: float) -> Array:
    """A slide along, and a turn about, the x or the z axis."""
    along, u, v = (0, 1, 2) if axis == "x" else (2, 0, 1)
    step = np.eye(4)
    step[along, 3] = length
    step[u, u] = step[v, v] = math.cos(angle)
    step[v, u], step[u, v] = math.sin(angle), -math.sin(angle)
    return step
