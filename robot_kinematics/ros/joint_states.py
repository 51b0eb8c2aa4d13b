"""Joint states from any number of publishers, merged by name and aged joint by joint."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from robot_kinematics._typing import Array
from robot_kinematics.arm import Arm
from robot_kinematics.errors import KinematicsError

# No joint is this far out, this fast or this loaded. NaN fails the comparison too.
_PLAUSIBLE = 1e9
# A stamp that is repeated for longer than this has stopped telling the time.
_FROZEN = 0.05


def joint_steps(arm: Arm, q: Array, other: Array) -> Array:
    """q - other, less whole turns of continuous joints, which some drivers wrap."""
    steps = q - other
    wraps = arm.chain.periodic & np.isinf(arm.upper)
    return np.where(wraps, (steps + math.pi) % math.tau - math.pi, steps)


class StaleStateError(KinematicsError):
    """A joint's state is needed, but is too old or was never received."""


class Reading(NamedTuple):
    """One joint's latest state. A velocity or an effort that was not reported is NaN, and a
    stamp that is absent or frozen is zero.
    """

    position: float
    velocity: float
    effort: float
    received: float
    stamp: float


class JointStates:
    """The latest reading of each of `names`; other joints are passed over.

    Age counts from arrival, so that a publisher's clock and stamps do not matter.
    """

    def __init__(self, names: Iterable[str], timeout: float) -> None:
        self.timeout = timeout
        self.readings: dict[str, Reading] = {}
        self._known = frozenset(names)
        self._stamps: dict[str, tuple[float, float]] = {}

    def update(
        self,
        now: float,
        names: Sequence[str],
        positions: Sequence[float],
        velocities: Sequence[float] = (),
        efforts: Sequence[float] = (),
        stamp: float = 0.0,
    ) -> bool:
        """Merge one message, and tell whether it held a usable position of a known joint."""
        if len(positions) != len(names):
            return False
        missing = [math.nan] * len(names)
        velocities = velocities if len(velocities) == len(names) else missing
        efforts = efforts if len(efforts) == len(names) else missing
        used = False
        for name, q, qd, effort in zip(names, positions, velocities, efforts, strict=True):
            if name in self._known and abs(q) < _PLAUSIBLE:
                stamp = stamp if used else self._unless_frozen(stamp, name, now)
                self.readings[name] = Reading(
                    q,
                    qd if abs(qd) < _PLAUSIBLE else math.nan,
                    effort if abs(effort) < _PLAUSIBLE else math.nan,
                    now,
                    stamp,
                )
                used = True
        return used

    def problem(self, names: Iterable[str], now: float) -> str:
        """Why these joints cannot be relied on; empty if they can."""
        for name in names:
            reading = self.readings.get(name)
            if reading is None:
                return f"joint states are missing: none received for '{name}'"
            if not 0 <= now - reading.received <= self.timeout:
                return f"joint states are stale: none for '{name}' within {self.timeout:g} s"
        return ""

    def positions(self, names: Sequence[str], now: float) -> Array:
        """Fresh positions, or a StaleStateError."""
        if problem := self.problem(names, now):
            raise StaleStateError(problem)
        return np.array([self.readings[name].position for name in names])

    def velocities(self, names: Sequence[str]) -> Array | None:
        """The latest velocities, or None unless each joint reported one."""
        return self._complete(names, "velocity")

    def efforts(self, names: Sequence[str]) -> Array | None:
        """The latest efforts, or None unless each joint reported one."""
        return self._complete(names, "effort")

    def latest(self) -> dict[str, float]:
        """The last position of every joint heard of, however old."""
        return {name: reading.position for name, reading in self.readings.items()}

    def _unless_frozen(self, stamp: float, first_joint: str, now: float) -> float:
        """A message's first joint tells one publisher from another."""
        last, since = self._stamps.get(first_joint, (math.nan, now))
        if stamp != last:
            self._stamps[first_joint] = stamp, now
            return stamp
        return 0.0 if abs(now - since) > _FROZEN else stamp

    def _complete(self, names: Sequence[str], field: str) -> Array | None:
        values = [getattr(self.readings.get(name), field, math.nan) for name in names]
        return None if math.isnan(sum(values)) else np.array(values)
