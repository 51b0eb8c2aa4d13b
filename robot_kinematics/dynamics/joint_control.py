"""Torque control laws in joint space, each of the partitioned form τ = A(q) u + β(q, q̇)."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from robot_kinematics._checks import chosen, positive
from robot_kinematics._typing import Array, ArrayLike
from robot_kinematics.dynamics.arguments import checked_gains, vector_or_zeros
from robot_kinematics.dynamics.model import Dynamics, as_dynamics
from robot_kinematics.errors import InputError
from robot_kinematics.kinematics.chain_like import ChainLike, as_chain
from robot_kinematics.spatial._arrays import checked_vector

# The torques from the model, q, q̇, the feedback, and the goal's acceleration.
_MODEL_LAWS: dict[str, Callable[[Dynamics, Array, Array, Array, Array], Array]] = {
    "gravity_compensation": lambda model, q, qd, u, qdd: u + model.gravity_torques(q),
    "effective_inertia": lambda model, q, qd, u, qdd: model.mass_matrix(q).diagonal() * (qdd + u),
    "inertial_decoupling": lambda model, q, qd, u, qdd: model.mass_matrix(q) @ (qdd + u),
    "computed_torque": lambda model, q, qd, u, qdd: model.inverse_dynamics(q, qd, qdd + u),
}


class JointController:
    """Torques that follow a joint goal, from the feedback u = kp e + kd ė + ki ∫e dt.

    | Law | τ | Unit of kp |
    | --- | --- | --- |
    | "pid" | u; it needs no inertias | N m/rad |
    | "gravity_compensation" | u + g | N m/rad |
    | "effective_inertia" | diag(M) (q̈_goal + u) | 1/s² |
    | "inertial_decoupling" | M (q̈_goal + u) | 1/s² |
    | "computed_torque" | M (q̈_goal + u) + C q̇ + g | 1/s² |

    `arm` may be a Dynamics too. With `ki`, call `torques` once every `period` seconds. Torques
    are cut to the effort limits, and a joint's integral waits while that is so.
    """

    def __init__(
        self,
        arm: Dynamics | ChainLike,
        law: str = "computed_torque",
        *,
        kp: ArrayLike,
        kd: ArrayLike,
        ki: ArrayLike = 0.0,
        period: float | None = None,
    ) -> None:
        chosen(law, "control law", {"pid": None, **_MODEL_LAWS})
        self._law, self._model = law, None if law == "pid" else as_dynamics(arm)
        self._limit = as_chain(arm).max_effort
        n = len(self._limit)
        self._kp, self._kd = checked_gains(kp, n, "kp"), checked_gains(kd, n, "kd")
        self._ki = checked_gains(ki, n, "ki")
        if period is None and self._ki.any():
            raise InputError("an integral gain needs the period at which the controller runs")
        self._period = 0.0 if period is None else positive(period, "period")
        self.reset()

    def reset(self) -> None:
        """Forget the integral."""
        self._integral = np.zeros(len(self._limit))

    def torques(
        self,
        q: ArrayLike,
        qd: ArrayLike,
        q_goal: ArrayLike,
        qd_goal: ArrayLike | None = None,
        qdd_goal: ArrayLike | None = None,
    ) -> Array:
        """The torques for the measured state. The goal is what `Trajectory.sample` returns."""
        n = len(self._limit)
        q, qd = checked_vector(q, n, "q"), checked_vector(qd, n, "qd")
        error = checked_vector(q_goal, n, "q_goal") - q
        lag = vector_or_zeros(qd_goal, n, "qd_goal") - qd
        ahead = vector_or_zeros(qdd_goal, n, "qdd_goal")
        torques = self._kp * error + self._kd * lag + self._ki * self._integral
        if self._model is not None:
            torques = _MODEL_LAWS[self._law](self._model, q, qd, torques, ahead)
        winding_up = (np.abs(torques) > self._limit) & (torques * error > 0)
        self._integral += np.where(winding_up, 0.0, self._period * error)
        return np.clip(torques, -self._limit, self._limit)
