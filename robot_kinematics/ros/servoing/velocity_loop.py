"""Velocity commands that keep an arm on the servo's path.

A velocity controller integrates what it is sent, errors included. Feeding back the plain position
error would make a lagging arm overshoot each stop, so only the part of it that lag cannot explain
is corrected: the distance from the stretch of path that was commanded over the last `max_lag`.
"""

from __future__ import annotations

import numpy as np

from robot_kinematics._typing import Array
from robot_kinematics.control.servo import Servo

_NOISE_FILTER = 0.04  # s
_MOST_CORRECTION = 0.1  # of a joint's velocity limit


class VelocityLoop:
    """`qd` is the latest velocity. It keeps the arm's velocity and acceleration limits."""

    def __init__(self, servo: Servo, gain: float) -> None:
        self.gain, self._servo = gain, servo
        chain = servo.arm.chain
        self._endless = np.flatnonzero(chain.periodic & np.isinf(chain.upper - chain.lower))
        self.halt()

    @property
    def at_rest(self) -> bool:
        return not self.qd.any()

    def halt(self) -> None:
        """Start afresh, from rest."""
        self.qd = np.zeros(self._servo.arm.dof)
        self._correction = np.zeros(self._servo.arm.dof)
        self._trail: Array | None = None

    def update(self, q: Array, qd: Array, measured: Array | None) -> Array:
        """The velocity to send for the servo's `q` and `qd`; uncorrected without `measured`."""
        arm, period = self._servo.arm, self._servo.period
        if measured is None:
            self._correction[:], self._trail, wanted = 0.0, None, qd
        else:
            wanted = self._short_of_limits(
                qd + self._corrected(q - period * qd, measured), measured
            )
        step = arm.max_acceleration * (period * (1 - 1e-9))
        wanted = np.minimum(np.maximum(wanted, -arm.max_velocity), arm.max_velocity)
        self.qd = np.minimum(np.maximum(wanted, self.qd - step), self.qd + step)
        return self.qd

    def _corrected(self, q: Array, measured: Array) -> Array:
        period = self._servo.period
        trail = q if self._trail is None else self._trail
        self._trail = trail + period / (period + self._servo.settings.max_lag) * (q - trail)
        stretch, error = q - self._trail, q - measured
        if self._endless.size:
            # Some drivers report a continuous joint within one turn.
            error[self._endless] = (error[self._endless] + np.pi) % (2 * np.pi) - np.pi
        lag = min(max(float(error @ stretch / (stretch @ stretch + 1e-30)), 0.0), 1.0)
        most = _MOST_CORRECTION * self._servo.arm.max_velocity
        wanted = np.minimum(np.maximum(self.gain * (error - lag * stretch), -most), most)
        self._correction += period / (period + _NOISE_FILTER) * (wanted - self._correction)
        return self._correction

    def _short_of_limits(self, qd: Array, measured: Array) -> Array:
        """An arm that has run ahead of the servo's position must brake sooner."""
        arm = self._servo.arm
        room = np.maximum(np.where(qd > 0, arm.upper - measured, measured - arm.lower), 0.0)
        return np.copysign(np.minimum(np.abs(qd), np.sqrt(1.8 * arm.max_acceleration * room)), qd)
