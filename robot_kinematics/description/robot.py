"""A robot as its description gives it: a tree of links and joints."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal

import numpy as np

from robot_kinematics._typing import Array
from robot_kinematics.description.messages import listing, suggest
from robot_kinematics.errors import DescriptionError

JointKind = Literal["revolute", "continuous", "prismatic", "fixed", "planar", "floating"]


@dataclass(frozen=True)
class JointLimits:
    """A joint's limits in SI units. Velocity, acceleration and jerk are finite and positive.

    `defaulted` names those of the three that the description lacked. `swapped` is set when it
    gave the lower limit above the upper.
    """

    lower: float = -math.inf
    upper: float = math.inf
    velocity: float = 1.0
    acceleration: float = 1.0
    jerk: float = 10.0
    effort: float = math.inf
    defaulted: tuple[str, ...] = ()
    swapped: bool = False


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


def placed_inertia(inertia: Inertia, pose: Array) -> Inertia:
    """An inertia that is given in the frame at `pose`, as it is in the frame that `pose` is in."""
    rotation = pose[:3, :3]
    center = rotation @ inertia.center + pose[:3, 3]
    return Inertia(inertia.mass, center, rotation @ inertia.tensor @ rotation.T)


@dataclass(frozen=True, eq=False)
class Shape:
    """One visual of a link, posed at `origin` in the link's frame.

    `size` is a box's three sides, a cylinder's radius and length along z, a sphere's radius or
    a mesh's three scale factors. `color` is red, green, blue and alpha from 0 to 1.
    """

    kind: Literal["box", "cylinder", "sphere", "mesh"]
    size: tuple[float, ...]
    origin: Array = field(default_factory=lambda: np.eye(4))
    color: tuple[float, ...] | None = None
    filename: str = ""


@dataclass(frozen=True, eq=False)
class Link:
    """A rigid body, or a bare frame."""

    name: str
    inertia: Inertia | None = None
    shapes: tuple[Shape, ...] = ()


@dataclass(frozen=True)
class Group:
    """An SRDF group: its moving joints, and its base and tip when they form one chain.

    `fault` says why the group cannot be used, when it names something that the robot lacks.
    """

    name: str
    joints: tuple[str, ...]
    base: str | None = None
    tip: str | None = None
    postures: dict[str, dict[str, float]] = field(default_factory=dict)
    fault: str = ""


@dataclass(frozen=True, eq=False)
class Transmission:
    """Motors at `ratios @ (q - offsets)`, where q holds the positions of `joints`."""

    joints: tuple[str, ...]
    ratios: Array
    offsets: Array


@dataclass(frozen=True, eq=False)
class Robot:
    """A tree of links and joints by name. A joint comes after the one that carries its parent.

    Attributes:
        urdf: The URDF text that was loaded, after xacro, or that was made from a table.
        warnings: What was odd in the files but did not stop them loading.
        groups: The SRDF's groups.
        postures: Joint positions by posture name. `posture` picks one arm's values.
        initial_positions: The `initial_value` of each joint that has one in `<ros2_control>`.
        velocity_scale, acceleration_scale: The scaling factors in `joint_limits.yaml`. The
            limits are not scaled, and the library's planners leave the choice to their caller.
        transmissions: A table's `motors`. A URDF's are read when `motor_coupling` asks.
    """

    name: str
    root: str
    links: dict[str, Link]
    joints: dict[str, Joint]
    urdf: str = ""
    warnings: tuple[str, ...] = ()
    groups: dict[str, Group] = field(default_factory=dict)
    postures: dict[str, dict[str, float]] = field(default_factory=dict)
    initial_positions: dict[str, float] = field(default_factory=dict)
    velocity_scale: float = 1.0
    acceleration_scale: float = 1.0
    transmissions: tuple[Transmission, ...] = ()

    def __repr__(self) -> str:
        return f"<Robot '{self.name}': {len(self.links)} links, {len(self.joints)} joints>"

    @cached_property
    def parent_joint(self) -> dict[str, Joint]:
        """The joint that carries each link but the root."""
        return {joint.child: joint for joint in self.joints.values()}

    @cached_property
    def child_joints(self) -> dict[str, list[Joint]]:
        """The joints that each link carries."""
        children: dict[str, list[Joint]] = {name: [] for name in self.links}
        for joint in self.joints.values():
            children[joint.parent].append(joint)
        return children

    def link_spelling(self, name: str) -> str | None:
        """A link's name as the description spells it, with or without a leading slash."""
        spellings = (name, name.lstrip("/"), "/" + name) if isinstance(name, str) else ()
        return next((spelling for spelling in spellings if spelling in self.links), None)

    def find_link(self, name: str) -> str:
        """`link_spelling`, with an error that suggests a name where there is no such link."""
        spelling = self.link_spelling(name)
        if spelling is None:
            raise DescriptionError(
                f"robot '{self.name}' has no link named '{name}'{suggest(name, self.links)}"
            )
        return spelling

    def posture(self, name: str, joint_names: Sequence[str]) -> Array:
        """The named posture's positions for these joints.

        Where several groups use the name, the smallest that sets all the joints is taken.
        """
        if not isinstance(name, str) or name not in self.postures:
            raise DescriptionError(
                f"robot '{self.name}' has no posture named '{name}'{suggest(name, self.postures)}"
            )
        stated = [group.postures[name] for group in self.groups.values() if name in group.postures]
        for positions in [*sorted(stated, key=len), self.postures[name]]:
            if all(joint in positions for joint in joint_names):
                return np.array([positions[joint] for joint in joint_names])
        missing = [joint for joint in joint_names if joint not in self.postures[name]]
        raise DescriptionError(f"posture '{name}' gives no position for {listing(missing)}")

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
