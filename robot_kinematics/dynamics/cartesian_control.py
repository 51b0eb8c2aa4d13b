"""Torque control laws that feed back the tool's own error."""

from __future__ import annotations

import numpy as np

from robot_kinematics._checks import chosen, number
from robot_kinematics._typing import Array, ArrayLike
from robot_kinematics.dynamics.arguments import checked_gains, vector_or_zeros
from robot_kinematics.dynamics.model import Dynamics, as_dynamics
from robot_kinematics.kinematics.chain_like import ChainLike
from robot_kinematics.kinematics.least_squares import damped_inverse
from robot_kinematics.kinematics.second_order import joint_accelerations
from robot_kinematics.spatial._arrays import checked_vector
from robot_kinematics.tasks.task import as_task

# The tool's error does not show a spare or a singular freedom, which would coast for ever.
_SELF_MOTION_DECAY = 10.0  # 1/s


class CartesianController:
    """Torques that follow a goal pose. The error e is its position, then its rotation vector.

    | Law | τ | Unit of kp |
    | --- | --- | --- |
    | "transposed_jacobian" | Jᵀ (kp e + kd ė) + g | N/m and N m/rad |
    | "inverse_jacobian" | kp J⁺ e + kd J⁺ ė + g | N m/rad, one for each joint |
    | "resolved_acceleration" | M J⁺ (a_goal + kp e + kd ė − J̇ q̇) + C q̇ + g | 1/s² |

    `arm` may be a Dynamics too. `damping` is that of J⁺. A redundant arm's self-motion is
    braked, and torques are cut to the effort limits.
    """

    def __init__(
        self,
        arm: Dynamics | ChainLike,
        law: str = "resolved_acceleration",
        *,
        kp: ArrayLike,
        kd: ArrayLike,
        damping: float = 0.005,
    ) -> None:
        laws = {
            "transposed_jacobian": self._transposed_jacobian,
            "inverse_jacobian": self._inverse_jacobian,
            "resolved_acceleration": self._resolved_acceleration,
        }
        self._law = chosen(law, "control law", laws)
        self._model = as_dynamics(arm)
        self._chain = self._model.chain
        size = len(self._chain.joint_names) if law == "inverse_jacobian" else 6
        self._kp, self._kd = checked_gains(kp, size, "kp"), checked_gains(kd, size, "kd")
        self._damping = number(damping, "damping", least=0)

    def torques(
        self,
        q: ArrayLike,
        qd: ArrayLike,
        pose: ArrayLike,
        twist: ArrayLike | None = None,
        acceleration: ArrayLike | None = None,
    ) -> Array:
        """The torques for the measured state. The goal's twist and its rate are in base axes."""
        chain, n = self._chain, len(self._chain.joint_names)
        q, qd = checked_vector(q, n, "q"), checked_vector(qd, n, "qd")
        jacobian = chain.kernel.jacobian(q)
        error = as_task("pose").linearize(chain.kernel.fk(q), pose)[0]
        lag = vector_or_zeros(twist, 6, "twist") - jacobian @ qd
        ahead = vector_or_zeros(acceleration, 6, "acceleration")
        unseen = qd - damped_inverse(jacobian, self._damping) @ (jacobian @ qd)
        braking = -_SELF_MOTION_DECAY * self._model.mass_matrix(q) @ unseen
        torques = self._law(q, qd, jacobian, error, lag, ahead) + braking
        return np.clip(torques, -chain.max_effort, chain.max_effort)

    def _transposed_jacobian(
        self, q: Array, qd: Array, jacobian: Array, error: Array, lag: Array, ahead: Array
    ) -> Array:
        return (self._kp * error + self._kd * lag) @ jacobian + self._model.gravity_torques(q)

    def _inverse_jacobian(
        self, q: Array, qd: Array, jacobian: Array, error: Array, lag: Array, ahead: Array
    ) -> Array:
        inverse = damped_inverse(jacobian, self._damping)
        feedback = self._kp * (inverse @ error) + self._kd * (inverse @ lag)
        return feedback + self._model.gravity_torques(q)

    def _resolved_acceleration(
        self, q: Array, qd: Array, jacobian: Array, error: Array, lag: Array, ahead: Array
    ) -> Array:
        wanted = ahead + self._kp * error + self._kd * lag
        qdd = joint_accelerations(self._chain, q, qd, wanted, self._damping)
        return self._model.inverse_dynamics(q, qd, qdd)
