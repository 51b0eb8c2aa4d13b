"""The arm's measured state, and when it was measured."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

from robot_kinematics._typing import Array
from robot_kinematics.ros.joint_states import JointStates

# The most that stamps may differ from our clock, delivery included, for the two to count as one.
_SAME_CLOCK = 0.03
# How long one prompt message vouches for that, however late those after it are.
_TRUST_TIME = 10.0


class Observation(NamedTuple):
    """`qd` is None unless reported. The joints were read from `spread` before `time` up to it."""

    q: Array
    qd: Array | None
    time: float
    spread: float


class Sensor:
    """Reads `names` from merged joint states.

    Attributes:
        shares_clock: Whether their stamps are on our clock.
        unbroken_for: How long they have come without going stale.
    """

    def __init__(self, states: JointStates, names: Sequence[str]) -> None:
        self._states, self._names = states, names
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
        if abs(age) < _SAME_CLOCK:
            self._last_prompt = reading.received
        elif age < 0 or not unbroken:
            self._last_prompt = -math.inf
        self.shares_clock = reading.received - self._last_prompt < _TRUST_TIME

    def is_stale(self, now: float) -> bool:
        return bool(self._states.problem(self._names, now))

    def observe(self, now: float) -> Observation:
        """The latest state, or a StaleStateError."""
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
