"""The mass of each moving body: its links' inertias and the payload, lumped together."""

from __future__ import annotations

import warnings

import numpy as np

from robot_kinematics._checks import number
from robot_kinematics._typing import Array, ArrayLike
from robot_kinematics.description.messages import listing
from robot_kinematics.description.robot import Inertia, placed_inertia
from robot_kinematics.errors import DescriptionError, InputError
from robot_kinematics.kinematics.bodies import Bodies
from robot_kinematics.kinematics.chain import Chain
from robot_kinematics.spatial._arrays import checked_numbers, checked_vector

_PACKED = ([0, 1, 2, 0, 0, 1], [0, 1, 2, 1, 2, 2])  # xx, yy, zz, xy, xz, yz


class Payload(Inertia):
    """What the tool carries: kilograms, their centre in the tool's frame, and their inertia.

    `tensor` is about the centre in the tool's axes, in kg m²: a 3x3 matrix or its diagonal.
    """

    def __init__(
        self, mass: float, center: ArrayLike = (0, 0, 0), tensor: ArrayLike = (0, 0, 0)
    ) -> None:
        super().__init__(
            number(mass, "the payload's mass", least=0),
            checked_vector(center, 3, "the payload's center"),
            _checked_tensor(tensor),
        )


def body_masses(chain: Chain, bodies: Bodies, payload: Payload) -> Array:
    """(bodies, 10): each one's mass, centre, and tensor about that centre, in its own frame."""
    parts: list[list[Inertia]] = [[] for _ in range(bodies.count)]
    for name, (body, pose) in bodies.mounts.items():
        inertia = chain.robot.links[name].inertia
        if inertia is not None and (inertia.mass > 0 or inertia.tensor.any()):
            parts[body].append(placed_inertia(inertia, pose))
    _report_missing(chain, bodies, parts)
    body, pose = bodies.mounts[chain.tip]
    parts[body].append(placed_inertia(payload, pose @ chain.tool))
    return np.array([_lumped(each) for each in parts])


def _report_missing(chain: Chain, bodies: Bodies, parts: list[list[Inertia]]) -> None:
    if not any(parts[1:]):
        raise DescriptionError(
            f"robot '{chain.robot.name}' has no inertias on the links that move between "
            f"'{chain.base}' and '{chain.tip}': dynamics needs their <inertial> elements"
        )
    # A link that cannot be seen is a mere frame between two joints, and rightly has no mass.
    weightless = [
        name
        for name, (body, _) in bodies.mounts.items()
        if body and not parts[body] and chain.robot.links[name].shapes
    ]
    if weightless:
        message = f"no inertias are given for {listing(weightless)}: the dynamics leave them out"
        warnings.warn(message, stacklevel=4)


def _lumped(parts: list[Inertia]) -> Array:
    mass = sum(part.mass for part in parts)
    center = sum((part.mass * part.center for part in parts), np.zeros(3)) / (mass or 1.0)
    tensor = np.zeros((3, 3))
    for part in parts:
        shift = part.center - center
        tensor += part.tensor + part.mass * (shift @ shift * np.eye(3) - np.outer(shift, shift))
    return np.concatenate([[mass], center, tensor[_PACKED]])


def _checked_tensor(values: ArrayLike) -> Array:
    tensor = checked_numbers(values, "the payload's tensor")
    if tensor.shape == (3,):
        tensor = np.diag(tensor)
    if tensor.shape != (3, 3):
        raise InputError(f"the payload's tensor must be 3x3 or a diagonal, not {tensor.shape}")
    rounding = 1e-9 * np.abs(tensor).max()
    if np.abs(tensor - tensor.T).max() > rounding or np.linalg.eigvalsh(tensor)[0] < -rounding:
        raise InputError("the payload's tensor must be symmetric, with no negative moment")
    return tensor
