"""Which closed form a loop of six joints has, if any."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from robot_kinematics.ik.axes import Axis, miss_of_meeting, miss_of_plane
from robot_kinematics.ik.loop import IDEAL

Cut = tuple[int, bool]  # the joint that a loop is read from, and whether backward


@dataclass(frozen=True)
class Family:
    """Three joints with a special arrangement.

    Attributes:
        method: The kernel's name for the closed form.
        axes: The three.
        cut: How to read the loop so that the closed form applies.
        flaw: How far they miss the arrangement, in radians or arm lengths.
    """

    method: str
    axes: Sequence[Axis]
    cut: Cut
    flaw: float

    @property
    def holds(self) -> bool:
        return self.flaw < IDEAL


def nearest_family(axes: Sequence[Axis]) -> Family:
    """The first arrangement that six axes have, or else the one that they miss by least."""
    return min(_families(axes), key=lambda family: max(family.flaw, 1e-14))


def _families(axes: Sequence[Axis]) -> Iterator[Family]:
    slides = [axis for axis in axes if axis.slides]
    if len(slides) == 3:
        yield Family("cartesian", slides, ([axis.slides for axis in axes].index(False), False), 0)
    for first in (3, 0, 1, 2):
        three = axes[first : first + 3]
        yield Family("spherical", three, ((first + 3) % 6, False), miss_of_meeting(three))
    for first in (1, 0, 2, 3):
        three, beyond = axes[first : first + 3], axes[first + 3 : first + 5]
        forward = Family("planar", three, ((first + 3) % 6, False), miss_of_plane(three))
        backward = Family("planar", three, ((first - 1) % 6, True), miss_of_plane(three[::-1]))
        # The closed form is sharpest when it starts with two axes that meet.
        meet = len(beyond) == 2 and miss_of_meeting(beyond) < IDEAL
        yield from (forward, backward) if meet or first < 2 else (backward, forward)
