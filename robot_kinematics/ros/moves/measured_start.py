"""Setting off from the measured state, when the controller's own reference is not known."""

from __future__ import annotations

import math

import numpy as np

from robot_kinematics._typing import Array
from robot_kinematics.arm import Arm
from robot_kinematics.motion import Trajectory, plan_stop
from robot_kinematics.ros.moves.splicing import coast

# A measured speed below this share of its limit is noise.
_STILL = 0.02
_SHORTEST_COAST = 1e-3
# Enough for joint states at 10 Hz.
_LONGEST_GUESS = 0.12
_SHORTEST_GUESSED_STOP = 0.5
# In lead times. Allowing for a whole one would put off a stop for too long.
_USUAL_DELAY = 0.2


def velocity_of(arm: Arm, measured: Array | None) -> Array:
    """A measured velocity fit to plan from: within the limits, and zero if it is only noise."""
    limit = arm.max_velocity
    if measured is None or (np.abs(measured) < _STILL * limit).all():
        return np.zeros(arm.dof)
    return np.clip(measured, -limit, limit)


def carry_on(arm: Arm, q: Array, qd: Array, age: float, lead_time: float) -> Trajectory:
    """A state measured `age` ago, kept up for a moment, or for as long as leaves room to stop.

    While the arm coasts, the controller has acceleration to spare for the unknown delivery time.
    """
    if not qd.any():
        return coast(arm.joint_names, q, qd, lead_time)
    stop, moves = plan_stop(arm, q, qd).end, qd != 0
    room = np.where(qd > 0, arm.upper - stop, stop - arm.lower)
    spare = max(0.0, (room[moves] / np.abs(qd[moves])).min())
    age = min(age, _LONGEST_GUESS, spare)
    bridge = _bridging_time(arm, qd, _USUAL_DELAY * lead_time)
    duration = min(max(spare - age, _SHORTEST_COAST), max(bridge, 2 * lead_time))
    return coast(arm.joint_names, q + qd * age, qd, duration)


def _bridging_time(arm: Arm, qd: Array, delay: float) -> float:
    """The time T in which one quintic makes up for `delay` within the acceleration limit a.

    The arm is off by v delay in position and a delay in speed, which take accelerations of up to
    6 v delay / T² and 4 a delay / T.
    """
    braking = float(np.max(np.abs(qd) / arm.max_acceleration))
    return 2 * delay + math.sqrt(4 * delay**2 + 6 * braking * delay)


def gentle_stop(arm: Arm, q: Array, qd: Array) -> Trajectory:
    """A stop in one long piece, which stays smooth if the arm is not quite at `q` after all."""
    # One quintic peaks at one and a half times the mean deceleration.
    duration = max(1.5 * plan_stop(arm, q, qd).duration, _SHORTEST_GUESSED_STOP)
    end, zero = np.clip(q + qd * duration / 2, arm.lower, arm.upper), np.zeros(arm.dof)
    return Trajectory(arm.joint_names, [0.0, duration], [q, end], [qd, zero], [zero, zero])
