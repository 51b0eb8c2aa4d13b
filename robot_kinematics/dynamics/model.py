"""An arm's equations of motion, M(q) q̈ + C(q, q̇) q̇ + g(q) = τ − Jᵀ w."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np

from robot_kinematics._typing import Array, ArrayLike
from robot_kinematics.dynamics._model import DynamicsKernel
from robot_kinematics.dynamics.masses import Payload, body_masses
from robot_kinematics.dynamics.statics import torques_for_wrench, wrench_for_torques
from robot_kinematics.errors import InputError
from robot_kinematics.kinematics.bodies import Bodies
from robot_kinematics.kinematics.chain import Chain
from robot_kinematics.kinematics.chain_like import ChainLike, as_chain
from robot_kinematics.spatial._arrays import checked_rows, checked_vector

_DOWNWARD = np.array([0.0, 0.0, -9.81])


class Dynamics:
    """The rigid-body dynamics of a chain whose base is held still.

    Every link that the chain's joints move is counted, on the chain or off it; other joints are
    locked at `others`, or else at zero. `payload` is a `Payload`, or a mass at the tool point.
    `gravity` is in the axes of `fk`; by default it is 9.81 m/s² down the description's root z.

    Each argument of a method is one row or a batch. Torques are in N m, or N for a slide. A
    `wrench` is what the tool exerts, in base axes about the tool point.
    """

    def __init__(
        self,
        arm: ChainLike,
        *,
        payload: Payload | float | None = None,
        gravity: ArrayLike | None = None,
        others: Mapping[str, float] | None = None,
    ) -> None:
        self.chain = chain = as_chain(arm)
        payload = 0.0 if payload is None else payload
        self.payload = payload if isinstance(payload, Payload) else Payload(payload)
        bodies = Bodies(chain, others)
        self._gravity = (
            _default_gravity(chain, bodies)
            if gravity is None
            else checked_vector(gravity, 3, "gravity")
        )
        self._zeros = np.zeros(len(chain.joint_names))
        self.kernel = DynamicsKernel(
            bodies.kernel,
            body_masses(chain, bodies, self.payload),
            self._gravity @ chain.base_offset[:3, :3],
            tuple(chain.joint_names),
        )

    @property
    def gravity(self) -> Array:
        """The acceleration of free fall, in the axes of `fk`."""
        return self._gravity.copy()

    def inverse_dynamics(
        self, q: ArrayLike, qd: ArrayLike, qdd: ArrayLike, wrench: ArrayLike | None = None
    ) -> Array:
        """The torques that give a motion, by the recursive Newton-Euler algorithm."""
        torques = self.kernel.inverse_dynamics(q, qd, qdd)
        if wrench is None:
            return torques
        return self._sum(torques, torques_for_wrench(self.chain, q, wrench), "wrench")

    def forward_dynamics(
        self, q: ArrayLike, qd: ArrayLike, torques: ArrayLike, wrench: ArrayLike | None = None
    ) -> Array:
        """The joint accelerations that torques give."""
        if wrench is not None:
            torques = self._sum(torques, -torques_for_wrench(self.chain, q, wrench), "wrench")
        return self.kernel.forward_dynamics(q, qd, torques)

    def mass_matrix(self, q: ArrayLike) -> Array:
        """M(q), symmetric, by the composite rigid body algorithm."""
        return self.kernel.mass_matrix(q)

    def coriolis_matrix(self, q: ArrayLike, qd: ArrayLike) -> Array:
        """C(q, q̇) in Christoffel's form, for which Ṁ − 2 C is skew-symmetric."""
        return self.kernel.coriolis_matrix(q, qd)

    def gravity_torques(self, q: ArrayLike) -> Array:
        """g(q): the torques that hold the arm still."""
        return self.kernel.inverse_dynamics(q, self._zeros, self._zeros)

    def kinetic_energy(self, q: ArrayLike, qd: ArrayLike) -> float | Array:
        """½ q̇ᵀ M q̇, in joules."""
        return self.kernel.kinetic_energy(q, qd)

    def potential_energy(self, q: ArrayLike) -> float | Array:
        """That of the moving bodies, in joules, measured from the base link's origin."""
        return self.kernel.potential_energy(q)

    def tool_wrench(
        self,
        q: ArrayLike,
        torques: ArrayLike,
        qd: ArrayLike | None = None,
        qdd: ArrayLike | None = None,
        *,
        axes: str = "base",
        cutoff: float = 1e-9,
    ) -> Array:
        """The wrench that the tool exerts, from measured torques less those the arm itself needs.

        `axes` and `cutoff` are those of `wrench_for_torques`.
        """
        own = self.kernel.inverse_dynamics(
            q, self._zeros if qd is None else qd, self._zeros if qdd is None else qdd
        )
        return wrench_for_torques(self.chain, q, self._sum(torques, -own, "q"), axes, cutoff)

    def _sum(self, torques: ArrayLike, more: Array, cause: str) -> Array:
        rows = checked_rows(torques, len(self._zeros), "torques")
        if rows.ndim == more.ndim and rows.shape != more.shape:
            raise InputError(f"{cause} has {len(more)} rows, but the batch has {len(rows)}")
        return rows + more


def as_dynamics(model: Dynamics | ChainLike) -> Dynamics:
    """A Dynamics as it is, an Arm's own with its payload, or a new one for a Chain."""
    own = getattr(model, "dynamics", model)
    return own if isinstance(own, Dynamics) else Dynamics(model)


def _default_gravity(chain: Chain, bodies: Bodies) -> Array:
    """Down the root's z, unless the user has turned the base or the root moves with the arm."""
    body, root = bodies.mounts[chain.robot.root]
    if body or not np.allclose(chain.base_offset[:3, :3], np.eye(3), rtol=0, atol=1e-12):
        return _DOWNWARD
    return root[:3, :3] @ _DOWNWARD
