"""Velocities and accelerations of a chain's links and tool.

Twists and their rates have the linear part first and are in base axes, like the Jacobian. A
linear acceleration is the second derivative of a point's position.
"""

from __future__ import annotations

from collections.abc import Mapping
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from robot_kinematics._checks import number
from robot_kinematics._typing import Array, ArrayLike
from robot_kinematics.kinematics._second_order import jacobian_rate
from robot_kinematics.kinematics.bodies import Bodies
from robot_kinematics.kinematics.chain_like import ChainLike, as_chain
from robot_kinematics.kinematics.least_squares import damped_inverse
from robot_kinematics.spatial._arrays import checked_vector

_bodies_at_zero = lru_cache(maxsize=8)(Bodies)


class LinkMotion(NamedTuple):
    """A link frame's pose (4, 4), its origin's twist (6,), and that twist's rate (6,)."""

    pose: Array
    twist: Array
    acceleration: Array


def link_motions(
    arm: ChainLike,
    q: ArrayLike,
    qd: ArrayLike,
    qdd: ArrayLike | None = None,
    others: Mapping[str, float] | None = None,
) -> dict[str, LinkMotion]:
    """Every link's motion, by recursion from the base. Other joints rest at `others`, or zero."""
    chain = as_chain(arm)
    bodies = _bodies_at_zero(chain) if others is None else Bodies(chain, others)
    qdd = np.zeros(len(chain.joint_names)) if qdd is None else qdd
    indices, mounts = map(np.array, zip(*bodies.mounts.values(), strict=True))
    frames, twists, rates = (each[indices] for each in bodies.kernel.motions(q, qd, qdd))
    poses = frames @ mounts
    lever = poses[:, :3, 3] - frames[:, :3, 3]
    swept = np.cross(twists[:, 3:], lever)
    twists[:, :3] += swept
    rates[:, :3] += np.cross(rates[:, 3:], lever) + np.cross(twists[:, 3:], swept)
    turned = np.kron(np.eye(2), chain.base_offset[:3, :3].T)
    motions = map(LinkMotion, chain.base_offset @ poses, twists @ turned, rates @ turned)
    return dict(zip(bodies.mounts, motions, strict=True))


def jacobian_derivative(arm: ChainLike, q: ArrayLike, qd: ArrayLike) -> Array:
    """dJ/dt, (6, n) or (N, 6, n), while the joints move at `qd`."""
    return jacobian_rate(as_chain(arm).kernel, q, qd)


def jacobian_partials(arm: ChainLike, q: ArrayLike) -> Array:
    """(n, 6, n), the kinematic Hessian: item k is ∂J/∂q[k]."""
    chain = as_chain(arm)
    n = len(chain.joint_names)
    return jacobian_rate(chain.kernel, checked_vector(q, n, "q"), np.eye(n))


def tool_acceleration(arm: ChainLike, q: ArrayLike, qd: ArrayLike, qdd: ArrayLike) -> Array:
    """J q̈ + J̇ q̇: (6,), in m/s² and rad/s²."""
    chain = as_chain(arm)
    n = len(chain.joint_names)
    q, qd = checked_vector(q, n, "q"), checked_vector(qd, n, "qd")
    drift = jacobian_rate(chain.kernel, q, qd) @ qd
    return chain.jacobian(q) @ checked_vector(qdd, n, "qdd") + drift


def joint_accelerations(
    arm: ChainLike, q: ArrayLike, qd: ArrayLike, acceleration: ArrayLike, damping: float = 0.0
) -> Array:
    """q̈ = J⁺ (a − J̇ q̇): the least joint acceleration that comes nearest the tool's, a.

    Near a singularity it grows without bound unless `damping` is positive.
    """
    chain = as_chain(arm)
    drift = tool_acceleration(chain, q, qd, np.zeros(len(chain.joint_names)))
    inverse = damped_inverse(chain.jacobian(q), number(damping, "damping", least=0))
    return inverse @ (checked_vector(acceleration, 6, "acceleration") - drift)
