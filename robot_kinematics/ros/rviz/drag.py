"""When a dragged handle is a target for the arm."""

from __future__ import annotations

from robot_kinematics._typing import Array
from robot_kinematics.spatial.transforms import pose_distance

# RViz works in single precision, so a click that moves nothing still changes the last digits.
_STILL = 1e-4


class Drag:
    """A drag by one client at a time. Times are steady seconds.

    RViz reports nothing while the mouse is still, so silence for `timeout` may as well mean that
    it has died: the drag then lapses, and goes on at the next report.
    """

    def __init__(self, timeout: float) -> None:
        self.timeout = timeout
        self.pose: Array | None = None
        self._origin: Array | None = None
        self._client = ""
        self._heard = 0.0
        self._void = False

    def is_held(self, now: float) -> bool:
        return self._origin is not None and now - self._heard <= self.timeout

    def target(self, now: float) -> Array | None:
        """Where the handle is being held, once it has moved."""
        return self.pose if self.is_held(now) and not self._void else None

    def press(self, client: str, pose: Array, now: float) -> None:
        if self._may_take(client, now):
            self._client, self._heard, self._origin = client, now, pose
            self.pose, self._void = None, False

    def move(self, client: str, pose: Array, now: float) -> None:
        if self._origin is None or client != self._client:
            self.press(client, pose, now)
            return
        self._heard = now
        if self.pose is not None or max(pose_distance(self._origin, pose)) > _STILL:
            self.pose = pose

    def release(self, client: str, pose: Array, now: float) -> Array | None:
        """Where the handle was dropped; None after a mere click or a drag that was voided."""
        if self._origin is None or client != self._client:
            return None
        self.move(client, pose, now)
        dropped = self.target(now)
        self.pose = self._origin = None
        self._void = False
        return dropped

    def void(self) -> None:
        """Give no more targets from the drag under way: the user must let go first."""
        self._void = self._origin is not None

    def _may_take(self, client: str, now: float) -> bool:
        return client == self._client or not self.is_held(now)
