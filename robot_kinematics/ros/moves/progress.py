"""How far the arm has got along the trajectory that its controller is playing."""

from __future__ import annotations

import numpy as np

from robot_kinematics._typing import Array
from robot_kinematics.arm import Arm
from robot_kinematics.motion import Trajectory
from robot_kinematics.ros.joint_states import joint_steps
from robot_kinematics.ros.moves.sensing import Observation, joint_gaps
from robot_kinematics.ros.moves.splicing import cut, join

# How much further than the time since the last look the arm is searched for: on a path that
# crosses itself, it must not be found at the later crossing.
_LOOK_AHEAD = 0.25
_RATE_WINDOW = 0.25
# In speed limits: uneven delivery makes an estimate overshoot, but not by more than this.
_FASTEST = 2
_SAMPLES = np.linspace(0, 1, 64)
# A controller's own reference is on the trajectory to within these seconds and radians.
_REFERENCE_DELAY, _REFERENCE_ERROR = 0.02, 1e-3


class Progress:
    """A trajectory due to start at `began`. A speed slider, a lag or a fault leaves the arm behind.

    Attributes:
        reached: The latest time of the trajectory at which the arm can be, within tolerance.
        delay: How far that was behind the schedule.
        deviation: How far the arm was from the trajectory, in its worst joint.
        advanced_at: When `reached` last grew.
        slowed: Whether the controller has said that it is behind the schedule.
    """

    def __init__(self, arm: Arm, trajectory: Trajectory, began: float) -> None:
        self.arm, self.trajectory, self.began = arm, trajectory, began
        self._passed = self.reached = self.delay = self.deviation = 0.0
        self.advanced_at = self._seen_at = began
        self.slowed = False
        self._rate, self._rate_from = 1.0, (began, began)
        self._last_seen: Observation | None = None
        self._velocity = np.zeros(arm.dof)

    @property
    def due(self) -> float:
        """When the trajectory ends, if it is played on schedule."""
        return self.began + self.trajectory.duration

    def observe(self, seen: Observation, tolerance: float) -> None:
        if seen.time <= self._seen_at:
            return
        scheduled = min(seen.time - self.began, self.trajectory.duration)
        furthest = min(scheduled, self.reached + seen.time - self._seen_at + _LOOK_AHEAD)
        times = furthest - (furthest - self._passed) * _SAMPLES
        gaps = joint_gaps(self.arm, self.trajectory.sample(times)[0], seen.q).max(axis=1)
        # The search begins at the best fit: from `reached` it would creep on while the arm stood.
        self.deviation, self._passed = float(gaps.min()), float(times[gaps.argmin()])
        reached = float(times[np.argmax(gaps <= self.deviation + tolerance)])
        if reached > self.reached + 1e-9:
            self.advanced_at = seen.time
        self.reached, self._seen_at = max(reached, self.reached), seen.time
        self.delay = scheduled - self.reached - seen.spread
        self._estimate_velocity(seen)
        self._estimate_rate(seen.time)

    def observe_reference(self, q: Array, time: float) -> None:
        """Take in where the controller says it wants the arm, which shows even slight slowing."""
        times = time - self.began + _REFERENCE_DELAY * (2 * _SAMPLES - 1)
        near = self.trajectory.sample(times)[0]
        outside = np.maximum(near.min(axis=0) - q, q - near.max(axis=0))
        self.slowed = self.slowed or bool(outside.max() > _REFERENCE_ERROR)

    def note_jump(self) -> None:
        """The next position is no guide to the velocity since the last one."""
        self._last_seen = None

    def divert(self, time: float, onward: Trajectory) -> None:
        """Follow `onward` from `time`. What a lagging arm has yet to pass is kept."""
        kept = cut(self.trajectory, self._passed, time - self.began)
        self.trajectory = join(kept, onward)
        self.began, self.reached = self.began + self._passed, self.reached - self._passed
        self._passed = 0.0

    def velocity_at(self, seen: Observation) -> Array:
        """The reported velocity, or else that of the latest positions."""
        return self._velocity if seen.qd is None else seen.qd

    def reckon(self, now: float) -> tuple[Array, Array]:
        """Position and velocity, if the arm has kept its pace since it was last seen."""
        q, qd, _ = self.trajectory.sample(self._passed + self._rate * (now - self._seen_at))
        return q, self._rate * qd

    def _estimate_rate(self, time: float) -> None:
        then, played_then = self._rate_from
        if time - then >= _RATE_WINDOW:
            played = self.began + self._passed
            self._rate = min((played - played_then) / (time - then), 1.0)
            self._rate_from = time, played

    def _estimate_velocity(self, seen: Observation) -> None:
        last = self._last_seen
        if last is None or seen.time - last.time >= 0.02:
            self._last_seen = seen
            if last is not None:
                velocity = joint_steps(self.arm, seen.q, last.q) / (seen.time - last.time)
                # A move that set off at the speed of a jump would be a lurch.
                if (np.abs(velocity) <= _FASTEST * self.arm.max_velocity).all():
                    self._velocity = velocity
