"""state_node: joint states to TF and to the tool's state."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from sensor_msgs.msg import JointState
from std_msgs.msg import String

from robot_kinematics.ros.base_node import LATCHED, Health
from robot_kinematics.ros.messages import OK, WARN, time_message
from robot_kinematics.ros.robot_node import RobotNode
from robot_kinematics.ros.robot_settings import RobotSettings
from robot_kinematics.ros.run import run
from robot_kinematics.ros.settings import setting
from robot_kinematics.ros.state.tf_publisher import TfPublisher
from robot_kinematics.ros.state.throttle import Throttle
from robot_kinematics.ros.state.tool_publisher import ToolPublisher
from robot_kinematics.ros.state.tool_state import ToolState
from robot_kinematics.spatial._arrays import checked_vector


@dataclass(frozen=True)
class StateSettings(RobotSettings):
    publish_tf: bool = setting(
        True,
        "Publish TF, and the description if it did not come from the topic. Turn it off where "
        "robot_state_publisher runs.",
    )
    rate: float = setting(
        100.0, "The most often that anything is published.", unit="Hz", low=0.1, high=10000
    )
    payload_mass: float = setting(
        0.0, "A load whose weight is left out of ~/wrench.", unit="kg", low=0, high=1e5, live=True
    )
    payload_center: tuple[float, ...] = setting(
        (0.0, 0.0, 0.0), "Its centre of mass, in the tool.", unit="m", live=True
    )

    def __post_init__(self) -> None:
        checked_vector(self.payload_center, 3, "parameter 'payload_center'")


class StateNode(RobotNode[StateSettings]):
    """Turns joint states into TF for the whole robot, and into the tool's pose, twist, Jacobian,
    manipulability and estimated wrench. It commands nothing, and computes only what has a
    subscriber.
    """

    def __init__(self, **options: Any) -> None:
        super().__init__("state_node", StateSettings, reads_tf=False, **options)
        settings = self.settings
        self._tool_publisher = ToolPublisher(self)
        self._tf_publisher = TfPublisher(self) if settings.publish_tf else None
        self._description = None
        if settings.publish_tf and (settings.description or settings.robot_description):
            self._description = self.advertise(
                String, "robot_description", "The robot, for RViz and the other nodes.", LATCHED
            )
        self._throttle = Throttle(1 / settings.rate)
        self._stamp = time_message(0)
        self.every(max(1 / settings.rate, 0.02), self._publish_if_due)

    def on_robot(self) -> None:
        settings = self.settings
        self._tool = ToolState(self.arm, self.joint_states)
        self._tool.carry(settings.payload_mass, settings.payload_center)
        if self._tf_publisher is not None:
            self._tf_publisher.set_robot(self.arm.chain.tree, self.frames, time_message(self.now()))
        if self._description is not None:
            self._description.publish(String(data=self.arm.robot.urdf))

    def on_settings(self, settings: StateSettings) -> None:
        super().on_settings(settings)
        if self.has_robot:
            self._tool.carry(settings.payload_mass, settings.payload_center)

    def on_joint_state(self, message: JointState) -> None:
        stamp = message.header.stamp
        self._stamp = stamp if stamp.sec > 0 or stamp.nanosec else time_message(self.now())
        self._throttle.note_news()
        self._publish_if_due()

    def health(self) -> Health:
        if self.hindrance:
            return WARN, self.hindrance, {}
        values = self._tool.summary(self.measured())
        near = values["singularity"]
        return OK, "running" if near == "none" else f"near the {near} singularity", values

    def _publish_if_due(self) -> None:
        now = self.now()
        if not self._throttle.is_due(now):
            return
        if self._tf_publisher is not None:
            self._tf_publisher.publish(self.joint_states, now, self._stamp)
        if not self.joint_states.problem(self.arm.joint_names, now):
            self._tool.update(now)
            self._tool_publisher.publish(self._tool, self.frames.base, self._stamp)


def main(args: list[str] | None = None) -> None:
    run(StateNode, args)


if __name__ == "__main__":
    main()
