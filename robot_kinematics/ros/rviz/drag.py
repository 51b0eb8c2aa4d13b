"""When a dragged handle is a target for the arm."""

from __future__ import annotations

import math

from robot_kinematics._typing import Array
from robot_kinematics.spatial.transforms import pose_distance

# RViz works in single precision, so a click that moves nothing still changes the last digits.
_STILL = 1e-4
# By this long after the handle was placed, every client shows it there.
_SETTLING_TIME = 0.5


class Drag:
    """A drag by one client at a time. Times are steady seconds.

    RViz reports nothing while the mouse is still, so silence for `timeout` may as well mean that
    it has died: the drag then lapses, and goes on at the next report.
    """

    def __init__(self, timeout: float) -> None:
        self.timeout = timeout
        self._pose: Array | None = None
        self._origin: Array | None = None
        self._placed: Array | None = None
        self._placed_at = self._heard = -math.inf
        self._client = ""
        self._void = False

    def note_placement(self, pose: Array, now: float) -> None:
        """The node has put the handle at `pose`."""
        if self._placed is not None:
            self._placed_at = now
        self._placed = pose

    def is_held(self, now: float) -> bool:
        return self._origin is not None and now - self._heard <= self.timeout

    def target(self, now: float) -> Array | None:
        """Where the handle is being held, once it has moved."""
        return self._pose if self.is_held(now) and not self._void else None

    def press(self, client: str, pose: Array, now: float) -> None:
        if client == self._client or not self.is_held(now):
            self._client, self._heard, self._origin = client, now, pose
            self._pose, self._void = None, False

    def move(self, client: str, pose: Array, now: float) -> None:
        if self._origin is None or client != self._client:
            # With no press, only a handle that has been lying still is known to have been moved.
            settled = now - self._placed_at > _SETTLING_TIME
            self.press(client, self._placed if settled and self._placed is not None else pose, now)
        if self._origin is not None and client == self._client:
            self._heard = now
            if self._pose is not None or max(pose_distance(self._origin, pose)) > _STILL:
                self._pose = pose

    def release(self, client: str, pose: Array, now: float) -> Array | None:
        """Where the handle was dropped; None after a mere click or a drag that was voided."""
        self.move(client, pose, now)
        if client != self._client:
            return None
        dropped = self.target(now)
        self._pose = self._origin = None
        self._void, self._placed_at = False, now
        return dropped

    def void(self) -> None:
        """Give no more targets from the drag under way: the user must let go first."""
        self._void = self._origin is not None
