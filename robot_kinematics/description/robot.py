"""A robot as its description gives it: a tree of links and joints."""

from __future__ import annotations

import math
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal

import numpy as np

from robot_kinematics._typing import Array
from robot_kinematics.errors import DescriptionError

JointKind = Literal["revolute", "continuous", "prismatic", "fixed", "planar", "floating"]


@dataclass(frozen=True)
class JointLimits:
    """A joint's limits in SI units. Velocity, acceleration and jerk are finite and positive."""

    lower: float = -math.inf
    upper: float = math.inf
    velocity: float = 1.0
    acceleration: float = 1.0
    jerk: float = 10.0
    effort: float = math.inf


@dataclass(frozen=True)
class Mimic:
    """A joint's position as `multiplier * leader + offset`. The leader mimics no other joint."""

    leader: str
    multiplier: float = 1.0
    offset: float = 0.0


@dataclass(frozen=True, eq=False)
class Joint:
    """The child's pose in the parent is `origin`, then a motion about or along the unit `axis`."""

    name: str
    kind: JointKind
    parent: str
    child: str
    origin: Array = field(default_factory=lambda: np.eye(4))
    axis: Array = field(default_factory=lambda: np.array([0.0, 0.0, 1.0]))
    limits: JointLimits = JointLimits()
    mimic: Mimic | None = None

    @property
    def moves(self) -> bool:
        """Whether the joint has exactly one degree of freedom."""
        return self.kind in ("revolute", "continuous", "prismatic")


@dataclass(frozen=True, eq=False)
class Inertia:
    """A body's mass, its centre, and its 3x3 tensor about that centre, in the link's axes."""

    mass: float
    center: Array
    tensor: Array


@dataclass(frozen=True, eq=False)
class Link:
    name: str
    inertia: Inertia | None = None


@dataclass(frozen=True, eq=False)
class Robot:
    """A tree of links and joints by name. A joint comes after the one that carries its parent."""

    name: str
    root: str
    links: dict[str, Link]
    joints: dict[str, Joint]

    @cached_property
    def parent_joint(self) -> dict[str, Joint]:
        """The joint that carries each link but the root."""
        return {joint.child: joint for joint in self.joints.values()}

    def path(self, base: str, tip: str) -> list[tuple[Joint, bool]]:
        """The joints from `base` to `tip`, each with whether it is crossed from parent to child."""
        up, down = self._ancestry(base), self._ancestry(tip)
        while up and down and up[-1] is down[-1]:
            up.pop()
            down.pop()
        return [(joint, False) for joint in up] + [(joint, True) for joint in reversed(down)]

    def _ancestry(self, link: str) -> list[Joint]:
        if link not in self.links:
            raise DescriptionError(f"robot '{self.name}' has no link named '{link}'")
        joints = []
        while link != self.root:
            joints.append(self.parent_joint[link])
            link = joints[-1].parent
        return joints
