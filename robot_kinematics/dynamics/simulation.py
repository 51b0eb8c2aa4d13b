"""An arm moved by a torque controller."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from robot_kinematics._checks import function, number, positive
from robot_kinematics._typing import Array, ArrayLike
from robot_kinematics.dynamics.arguments import vector_or_zeros
from robot_kinematics.dynamics.model import Dynamics, as_dynamics
from robot_kinematics.errors import InputError
from robot_kinematics.kinematics.chain_like import ChainLike
from robot_kinematics.spatial._arrays import checked_vector

MAX_STEPS = 5_000_000
_RUNAWAY_SPEED = 1e4  # rad/s or m/s


class Simulation(NamedTuple):
    """One row a period: the time, the state then, and the torques applied from then on."""

    times: Array
    q: Array
    qd: Array
    torques: Array


def simulate(
    arm: Dynamics | ChainLike,
    controller: Callable[[float, Array, Array], ArrayLike],
    q: ArrayLike,
    qd: ArrayLike | None = None,
    *,
    duration: float,
    period: float = 0.001,
) -> Simulation:
    """The motion under `controller(time, q, qd)`, whose torques are held for each period.

    The arm is rigid, with no friction and no end stops. Each period is one Runge-Kutta step.
    """
    dynamics, period = as_dynamics(arm), positive(period, "period")
    steps = number(duration, "duration", least=0) / period
    if steps > MAX_STEPS:
        raise InputError(f"that is {steps:.3g} periods; a simulation has at most {MAX_STEPS}")
    controller = function(controller, "controller")
    n = len(dynamics.chain.joint_names)
    times = period * np.arange(math.ceil(steps - 1e-9) + 1, dtype=np.float64)
    run = Simulation(times, *np.empty((3, len(times), n)))
    q, qd = checked_vector(q, n, "q"), vector_or_zeros(qd, n, "qd")
    for i, time in enumerate(times.tolist()):
        run.q[i], run.qd[i] = q, qd
        run.torques[i] = checked_vector(controller(time, q, qd), n, "the controller's torques")
        try:
            q, qd = _runge_kutta(dynamics, run.q[i], run.qd[i], run.torques[i], period)
        except InputError:  # a number has grown past what any kernel takes
            qd = np.full(n, math.inf)
        if np.abs(qd).max() > _RUNAWAY_SPEED:
            raise InputError(f"the arm runs away at {time:g} s: lower the gains or the period")
    return run


def _runge_kutta(
    dynamics: Dynamics, q: Array, qd: Array, torques: Array, step: float
) -> tuple[Array, Array]:
    accelerate, half = dynamics.kernel.forward_dynamics, step / 2
    first = accelerate(q, qd, torques)
    second = accelerate(q + half * qd, qd + half * first, torques)
    third = accelerate(q + half * (qd + half * first), qd + half * second, torques)
    fourth = accelerate(q + step * (qd + half * second), qd + step * third, torques)
    return (
        q + step * (qd + step / 6 * (first + second + third)),
        qd + step / 6 * (first + 2 * second + 2 * third + fourth),
    )
