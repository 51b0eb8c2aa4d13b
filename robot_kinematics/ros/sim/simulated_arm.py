"""An arm that follows position, velocity and trajectory commands, whichever came last."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from robot_kinematics._typing import Array, ArrayLike
from robot_kinematics.errors import InputError
from robot_kinematics.ros.sim.playback import Playback, State

_LARGEST_COMMAND = 1e9


class SimulatedArm:
    """Joints `q` that trail the commanded `reference` with the time constant `lag`, in seconds.

    `speed_scaling` stretches trajectories as a teach pendant's speed slider does. Like mock
    hardware, the arm knows no limits and keeps the last velocity for ever.
    """

    def __init__(
        self, joints: Sequence[str], q: ArrayLike, now: float, allow_partial: bool = False
    ) -> None:
        self.joints, self.time = list(joints), now
        self.lag, self.speed_scaling = 0.0, 1.0
        self.q = self.reference = np.array(q, dtype=float)
        self.qd = self.qdd = self._zero = np.zeros(len(joints))
        self._allow_partial = allow_partial
        self._velocity: Array | None = None
        self._playback: Playback | None = None
        self._elapsed = 0.0

    @property
    def overtime(self) -> float:
        """The time since the trajectory's end, which is negative while it plays."""
        return self._elapsed - self._playback.duration if self._playback else 0.0

    def command_positions(self, values: Sequence[float]) -> None:
        """They take effect at the next `advance`."""
        reference = self._checked(values, "position")
        self._playback, self._velocity, self.reference = None, None, reference

    def command_velocities(self, values: Sequence[float], now: float) -> None:
        velocity = self._checked(values, "velocity")
        self.advance(now)
        self._playback, self._velocity = None, velocity

    def command_trajectory(self, message: Any, now: float) -> None:
        """Replace whatever is playing. A rejected trajectory changes nothing."""
        self.advance(now)
        start = State(self.q, self.qd, self.qdd)
        self._playback = Playback(message, self.joints, now, start, self._allow_partial)
        self._velocity, self._elapsed = None, 0.0

    def hold(self) -> None:
        """Stop dead, as the controller does when its goal is cancelled."""
        self._playback, self._velocity, self.reference = None, None, self.q

    def advance(self, now: float) -> None:
        step, self.time = now - self.time, now
        if step <= 0:
            return
        qd, self.qdd = None, self._zero
        if self._playback is not None:
            qd = self._play(self._playback, step)
        elif self._velocity is not None:
            qd = self._velocity
            self.reference = self.reference + qd * step
        previous = self.q
        if self.lag > 0:
            self.q = self.reference + (previous - self.reference) * math.exp(-step / self.lag)
        else:
            self.q = self.reference
        self.qd = (self.q - previous) / step if qd is None or self.lag > 0 else qd

    def _play(self, playback: Playback, step: float) -> Array:
        self._elapsed += step * self.speed_scaling
        with np.errstate(all="ignore"):
            sample = playback.sample(self._elapsed)
        if not (np.abs(sample) < _LARGEST_COMMAND).all():
            self.hold()
            raise InputError("the trajectory is not finite, which would fault real hardware")
        self.reference, self.qdd = sample[0], sample[2] * self.speed_scaling**2
        return sample[1] * self.speed_scaling

    def _checked(self, values: Sequence[float], kind: str) -> Array:
        if len(values) != len(self.joints):
            # A real controller deactivates, and the hardware stops.
            self.hold()
            raise InputError(
                f"a {kind} command has {len(values)} values for {len(self.joints)} joints"
            )
        if not all(abs(value) < _LARGEST_COMMAND for value in values):
            raise InputError(f"a {kind} command is not finite")
        return np.array(values, dtype=float)
