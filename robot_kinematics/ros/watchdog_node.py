"""watchdog_node: zero velocity when the servo is killed or frozen."""

from __future__ import annotations

import time
from dataclasses import dataclass
from typing import Any

from rclpy.exceptions import InvalidTopicNameException
from rclpy.publisher import Publisher
from std_msgs.msg import Float64MultiArray, String

from robot_kinematics.errors import InputError
from robot_kinematics.ros.base_node import BEST_EFFORT, RELIABLE, BaseNode, Health, Port
from robot_kinematics.ros.messages import ERROR, OK, WARN
from robot_kinematics.ros.run import run
from robot_kinematics.ros.servoing.watchdog import CHECK_PERIOD, Heartbeat, Watchdog


@dataclass(frozen=True)
class WatchdogSettings:
    """None: the topic, the number of joints and the timeout come with the heartbeat."""


class WatchdogNode(BaseNode[WatchdogSettings]):
    """Commands zero velocity if servo_node is killed or frozen while it drives a velocity
    controller, which would keep its last command for ever. It takes the command topic and the
    timeout from the servo's heartbeat.
    """

    def __init__(self, **options: Any) -> None:
        super().__init__("watchdog_node", WatchdogSettings, **options)
        self._watchdog = Watchdog()
        self._publisher: Publisher | None = None
        self._topic = ""
        self.subscribe(
            String, "servo_node/heartbeat", self._hear, "The servo's heartbeat.", BEST_EFFORT
        )
        self.ports.append(
            Port(
                "publishes",
                "forward_velocity_controller/commands",
                Float64MultiArray,
                "Zeros, on whichever topic the servo commands.",
            )
        )
        self.every(CHECK_PERIOD, self._check, steady=True)

    def at_rest(self) -> bool:
        """On Ctrl-C it outlives the servo's braking."""
        return not self._watchdog.armed

    def health(self) -> Health:
        if self._watchdog.tripped:
            return ERROR, "the servo stopped answering; commanded zero velocity", {}
        if self._publisher is None:
            return WARN, "no heartbeat from the servo yet", {}
        if not self._publisher.get_subscription_count():
            return WARN, f"nothing subscribes to the command topic {self._topic}", {}
        return OK, "watching" if self._watchdog.armed else "the servo is idle", {}

    def _hear(self, message: String) -> None:
        beat = Heartbeat.from_text(message.data)
        if beat.topic != self._topic or self._publisher is None:
            self._publish_on(beat.topic)
        self._watchdog.hear(beat, time.monotonic())

    def _publish_on(self, topic: str) -> None:
        try:
            publisher = self.create_publisher(Float64MultiArray, topic, RELIABLE)
        except (InvalidTopicNameException, RuntimeError, ValueError, TypeError) as error:
            raise InputError(f"the heartbeat names the unusable topic {topic!r:.80}") from error
        if self._publisher is not None:
            self.destroy_publisher(self._publisher)
        self._publisher, self._topic = publisher, topic

    def _check(self) -> None:
        beat = self._watchdog.latest
        if beat and self._publisher and self._watchdog.zero_is_due(time.monotonic()):
            self._publisher.publish(Float64MultiArray(data=[0.0] * beat.joints))
            self.complain(self.health()[1], ERROR)


def main(args: list[str] | None = None) -> None:
    run(WatchdogNode, args)


if __name__ == "__main__":
    main()
