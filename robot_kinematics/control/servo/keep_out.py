"""Zones that the tool and chosen links stay out of."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import KW_ONLY, dataclass
from typing import NamedTuple

import numpy as np

from robot_kinematics._checks import number
from robot_kinematics._typing import Array, ArrayLike
from robot_kinematics.control.servo.mobility import generic_postures
from robot_kinematics.errors import InputError
from robot_kinematics.kinematics.chain import Chain
from robot_kinematics.spatial._arrays import checked_vector
from robot_kinematics.spatial.transforms import inverse, unit_vector


@dataclass(frozen=True)
class KeepOutZone:
    """The origins of `links`, and the tool point if `tool`, stay `margin` metres clear of a zone.

    Zones are given in the frame of `arm.fk`. The `name` appears in the servo's status.
    """

    _: KW_ONLY
    links: Sequence[str] = ()
    tool: bool = True
    margin: float = 0.0
    name: str = ""

    def __post_init__(self) -> None:
        links = (self.links,) if isinstance(self.links, str) else self.links
        if not isinstance(links, Iterable) or not all(isinstance(link, str) for link in links):
            raise InputError(f"links must be a list of link names, not {links!r}")
        if not links and not self.tool:
            raise InputError("a zone must keep out the tool or at least one link")
        self._keep(links=tuple(links), margin=number(self.margin, "margin", least=0))

    def _keep(self, **checked: object) -> None:
        for name, value in checked.items():
            object.__setattr__(self, name, value)

    def _surface(self) -> tuple[bool, Array, float]:
        raise InputError("a keep-out zone must be a KeepOutPlane or a KeepOutSphere")


@dataclass(frozen=True)
class KeepOutPlane(KeepOutZone):
    """Everything behind the plane through `point`. The `normal` points to the allowed side."""

    point: ArrayLike
    normal: ArrayLike

    def __post_init__(self) -> None:
        super().__post_init__()
        self._keep(
            point=tuple(checked_vector(self.point, 3, "point").tolist()),
            normal=tuple(unit_vector(self.normal, "normal").tolist()),
        )

    def _surface(self) -> tuple[bool, Array, float]:
        return False, np.array(self.normal), float(np.dot(self.normal, self.point))


@dataclass(frozen=True)
class KeepOutSphere(KeepOutZone):
    """Everything within `radius` of `center`."""

    center: ArrayLike
    radius: float

    def __post_init__(self) -> None:
        super().__post_init__()
        self._keep(
            center=tuple(checked_vector(self.center, 3, "center").tolist()),
            radius=number(self.radius, "radius", least=0),
        )

    def _surface(self) -> tuple[bool, Array, float]:
        return True, np.array(self.center), self.radius


class Barrier(NamedTuple):
    """One point, fixed in the frame that `motion` moves, kept out of one zone."""

    name: str
    motion: int
    point: Array
    sphere: bool
    place: Array
    size: float


def barriers_of(chain: Chain, zones: Sequence[KeepOutZone]) -> list[Barrier]:
    barriers = []
    for index, zone in enumerate(zones):
        sphere, place, size = zone._surface()
        name = zone.name or f"zone {index}"
        points = {name: (len(chain.motions) - 1, chain.fixed[-1, :3, 3])} if zone.tool else {}
        points |= {f"{name} ({link})": _carried_origin(chain, link) for link in zone.links}
        barriers += [
            Barrier(label, motion, point, sphere, place, size + zone.margin)
            for label, (motion, point) in points.items()
        ]
    return barriers


def _carried_origin(chain: Chain, link: str) -> tuple[int, Array]:
    """The first motion in whose frame the link's origin stands still, and where."""
    if link not in chain.robot.links:
        raise InputError(f"robot '{chain.robot.name}' has no link named '{link}'")
    postures = generic_postures(chain)[:3]
    origins = chain.link_poses(postures)[link][:, :, 3:]
    if np.ptp(origins, axis=0).max() < 1e-9:
        raise InputError(f"the origin of link '{link}' never moves, so it cannot be kept out")
    frames = np.array([chain.kernel.joint_frames(q) for q in postures])
    for motion in range(len(chain.motions)):
        local = inverse(frames[:, motion]) @ origins
        if np.ptp(local, axis=0).max() < 1e-9:
            return motion, local[0, :3, 0]
    raise InputError(f"link '{link}' is not carried rigidly by a joint of the chain")
