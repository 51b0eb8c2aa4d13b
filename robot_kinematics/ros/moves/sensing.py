"""The arm's measured state, and when it was measured."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from robot_kinematics._typing import Array
from robot_kinematics.arm import Arm
from robot_kinematics.ros.joint_states import JointStates, StaleStateError, joint_steps

# The most that stamps may differ from our clock, delivery included, for the two to count as one.
_SAME_CLOCK = 0.03
# How long one prompt message vouches for that, however late those after it are.
_TRUST_TIME = 10.0
# Positions jump if they outrun twice the speed limits by this many seconds' worth.
_JUMP_SLACK = 0.1
# They are believed again after this long without a jump, and given up after the longer time.
_CALM_TIME, _GLITCH_TIME = 0.25, 0.6


def joint_gaps(arm: Arm, q: Array, other: Array) -> Array:
    return np.abs(joint_steps(arm, q, other))


class Observation(NamedTuple):
    """`qd` is None unless reported. The joints were read from `spread` before `time` up to it."""

    q: Array
    qd: Array | None
    time: float
    spread: float


class Sensor:
    """Reads an arm from merged joint states, and believes no position that it cannot have reached.

    Attributes:
        shares_clock: Whether their stamps are on our clock.
        unbroken_for: How long they have come without going stale.
    """

    def __init__(self, states: JointStates, arm: Arm) -> None:
        self._states, self._arm, self._names = states, arm, arm.joint_names
        self._previous: Array | None = None
        self._first_jump = self._last_jump = -math.inf
        self._last_prompt = self._last_received = -math.inf
        self.shares_clock, self.unbroken_for = False, 0.0

    def note_message(self) -> None:
        """Call after each merged message."""
        reading = self._states.readings.get(self._names[0])
        if reading is None:
            return
        pause, self._last_received = reading.received - self._last_received, reading.received
        unbroken, age = 0 <= pause <= self._states.timeout, reading.received - reading.stamp
        self.unbroken_for = self.unbroken_for + pause if unbroken else 0.0
        if abs(age) < _SAME_CLOCK and reading.stamp:
            self._last_prompt = reading.received
        elif age < 0 or not unbroken or not reading.stamp:
            self._last_prompt = -math.inf
        self.shares_clock = reading.received - self._last_prompt < _TRUST_TIME
        self._look_for_jump()

    def jumps(self, now: float) -> str:
        """A complaint while positions have lately jumped; else empty."""
        if 0 <= now - self._last_jump < _CALM_TIME:
            return "joint states jump: are two nodes publishing the same joints?"
        return ""

    def is_glitching(self, now: float) -> bool:
        """Whether positions jump, but not yet for so long that it must be a lasting fault."""
        return bool(self.jumps(now)) and now - self._first_jump < _GLITCH_TIME

    def is_stale(self, now: float) -> bool:
        return bool(self._states.problem(self._names, now) or self.jumps(now))

    def observe(self, now: float) -> Observation:
        """The latest state, or a StaleStateError."""
        if complaint := self.jumps(now):
            raise StaleStateError(complaint)
        q = self._states.positions(self._names, now)
        readings = [self._states.readings[name] for name in self._names]
        times = [
            reading.stamp
            if self.shares_clock and 0 <= reading.received - reading.stamp < _TRUST_TIME
            else reading.received
            for reading in readings
        ]
        qd = self._states.velocities(self._names)
        return Observation(q, qd, max(times), max(times) - min(times))

    def _look_for_jump(self) -> None:
        readings = self._states.readings
        if any(name not in readings for name in self._names):
            return
        previous, rows = self._previous, np.array([readings[name] for name in self._names])
        self._previous = rows
        if previous is None:
            return
        q, _, _, received, stamp = rows.T
        elapsed = np.maximum(received - previous[:, 3], np.clip(stamp - previous[:, 4], 0, 1))
        possible = 2 * self._arm.max_velocity * (elapsed + _JUMP_SLACK)
        if (joint_gaps(self._arm, q, previous[:, 0]) > possible).any():
            now = float(received.max())
            self._first_jump = self._first_jump if self.jumps(now) else now
            self._last_jump = now
