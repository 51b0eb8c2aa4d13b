"""servo_node's side of the watchdog."""

from __future__ import annotations

import time
from collections.abc import Callable

from std_msgs.msg import String

from robot_kinematics.ros.robot_node import RobotNode
from robot_kinematics.ros.servoing.settings import ServoNodeSettings
from robot_kinematics.ros.servoing.watchdog import BEAT_PERIOD, Heartbeat

_IDLE_BEAT_PERIOD = 0.2


class Pulse:
    """Beats with velocity output only, on the steady clock: a paused simulation is not a death."""

    def __init__(
        self, node: RobotNode[ServoNodeSettings], topic: str, on_lapse: Callable[[str], None]
    ) -> None:
        self._node, self._topic, self._on_lapse = node, topic, on_lapse
        self._needed = node.settings.output == "velocity"
        self._publisher = node.advertise(
            String, "~/heartbeat", "Internal: for watchdog_node, with velocity output."
        )
        self._commanding, self._sent = False, 0.0
        if self._needed:
            node.every(BEAT_PERIOD, self._on_timer, steady=True)

    def commanding(self, commanding: bool) -> None:
        if self._needed and commanding != self._commanding:
            self._commanding = commanding
            self._beat()

    def check(self) -> None:
        """If the watchdog has stopped the arm, the old velocity would be a jump."""
        if not self._commanding:
            return
        silence = time.monotonic() - self._sent
        if silence > self._node.settings.watchdog_timeout and self._is_watched():
            self._on_lapse(f"frozen for {silence:.2g} s, so the watchdog stopped the arm")
            self.commanding(False)

    def values(self) -> dict[str, str]:
        """For the status."""
        if not self._needed:
            return {}
        return {"watchdog": "listening" if self._is_watched() else "absent"}

    def _is_watched(self) -> bool:
        return bool(self._publisher.get_subscription_count())

    def _on_timer(self) -> None:
        self.check()
        if self._commanding or time.monotonic() - self._sent > _IDLE_BEAT_PERIOD:
            self._beat()

    def _beat(self) -> None:
        node = self._node
        if node.has_robot:
            timeout, self._sent = node.settings.watchdog_timeout, time.monotonic()
            beat = Heartbeat(self._topic, node.arm.dof, timeout, self._commanding)
            self._publisher.publish(String(data=beat.to_text()))
